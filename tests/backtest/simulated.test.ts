import { expect, test } from 'vitest';
import { returnsOf, withMarketOf } from '../../src/backtest/market.ts';
import { builtInHistory, simulatedHistory } from '../../src/backtest/simulated.ts';
import { logReturns } from '../../src/backtest/variance.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { impliedOf } from '../../src/market/implied.ts';
import { marketOf } from '../../src/market/market.ts';

const model = { assets: 2, sigma: 0, v0: [0.04, 0.09], theta: [0.04, 0.09], correlation: 0.6 };
const history = simulatedHistory(resolveExperiment({ model }), 20_000);

test('a simulated history has the volatilities and correlation of its model', () => {
  const { volatility, correlation } = returnsOf(history);
  // Four standard errors: 1/√(2n) of a volatility, and (1 − c²)/√n.
  expect(Math.abs(volatility[0] / 0.2 - 1)).toBeLessThan(0.02);
  expect(Math.abs(volatility[1] / 0.3 - 1)).toBeLessThan(0.02);
  expect(Math.abs(correlation[0][1] - 0.6)).toBeLessThan(0.018);
  expect(history.variance[1][777]).toBeCloseTo(0.09, 10);
});

test('its prices grow at the rate less the dividends', () => {
  const riskless = resolveExperiment({ model: { v0: 0, theta: 0, rate: 0.05, dividend: 0.02 } });
  expect(simulatedHistory(riskless, 253).prices[0][252]).toBeCloseTo(100 * Math.exp(0.03), 5);
});

test('the built-in history is seeded, says that it is simulated, and crashes', () => {
  const builtIn = builtInHistory();
  expect(builtIn).toEqual(builtInHistory());
  expect(builtIn).toMatchObject({
    isSimulated: true,
    firstKnown: 0,
    varianceNote: expect.stringMatching(/simulated/),
  });
  expect(builtIn.dates).toHaveLength(5041);
  expect(logReturns(builtIn.prices[0]).filter((move) => move < -0.08).length).toBeGreaterThanOrEqual(2);
  expect(Math.sqrt(Math.min(...builtIn.variance[0]))).toBeGreaterThan(0.05);
  expect(builtInHistory(3).prices).toHaveLength(3);
});

test('as the market, a history gives the experiment its volatilities and correlation', () => {
  const three = builtInHistory(3);
  const days = { from: '2045-01-01', to: '2050-01-01' };
  const before = {
    version: 1 as const,
    model: {
      assets: 2,
      mu: [1, 2],
      kappa: 3,
      A: [
        [1, 0],
        [1, 1],
      ],
    },
  };
  const experiment = resolveExperiment(withMarketOf(before, three, days));
  const implied = impliedOf(experiment.model, marketOf(experiment), 3);
  const { volatility, correlation } = returnsOf(three, days);
  const near = (value: number) => expect.closeTo(value, 5);
  expect(implied.volatility).toEqual(volatility.map(near));
  expect(implied.correlation).toEqual(correlation.map((row) => row.map(near)));
  expect(volatility).not.toEqual(returnsOf(three).volatility);
  expect(experiment.model).toMatchObject({ kappa: 3, names: three.names });
});

test('a market is refused for too few days, or an asset given twice', () => {
  expect(() => returnsOf(history, { to: history.dates[5] })).toThrow(
    /needs 20 daily returns, and these dates have 5/,
  );
  expect(() => withMarketOf({}, { ...history, prices: [history.prices[0], history.prices[0]] })).toThrow(
    /repeats/,
  );
});
