import { describe, expect, it } from 'vitest';
import { Purpose, streamKey } from '../../src/market/random.ts';
import { exactPrice } from '../../src/reference/exact.ts';
import { monteCarloPrice } from '../../src/reference/monte-carlo/price.ts';
import { gridOf, Simulation } from '../../src/reference/monte-carlo/simulation.ts';
import { bivariateCdf, normalCdf } from '../../src/reference/normal.ts';
import { timesLeftOf } from '../../src/reference/problem.ts';
import { strategyAlong } from '../../src/reference/strategy.ts';
import { Valuers } from '../../src/reference/valuers.ts';
import { criteria } from '../support/cases.ts';
import { blackScholes, claimCases, meanWithError, normalCdf as bySeries, problem } from './support.ts';

const exact = (model, formula, claim = {}, criterion?) =>
  exactPrice(problem({ model, claim: { formula, ...claim } }, criterion)).result;

/** σ = 0, with everything else that can vary. */
const lognormal = {
  assets: 2,
  sigma: 0,
  kappa: [2, 0.5],
  v0: [0.09, 0.02],
  theta: [0.03, 0.08],
  s0: [100, 90],
  rate: 0.02,
  rbar: [0.3, 0],
  dividend: [0.01, 0.05],
  correlation: -0.4,
};
const heston = { mu: 3, kappa: 2, theta: 0.06, sigma: 0.5, rho: -0.6, v0: 0.03, rate: 0.04, dividend: 0.02 };

describe('the normal distribution', () => {
  it('agrees with its power series', () => {
    for (let x = -4; x <= 4; x += 0.25) expect(normalCdf(x)).toBeCloseTo(bySeries(x), 14);
  });

  it.each([-0.9999, -0.5, 0.3, 0.95, 0.9999])(
    'of two variables is the integral of that of one, at ρ = %d',
    (rho) => {
      const [a, b, h] = [0.4, 0.39 * Math.sign(rho), 1e-4];
      let integral = 0;
      for (let x = a - h / 2; x > -8; x -= h)
        integral += h * Math.exp((-x * x) / 2) * normalCdf((b - rho * x) / Math.sqrt(1 - rho * rho));
      expect(bivariateCdf(a, b, rho)).toBeCloseTo(integral / Math.sqrt(2 * Math.PI), 7);
    },
  );
});

