import { beforeAll, describe, expect, it } from 'vitest';
import { boundIndicators } from '../../src/study/analysis/bound.ts';
import { compareHedges } from '../../src/study/analysis/compare-hedges.ts';
import { pathErrors } from '../../src/study/analysis/path-errors.ts';
import { referencePaths } from '../../src/study/analysis/reference-paths.ts';
import { shareProfile } from '../../src/study/analysis/share-profile.ts';
import { distributionOf } from '../../src/study/analysis/statistics.ts';
import { train } from '../../src/study/run.ts';
import { scenarios } from '../../src/study/scenarios.ts';
import { numbersIn } from '../reference/support.ts';
import { referenceCase } from '../support/cases.ts';
import { swept } from '../support/sweeps.ts';

const strong = referenceCase('criteria differ strongly');

const trained = ({ solver = {}, ...input }) =>
  train(
    { ...input, solver: { engine: 'cpu', steps: 20, iterations: 500, pricingPaths: 20_000, ...solver } },
    { threads: 1 },
  );

const largestGap = (ours, theirs) => Math.max(...ours.map((value, i) => Math.abs(value - theirs[i])));
const termsOf = (run) =>
  Object.fromEntries(boundIndicators(run).terms.map(({ name, value }) => [name, value]));

let global, local, basket, comparison;

beforeAll(async () => {
  global = await trained({ model: strong.model, criterion: 'mean-variance', solver: { steps: 50 } });
  local = await trained({ model: strong.model, criterion: 'local-risk', solver: { steps: 50 } });
  basket = await trained({
    model: { assets: 3, mu: 1, rate: 0.05 },
    claim: { weights: [1, 1, 2], strike: 135 },
  });
  comparison = compareHedges([global, local]);
});

describe('reference paths', () => {
  it('follow the trained hedge, from either source', () => {
    const { experiment } = global.result;
    const paths = scenarios(experiment, global.learned, 5);
    const [exact, pde] = ['exact', 'pde'].map((source) => referencePaths(experiment, paths, source));
    expect(exact.hedge.price[0][0]).toBeCloseTo(strong['mean-variance'].price, 5);
    expect(exact.hedge.price.map((path) => path.at(-1))).toEqual(paths.payoff);
    expect(largestGap(exact.hedge.shares.flat(2), paths.shares.flat(2))).toBeLessThan(0.1);
    expect(largestGap(exact.hedge.cash.flat(), pde.hedge.cash.flat())).toBeLessThan(0.1);
    expect(largestGap(exact.opportunity.flat(), paths.opportunity.flat())).toBeLessThan(0.01);
  });

  it('are those of L alone for a basket', () => {
    const { experiment } = basket.result;
    const { hedge, opportunity, notes } = referencePaths(
      experiment,
      scenarios(experiment, basket.learned, 2),
    );
    expect([hedge, notes]).toEqual([null, [expect.stringMatching(/one asset/)]]);
    expect(opportunity[1].at(-1)).toBe(1);
  });
});

describe('errors over time', () => {
  it('start from the errors at time 0, and stay small', () => {
    const errors = pathErrors(global);
    const { price, shares, opportunity } = global.result;
    const exact = strong['mean-variance'];
    expect(Math.sqrt(errors.price.values[0])).toBeCloseTo(Math.abs(price - exact.price), 5);
    expect(Math.sqrt(errors.shares.values[0])).toBeCloseTo(Math.abs(shares[0] - exact.shares), 5);
    expect(Math.sqrt(errors.opportunity.values[0])).toBeCloseTo(
      Math.abs(opportunity - strong.opportunity),
      7,
    );
    expect(errors.cashOverSpot.values[0]).toBeCloseTo(errors.cash.values[0] / 100 ** 2, 12);
    expect([errors.price.time.length, errors.shares.time.length]).toEqual([51, 50]);
    expect(errors.shares.mean).toBeLessThan(1e-3);
    expect(errors.price.mean).toBeLessThan(0.3);
  });

  it('show a price that starts off by one', () => {
    const shifted = { ...local, learned: { ...local.learned, price: local.learned.price + 1 } };
    expect(pathErrors(shifted).price.values[0]).toBeCloseTo(1, 1);
  });
});

