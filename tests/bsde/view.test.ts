import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fastProblemOf } from '../../src/bsde/fast/problem.ts';
import { viewOf } from '../../src/bsde/fast/view.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { setRows } from '../../src/kernel/builder.ts';
import { size } from '../../src/kernel/expression.ts';
import { marketOf } from '../../src/market/market.ts';
import { randomClaims } from '../support/formulas.ts';
import { launch } from '../support/launch.ts';
import { summary } from '../support/sample.ts';
import { draws } from '../support/sweeps.ts';

/** The mean and the standard error of each gain and each untraded increment, at each step. */
function increments(input, paths, realWorld = false) {
  const experiment = resolveExperiment(input);
  const problem = fastProblemOf(experiment, marketOf(experiment));
  const { world } = problem;
  const write = (kernel) => {
    const state = world.start(kernel);
    kernel.loop(0, size(world.steps), (step) => {
      const view = viewOf(kernel, problem, state, step);
      const news = view.newsOf(world.advance(kernel, state, step));
      const rows = [...view.gains(news), view.feedback(news), ...view.untraded.map((of) => of(news))];
      setRows(kernel.buffer('rows', world.steps, rows.length)(step), rows);
    });
  };
  const { rows } = launch('single', write, { paths, realWorld });
  return rows[0].map((_, row) => summary(rows.map((path) => path[row])));
}

/** Of thousands of means, one lies beyond five standard errors once in some hundred times. All are in units near 1. */
const biased = (summaries) => summaries.filter(({ mean, error }) => !(Math.abs(mean) <= 5 * error + 1e-6));

const spread = {
  model: {
    assets: 2,
    correlation: 0.5,
    mu: [3, 1],
    sigma: [0.8, 0.3],
    rho: [-0.6, 0.3],
    rbar: [0.5, 1],
    dividend: [0.1, 0],
    v0: 0.09,
  },
  claim: { weights: [2, -1], strike: 50 },
  solver: { steps: 2, substeps: 2 },
};

test('every increment has mean zero under the pricing measure, however long the step', () => {
  const summaries = increments(spread, 100_000);
  expect(biased(summaries)).toEqual([]);
  for (const { variance } of summaries) expect(variance).toBeGreaterThan(0);
});

test('in the real world they have a drift, which so few paths show', () => {
  expect(biased(increments(spread, 4096, true)).length).toBeGreaterThan(5);
});

test('they have mean zero for any formula in any market', () => {
  let moving = 0;
  const property = fc.property(randomClaims({ tame: true }), (input) => {
    const summaries = increments({ ...input, solver: { steps: 2, substeps: 2 } }, 4096);
    moving += summaries.filter(({ variance }) => variance > 1e-4).length;
    expect(biased(summaries)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: draws(30), endOnFailure: true });
  expect(moving).toBeGreaterThan(draws(300));
});