describe('exact prices of exotic claims', () => {
  it.each(claimCases.filter(({ name }) => /Stulz|swap|forward start/.test(name)))(
    'agree with an independent simulation: $name',
    (entry) => {
      const { price, shares } = exactPrice(entry.problem).result;
      expect(Math.abs(price - entry.price)).toBeLessThan(3 * entry.priceError);
      // The file's shares are rounded to four decimals.
      shares.forEach((held, i) =>
        expect(Math.abs(held - entry.shares[i])).toBeLessThan(3 * entry.sharesError + 1e-4),
      );
    },
  );

  it('are the published ones', () => {
    const priceOf = (name) =>
      exactPrice(claimCases.find((entry) => entry.name.startsWith(name)).problem).result.price;
    expect(priceOf('best of two')).toBeCloseTo(21.619, 3);
    expect(priceOf('put on the worst')).toBeCloseTo(13.89, 3);
    expect(priceOf('variance swap') * Math.exp(0.1)).toBeCloseTo(237.1, 1);
  });

  it('give the crack spread’s price by quadrature', () => {
    const variances = [0.01, 0.0225];
    const model = {
      assets: 2,
      sigma: 0,
      s0: [2.4912698627673704, 95.1229424500714],
      v0: variances,
      theta: variances,
      rate: 0.05,
      correlation: 0.3,
    };
    expect(exact(model, 'max(42 * S1 - S2 - 5, 0)').price).toBeCloseTo(8.69826, 5);
  });

  it.each(['max(# - K, 0)', 'max(K - #, 0)'])(
    'make %s on the best and the worst that on the two assets',
    (option) => {
      const [pair, singles] = [
        ['best', 'worst'],
        ['S1', 'S2'],
      ].map((names) => exact(lognormal, names.map((name) => option.replace('#', name)).join(' + ')));
      expect(pair.price).toBeCloseTo(singles.price, 7);
      pair.shares.forEach((held, i) => expect(held).toBeCloseTo(singles.shares[i], 8));
    },
  );

  it('make a forward start at σ = 0 Black and Scholes’s over the later period', () => {
    const model = { sigma: 0, kappa: 0, v0: 0.09, rate: 0.05, dividend: 0.02 };
    const { price } = blackScholes(Math.exp(-0.02 * 0.6), 1.1 * Math.exp(-0.05 * 0.6), 0.09 * 0.6);
    const inPrices = exact(model, 'max(S1 - 1.1 * at(0.4, S1), 0)');
    expect(inPrices.price).toBeCloseTo(100 * Math.exp(-0.02 * 0.4) * price, 7);
    expect(inPrices.shares[0]).toBeCloseTo(inPrices.price / 100, 9);
    expect(exact(model, 'max(S1 / at(0.4, S1) - 1.1, 0)').price).toBeCloseTo(
      Math.exp(-0.05 * 0.4) * price,
      9,
    );
  });

  it('make a swap on many log returns that on the integrated variance', () => {
    const { price } = exact({ ...heston, mu: 0, rate: 0, dividend: 0 }, 'total(log(S1 / previous(S1))^2)', {
      fixings: 4000,
    });
    // The first-order term in the fixings' distance is −ρσ/(2F), which is 4e-5.
    expect(price / (0.06 - (0.03 * (1 - Math.exp(-2))) / 2)).toBeCloseTo(1.00004, 5);
  });

  const twoFactors = { ...heston, assets: 2, rho: [-0.6, 0.3], correlation: 0.6 };
  it.each([
    ['max(worst - 80, 0)', lognormal, 'local-risk'],
    ['max(110 - best, 0)', lognormal, 'local-risk'],
    ['S1 - 2 * S2 > -70', lognormal, 'local-risk'],
    ['abs(S1 + S2 - 200)', lognormal, 'local-risk'],
    ['max(exp(average(log(S1))) - K, 0)', lognormal, 'local-risk'],
    ['max(K - exp(average(log(S2))), 0)', lognormal, 'local-risk'],
    ['max(1 - S2 / at(0.3, S2), 0)', twoFactors, 'mean-variance'],
    ['total(log(S1 / previous(S1))^2)', twoFactors, 'mean-variance'],
    ['total((S1 / previous(S1) - 1)^2)', heston, 'mean-variance'],
  ])('agree with Monte Carlo: %s', (formula, model, criterion) => {
    const claim = problem({ model, claim: { formula, fixings: 5 } }, criterion);
    const { price, shares } = exactPrice(claim).result;
    const sampled = monteCarloPrice(claim, 1, { paths: 7000 }).result;
    expect(Math.abs(price - sampled.price)).toBeLessThan(4 * sampled.standardError);
    expect(sampled.standardError).toBeLessThan(0.006 * price);
    shares.forEach((held, i) => {
      expect(Math.abs(held - sampled.shares[i])).toBeLessThan(4 * sampled.sharesError[i] + 1e-12);
      expect(sampled.sharesError[i]).toBeLessThan(0.06 * Math.max(...shares.map(Math.abs)));
    });
  });

  it('say why there is none', () => {
    const reason = (model, formula) => exactPrice(problem({ model, claim: { formula } })).reason;
    expect(reason({ assets: 2 }, 'max(best - K, 0)')).toMatch(/only where σ is zero/);
    expect(reason({}, 'exp(average(log(S1)))')).toMatch(/only where σ is zero/);
    expect(reason({ rbar: 1 }, 'max(S1 - at(0.5, S1), 0)')).toMatch(/r̄ is zero/);
    // The second moment of a return over five years is infinite here.
    const heavy = problem({
      model: { sigma: 1, rho: 0.5 },
      claim: { formula: 'total((S1 / previous(S1) - 1)^2)', fixings: 1, maturity: 5 },
    });
    expect(exactPrice(heavy).result).toBeNull();
  });
});

describe('the exact hedges at σ = 0', () => {
  const [steps, fixings] = [200, 8];

  it.each(
    ['max(best - K, 0)', 'max(exp(average(log(S1))) - K, 0)'].flatMap((formula) =>
      criteria.map((criterion) => [formula, criterion]),
    ),
  )('replicate %s for %s', (formula, criterion) => {
    const claim = problem({ model: { ...lognormal, mu: 1 }, claim: { formula, fixings } }, criterion);
    const timesLeft = timesLeftOf(1, steps);
    const valuer = new Valuers(claim, timesLeft).ofClaim().result;
    const simulation = new Simulation(
      claim,
      gridOf(timesLeft.toReversed(), 1),
      streamKey(1, Purpose.evaluation),
      'real-world',
    );
    const { spot, discount, factors } = simulation;
    const meanLog = (step) => {
      const dates = [...timesLeft.keys()].filter((n) => n > 0 && n <= step && n % (steps / fixings) === 0);
      return meanWithError(dates.map((n) => Math.log(spot[n][0] / discount[n]))).mean;
    };
    const squares = Array.from({ length: 40 }, (_, path) => {
      simulation.simulate(path);
      const states = spot.map((row, n) => ({
        spot: row,
        variance: factors.variance[n],
        discount: discount[n],
        memory: () => meanLog(n),
      }));
      const { price, shares } = strategyAlong(claim, valuer, states);
      const underlying = formula.includes('best')
        ? Math.max(...spot[steps]) / discount[steps]
        : Math.exp(meanLog(steps));
      expect(price[steps]).toBeCloseTo(discount[steps] * Math.max(underlying - 100, 0), 9);
      const gains = shares.reduce((sum, held, n) => sum + simulation.gain(n, held), 0);
      return (price[steps] - price[0] - gains) ** 2;
    });
    // Trading on N dates leaves about √(π/4N) of the time value, which is 13 at most. No hedge would leave 9 or more.
    expect(Math.sqrt(meanWithError(squares).mean)).toBeLessThan(1);
  });
});
