import { describe, expect, test } from 'vitest';
import { increase } from '../../src/kernel/builder.ts';
import { add, datum, div, exp, mul, realOf, size, sqrt } from '../../src/kernel/expression.ts';
import { programOf, workOf } from '../../src/kernel/program.ts';
import { column, recordAt } from '../../src/kernel/records.ts';
import { compile } from '../../src/kernel/wasm/modules.ts';
import { kinds, problem } from '../engines/problems.ts';

/** In how many loops each instruction of an operation stands. */
const depthsOf = ({ instructions, depth }, op) =>
  instructions.flatMap((each) =>
    each.kind === 'loop'
      ? depthsOf(each.body, op)
      : each.kind === 'value' && each.value.op === op
        ? [depth]
        : [],
  );

const out = (kernel) => kernel.buffer('out', 1, 1)(0);

describe('scheduling', () => {
  const nested = (inner) =>
    programOf('double', (kernel) => {
      const sum = kernel.variable(0);
      kernel.loop(0, size(3), (i) =>
        kernel.loop(0, size(inner), (j) =>
          increase(sum, add(exp(datum(2)), sqrt(realOf(i)), div(realOf(j), 2))),
        ),
      );
      out(kernel).set(0, sum.get());
    });

  test('a value stands outside every loop that it does not depend on', () => {
    const { body } = nested(5);
    expect(['exp', 'sqrt', 'div', 'read'].map((op) => depthsOf(body, op))).toEqual([[0], [1], [2], [2, 0]]);
  });

  test('the work grows with the lengths of the loops', () => {
    expect(workOf(nested(2000)) / workOf(nested(1000))).toBeCloseTo(2, 1);
  });

  test('equal expressions are computed once, but data that happen to be equal are not', () => {
    const { body, tables } = programOf('double', (kernel) => {
      const given = out(kernel).get(0);
      out(kernel).set(0, add(sqrt(mul(given, 2)), sqrt(mul(given, 2)), exp(datum(7)), exp(datum(7))));
    });
    expect([depthsOf(body, 'sqrt'), depthsOf(body, 'exp'), [...tables[0].values]]).toEqual([
      [0],
      [0, 0],
      [7, 7],
    ]);
  });

  test('what reaches no buffer is dropped, with its loops, places and tables', () => {
    const live = (kernel) => out(kernel).set(0, sqrt(datum(2)));
    const withDead = programOf('single', (kernel) => {
      const [sum, cells] = [kernel.variable(datum(1)), kernel.cells(4)];
      kernel.each(4, (row) => {
        increase(sum, exp(recordAt(column([1, 2, 3, 4]), row).value));
        cells.set(row, add(sum.get(), kernel.buffer('unread', 1, 4)(0).get(row)));
      });
      live(kernel);
    });
    const plain = programOf('single', live);
    expect(compile(withDead)).toBe(compile(plain));
    expect([withDead.tables, withDead.sizes, withDead.places]).toEqual([plain.tables, [], plain.places]);
  });
});

describe.each(kinds)('the code of %s', (kind) => {
  const base = {
    model: { assets: 3, correlation: 0.3, mu: 0.5, rate: 0.02, rbar: 0.1, dividend: 0.01 },
    claim: { formula: '(highest(S1) < U) * max(B - m * K, 0)', constants: { U: 130 }, fixings: 12 },
    solver: { steps: 4, substeps: 6 },
  };
  /** A module is kept by its code. */
  const expectSame = (same, changes) => {
    const [first, second] = [{}, changes].map(({ model, claim, solver, seed }) => {
      const { stage } = problem(kind, {
        model: { ...base.model, ...model },
        claim: { ...base.claim, ...claim },
        solver: { ...base.solver, ...solver },
        seed,
      });
      return [stage.simulate, stage.settle ?? stage.simulate].map((program) => compile(program));
    });
    expect(first.every((module, at) => module === second[at])).toBe(same);
  };

  test('stays the same when only numbers, constants or steps change', () => {
    expectSame(true, {
      model: {
        correlation: 0.6,
        mu: 1,
        sigma: 0,
        rho: 0,
        s0: 1,
        v0: 0.2,
        rate: 0.05,
        rbar: 1,
        dividend: 0.04,
      },
      claim: { strike: 1, maturity: 0.5, weights: [1, 0, -2], constants: { U: 1.5 } },
      seed: 9,
    });
    expectSame(true, { claim: { fixings: 36 }, solver: { steps: 6, substeps: 12, batch: 48 } });
  });

  if (kind.endsWith('price'))
    test('changes with the formula', () =>
      expectSame(false, { claim: { formula: '(lowest(S1) < U) * max(B - m * K, 0)' } }));
});
