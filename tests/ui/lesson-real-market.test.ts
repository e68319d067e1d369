import { expect } from 'vitest';
import { backtest } from '../../src/backtest/backtest.ts';
import { builtInHistory } from '../../src/backtest/simulated.ts';
import { adoptFit } from '../../src/calibration/adopt.ts';
import { daxSurface } from '../../src/calibration/dax.ts';
import { byExpiry } from '../../src/calibration/expiries.ts';
import { fitSurface } from '../../src/calibration/fit.ts';
import { realWorldOf } from '../../src/calibration/fitted-market.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { realMarket } from '../../src/ui/lessons/content/real-market.ts';
import { exactPriceOf, mean, reading, resultOf, rmsOf, testLesson } from './lesson-lab.ts';

testLesson(realMarket, async () => {
  const { experiments, quoted, says, expectNothingUnchecked } = reading(realMarket);
  const [dax] = experiments;
  const fit = fitSurface(daxSurface);
  const experiment = resolveExperiment(dax);
  const { model } = resolveExperiment(adoptFit(experiment, fit).input);
  for (const [key, value] of Object.entries(model))
    expect(Math.abs(experiment.model[key] - value), key).toBeLessThanOrEqual(1e-4 * Math.abs(value));

  const expiries = byExpiry(fit.quotes);
  says(0, '14', 365 * expiries[0][0].maturity);
  says(0, '66', 100 * expiries[0][0].market);
  says(0, '33', 100 * expiries[0].find(({ strike }) => strike === quoted(0, '4800')).market);

  says(1, '104', fit.quotes.length);
  says(1, '1.3', 100 * fit.rmse);
  const misses = expiries.map((quotes) => mean(quotes.map(({ model, market }) => (model - market) ** 2)));
  expect(misses[0]).toBe(Math.max(...misses));
  expect(expiries[0][0].model).toBeLessThan(expiries[0][0].market);

  says(2, '15.8', realWorldOf(fit.pricing, model.mu).kappa);
  says(2, '20.8', realWorldOf(fit.pricing, quoted(2, '3')).kappa);

  const { price, doubts } = await resultOf(dax);
  expect(doubts).toEqual([]);
  says(3, '175', exactPriceOf(dax));
  says(3, '175', price);
  // The delta leaves out ρσ ∂f/∂v / S, so it holds more.
  expect(model.rho).toBeLessThan(0);
  expect(1 - model.rho ** 2, 'the share of the variance’s shocks that is its own').toBeGreaterThan(0.5);
  const learned = await rmsOf(dax, 'local-risk');
  expect(learned / price).toBeCloseTo(0.5, 1);
  expect(learned).toBeLessThan(0.97 * (await rmsOf(dax, 'black-scholes')));
  expect(learned / (await rmsOf(dax, 'unhedged'))).toBeCloseTo(1 / 3, 1);

  const history = builtInHistory();
  const { windows, promised, surprises, summary } = await backtest(dax, history, { threads: 1 });
  const errors = windows.map(({ error }) => error).sort((a, b) => b - a);
  const calm = errors.slice(3);
  says(4, '20', (20 * windows.length) / 252);
  expect(calm.filter((error) => error < 0).length).toBeGreaterThan(0.6 * calm.length);
  expect(
    errors[2] / (-12.6 * mean(calm)),
    'the years of earnings that the least of them takes',
  ).toBeGreaterThan(2);

  expect(summary.delta.mean.value).toBeLessThan(summary.learned.mean.value);
  expect(history.prices[0].at(-1)).toBeGreaterThan(5 * history.prices[0][0]);

  expect(surprises).toBeLessThan(0.04 * windows.length);
  const onceInAHundred = promised.quantiles.find(({ level }) => level === 0.99).value;
  expect(errors[0] / onceInAHundred).toBeGreaterThan(2);
  const worst = windows.filter(({ error }) => error > 1.5 * onceInAHundred);
  const hasCrash = ({ spot }) => spot.some(([price], day) => day > 0 && price < 0.93 * spot[day - 1][0]);
  expect(worst.map(hasCrash)).toEqual([true, true, true]);
  expectNothingUnchecked();
});
