/** The accuracy of `fast` on typed claims, over three seeds. */
import type { ExperimentInput } from '../src/experiment/types.ts';
import { pathErrors } from '../src/study/analysis/path-errors.ts';
import values from '../tests/fixtures/reference-claims.json' with { type: 'json' };
import { criteria } from '../tests/support/cases.ts';
import { doubted, runsOf, sharesOff, worst } from './runs.ts';
import { atMost, type Figure, short } from './table.ts';

const SEEDS = [1, 2, 3];

const blackScholes = { mu: 0, sigma: 0, theta: 0.09, v0: 0.09, rate: 0.05 };

const withExactHedge: [name: string, experiment: ExperimentInput, target: number][] = [
  [
    'best of two',
    { model: { ...blackScholes, assets: 2, correlation: 0.5 }, claim: { formula: 'max(best - K, 0)' } },
    2e-5,
  ],
  ['geometric Asian', { model: blackScholes, claim: { formula: 'max(exp(average(log(S1))) - K, 0)' } }, 4e-6],
];

export async function* claims(): AsyncGenerator<Figure> {
  for (const { name, model, claim, ...byCriterion } of values.cases) {
    for (const criterion of criteria) {
      const right = byCriterion[criterion];
      if (!right) continue;
      const runs = await runsOf({ model, claim, solver: { steps: 100 } } as ExperimentInput, SEEDS, [
        criterion,
      ]);
      const what = `${name}, ${criterion}`;
      const price = worst(runs, ({ result }) => Math.abs(result.price / right.price - 1));
      yield atMost(
        `${what}: price`,
        100 * price,
        Number(short(0.15 + (300 * right.priceError) / right.price)),
        '%',
      );
      // On 100 dates the swap's best hedge is itself a tenth away from the continuous one.
      const allowed = name.startsWith('variance swap') ? 0.1 * Math.abs(right.shares[0]) : 0.01;
      const off = worst(runs, (run) => sharesOff(run, right.shares));
      yield atMost(
        `${what}: shares`,
        off,
        Number(short(allowed + 3 * right.sharesError)),
        '',
        `${doubted(runs)} doubted`,
      );
    }
  }
  for (const [name, experiment, target] of withExactHedge) {
    const runs = await runsOf(experiment, SEEDS, ['local-risk']);
    yield atMost(
      `${name}, σ = 0: MSE of shares`,
      worst(runs, (run) => pathErrors(run).shares!.mean),
      target,
    );
  }
  const variances = [0.36, 0.02, 0.09];
  const model = {
    assets: 3,
    rho: [-0.7, -0.3, 0.3],
    sigma: [0.9, 0.2, 0.5],
    kappa: [2, 1, 3],
    theta: variances,
    v0: variances,
    s0: [60, 150, 90],
  };
  const runs = await runsOf({ model, claim: { maturity: 2 }, solver: { steps: 200 } }, SEEDS, ['local-risk']);
  yield atMost(
    'three unlike assets, N = 200: shares',
    worst(runs, (run) => sharesOff(run, [0.608157, 0.451056, 0.556389])),
    0.004,
  );
}
