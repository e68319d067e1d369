import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { backtest } from '../../src/backtest/backtest.ts';
import { courseOf, startsOf } from '../../src/backtest/course.ts';
import { checkShares } from '../../src/backtest/doubts.ts';
import { replay, windowPaths } from '../../src/backtest/replay.ts';
import { simulatedHistory } from '../../src/backtest/simulated.ts';
import { summaryRows, windowRows } from '../../src/backtest/tables.ts';
import { trainOverRange } from '../../src/backtest/train.ts';
import { InputError } from '../../src/experiment/errors.ts';
import { exactReference } from '../../src/study/reference.ts';
import { withHedge } from '../../src/study/hedge.ts';
import { recordPaths } from '../../src/study/scenarios.ts';
import { crisisHistory, fittedMarkets, historyOf } from '../support/crisis.ts';
import { learn } from '../support/learn.ts';

const options = { threads: 1 };
const STEPS = 10;
const maturity = STEPS / 252;
const input = { model: { ...fittedMarkets['S&P 500'], mu: 2 }, claim: { maturity } };
const crises = crisisHistory(1501);
const pathsOf = (hedge, history) => windowPaths(hedge, history, startsOf(hedge.experiment, history, {}));

let hedge;
beforeAll(async () => {
  hedge = await trainOverRange(input, options);
});