describe('the comparison of hedges', () => {
  it('ranks mean-variance first where the criteria differ strongly, and no hedge last', () => {
    const [meanVariance, localRisk, delta, unhedged] = comparison.strategies.map(
      ({ meanSquare }) => meanSquare,
    );
    expect(comparison.strategies.map(({ strategy }) => strategy)).toEqual([
      'mean-variance',
      'local-risk',
      'black-scholes',
      'unhedged',
    ]);
    expect(meanVariance).toBeLessThan(0.6 * Math.min(localRisk, delta));
    expect(unhedged).toBeGreaterThan(50 * delta);
  });

  it('puts the unhedgeable risk a little below each hedge’s error', () => {
    comparison.unhedgeable.forEach(({ source, meanSquare }, k) => {
      expect(source).toBe('exact');
      expect(comparison.strategies[k].meanSquare / meanSquare).toBeGreaterThan(1);
      expect(comparison.strategies[k].meanSquare / meanSquare).toBeLessThan(1.4);
    });
  });

  it('takes that risk from the solver for several assets, close to the exact one', async () => {
    const model = { ...strong.model, assets: 2 };
    const run = await trained({
      model,
      claim: { weights: [1, 0], strike: 50 },
      criterion: 'local-risk',
      solver: { steps: 50, iterations: 300 },
    });
    const { unhedgeable, notes } = compareHedges([run]);
    expect([unhedgeable[0].source, notes.length]).toEqual(['solver', 1]);
    expect(Math.abs(unhedgeable[0].meanSquare / comparison.unhedgeable[1].meanSquare - 1)).toBeLessThan(0.15);
  });

  it('has a local-risk cost with a flat mean, nearly uncorrelated with the asset', () => {
    const { mean, deviation, correlation, samples } = comparison.cost;
    expect(samples[4][0]).toBe(local.result.price);
    // The best hedge for 50 dates holds ΓS·μvΔt more than that of continuous trading. Their drift lowers the cost by
    // μ²vΔt ∫ ΓS²v dt, and at the money that integral is about the price.
    const earned = (strong.model.mu ** 2 * strong.model.theta * local.result.price) / 50;
    mean.slice(1).forEach((value, n) => {
      const noise = (4 * deviation[n + 1]) / Math.sqrt(comparison.paths);
      expect(value - mean[0]).toBeLessThan(noise);
      expect(value - mean[0]).toBeGreaterThan(-noise - (earned * (n + 1)) / 50);
    });
    // At this drift, trading at 50 dates leaves about 0.05 even for the exact hedge.
    expect(Math.abs(correlation)).toBeLessThan(0.08);
  });

  it('measures every hedge on the same paths', () => {
    const [, , alone] = compareHedges([local]).strategies;
    expect(alone.deviation).toBeCloseTo(comparison.strategies[3].deviation, 9);
  });

  it('refuses runs that cannot share their paths', () => {
    expect(() => compareHedges([basket, local])).toThrow(/same market/);
    expect(() => compareHedges([local, local])).toThrow(/one for each criterion/);
  });

  it('describes an even sample exactly', () => {
    const { mean, quantiles, histogram } = distributionOf(
      new Float64Array(10_001).map((_, k) => 2 - k / 5000),
    );
    expect(mean).toBeCloseTo(1, 12);
    for (const { level, value } of quantiles) expect(value).toBeCloseTo(2 * level, 12);
    expect(largestGap(histogram.density.slice(1, -1), Array(58).fill(0.5))).toBeLessThan(0.005);
  });
});

describe('the bound’s indicators', () => {
  it('have no kernel term for local risk by the fast method', () => {
    expect(termsOf(local)).toMatchObject({
      'time-step': Math.sqrt(1 / 50),
      kernel: 0,
      transform: null,
      payoff: null,
    });
  });

  it('measure the terminal mismatch and the Riccati stage’s error', async () => {
    const short = termsOf(await trained({ model: strong.model, solver: { steps: 50, iterations: 5 } }));
    const long = termsOf(global);
    expect(long.terminal).toBeLessThan(short.terminal / 2);
    expect(long.kernel).toBeLessThan(short.kernel / 2);
  });

  it('give the paper method the error of a frozen variance, μσ √(T Δt / 8)', async () => {
    const run = await trained({
      criterion: 'local-risk',
      solver: { method: 'paper', iterations: 20, pricingPaths: undefined },
    });
    expect(termsOf(run).kernel / (0.1 * 0.1 * Math.sqrt(1 / 20 / 8))).toBeCloseTo(1, 1);
  });
});

