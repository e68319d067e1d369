import { beforeAll, describe, expect, it } from 'vitest';
import { boundIndicators } from '../../src/study/analysis/bound.ts';
import { compareHedges } from '../../src/study/analysis/compare-hedges.ts';
import { pathErrors } from '../../src/study/analysis/path-errors.ts';
import { referencePaths } from '../../src/study/analysis/reference-paths.ts';
import { riskByDates } from '../../src/study/analysis/risk-by-dates.ts';
import { bandProfile, shareProfile } from '../../src/study/analysis/share-profile.ts';
import { checkExperiment, exactReference, reference, yardstick } from '../../src/study/reference.ts';
import { entropicRisk } from '../../src/study/risk.ts';
import { train } from '../../src/study/run.ts';
import { decodeRun, encodeRun } from '../../src/study/saved-run.ts';
import { scenarios } from '../../src/study/scenarios.ts';
import { blackScholes } from '../reference/support.ts';

const call = {
  model: { mu: 0, sigma: 0, v0: 0.04, theta: 0.04 },
  claim: { strike: 100, maturity: 0.12 },
  trading: { cost: 0.01 },
  solver: { engine: 'cpu', steps: 30, iterations: 150, pricingPaths: 16_384 },
};
const entropic = { ...call, criterion: 'entropic' };
const OPTIMUM = 4.1053;
const largestGap = (ours, theirs) => Math.max(...ours.map((value, i) => Math.abs(value - theirs[i])));

let direct, fast, comparison, hedges;

beforeAll(async () => {
  direct = await train(entropic, { threads: 1 });
  fast = await train({ ...call, criterion: 'local-risk' }, { threads: 1 });
  comparison = compareHedges([direct, fast]);
  hedges = Object.fromEntries(comparison.strategies.map((hedge) => [hedge.strategy, hedge]));
});

describe('the references of a run with costs', () => {
  it('are the entropic optimum, beside figures that are marked as frictionless', () => {
    const { exact, pde, monteCarlo, reasons } = reference(entropic, { monteCarlo: { paths: 64 } });
    expect(exact.price).toBeCloseTo(OPTIMUM, 2);
    expect([exact.frictionless, reasons.optimum]).toEqual([undefined, undefined]);
    expect([pde.frictionless, monteCarlo.frictionless]).toEqual([true, true]);
    expect(pde.price).toBeCloseTo(blackScholes(100, 100, 0.0048).price, 2);
    expect(direct.result.reference).toEqual({
      source: 'exact',
      ...exact,
      standardError: 0,
      sharesError: [0],
    });
  });

  it('are marked, and under the minimal measure, just where nothing prices the same thing', () => {
    const model = { mu: 2, sigma: 0.3 };
    const of = (input) => yardstick(checkExperiment({ model, ...input }));
    const solver = { method: 'direct' };
    const marked = { ...of({ criterion: 'local-risk' }), frictionless: true };
    expect(of({ solver })).toEqual(of({}));
    expect(of({ trading: call.trading })).toEqual(of({}));
    expect(of({ solver, trading: call.trading })).toEqual(marked);
    expect(of({ trading: { varianceSwap: true } })).toEqual(marked);
    expect(of({ criterion: 'expected-shortfall' })).toEqual(marked);
    const { exact, reasons } = exactReference({ model, criterion: 'entropic' });
    expect([exact.frictionless, reasons.optimum]).toEqual([true, expect.stringMatching(/σ is zero/)]);
  });

  it('keep that mark in a saved run', () => {
    const result = { ...direct.result, reference: { ...direct.result.reference, frictionless: true } };
    expect(decodeRun(encodeRun({ ...direct, result })).result.reference).toEqual(result.reference);
  });

  it('refuse a shortfall that is unbounded below, unless costs or the level bound it', () => {
    // A Sharpe ratio of 5 · 0.2 = 1, and of 0.75 after costs, against 0.80 at the level 0.5.
    const bold = { model: { ...call.model, mu: 5 }, criterion: 'expected-shortfall', risk: { level: 0.5 } };
    expect(() => checkExperiment(bold)).toThrow(/risk.level: .*unbounded below.* 1.00, .* 0.798/);
    expect(() => checkExperiment({ ...bold, trading: { cost: 0.05 } })).not.toThrow();
    expect(() => checkExperiment({ ...bold, risk: { level: 0.7 } })).not.toThrow();
  });
});

