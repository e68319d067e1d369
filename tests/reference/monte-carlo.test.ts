import { describe, expect, it } from 'vitest';
import { BlackScholes } from '../../src/reference/black-scholes.ts';
import { exactPrice } from '../../src/reference/exact.ts';
import { monteCarloPrice } from '../../src/reference/monte-carlo/price.ts';
import { timesLeftOf } from '../../src/reference/problem.ts';
import { criteria, referenceCase } from '../support/cases.ts';
import { naivePutPrice } from './naive-monte-carlo.ts';
import { blackScholes, claimCases, payoffs, pricedCases, problem } from './support.ts';
import { swept } from '../support/sweeps.ts';

const simulate = (claim, options, seed = 1) => monteCarloPrice(claim, seed, options).result;

/** Each of the shares is within four standard errors, which are below `cap`. */
function expectShares({ shares, sharesError }, expected, cap, theirError = 0) {
  expect(shares).toHaveLength(expected.length);
  expected.forEach((held, i) => {
    const allowed = 4 * Math.hypot(sharesError[i], theirError) + 1e-6;
    expect(Math.abs(shares[i] - held)).toBeLessThanOrEqual(allowed);
    expect(sharesError[i]).toBeLessThan(cap);
  });
}

/** Small baskets and light tails, under mean-variance, whose scheme holds that of local risk. */
const inSample = ({ name }) =>
  /strongly/.test(name) || !/^(paper, (20|100) |Kahl|criteria differ,)|local-risk$/.test(name);

describe('the Monte Carlo price', () => {
  it.each(swept(pricedCases, inSample))('is within four standard errors: $name', (entry) => {
    const paper = entry.name.startsWith('paper');
    const heavyTails = entry.name.startsWith('Kahl');
    const result = simulate(entry.problem, { effort: heavyTails ? 1.5 : paper ? 2 : 0.5 });
    const { price, standardError } = result;
    expect(Math.abs(price - entry.price)).toBeLessThanOrEqual(4 * standardError + 1e-9);
    const cap = paper ? 1e-3 : heavyTails ? 0.05 : 3e-3;
    expect(standardError).toBeLessThan(cap * entry.price + 1e-9);
    if (entry.shares !== undefined) expectShares(result, [entry.shares], heavyTails ? 0.1 : 0.012);
  });

  it.each(payoffs)('agrees with the exact %s on a spread of unlike assets', (payoff) => {
    const model = {
      assets: 3,
      mu: [2, -1, 0.5],
      sigma: [0.4, 0.1, 0.2],
      s0: [100, 60, 20],
      kappa: 2,
      rate: 0.04,
      dividend: [0.05, 0, 0.02],
    };
    const claim = problem({ model, claim: { payoff, weights: [1, -1, 2], strike: 28 } });
    const [ours, exact] = [simulate(claim, { paths: 8000 }), exactPrice(claim).result];
    expect(Math.abs(ours.price - exact.price)).toBeLessThan(4 * ours.standardError);
    expect(ours.standardError).toBeLessThan(0.005 * ours.price);
    expectShares(ours, exact.shares, 0.1 * Math.abs(exact.shares[2]));
  });

  const mixed = {
    model: {
      assets: 2,
      mu: [4, 3],
      kappa: [1.5, 1],
      theta: [0.09, 0.12],
      sigma: [0.5, 0.4],
      rho: [-0.3, 0.4],
      s0: [100, 80],
      v0: [0.09, 0.06],
      rbar: [0.3, 0.1],
      rate: 0.02,
      A: [
        [1, 0.3],
        [0.7, -0.9],
      ],
    },
    claim: { payoff: 'put', weights: [1.5, 0.5], strike: 105, maturity: 1 },
  };

  it.each(swept(criteria, (one) => one === 'mean-variance'))(
    'agrees with a naive scheme for a full A with rates: %s',
    (criterion) => {
      const ours = simulate(problem(mixed, criterion), { paths: 8000 });
      const naive = naivePutPrice(mixed, criterion, 60_000, 64);
      expect(Math.abs(ours.price - naive.price)).toBeLessThan(
        4 * Math.hypot(ours.standardError, naive.standardError),
      );
      expect(naive.standardError).toBeLessThan(0.005 * naive.price);
    },
  );

  it('agrees with the exact price of one asset that two factors move', () => {
    const claim = problem({ ...mixed, claim: { ...mixed.claim, weights: [0, 2.5] } });
    const [ours, exact] = [simulate(claim, { paths: 16_000 }), exactPrice(claim).result];
    expect(Math.abs(ours.price - exact.price)).toBeLessThan(4 * ours.standardError);
    expect(ours.standardError).toBeLessThan(0.002 * ours.price);
    expectShares(ours, exact.shares, 0.01);
  });

  it('has a standard error that matches its scatter over seeds', () => {
    const runs = Array.from({ length: 100 }, (_, seed) => simulate(problem(), { paths: 500 }, seed));
    const meanSquare =
      runs.reduce((sum, run) => sum + ((run.price - 6.852612) / run.standardError) ** 2, 0) / 100;
    // χ² with 100 degrees of freedom, over 100, has a deviation of 0.14.
    expect(Math.abs(meanSquare - 1)).toBeLessThan(0.45);
  });

  it('repeats for a seed, and takes the paths asked for', () => {
    expect(simulate(problem(), { paths: 100 })).toEqual(simulate(problem(), { paths: 100 }));
    expect(simulate(problem(), { paths: 100 }).paths).toBe(100);
  });

  it('caps its work on a large full A', () => {
    const { paths, steps } = simulate(problem({ model: { assets: 300, correlation: 0.3 } }), { effort: 0.2 });
    expect(paths * steps).toBeLessThan(5000);
  });

  it('warns of too few steps, and of a strike that its paths do not reach', () => {
    const rough = problem(referenceCase('Feller violated'));
    expect(simulate(rough, { steps: 8, paths: 500 }).warnings).toEqual([expect.stringMatching(/biased/)]);
    const far = problem(referenceCase('one day'));
    expect(simulate(far, { paths: 500 }).warnings).toEqual([expect.stringMatching(/Only 0 of 500/)]);
    expect(simulate(problem({ claim: { strike: 0 } }), { paths: 500 }).warnings).toEqual([]);
  });
});