describe('the shares against spot', () => {
  it('pass through ξ₀ at time 0', () => {
    const { spot, learned, exact } = shareProfile(global, 0);
    expect(spot[20]).toBe(100);
    expect(learned[20]).toBeCloseTo(global.result.shares[0], 6);
    expect(exact[20]).toBeCloseTo(strong['mean-variance'].shares, 5);
  });

  it('follow the exact ones later on, for one asset and for a basket', () => {
    for (const { learned, exact } of [shareProfile(local, 25), shareProfile(basket, 10, 2)]) {
      expect(exact.at(-1) - exact[0]).toBeGreaterThan(0.9);
      expect(largestGap(learned, exact)).toBeLessThan(0.06);
    }
  });

  it('refuse a step or an asset that is not there', () => {
    expect(() => shareProfile(global, 50)).toThrow(/step: .* 0 to 49/);
    expect(() => shareProfile(global, 0, 1)).toThrow(/asset/);
  });
});

describe('a typed claim', () => {
  const lognormal = { mu: 0, sigma: 0, v0: 0.09, theta: 0.09, rate: 0.05, dividend: 0.08 };
  const typed = (model, claim) =>
    trained({
      model,
      claim,
      criterion: 'local-risk',
      solver: { steps: 8, iterations: 150, pricingPaths: 2000 },
    });

  it.each([
    ['max(best - K, 0)', { ...lognormal, assets: 2, correlation: 0.5 }],
    ['max(exp(average(log(S1))) - K, 0)', lognormal],
  ])('is measured against its exact hedge at σ = 0: %s', async (formula, model) => {
    // The fixings fall between the steps too.
    const run = await typed(model, { formula, fixings: 12 });
    const paths = scenarios(run.result.experiment, run.learned, 4);
    const { hedge } = referencePaths(run.result.experiment, paths);
    expect(
      largestGap(
        hedge.price.map((path) => path.at(-1)),
        paths.payoff,
      ),
    ).toBeLessThan(1e-9);
    // No hedge at all would have 0.1 or more.
    expect(pathErrors(run).shares.mean).toBeLessThan(1e-3);
    const { learned, exact } = shareProfile(run, 4);
    expect(exact.at(-1) - exact[0]).toBeGreaterThan(0.3);
    expect(largestGap(learned.slice(10, 31), exact.slice(10, 31))).toBeLessThan(0.06);
  });

  it('says what it has no reference and no baseline for', async () => {
    const run = await typed({}, { formula: '(highest(S1) < 135) * max(S1 - K, 0)', fixings: 8 });
    const [errors, hedges, profile] = [pathErrors(run), compareHedges([run]), shareProfile(run, 3)];
    expect([errors.shares, profile.exact]).toEqual([null, null]);
    expect(errors.notes).toEqual([expect.stringMatching(/no reference paths: the formula/)]);
    expect(hedges.strategies.map(({ strategy }) => strategy)).toEqual(['local-risk', 'unhedged']);
    expect(hedges.notes[0]).toMatch(/delta is left out/);
    expect(numbersIn([hedges, profile, boundIndicators(run)]).every(Number.isFinite)).toBe(true);
  });

  it('has a Black–Scholes delta whose gains include the dividends', async () => {
    const run = await typed(lognormal, { formula: 'max(S1 - 90, 0) - max(S1 - 130, 0)' });
    const { strategies, paths } = compareHedges([run]);
    const { mean, deviation, price } = strategies.find(({ strategy }) => strategy === 'black-scholes');
    // Without them the mean error would be about 2.7.
    expect(Math.abs(mean + price - run.result.reference.price)).toBeLessThan(
      (4 * deviation) / Math.sqrt(paths),
    );
    expect(deviation).toBeLessThan(strategies.at(-1).deviation / 3);
  });
});

describe('in hard markets', () => {
  const markets = [
    ['no variance at all', { model: { v0: 0, kappa: 0 } }],
    ['Feller’s condition far from met', { model: { sigma: 1, v0: 0, rho: 1 }, claim: { payoff: 'digital' } }],
    ['thirty years', { model: { sigma: 0.5, rbar: 0.5 }, claim: { maturity: 30, payoff: 'put' } }],
    ['one step of one day, far out', { claim: { maturity: 1 / 365, strike: 150 }, solver: { steps: 1 } }],
    ['no weight', { claim: { weights: 0 }, criterion: 'local-risk' }],
  ];

  it.each(swept(markets, (_, at) => at % 2 === 0))(
    'every analysis is finite and can be cloned: %s',
    async (_, input) => {
      const run = await trained({
        ...input,
        solver: { steps: 4, substeps: 4, iterations: 30, ...input.solver },
      });
      const all = [pathErrors(run), compareHedges([run]), boundIndicators(run), shareProfile(run, 0)];
      expect(numbersIn(structuredClone(all)).every(Number.isFinite)).toBe(true);
      expect(all[0].price).not.toBeNull();
    },
  );
});
