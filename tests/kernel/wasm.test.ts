import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { increase, only, setRows } from '../../src/kernel/builder.ts';
import * as x from '../../src/kernel/expression.ts';
import { column, indexAt, recordAt, tabulate } from '../../src/kernel/records.ts';
import { launch, precisions, range } from '../support/launch.ts';

const toEven = (a) => (Math.abs(a % 1) === 0.5 ? 2 * Math.round(a / 2) : Math.round(a));

/** Each operation in a kernel and in JavaScript. None leaves the finite numbers. */
const operations = [
  [(a, b) => x.add(a, b), (a, b) => a + b],
  [(a, b) => x.sub(a, b), (a, b) => a - b],
  [(a, b) => x.mul(x.clamp(a, -4, 4), b), (a, b) => Math.min(Math.max(a, -4), 4) * b],
  [(a, b) => x.div(a, x.max(x.abs(b), 0.5)), (a, b) => a / Math.max(Math.abs(b), 0.5)],
  [(a, b) => x.min(a, x.neg(b)), (a, b) => Math.min(a, -b)],
  [(a) => x.sqrt(x.abs(a)), (a) => Math.sqrt(Math.abs(a))],
  [(a) => x.round(a), toEven],
  [(a, b, c) => x.select(x.less(a, b), c, a), (a, b, c) => (a < b ? c : a)],
  [(a, b, c) => x.indicator(x.and(x.atMost(a, b), x.not(x.equal(b, c)))), (a, b, c) => +(a <= b && b !== c)],
  [(a, b, c) => x.select(x.or(x.equal(a, b), x.less(c, 0)), b, c), (a, b, c) => (a === b || c < 0 ? b : c)],
];

describe.each(precisions)('in %s precision', (precision) => {
  const rounded = precision === 'single' ? Math.fround : (value) => value;

  /** What `rowsOf` makes of each path's numbers. */
  function apply(rowsOf, inputs) {
    const write = (kernel) => {
      const given = kernel.buffer('given', 1, inputs[0].length)(0);
      const rows = rowsOf(range(inputs[0].length).map(given.get), kernel);
      setRows(kernel.buffer('out', 1, rows.length)(0), rows);
    };
    const { out } = launch(precision, write, { paths: inputs.length, given: { given: inputs } });
    return out.map((rows) => rows.map((value) => value + 0));
  }

  test('any graph gives the bits of its operations, each rounded once', () => {
    const nodes = fc.array(fc.tuple(fc.nat(operations.length - 1), fc.nat(), fc.nat(), fc.nat()), {
      minLength: 20,
      maxLength: 40,
    });
    const inputs = range(19).map((path) => [path / 2 - 4, Math.sin(path), 2.5].map(rounded));
    const property = fc.property(nodes, (graph) => {
      const grow = (leaves, side, round) =>
        graph.reduce(
          (values, [operation, ...picks]) => [
            ...values,
            round(operations[operation][side](...picks.map((pick) => values[pick % values.length]))),
          ],
          leaves,
        );
      const built = (given) => grow([...given, 0, 1, x.datum(-1.5)], 0, (node) => node).slice(-8);
      const plain = (given) => grow([...given, 0, 1, -1.5], 1, (value) => rounded(value) + 0).slice(-8);
      expect(apply(built, inputs)).toEqual(inputs.map(plain));
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test('loops nest, take their bounds from tables, and can be empty', () => {
    const [starts, table] = [column([0, 2, 2, 5]), tabulate(5, (row) => ({ plain: row, square: row * row }))];
    const sums = ([factor], kernel) => {
      const cells = kernel.cells(3);
      kernel.each(3, (group) => {
        const sum = kernel.variable(only(1, 100)(group));
        const [from, to] = [group, x.plus(group, 1)].map((at) => indexAt(starts, at, 'value'));
        kernel.loop(from, to, (row) => increase(sum, x.mul(factor, recordAt(table, row).square)));
        cells.set(group, sum.get());
      });
      return [...range(3).map(cells.get), kernel.sum(3, cells.get), x.words.toReal(x.PATH)];
    };
    expect(
      apply(
        sums,
        range(35).map((path) => [path]),
      ),
    ).toEqual(range(35).map((path) => [path, 100, 29 * path, 100 + 30 * path, path]));
  });

  test('what was read or kept stays as it was when its place changes', () => {
    const swapped = ([first], kernel) => {
      const [cell, cells] = [kernel.variable(first), kernel.cells(2)];
      setRows(cells, [10, 20]);
      const [before, kept] = [x.add(cell.get(), 1), kernel.keep(2, cells.get)];
      kernel.each(2, (row) => {
        increase(cell, cells.get(row));
        cells.set(row, cell.get());
      });
      return [before, cell.get(), kept(1), cells.get(1)];
    };
    expect(apply(swapped, [[5]])).toEqual([[6, 35, 20, 35]]);
  });

  const spaced = (low, high) => range(2001).map((k) => low + ((high - low) * k) / 2000);

  test.each([
    ['exp', [...spaced(-80, 80), ...spaced(-1, 1)], Math.exp],
    ['log', [...spaced(-85, 85), ...spaced(-1, 1), ...spaced(-1e-4, 1e-4)].map(Math.exp), Math.log],
    ['sinTurns', spaced(-0.25, 0.25), (turns) => Math.sin(2 * Math.PI * turns)],
  ])('%s is good to a few units of the last place', (name, points, exact) => {
    const inputs = points.map((point) => [rounded(point)]);
    const errors = apply(([point]) => [x[name](point)], inputs).map(([value], at) => {
      const expected = exact(inputs[at][0]);
      return value === expected ? 0 : Math.abs(value / expected - 1);
    });
    expect(Math.max(...errors)).toBeLessThan(precision === 'single' ? 3 * 2 ** -23 : 8 * 2 ** -52);
  });
});

test('in single precision exp saturates, and stays positive and finite', () => {
  const write = (kernel) =>
    setRows(
      kernel.buffer('out', 1, 2)(0),
      [-1e30, 1e30].map((far) => x.exp(x.datum(far))),
    );
  expect(launch('single', write).out[0].map(Math.log)).toEqual([
    expect.closeTo(-80, 5),
    expect.closeTo(80, 5),
  ]);
});
