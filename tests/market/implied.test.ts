import { expect, test } from 'vitest';
import { presets } from '../../src/experiment/presets.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { impliedOf } from '../../src/market/implied.ts';
import { marketOf } from '../../src/market/market.ts';

function implied(input, shown = Infinity) {
  const experiment = resolveExperiment(input);
  return impliedOf(experiment.model, marketOf(experiment), shown);
}

const near = (values) =>
  values.map((value) => (Array.isArray(value) ? near(value) : expect.closeTo(value, 12)));
const pair = (correlation) => [
  [1, correlation],
  [correlation, 1],
];

test('any A gives its figures today and in the long run, where a factor without mean reversion stays put', () => {
  const A = [
    [1, 0],
    [1, -2],
  ];
  const figures = implied({ model: { assets: 2, A, v0: [0.09, 0.04], theta: [0.2, 1], kappa: [1, 0] } });
  expect(figures).toMatchObject({
    volatility: near([0.3, 0.5]),
    correlation: near(pair(0.6)),
    longRun: { volatility: near([Math.sqrt(0.2), 0.6]), correlation: near(pair(Math.sqrt(0.2) / 0.6)) },
    warnings: [expect.stringContaining('the volatility of asset 2 is 60% in the long run, not 20%.')],
  });
});

test('the short cut for one correlation agrees with the full product', () => {
  const model = { assets: 3, v0: [0.3, 0, 0.04], theta: [0.01, 0.2, 0.04] };
  const { entries } = marketOf(resolveExperiment({ model: { ...model, correlation: -0.4 } })).mixing;
  const full = implied({ model: { ...model, A: [0, 3, 6].map((at) => [...entries.slice(at, at + 3)]) } });
  expect(implied({ model: { ...model, correlation: -0.4 } })).toMatchObject({
    volatility: near(full.volatility),
    correlation: near(full.correlation),
    longRun: { correlation: near(full.longRun.correlation) },
  });
});

test('assets at 40% and 10% have what was typed, but not in version 1', () => {
  const model = {
    assets: 2,
    names: ['Wild', 'Calm'],
    v0: [0.16, 0.01],
    theta: [0.16, 0.01],
    correlation: 0.8,
  };
  expect(implied({ model })).toMatchObject({
    volatility: near([0.4, 0.1]),
    correlation: near(pair(0.8)),
    warnings: [],
  });
  expect(implied({ version: 1, model }).warnings.join()).toContain(
    'the volatility of Calm is 32.6% today, not 10%, and the correlation of Wild and Calm is 0.983 today, not 0.800.',
  );
});

test.each([
  [1.05, 0],
  [1.051, 1],
  [0.951, 0],
  [0.949, 1],
])('a volatility %f times the typed one gives %i warnings', (entry, count) => {
  expect(implied({ model: { A: [[entry]] } }).warnings).toHaveLength(count);
});

test('the warning looks beyond the assets that are shown', () => {
  const v0 = Array.from({ length: 1000 }, (_, asset) => (asset < 999 ? 0.05 : 0.001));
  const { volatility, correlation, warnings } = implied({ model: { assets: 1000, v0, correlation: 0.5 } }, 2);
  expect([volatility.length, correlation.length]).toEqual([1000, 2]);
  expect(warnings.join()).toMatch(/volatility of asset 1000 .* correlation of asset \d+ and asset 1000/);
});

test('an asset without variance is uncorrelated, and no cause for a warning', () => {
  expect(implied({ model: { assets: 2, v0: [0, 0.04], kappa: 0, correlation: 0.5 } })).toMatchObject({
    volatility: [0, 0.2],
    correlation: pair(0),
    warnings: [],
  });
});

test.each(presets)('the preset $id has the assets that it types', ({ experiment }) => {
  expect(implied(experiment, 0).warnings).toEqual([]);
});