describe('the comparison of hedges with costs', () => {
  it('gives every hedge the same capital and the same paths', () => {
    expect(Object.keys(hedges)).toEqual([
      'entropic',
      'local-risk',
      'whalley-wilmott',
      'leland',
      'black-scholes',
      'unhedged',
    ]);
    expect(new Set(comparison.strategies.map(({ price }) => price))).toEqual(new Set([direct.result.price]));
    // Both are nearly the delta, so on common paths their means differ by far less than their sampling error.
    const [learned, delta] = [hedges['local-risk'], hedges['black-scholes']];
    expect(Math.abs(learned.mean - learned.costs - (delta.mean - delta.costs))).toBeLessThan(0.002);
    expect(learned.costs / delta.costs).toBeCloseTo(1, 1);
    for (const { costs, turnover } of comparison.strategies) expect(costs).toBeCloseTo(0.01 * turnover, 9);
  });

  it('finds the known risks of the band and of the delta, and the direct hedge below them', () => {
    // The known values have sampling errors of their own.
    for (const [strategy, known, error] of [
      ['entropic', OPTIMUM, 0.005],
      ['whalley-wilmott', 4.3, 0.01],
      ['black-scholes', 5.39, 0.02],
    ]) {
      const { value, standardError } = hedges[strategy].risk;
      expect(Math.abs(value - known), strategy).toBeLessThan(3 * Math.hypot(standardError, error));
    }
    expect(hedges.entropic.risk.value).toBeLessThan(hedges['whalley-wilmott'].risk.value);
    expect(hedges.leland.risk.value).toBeLessThan(hedges['black-scholes'].risk.value);
    expect(hedges.entropic.shortfall.value).toBeGreaterThan(hedges.entropic.quantiles[3].value);
  });

  it('shows no risk that a few paths would make', () => {
    expect(hedges.unhedged.risk).toBeNull();
    expect(comparison.notes).toEqual([expect.stringMatching(/too thin/)]);
  });

  it('counts the costs in the local-risk cost process', () => {
    const { mean, price } = hedges['local-risk'];
    expect(comparison.cost.mean.at(-1)).toBeCloseTo(mean + price, 4);
  });

  it('refuses runs whose costs differ', () => {
    const experiment = { ...fast.result.experiment, trading: { cost: 0, varianceSwap: false } };
    expect(() => compareHedges([direct, { ...fast, result: { ...fast.result, experiment } }])).toThrow(
      /costs/,
    );
  });
});

describe('the other analyses with costs', () => {
  it('follow the exact band, whose risk along paths is the optimum', () => {
    const { experiment } = direct.result;
    const paths = scenarios(experiment, direct.learned, 2000);
    const { hedge } = referencePaths(experiment, paths);
    const losses = Float64Array.from(
      hedge.wealth,
      (wealth, path) => paths.payoff[path] + wealth[0] - wealth.at(-1),
    );
    const { value, standardError } = entropicRisk(losses, 1);
    expect(Math.abs(value - OPTIMUM)).toBeLessThan(3 * standardError);
    expect(hedge.shares[0][0]).toEqual(hedge.band.lower[0][0]);
    expect(referencePaths(experiment, paths, 'pde').notes).toEqual([expect.stringMatching(/no costs/)]);
  });

  it('take the costs out of the reference’s cash as out of the solver’s', () => {
    const { experiment } = fast.result;
    const paths = scenarios(experiment, fast.learned, 1);
    const { hedge } = referencePaths(experiment, paths);
    expect(hedge.cash[0][0]).toBeCloseTo(hedge.price[0][0] - 101 * hedge.shares[0][0][0], 9);
    expect(Math.abs(hedge.cash[0][0] - paths.cash[0][0])).toBeLessThan(0.4);
  });

  it('put the learned band beside the exact one and Whalley and Wilmott’s', () => {
    const { spot, learned, exact, whalleyWilmott, delta } = bandProfile(direct, 15);
    for (const side of ['lower', 'upper'])
      expect(largestGap(learned[side].slice(14, 27), exact[side].slice(14, 27))).toBeLessThan(0.05);
    const deltaAt = (price) => blackScholes(price, 100, 0.0024).delta;
    const gamma = (deltaAt(100.01) - deltaAt(99.99)) / 0.02;
    expect([spot[20], delta[20]]).toEqual([100, expect.closeTo(deltaAt(100), 9)]);
    expect(whalleyWilmott.upper[20] - delta[20]).toBeCloseTo(Math.cbrt(1.5 * gamma ** 2), 5);
    expect(shareProfile(direct, 15).exact[20]).toBe((exact.lower[20] + exact.upper[20]) / 2);
    expect(pathErrors(direct).shares.mean).toBeLessThan(0.05 ** 2);
  });

  it('say that the bound is not the direct method’s', () => {
    for (const term of boundIndicators(direct).terms)
      expect(term).toMatchObject({ value: null, meaning: expect.stringMatching(/direct method/) });
  });
});

describe('risk against the number of dates', () => {
  it('falls for the optimum, and has a best number for the delta', () => {
    const experiment = checkExperiment({ ...entropic, risk: { aversion: 0.3 } });
    const { exact, baselines } = riskByDates(experiment, [1, 4, 24]);
    expect(exact).toEqual(exact.toSorted((a, b) => b - a));
    const { risk } = baselines.find(({ strategy }) => strategy === 'black-scholes');
    expect(risk[1].value).toBeLessThan(Math.min(risk[0].value, risk[2].value));
    // On one date the delta is nearly the best holding.
    expect(Math.abs(risk[0].value - exact[0])).toBeLessThan(3 * risk[0].standardError);
    expect(risk[2].value - exact[2]).toBeGreaterThan(3 * risk[2].standardError);
  });

  it('says which baselines and which optimum it lacks', () => {
    const experiment = checkExperiment({ ...call, claim: { ...call.claim, payoff: 'digital' } });
    const { measure, exact, baselines, notes } = riskByDates(experiment, [2]);
    expect([measure, exact]).toEqual(['root-mean-square', null]);
    expect(baselines.map(({ strategy }) => strategy)).toEqual(['black-scholes', 'unhedged']);
    expect(notes.join(' ')).toMatch(/no exact optimum.*Whalley.*Leland/);
    expect(() => riskByDates(experiment, [0])).toThrow(/steps: /);
  });
});
