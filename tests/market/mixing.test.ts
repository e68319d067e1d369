import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { Mixing, mixingOf } from '../../src/market/mixing.ts';

const mixingWith = (model, version = 2) => mixingOf(resolveExperiment({ version, model }));

function product(mixing, operation, x) {
  const out = new Float64Array(mixing.size).fill(NaN);
  mixing[operation](Float64Array.from(x), out);
  return [...out];
}

function rowsOf(mixing) {
  const indices = [...Array(mixing.size).keys()];
  const unit = (i) => indices.map((j) => Number(i === j));
  return indices.map((i) => product(mixing, 'applyTransposed', unit(i)));
}

function expectClose(actual, wanted, digits = 10) {
  expect(actual.flat()).toEqual(wanted.flat().map((entry) => expect.closeTo(entry, digits)));
}

const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((n) => n / 1000);
const listOf = (entry, length) => fc.array(entry, { minLength: length, maxLength: length });

/** Unlike assets, with one correlation or the matrix that two common drivers give. */
const models = fc.integer({ min: 2, max: 6 }).chain((assets) =>
  fc.record({
    assets: fc.constant(assets),
    v0: listOf(between(0.001, 0.5), assets),
    theta: listOf(between(0, 0.5), assets),
    kappa: listOf(fc.constantFrom(0, 2), assets),
    correlation: fc.oneof(
      between(-0.19, 0.99),
      listOf(listOf(between(-0.7, 0.7), 2), assets).map((loadings) =>
        loadings.map(([a, b], i) => loadings.map(([c, d], j) => (i === j ? 1 : a * c + b * d))),
      ),
    ),
  }),
);
const check = (property) => fc.assert(fc.property(models, property), { seed: 1, numRuns: 60 });

test('at their typical variances the assets have the typed volatilities and correlations', () => {
  check((model) => {
    const { v0, theta, kappa, correlation } = model;
    const typical = v0.map((today, j) => (kappa[j] ? (today + theta[j]) / 2 : today));
    const rows = rowsOf(mixingWith(model));
    const typed = (i, j) => (i === j ? 1 : (correlation[i]?.[j] ?? correlation));
    expectClose(
      rows.map((x) => rows.map((y) => typical.reduce((sum, v, k) => sum + x[k] * v * y[k], 0))),
      typical.map((v, i) => typical.map((w, j) => typed(i, j) * Math.sqrt(v * w))),
    );
  });
});

test('the order of the assets does not matter', () => {
  const turn = (x) => (Array.isArray(x) ? [...x.slice(1), x[0]].map(turn) : x);
  check((model) => {
    const turned = Object.fromEntries(Object.entries(model).map(([key, value]) => [key, turn(value)]));
    expectClose(rowsOf(mixingWith(turned)), turn(rowsOf(mixingWith(model))));
  });
});

test('every form multiplies, solves and squares as its entries do', () => {
  check((model) => {
    const mixing = mixingWith(model);
    const dense = new Mixing(mixing.size, { kind: 'dense', rows: Float64Array.from(rowsOf(mixing).flat()) });
    for (const operation of ['apply', 'solveTransposed']) {
      expectClose(product(mixing, operation, model.v0), product(dense, operation, model.v0));
    }
    expectClose(rowsOf(mixing.squared()), rowsOf(dense.squared()));
    if (!mixing.diagonal) expectClose([...mixing.entries], [...dense.entries]);
  });
});

const unlike = [
  [1, 0.5, 0.6],
  [0.5, 1, 0.2],
  [0.6, 0.2, 1],
];

test.for([
  ['diagonal', { assets: 3 }],
  ['diagonal', { assets: 1, correlation: 1 }],
  ['rank-one', { assets: 1024, correlation: 0.3 }],
  ['rank-one', { assets: 3, correlation: unlike.map((row, i) => row.map((_, j) => (i === j ? 1 : 0.4))) }],
  ['dense', { assets: 3, correlation: unlike }],
])('the cheapest form is taken: %s', ([kind, model]) => {
  expect(mixingWith(model).form.kind).toBe(kind);
});

test.for([[0.6], [unlike]])('an asset without variance is left out of the correlation', ([correlation]) => {
  const mixing = mixingWith({ assets: 3, v0: [0.04, 0, 0.04], theta: [0.04, 0, 0.04], correlation });
  const [own, other] = [Math.sqrt(0.9), Math.sqrt(0.1)];
  expectClose(rowsOf(mixing), [own, 0, other, 0, 1, 0, other, 0, own]);
});

test('volatilities a millionfold apart still give shares', () => {
  const v0 = [4, 4e-12, 0.04];
  const mixing = mixingWith({ assets: 3, v0, theta: v0, correlation: unlike });
  expectClose(
    product(mixing, 'solveTransposed', product(mixing, 'applyTransposed', [1, 2, 3])),
    [1, 2, 3],
    8,
  );
});

test('version 1 takes the Cholesky factor', () => {
  expectClose(rowsOf(mixingWith({ assets: 2, v0: [0.01, 0.16], correlation: 0.8 }, 1)), [1, 0, 0.8, 0.6]);
});
