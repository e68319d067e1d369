import { expect, it } from 'vitest';
import { evaluatorOf } from '../../src/experiment/formula/index.ts';
import { claimName, gallery, withNamedClaim } from '../../src/experiment/gallery.ts';
import { parameters, serves } from '../../src/experiment/parameters.ts';
import { constantParameters, relevantParameters } from '../../src/experiment/relevance.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { assumptionWarnings } from '../../src/experiment/warnings.ts';

const named = (id, input = {}) =>
  withNamedClaim(
    input,
    gallery.find((claim) => claim.id === id),
    resolveExperiment(input),
  );

it('each named claim pays what its term sheet says', () => {
  const quarters = [
    [100, 100],
    [120, 90],
    [90, 65],
    [92.7, 80],
    [110, 85],
  ];
  const squaredReturns = [120 / 100, 90 / 120, 92.7 / 90, 110 / 92.7].map((ratio) => Math.log(ratio) ** 2);
  const expected = {
    asian: (120 + 90 + 92.7 + 110) / 4 - 100,
    barrier: 10,
    lookback: 10,
    'best-of': 10,
    'worst-of': 15,
    'forward-start': 20,
    cliquet: 5 + 0 + 3 + 5,
    'variance-swap': 1e4 * squaredReturns.reduce((sum, one) => sum + one),
    'reverse-convertible': 108 - 15,
  };
  expect(gallery.map(({ id }) => id)).toEqual(Object.keys(expected));
  for (const [id, paid] of Object.entries(expected)) {
    const { model, claim } = named(id, { model: { assets: 2 } });
    const experiment = resolveExperiment({ model, claim: { ...claim, fixings: 4 } });
    expect(
      evaluatorOf(experiment)((date) => quarters[4 * date]),
      id,
    ).toBeCloseTo(paid, 9);
    expect(assumptionWarnings(experiment), id).toEqual([]);
  }
});

it('a named claim replaces the last one whole, and sets its barrier by the spot', () => {
  const index = { model: { s0: 5000 }, claim: { payoff: 'put', strike: 4800 } };
  const { claim } = resolveExperiment(named('barrier', named('cliquet', index)));
  expect(claim).toMatchObject({ payoff: 'formula', strike: 4800, fixings: 50 });
  expect(claim.constants).toEqual({ U: 6750 });
  expect([claim, resolveExperiment(named('asian')).claim, index.claim].map(claimName)).toEqual([
    'barrier call',
    'Asian call',
    'put',
  ]);
});

it.each([
  [{}, 'formula constants fixings'],
  [named('barrier'), 'weights'],
  [named('forward-start'), 'fixings strike weights'],
  [{ claim: { formula: 'AVERAGE(Best) - k' } }, 'constants'],
])('with %j the form leaves out the claim’s %s', (input, left) => {
  const relevant = relevantParameters(input);
  const absent = parameters.filter((one) => serves(one, 'fast') && !relevant.includes(one));
  expect(absent.map(({ path }) => path)).toEqual([
    ...left.split(' ').map((key) => `claim.${key}`),
    'risk.aversion',
    'risk.level',
  ]);
});

it('a constant’s slider lies around its value, on round numbers', () => {
  const sliders = constantParameters({ claim: { constants: { U: 135, coupon: 0.08, low: -3, none: 0 } } });
  expect(sliders.map(({ slider }) => Object.values(slider))).toEqual([
    [60, 210, 1],
    [0.04, 0.12, 0.001],
    [-5, -1, 0.1],
    [-1, 1, 0.02],
  ]);
});
