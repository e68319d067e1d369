import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/experiment/errors.ts';
import { findParameter } from '../../src/experiment/parameters.ts';
import { exactReference } from '../../src/study/reference.ts';
import { solve } from '../../src/study/run.ts';
import { RunError } from '../../src/study/types.ts';
import { cases } from '../support/cases.ts';
import { draws } from '../support/sweeps.ts';

const rough = { steps: 10, iterations: 150, pricingPaths: 65_536 };

const kinds = [
  ['ρ = 1', { model: { rho: 1 } }],
  ['ρ = −1', { model: { rho: -1, sigma: 0.5, mu: 1 } }],
  ['κ = 0', { model: { kappa: 0 } }],
  ['v₀ = 0', { model: { v0: 0 } }],
  ['no variance at all', { model: { v0: 0, theta: 0 }, claim: { strike: 90 } }],
  ['thirty years', { claim: { maturity: 30 } }],
  ['deep in the money', { claim: { strike: 30 } }],
  ['one time step', { solver: { steps: 1 } }],
];

/** Within four standard errors and a bias of 0.1%, with a standard error that makes this a test. */
function expectRight({ price, standardError }, exact) {
  expect(standardError).toBeLessThanOrEqual(0.01 * exact);
  expect(Math.abs(price - exact)).toBeLessThanOrEqual(4 * standardError + 1e-3 * exact);
}

test.each(cases.filter(({ name }) => !name.startsWith('paper')))(
  '$name',
  async ({ model, claim, ...exact }) => {
    const criterion = exact['mean-variance'] ? 'mean-variance' : 'local-risk';
    expectRight(
      await solve({ model, claim, criterion, solver: rough }, { threads: 1 }),
      exact[criterion].price,
    );
  },
);

test.each(kinds)('%s', async (_, kind) => {
  const result = await solve({ ...kind, solver: { ...rough, ...kind.solver } }, { threads: 1, paths: 50 });
  expectRight(result, exactReference(kind).exact.price);
  expect(Math.max(...result.paths.shares.flat(2).map(Math.abs))).toBeLessThan(2);
});

test('far out of the money, the price is flagged as too noisy or too far off', async () => {
  const { warnings } = await solve({ claim: { strike: 170 }, solver: rough }, { threads: 1 });
  expect(warnings.join()).toMatch(/The price .* solver\.pricingPaths/);
});

const numbersIn = (value) =>
  typeof value === 'object' && value
    ? Object.values(value).flatMap(numbersIn)
    : typeof value === 'number'
      ? [value]
      : [];

function settings(section, keys, span) {
  const anywhere = ({ min, max }) =>
    fc.oneof(
      fc.constantFrom(min, max),
      fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000),
    );
  return Object.fromEntries(keys.map((key) => [key, anywhere(findParameter(`${section}.${key}`)[span])]));
}

const experiments = (span, requiredKeys) =>
  fc.record({
    model: fc.record(
      {
        ...settings('model', ['mu', 'kappa', 'theta', 'sigma', 'rho', 's0', 'v0', 'rate', 'rbar'], span),
        ...settings('model', ['correlation'], 'slider'),
        assets: fc.integer({ min: 1, max: 3 }),
      },
      { requiredKeys },
    ),
    claim: fc.record(
      {
        ...settings('claim', ['strike', 'maturity', 'weights'], span),
        payoff: fc.constantFrom('call', 'put', 'straddle', 'digital'),
      },
      { requiredKeys },
    ),
    criterion: fc.constantFrom('mean-variance', 'local-risk'),
    solver: fc.record({
      method: fc.constantFrom('fast', 'paper'),
      steps: fc.integer({ min: 1, max: 4 }),
      substeps: fc.constant(2),
      iterations: fc.constant(10),
      batch: fc.integer({ min: 2, max: 40 }),
      pricingPaths: fc.constant(1024),
    }),
    seed: fc.nat(),
  });

test.each([
  ['the sliders', experiments('slider'), draws(40), draws(30)],
  ['what the fields accept', experiments('range', []), draws(60), draws(10)],
])(
  'anywhere in %s, a run gives finite numbers or a plain error',
  async (_, arbitrary, numRuns, leastFinished) => {
    let finished = 0;
    const sound = async (experiment) => {
      const outcome = await solve(experiment, { threads: 1, paths: 2 }).catch((error) => error);
      if (outcome instanceof InputError || outcome instanceof RunError) {
        expect(outcome.message).not.toMatch(/NaN/);
        return;
      }
      if (outcome instanceof Error) throw outcome;
      expect(numbersIn(outcome).filter((value) => !Number.isFinite(value))).toEqual([]);
      expect(outcome.warnings.join()).not.toMatch(/NaN|Infinity/);
      finished++;
    };
    await fc.assert(fc.asyncProperty(arbitrary, sound), { seed: 1, numRuns, endOnFailure: true });
    expect(finished).toBeGreaterThanOrEqual(leastFinished);
  },
);
