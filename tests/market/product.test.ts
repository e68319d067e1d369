import { describe, expect, test } from 'vitest';
import { programOf, workOf } from '../../src/kernel/program.ts';
import { Mixing } from '../../src/market/mixing.ts';
import { productOf } from '../../src/market/product.ts';
import { launch, precisions, range } from '../support/launch.ts';
import { largestGap } from '../support/sample.ts';

const wave = (count, phase) => Float64Array.from(range(count), (at) => Math.sin(phase + 1.7 * at * at));

const forms = {
  identity: (size) => ({ kind: 'diagonal', diagonal: new Float64Array(size).fill(1) }),
  diagonal: (size) => ({ kind: 'diagonal', diagonal: wave(size, 1) }),
  'rank one': (size) => ({
    kind: 'rank-one',
    diagonal: wave(size, 1),
    left: wave(size, 2),
    right: wave(size, 3),
  }),
  dense: (size) => ({ kind: 'dense', rows: wave(size * size, 4) }),
};

const entryOf = ({ diagonal, left, right, rows }, size, i, j) =>
  rows ? rows[i * size + j] : (i === j ? diagonal[i] : 0) + (left ? left[i] * right[j] : 0);

const multiplying = (form, size, transposed) => (kernel) => {
  const [given, out] = ['given', 'out'].map((name) => kernel.buffer(name, 1, size)(0));
  const result = productOf(new Mixing(size, form), transposed)(kernel, given.get);
  kernel.each(size, (i) => out.set(i, result(i)));
};

describe.each(Object.keys(forms))('an A that is %s', (name) => {
  test.each(precisions)(
    'multiplies as its entries do, plain and transposed, in %s precision',
    (precision) => {
      // A dense product takes eight rows at a time.
      for (const size of [1, 2, 7, 8, 9, 19]) {
        const [form, given] = [forms[name](size), [wave(size, 5), wave(size, 6)]];
        for (const transposed of [false, true]) {
          const entry = (i, j) => (transposed ? entryOf(form, size, j, i) : entryOf(form, size, i, j));
          const expected = given.map((x) =>
            range(size).map((i) => x.reduce((sum, xj, j) => sum + entry(i, j) * xj, 0)),
          );
          const { out } = launch(precision, multiplying(form, size, transposed), {
            paths: 2,
            given: { given },
          });
          expect(largestGap(out, expected)).toBeLessThan(size * (precision === 'single' ? 3e-7 : 1e-15));
        }
      }
    },
  );

  test('takes the work of its form', () => {
    const [few, many] = [64, 128].map((size) =>
      workOf(programOf('single', multiplying(forms[name](size), size))),
    );
    expect(Math.round(many / few)).toBe(name === 'dense' ? 4 : 2);
  });
});
