/** The accuracy of `direct`, over three seeds. */
import type { ExperimentInput } from '../src/experiment/types.ts';
import { compareHedges } from '../src/study/analysis/compare-hedges.ts';
import { exactReference } from '../src/study/reference.ts';
import { referenceCase } from '../tests/support/cases.ts';
import { runsOf, worst } from './runs.ts';
import { atLeast, atMost, type Figure, short } from './table.ts';

const SEEDS = [1, 2, 3];

/** Hodges and Neuberger's problem, with its optimum from an independent dynamic programme. */
const entropicCases = [
  { aversion: 1, cost: 0.001, best: 3.0422 },
  { aversion: 1, cost: 0.01, best: 4.1053 },
  { aversion: 0.1, cost: 0.01, best: 3.391 },
];

/** The market of Buehler, Gonon, Teichmann and Wood's "Deep Hedging". */
const deepHedging: ExperimentInput = {
  model: { mu: 0, v0: 0.04, theta: 0.04, kappa: 1, sigma: 2, rho: -0.7 },
  claim: { maturity: 30 / 365 },
  trading: { varianceSwap: true },
  solver: { steps: 30 },
};

const costlyClaims: Record<string, ExperimentInput> = {
  'a barrier': { claim: { formula: '(highest(S1) < 135) * max(S1 - K, 0)' }, risk: { aversion: 0.1 } },
  'a basket of five': { model: { assets: 5 }, risk: { aversion: 0.05 } },
};

/** The BSDE's hedge and the baselines are judged by the criterion of `direct`, on its paths. */
async function* againstOthers(): AsyncGenerator<Figure> {
  for (const [name, claim] of Object.entries(costlyClaims)) {
    const experiment = { ...claim, trading: { cost: 0.005 } };
    const byBsde = await runsOf(experiment, SEEDS, ['mean-variance']);
    for (const criterion of ['mean-variance', 'entropic', 'expected-shortfall'] as const) {
      const runs = await runsOf({ ...experiment, solver: { method: 'direct' } }, SEEDS, [criterion]);
      const excesses = runs.map((run, seed) => {
        // For a variance, each hedge may have the capital that suits it best.
        const [ours, ...others] = compareHedges([run, byBsde[seed]]).strategies.map(({ risk, deviation }) =>
          criterion === 'mean-variance' ? { ...risk!, value: deviation } : risk!,
        );
        const best = others.reduce((one, other) => (other.value < one.value ? other : one));
        const excess = ours.value - best.value;
        return {
          errors: excess / Math.hypot(ours.standardError, best.standardError),
          share: excess / best.value,
        };
      });
      yield atMost(
        `${name}, ${criterion}: risk over the best other hedge's`,
        Math.max(...excesses.map(({ errors }) => errors)),
        2,
        ' standard errors',
        `${short(100 * Math.max(...excesses.map(({ share }) => share)))}%`,
      );
    }
  }
}

export async function* direct(): AsyncGenerator<Figure> {
  for (const { aversion, cost, best } of entropicCases) {
    const experiment: ExperimentInput = {
      model: { mu: 0, sigma: 0, v0: 0.04, theta: 0.04 },
      claim: { maturity: 0.12 },
      criterion: 'entropic',
      risk: { aversion },
      trading: { cost },
      solver: { steps: 30 },
    };
    const what = `entropic, a = ${aversion}, cost ${100 * cost}%`;
    const runs = await runsOf(experiment, SEEDS, ['entropic']);
    yield atMost(
      `${what}: risk`,
      100 * worst(runs, ({ result }) => Math.abs(result.price / best - 1)),
      0.3,
      '%',
    );
    yield atMost(
      `${what}: the dynamic programme`,
      Math.abs(exactReference(experiment).exact!.price - best),
      0.001,
    );
  }
  for (const [level, target] of [
    [0.5, 1.96],
    [0.99, 3],
  ]) {
    const runs = await runsOf({ ...deepHedging, risk: { level } }, SEEDS, ['expected-shortfall']);
    const risks = runs.map(({ result }) => result.price);
    yield atMost(`with the swap, shortfall at ${level}`, Math.max(...risks), target);
    yield atLeast('there, the lowest', Math.min(...risks), 1.69);
  }
  const { model } = referenceCase('criteria differ strongly');
  const [byBsde, directly] = [
    await runsOf({ model }, SEEDS, ['mean-variance']),
    await runsOf({ model, solver: { method: 'direct' } }, SEEDS, ['mean-variance']),
  ].map((runs) => runs.map(({ result: { hedgingError } }) => hedgingError.variance + hedgingError.mean ** 2));
  const gaps = directly.map((error, seed) => Math.abs(error / byBsde[seed] - 1));
  yield atMost(
    "criteria differ strongly: mean squared error against `fast`'s",
    100 * Math.max(...gaps),
    2,
    '%',
  );
  yield* againstOthers();
}
