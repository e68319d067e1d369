import { describe, expect, it } from 'vitest';
import { BlackScholes } from '../../src/reference/black-scholes.ts';
import { exactPrice } from '../../src/reference/exact.ts';
import { monteCarloPrice } from '../../src/reference/monte-carlo/price.ts';
import { criteria, referenceCase } from '../support/cases.ts';
import { naivePutPrice } from './naive-monte-carlo.ts';
import { blackScholes, payoffs, pricedCases, problem } from './support.ts';

const simulate = (claim, options, seed = 1) => monteCarloPrice(claim, seed, options).result;

describe('the Monte Carlo price', () => {
  it.each(pricedCases)('is within four standard errors: $name', (entry) => {
    const paper = entry.name.startsWith('paper');
    const heavyTails = entry.name.startsWith('Kahl');
    const { price, standardError } = simulate(entry.problem, paper ? {} : { effort: heavyTails ? 1.5 : 0.5 });
    expect(Math.abs(price - entry.price)).toBeLessThanOrEqual(4 * standardError + 1e-9);
    const cap = paper ? 1e-3 : heavyTails ? 0.05 : 3e-3;
    expect(standardError).toBeLessThan(cap * entry.price + 1e-9);
  });

  it.each(payoffs)('agrees with the exact %s on a spread of unlike assets', (payoff) => {
    const model = {
      assets: 3,
      mu: [2, -1, 0.5],
      sigma: [0.4, 0.1, 0.2],
      s0: [100, 60, 20],
      kappa: 2,
      rate: 0.04,
    };
    const claim = problem({ model, claim: { payoff, weights: [1, -1, 2], strike: 28 } });
    const { price, standardError } = simulate(claim, { paths: 8000 });
    expect(Math.abs(price - exactPrice(claim).result.price)).toBeLessThan(4 * standardError);
    expect(standardError).toBeLessThan(0.005 * price);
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

  it.each(criteria)('agrees with a naive scheme for a full A with rates: %s', (criterion) => {
    const ours = simulate(problem(mixed, criterion), { paths: 8000 });
    const naive = naivePutPrice(mixed, criterion, 60_000, 64);
    expect(Math.abs(ours.price - naive.price)).toBeLessThan(
      4 * Math.hypot(ours.standardError, naive.standardError),
    );
    expect(naive.standardError).toBeLessThan(0.005 * naive.price);
  });

  it('agrees with the exact price of one asset that two factors move', () => {
    const claim = problem({ ...mixed, claim: { ...mixed.claim, weights: [0, 2.5] } });
    const { price, standardError } = simulate(claim, { paths: 16_000 });
    expect(Math.abs(price - exactPrice(claim).result.price)).toBeLessThan(4 * standardError);
    expect(standardError).toBeLessThan(0.002 * price);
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

describe('the Black–Scholes delta', () => {
  it.each(payoffs)('is the exact hedge of a %s at σ = 0', (payoff) => {
    const claim = problem({ model: { sigma: 0, rate: 0.05, rbar: 1 }, claim: { payoff, strike: 110 } });
    const model = new BlackScholes(claim, 10);
    model.update(0, claim.market.s0, claim.market.v0, 1);
    expect(model.shares[0]).toBeCloseTo(exactPrice(claim).result.shares[0], 6);
  });

  it('is Margrabe’s for two correlated assets', () => {
    const market = { assets: 2, sigma: 0, kappa: 0, v0: 0.04, s0: [100, 95], correlation: 0.6 };
    const claim = problem({ model: market, claim: { weights: [1, -1], strike: 0 } });
    const model = new BlackScholes(claim, 4);
    model.update(2, claim.market.s0, claim.market.v0, 1);
    const { delta, exercise } = blackScholes(100, 95, 0.04 * 0.8 * 0.5);
    expect(model.shares[0]).toBeCloseTo(delta, 6);
    expect(model.shares[1]).toBeCloseTo(-exercise, 6);
  });
});
