import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dailyExperimentOf } from '../../src/backtest/daily.ts';
import { factorsOf } from '../../src/backtest/range.ts';
import { replay, windowPaths } from '../../src/backtest/replay.ts';
import { standardErrorOf, summaryOf } from '../../src/backtest/summary.ts';
import { trainOverRange } from '../../src/backtest/train.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { marketOf } from '../../src/market/market.ts';
import { normalCdf } from '../../src/reference/normal.ts';
import { exactReference } from '../../src/study/reference.ts';
import { crisisHistory, historyOf } from '../support/crisis.ts';

const options = { threads: 1 };
const STEPS = 6;
const maturity = STEPS / 252;
const brief = { iterations: 30, pricingPaths: 1024 };
const sum = (values) => values.reduce((total, value) => total + value, 0);

test('with rates, dividends and costs, every figure follows from the spots and the shares', async () => {
  const [rate, dividend, cost] = [0.3, 0.2, 0.01];
  const model = { sigma: 0, kappa: 0, rate, dividend, s0: 50 };
  const hedge = await trainOverRange(
    { model, claim: { maturity, strike: 50 }, trading: { cost }, solver: brief },
    options,
  );
  const plain = crisisHistory(3 * STEPS + 1);
  const { windows, warnings } = await replay(hedge, plain);
  const booksOf = (spot, shares) => ({
    gains: sum(shares.map((held, n) => held * (spot[n + 1][0] * Math.exp(dividend / 252) - spot[n][0]))),
    costs: sum(shares.map((held, n) => cost * Math.abs(held - (shares[n - 1] ?? 0)) * spot[n][0])),
  });
  windows.forEach(({ spot, variance, shares, price, payoff, error, deltaError, unhedgedError }, window) => {
    const closes = plain.prices[0].slice(window * STEPS).map((close, _, [first]) => (50 * close) / first);
    spot.forEach(([value], n) => expect(value).toBeCloseTo(closes[n] * Math.exp((-rate * n) / 252), 10));
    expect(payoff).toBeCloseTo(Math.max(closes[STEPS] - 50, 0) * Math.exp(-rate * maturity), 10);
    const { gains, costs } = booksOf(spot, shares.flat());
    expect(costs).toBeGreaterThan(0.1);
    expect(error).toBeCloseTo(payoff + costs - price - gains, 10);
    expect(unhedgedError).toBeCloseTo(payoff - price, 10);

    const deltas = shares.map((_, n) => {
      const left = (STEPS - n) / 252;
      const deviation = Math.sqrt(variance[n][0] * left);
      const moneyness = Math.log(closes[n] / 50) + (rate - dividend) * left;
      return Math.exp(-dividend * left) * normalCdf(moneyness / deviation + deviation / 2);
    });
    const ofDelta = booksOf(spot, deltas);
    expect(deltaError).toBeCloseTo(payoff + ofDelta.costs - price - ofDelta.gains, 8);
  });
  expect(warnings.join()).toContain('credited with those of model.dividend');

  const reinvested = plain.prices[0].map((close, day) => close * Math.exp((dividend * day) / 252));
  const adjusted = windowPaths(hedge, { ...plain, prices: [reinvested], holdsDividends: [true] }, [STEPS]);
  expect(adjusted.payoff[0]).toBeCloseTo(windows[1].payoff, 10);
  expect(adjusted.gains[0][STEPS]).toBeCloseTo(windows[1].gains, 6);
});

test.each([4, 15])('%i fixings in six days each take the next close', async (fixings) => {
  const formula = 'average(S1) + highest(S2 / previous(S2)) - at(0.4 * T, S1) + total(S2 > 0)';
  const model = { assets: 2, correlation: 0.5 };
  const hedge = await trainOverRange(
    { model, claim: { maturity, formula, fixings }, solver: { ...brief, iterations: 2 } },
    options,
  );
  const closes = [
    [100, 104, 99, 101, 108, 103, 95],
    [100, 109, 104, 105, 103, 104, 102],
  ];
  const history = historyOf(
    closes,
    closes.map((days) => days.map(() => 0.1)),
  );
  const days = Array.from({ length: fixings }, (_, k) => Math.ceil(((k + 1) * STEPS) / fixings));
  const rises = days.map((day, k) => closes[1][day] / closes[1][days[k - 1] ?? 0]);
  const expected =
    sum(days.map((day) => closes[0][day])) / fixings + Math.max(...rises) - closes[0][3] + fixings;
  expect(windowPaths(hedge, history, [0]).payoff[0]).toBeCloseTo(expected, 10);
  expect(hedge.warnings.join()).toContain('takes the later one');
});