describe('Monte Carlo for a typed claim', () => {
  it.each(swept(claimCases, (_, at) => at % 2 === 0))('is within four standard errors: $name', (entry) => {
    const ours = simulate(entry.problem, { relativeError: 2e-3, effort: 0.4 });
    const jumps = entry.problem.formula.text.includes('<');
    expect(Math.abs(ours.price - entry.price)).toBeLessThan(
      4 * Math.hypot(ours.standardError, entry.priceError),
    );
    // Without control variates the Asian call would have 1.3%, and the up-and-out call 1.5%.
    expect(ours.standardError / ours.price).toBeLessThan(jumps ? 0.008 : 0.003);
    expectShares(
      ours,
      entry.shares,
      jumps ? 0.025 : 0.01 + 0.03 * Math.abs(entry.shares[0]),
      entry.sharesError,
    );
    expect(ours.warnings).toEqual([]);
  });

  it('has standard errors that match its scatter over seeds', () => {
    // Squaring a comparison changes nothing but that no formula is found for it.
    const [known, typed] = ['S1 > K', '(S1 > K)^2'].map((formula) => problem({ claim: { formula } }));
    const { price, shares } = exactPrice(known).result;
    const runs = Array.from({ length: 60 }, (_, seed) => simulate(typed, { paths: 700 }, seed));
    const meanSquare = (score) => runs.reduce((sum, run) => sum + score(run) ** 2, 0) / runs.length;
    // χ² with 60 degrees of freedom, over 60, has a deviation of 0.18.
    expect(Math.abs(meanSquare((run) => (run.price - price) / run.standardError) - 1)).toBeLessThan(0.55);
    expect(Math.abs(meanSquare((run) => (run.shares[0] - shares[0]) / run.sharesError[0]) - 1)).toBeLessThan(
      0.55,
    );
  });

  it('shares the bumps of many unlike assets out among its paths', () => {
    const weights = Array.from({ length: 24 }, (_, i) => 0.5 + i / 23);
    const terms = (formula) => problem({ model: { assets: 24 }, claim: { formula, weights, fixings: 16 } });
    // The first term is zero, but it makes the claim look at the market on every step.
    const ours = simulate(terms('0 * average(B) + max(B - m * K, 0)'), { paths: 900 });
    expectShares(ours, exactPrice(terms('max(B - m * K, 0)')).result.shares, 0.04);
  });

  it('takes dates that are no fixings, and gives a negative price', () => {
    const claim = problem({
      model: { rate: 0.1, dividend: 0.02 },
      claim: { formula: 'at(0.123, S1) - average(S1)', fixings: 7 },
    });
    const forward = (time) => 100 * Math.exp(0.08 * time - 0.1);
    const price = [1, 2, 3, 4, 5, 6, 7].reduce((sum, k) => sum - forward(k / 7) / 7, forward(0.123));
    const ours = simulate(claim, { paths: 2000 });
    expect(Math.abs(ours.price - price)).toBeLessThan(4 * ours.standardError);
    expect(ours.standardError).toBeLessThan(0.01 * -price);
    expectShares(ours, [price / 100], 0.001);
  });

  it('says so when the payoff is not a finite number, or hardly ever changes', () => {
    const outcome = (formula) => monteCarloPrice(problem({ claim: { formula } }), 1, { paths: 300 });
    expect(outcome('log(S1 - 90)').reason).toMatch(/payoff is not a finite number/);
    expect(outcome('if(S1 > 90, log(S1 - 90), 0)').result.warnings).toEqual([]);
    expect(outcome('highest(S1) > 400').result.warnings).toEqual([expect.stringMatching(/Only 0 of 300/)]);
  });
});

describe('the Black–Scholes delta', () => {
  it.each(payoffs)('is the exact hedge of a %s at σ = 0', (payoff) => {
    const claim = problem({
      model: { sigma: 0, rate: 0.05, rbar: 1, dividend: 0.03 },
      claim: { payoff, strike: 110 },
    });
    const model = new BlackScholes(claim, claim.positions, timesLeftOf(1, 10));
    model.update(0, claim.market.s0, claim.market.v0, 1);
    expect(model.shares[0]).toBeCloseTo(exactPrice(claim).result.shares[0], 6);
  });

  it('is Margrabe’s for two correlated assets', () => {
    const market = { assets: 2, sigma: 0, kappa: 0, v0: 0.04, s0: [100, 95], correlation: 0.6 };
    const claim = problem({ model: market, claim: { weights: [1, -1], strike: 0 } });
    const model = new BlackScholes(claim, claim.positions, timesLeftOf(1, 4));
    model.update(2, claim.market.s0, claim.market.v0, 1);
    const { delta, exercise } = blackScholes(100, 95, 0.04 * 0.8 * 0.5);
    expect(model.shares[0]).toBeCloseTo(delta, 6);
    expect(model.shares[1]).toBeCloseTo(-exercise, 6);
  });
});
