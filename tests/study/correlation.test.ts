import { expect, test } from 'vitest';
import { exactReference, reference } from '../../src/study/reference.ts';
import { solve } from '../../src/study/run.ts';

test('a crack spread costs what quadrature over Black’s formula gives', async () => {
  const variance = [0.01, 0.0225];
  const s0 = [2.4912698627673704, 95.1229424500714];
  const { price } = await solve(
    {
      model: { assets: 2, mu: 0, sigma: 0, s0, v0: variance, theta: variance, rate: 0.05, correlation: 0.3 },
      claim: { weights: [42, -1], strike: 2.5 },
      criterion: 'local-risk',
      solver: { steps: 20, iterations: 150 },
    },
    { threads: 1 },
  );
  expect(Math.abs(price / 8.69826 - 1)).toBeLessThan(1e-3);
});

test('the order of the assets changes neither the price nor the shares, as it did in version 1', () => {
  const lists = {
    v0: [0.37, 0.05],
    theta: [0.12, 0.036],
    kappa: [4, 15],
    sigma: [0.97, 1],
    rho: [-0.12, -0.69],
  };
  const quote = (version, order) => {
    const ordered = Object.fromEntries(Object.entries(lists).map(([key, list]) => [key, order(list)]));
    const model = { assets: 2, mu: 0, correlation: 0.6, ...ordered };
    const { exact } = exactReference({ version, model, claim: { weights: order([0, 1]), strike: 50 } });
    return [exact.price, ...order(exact.shares)];
  };
  const [listed, swapped] = [(list) => list, (list) => list.toReversed()];
  expect(quote(undefined, swapped)).toEqual(
    quote(undefined, listed).map((value) => expect.closeTo(value, 8)),
  );
  expect([quote(1, listed)[0], quote(1, swapped)[0]]).toEqual([
    expect.closeTo(11.604, 3),
    expect.closeTo(7.438, 3),
  ]);
});

test('a hundred like assets hold like shares', async () => {
  const solver = { steps: 4, iterations: 100, batch: 64, pricingPaths: 256 };
  const { shares } = await solve({ model: { assets: 100, correlation: 0.5 }, solver }, { threads: 1 });
  // The Cholesky factor spreads them from −0.38 to 0.54.
  expect(Math.max(...shares) - Math.min(...shares)).toBeLessThan(1e-6);
  expect(shares[0]).toBeCloseTo(0.52, 1);
});

test('the references report the whole implied correlation, and warn where the assets stray', () => {
  const model = { assets: 10, v0: [0.5, ...Array(9).fill(0.001)], correlation: 0.5 };
  const { implied, warnings } = reference({ model }, { monteCarlo: { paths: 64 } });
  expect(implied.correlation.map((row) => row.length)).toEqual(Array(10).fill(10));
  expect(warnings).toContainEqual(expect.stringContaining('stray from what was typed'));
});