test('the direct method keeps to its band, and asks the optimum’s price at each variance', async () => {
  const input = {
    model: { mu: 0, sigma: 0, kappa: 0 },
    claim: { maturity },
    criterion: 'entropic',
    trading: { cost: 0.01 },
  };
  const hedge = await trainOverRange(input, options);
  for (const v0 of [0.01, 0.16]) {
    const { price, shares, band } = windowPaths(
      hedge,
      historyOf(crisisHistory(STEPS + 1).prices, [new Array(STEPS + 1).fill(v0)]),
      [0],
    );
    const { exact } = exactReference({ ...input, model: { ...input.model, v0 }, solver: { steps: STEPS } });
    expect(Math.abs(price[0][0] / exact.price - 1)).toBeLessThan(0.03);
    const held = shares[0].flat();
    expect(held).toEqual(
      held.map((_, n) => Math.min(Math.max(held[n - 1] ?? 0, band.lower[0][n][0]), band.upper[0][n][0])),
    );
    // In the calm market the first trade stops at a quarter of a share, where the delta is a half.
    expect(Math.abs(held[0] - exact.shares[0])).toBeLessThan(0.05);
  }
});

test('the paper method gives way to the fast one, and says so', () => {
  const { experiment, warnings } = dailyExperimentOf({
    solver: { method: 'paper', iterations: 9000 },
    claim: { maturity: 0.3 },
  });
  expect(experiment.solver).toEqual(resolveExperiment({ solver: { steps: 76 } }).solver);
  expect(warnings).toEqual([expect.stringContaining('uses the fast method')]);
});

test('the factors’ variances give back the assets’, and stay positive where none can', () => {
  const experiment = resolveExperiment({ model: { assets: 3, correlation: 0.5, v0: [0.02, 0.04, 0.09] } });
  const [factors, squared] = [factorsOf(experiment), marketOf(experiment).mixing.squared()];
  const variances = fc.float64Array({ minLength: 3, maxLength: 3, min: 0.02, max: 0.2, noNaN: true });
  const property = fc.property(variances, (truth) => {
    const [ofAssets, again] = [truth.slice(), truth.slice()];
    squared.apply(truth, ofAssets);
    squared.apply(factors(ofAssets), again);
    again.forEach((variance, i) => expect(Math.abs(variance / ofAssets[i] - 1)).toBeLessThan(0.01));
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
  expect(Math.min(...factors(Float64Array.of(1, 0, 0.001)))).toBeGreaterThan(0);
});

test('a standard error is the usual one, and larger where errors come in runs', () => {
  const alternating = Float64Array.from({ length: 64 }, (_, at) => (at % 2 ? 1 : -1));
  expect(standardErrorOf(alternating)).toBeCloseTo(1 / Math.sqrt(63), 12);
  expect(standardErrorOf(alternating.toSorted())).toBeGreaterThan(2 / Math.sqrt(63));
  const { mean, deviation, rootMeanSquare, worst } = summaryOf(
    Float64Array.of(1, -1, 5, 3),
    Float64Array.of(0),
    false,
  );
  expect([mean.value, deviation.value ** 2, rootMeanSquare.value, worst]).toEqual([
    2,
    expect.closeTo(20 / 3, 12),
    3,
    5,
  ]);
  // The squares 1, 1, 25 and 9 have the variance 128, and the root's slope is 1/6.
  expect(rootMeanSquare.standardError).toBeCloseTo(Math.sqrt(128 / 4) / 6, 12);
});