describe('through crises', () => {
  test('the shares are the exact ones, which a solver that is untrained or knows one start misses', async () => {
    const rough = { model: fittedMarkets.DAX, claim: { maturity: 1 / 12 }, criterion: 'local-risk' };
    const solver = { steps: 21, pricingPaths: 1024 };
    const [trained, untrained] = [
      await trainOverRange({ ...rough, solver }, options),
      await trainOverRange({ ...rough, solver: { ...solver, iterations: 1 } }, options),
    ];
    const { experiment, ladder } = trained;
    const starts = startsOf(experiment, crises, {});
    const { learned, groundwork } = await learn(experiment);
    const alongCrises = (one) => recordPaths(one, starts.length, courseOf(one, ladder, crises, starts));
    const errorOf = (paths) => checkShares(experiment, paths).sharesRms;
    expect(Math.max(...crises.variance[0])).toBeGreaterThan(0.8 ** 2);
    expect(errorOf(pathsOf(trained, crises))).toBeLessThan(0.02);
    expect(errorOf(pathsOf(untrained, crises))).toBeGreaterThan(0.2);
    expect(errorOf(withHedge(experiment, learned, alongCrises, groundwork))).toBeGreaterThan(0.02);
  });

  test('each window is sold at the exact price for its own variance', () => {
    const volatilities = [0.07, 0.2, 0.45, 0.9];
    const flat = historyOf(
      [new Array(4 * STEPS + 1).fill(50)],
      [volatilities.flatMap((one) => new Array(STEPS).fill(one * one)).concat(1)],
    );
    pathsOf(hedge, flat).price.forEach(([price], window) => {
      const { exact } = exactReference({
        ...input,
        model: { ...input.model, v0: volatilities[window] ** 2 },
      });
      expect(Math.abs(price / exact.price - 1)).toBeLessThan(0.01);
    });
  });

  test('changing the future changes no earlier price or holding', () => {
    const short = crisisHistory(20 * STEPS + 1);
    const before = pathsOf(hedge, short);
    const property = fc.property(
      fc.integer({ min: 1, max: 20 * STEPS - 1 }),
      fc.double({ min: 1.1, max: 30, noNaN: true }),
      (day, factor) => {
        const changed = (values, by) => values.map((value, at) => (at >= day ? by * value : value));
        const after = pathsOf(
          hedge,
          historyOf([changed(short.prices[0], 0.97)], [changed(short.variance[0], factor)]),
        );
        const [was, is] = [before, after].map(({ shares }) => shares.flat(2));
        expect(is.slice(0, day)).toEqual(was.slice(0, day));
        expect(is.slice(day)).not.toEqual(was.slice(day));
        const sold = Math.ceil(day / STEPS);
        expect(after.price.slice(0, sold).map(([price]) => price)).toEqual(
          before.price.slice(0, sold).map(([price]) => price),
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: 6 });
  });

  test('the errors are wider than promised, and the figures are those of the windows', async () => {
    const result = await replay(hedge, crises);
    const { windows, summary, promised, advantage } = result;
    expect(windows).toHaveLength(150);
    expect(windows.slice(1).map(({ start }) => start)).toEqual(windows.slice(0, -1).map(({ end }) => end));
    expect(windows.at(-1).accumulated).toBeCloseTo(-150 * summary.learned.mean.value, 9);
    const { value, standardError } = summary.learned.rootMeanSquare;
    expect(value - standardError).toBeGreaterThan(promised.rootMeanSquare.value);
    expect(summary.unhedged.rootMeanSquare.value).toBeGreaterThan(summary.delta.rootMeanSquare.value);
    expect(advantage.value).toBeCloseTo(
      summary.delta.rootMeanSquare.value - summary.learned.rootMeanSquare.value,
      12,
    );
    expect(windowRows(result)[3].slice(0, 3)).toEqual([windows[2].start, windows[2].end, windows[2].price]);
    expect(summaryRows(result).map(([name]) => name)).toHaveLength(5);
    expect(structuredClone(result)).toEqual(JSON.parse(JSON.stringify(result)));
  });
});

test('along the model’s own history, the errors are distributed as promised', async () => {
  const count = 1500;
  const { summary, promised, surprises } = await replay(
    hedge,
    simulatedHistory(hedge.experiment, count * STEPS + 1),
  );
  for (const figure of ['mean', 'deviation']) {
    const [real, model] = [summary.learned[figure], promised[figure]];
    const standardError = Math.hypot(real.standardError, model.standardError);
    expect(standardError).toBeLessThan(0.06 * promised.deviation.value);
    expect(Math.abs(real.value - model.value)).toBeLessThan(3 * standardError);
  }
  // Three deviations of a binomial count are 0.023, and the windows' variances are correlated.
  expect(Math.abs(surprises / count - 0.1)).toBeLessThan(0.03);
});

test('days outside what training saw are flagged, and doubted', async () => {
  const [prices, variance] = [100, 0.04].map((level) => new Array(STEPS + 1).fill(level));
  [prices[1], variance[3], variance[5]] = [70, 4, 1e-4];
  const { windows, flaggedDays, doubts, summary } = await replay(hedge, historyOf([prices], [variance]));
  expect(windows[0].flags).toEqual([
    { date: '2001-01-02', asset: 0, cause: 'far price' },
    { date: '2001-01-04', asset: 0, cause: 'high variance' },
    { date: '2001-01-06', asset: 0, cause: 'low variance' },
  ]);
  expect(flaggedDays).toBe(3);
  expect(doubts.join()).toMatch(/On 3 days, the first of them 2001-01-02, the market left.*With 1 window,/);
  expect(summary.learned).toMatchObject({ deviation: null, mean: { standardError: null } });
});

test('the windows lie within the period, and begin once the variance is known', () => {
  const history = { ...crisisHistory(60), firstKnown: 7 };
  const starts = (period) => startsOf(hedge.experiment, history, period);
  expect(starts({})).toEqual([7, 17, 27, 37, 47]);
  expect(starts({ from: '1999-01-01', to: '2001-01-28' })).toEqual([7, 17]);
  expect(starts({ from: '2001-01-10', to: '2001-01-29' })).toEqual([9]);
});

test.each([
  [{ trading: { varianceSwap: true } }, {}, /^trading.varianceSwap: a history has no prices/],
  [{ claim: { maturity: 0.001 } }, {}, /^claim.maturity: .*at least one trading day/],
  [{ claim: { maturity: 20 } }, {}, /^claim.maturity: .*at most 4096 days/],
  [{ claim: { maturity: 7 } }, {}, /^prices: a window takes 1764 trading days, and the period has 1500/],
  [{ model: { assets: 2 } }, {}, /^prices: the history has 1 asset, but model.assets is 2/],
  [{}, { from: '2030-01-01' }, /^from: .*the period has 0. The history has a variance from 2001-01-01/],
  [{}, { from: '2003-01-01', to: '2002-01-01' }, /^from: 2003-01-01 is after/],
  [{}, { to: '2002-02-30' }, /^to: must be a date/],
])('%j over %j is refused before any training', async (experiment, period, message) => {
  const onProgress = () => expect.unreachable();
  const error = await backtest(experiment, crises, { ...period, onProgress }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('a back-test reports its progress, and can be aborted', async () => {
  const [controller, fractions] = [new AbortController(), []];
  const onProgress = ({ fraction }) =>
    fractions.push(fraction) === 3 && controller.abort(new Error('Enough.'));
  await expect(
    backtest(input, crises, { ...options, signal: controller.signal, onProgress }),
  ).rejects.toThrow('Enough.');
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions).toHaveLength(3);
});
