// One seed of each accuracy target; `npm run accuracy` runs five, and the large cases.
import { describe, expect, test } from 'vitest';
import { pathErrors } from '../../src/study/analysis/path-errors.ts';
import { exactReference, reference } from '../../src/study/reference.ts';
import { solve, train } from '../../src/study/run.ts';
import { criteria, referenceCase } from '../support/cases.ts';
import { exchangeOption, unlikeAssets } from '../support/markets.ts';

const oneThread = { threads: 1 };
const relativeError = (value, exact) => Math.abs(value / exact - 1);

describe.each(criteria)('%s', (criterion) => {
  test('one asset: the price, and the price and shares along fresh paths', async () => {
    const { [criterion]: exact, opportunity } = referenceCase('paper, 1 asset');
    const run = await train({ criterion }, oneThread);
    const { price, standardError, warnings } = run.result;
    expect(relativeError(price, exact.price)).toBeLessThan(5e-4);
    expect(Math.abs(price - exact.price)).toBeLessThan(4 * standardError);
    expect(run.result.opportunity).toEqual(
      criterion === 'local-risk' ? undefined : expect.closeTo(opportunity, 5),
    );
    expect(warnings).toEqual([]);
    const errors = pathErrors(run);
    expect(errors.shares.mean).toBeLessThan(2e-5);
    expect(errors.price.mean).toBeLessThan(0.01);
  });

  test.each(['criteria differ strongly', 'constant and variance-linked rate'])('%s', async (name) => {
    const { model, claim, [criterion]: exact } = referenceCase(name);
    const result = await solve({ model, claim, criterion, solver: { pricingPaths: 32_768 } }, oneThread);
    expect(relativeError(result.price, exact.price)).toBeLessThan(3e-3);
    // Rebalancing 50 times moves the best shares by up to 0.008 from the continuous ones.
    expect(Math.abs(result.shares[0] - exact.shares)).toBeLessThan(0.015);
  });
});

test('twenty assets', async () => {
  const { model, 'mean-variance': exact, opportunity } = referenceCase('paper, 20 assets');
  const result = await solve({ model, solver: { steps: 25 } }, oneThread);
  expect(relativeError(result.price, exact.price)).toBeLessThan(5e-4);
  expect(Math.abs(result.opportunity - opportunity)).toBeLessThan(2e-5);
});

test.each([
  ['ten unlike assets with a full A', unlikeAssets],
  ['an exchange option', exchangeOption],
])('%s agrees with Monte Carlo', async (_, problem) => {
  const experiment = { ...problem, solver: { steps: 20, iterations: 150, pricingPaths: 32_768 } };
  const { monteCarlo, opportunity } = reference(experiment, { monteCarlo: { relativeError: 7e-4 } });
  const result = await solve(experiment, oneThread);
  expect(relativeError(result.price, monteCarlo.price)).toBeLessThan(3e-3);
  expect(relativeError(result.opportunity, opportunity)).toBeLessThan(2e-4);
});

test('the closed form can stand in for the learned Riccati solution', async () => {
  const { model, 'mean-variance': exact, opportunity } = referenceCase('criteria differ strongly');
  const run = await train({ model, solver: { steps: 10, riccati: 'exact' } }, oneThread);
  expect(run.curves.riccati).toBeUndefined();
  expect(run.result.opportunity).toBeCloseTo(opportunity, 7);
  expect(relativeError(run.result.price, exact.price)).toBeLessThan(3e-3);
});

test.each([
  ['a put at prices of 0.01', { s0: 0.01 }, { payoff: 'put', strike: 0.01 }],
  ['a straddle at prices of 1e6', { s0: 1e6 }, { payoff: 'straddle', strike: 1e6 }],
  ['a digital with rates', { rate: 0.05, rbar: 1 }, { payoff: 'digital' }],
  ['a negative weight', {}, { weights: -2, strike: -190 }],
])('%s', async (_, model, claim) => {
  const experiment = { model, claim, solver: { steps: 10 } };
  const { exact } = exactReference(experiment);
  const result = await solve(experiment, oneThread);
  expect(relativeError(result.price, exact.price)).toBeLessThan(3e-3);
  // In units of the price for a move of 1% in the spot, which suits all scales.
  const spot = result.experiment.model.s0;
  expect((Math.abs(result.shares[0] - exact.shares[0]) * spot) / 100 / exact.price).toBeLessThan(0.005);
});
