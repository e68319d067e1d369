/** Small stages of awkward shapes, on which every engine is tested. This file also runs in a browser. */
import { Book } from '../../src/bsde/direct/book.ts';
import { directStage } from '../../src/bsde/direct/stage.ts';
import { gridOf } from '../../src/bsde/fast/grid.ts';
import { fastPriceStage } from '../../src/bsde/fast/price.ts';
import { fastProblemOf } from '../../src/bsde/fast/problem.ts';
import { fastRiccatiStage } from '../../src/bsde/fast/riccati.ts';
import { paperPriceStage, paperRiccatiStage } from '../../src/bsde/paper/stage.ts';
import type { Stage, Step } from '../../src/bsde/stage.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import type { ExperimentInput } from '../../src/experiment/types.ts';
import { marketOf } from '../../src/market/market.ts';
import { Noise, Purpose } from '../../src/market/random.ts';

export const kinds = [
  'paper price',
  'paper Riccati',
  'paper tilted price',
  'fast price',
  'fast Riccati',
] as const;
export type Kind = (typeof kinds)[number];

/** The first and the last factor are alike, so they share a Riccati curve. */
const unlike = {
  assets: 3,
  mu: [0.8, -0.5, 0.8],
  kappa: [2, 0.7, 2],
  theta: [0.06, 0.1, 0.06],
  sigma: [0.3, 0.6, 0.3],
  rho: [-0.6, 0.4, -0.6],
  s0: [90, 100, 115],
  v0: [0.05, 0.12, 0.05],
};
const full = [
  [1, 0.3, -0.2],
  [0.1, 0.9, 0.4],
  [-0.5, 0.2, 1.1],
];
const diagonal = full.map((row, i) => row.map((entry, j) => (i === j ? entry : 0)));

export const shapes: Record<string, ExperimentInput> = {
  'one asset and the default networks': { model: { mu: 1 }, solver: { steps: 4, batch: 32 } },
  'a full A, rates, a put, an odd width and a ragged batch': {
    model: { ...unlike, A: full, rate: 0.03, rbar: [0.3, 0.1, 0.2] },
    claim: { payoff: 'put', strike: 70, weights: [1.5, -0.4, 1] },
    solver: { steps: 3, batch: 37, layers: 3, width: 7, substeps: 3 },
    seed: 0xffff_ffff,
  },
  'a diagonal A, rates, a digital and one layer': {
    model: { ...unlike, A: diagonal, rate: 0.05, rbar: 0.2 },
    claim: { payoff: 'digital', strike: 105 },
    solver: { steps: 5, batch: 21, layers: 1, width: 5, substeps: 1 },
    seed: 0,
  },
  'one time step and a straddle': {
    model: unlike,
    claim: { payoff: 'straddle' },
    solver: { steps: 1, batch: 9, layers: 2, width: 3, substeps: 2 },
  },
  'more assets, nodes and paths than a tile holds': {
    model: { assets: 35, correlation: 0.3, mu: 0.2, rbar: 0.01 },
    solver: { steps: 2, batch: 70, layers: 2, width: 34, substeps: 1, linearLossFrom: 200 },
  },
  'a variance that hits its floor, and a loss that turns linear': {
    model: { assets: 2, mu: 1.5, kappa: 0.5, sigma: 0.9, rho: -0.7, v0: [0.04, 0] },
    claim: { strike: 5, weights: [1, -0.9] },
    solver: {
      steps: 6,
      batch: 48,
      layers: 2,
      width: 6,
      substeps: 2,
      varianceFloor: 1e-3,
      linearLossFrom: 0.2,
    },
  },
  'dividends, and a formula with a memory whose dates cut the steps': {
    model: { ...unlike, correlation: 0.4, rate: 0.02, dividend: [0.03, 0, 0.06] },
    claim: {
      formula: 'max(average(best) - at(0.37 * T, S2), 0) + total(abs(S1 - previous(S1))) / 10',
      fixings: 5,
    },
    solver: { steps: 3, batch: 40, layers: 2, width: 6, substeps: 2 },
  },
};

/** Last layers and curves start at zero, where most gradients vanish. Running variances stay positive. */
function shaken<S extends Stage>(stage: S, size: number): S {
  const noise = new Noise([1, 2]);
  const weights = stage.weights.map((weight, at) => weight + size * (noise.draw(at, 0, 0).uniform - 0.5));
  return { ...stage, weights };
}

/** Riccati weights whose running statistics are of the inputs' size, as after training. */
function tiltOf(stage: ReturnType<typeof paperRiccatiStage>) {
  const { shape, weights } = shaken(stage, 0.6);
  const assets = shape.outputs / 2;
  for (let at = shape.head + shape.trainable; at < weights.length; at += shape.stride) {
    weights.fill(100, at, at + assets).fill(200, at + shape.inputs, at + shape.inputs + assets);
  }
  return weights;
}

export function problem(kind: Kind, input: ExperimentInput) {
  const method = kind.startsWith('paper') ? 'paper' : 'fast';
  const experiment = resolveExperiment({
    ...input,
    criterion: 'mean-variance',
    solver: { ...input.solver, method },
  });
  const market = marketOf(experiment);
  const stages: Record<Kind, () => Stage> = {
    'paper price': () => paperPriceStage(experiment, market, 0.3),
    'paper Riccati': () => paperRiccatiStage(experiment, market),
    'paper tilted price': () =>
      paperPriceStage(experiment, market, 0.3, tiltOf(paperRiccatiStage(experiment, market))),
    'fast price': () => fastPriceStage(experiment, fastProblemOf(experiment, market)),
    'fast Riccati': () => fastRiccatiStage(experiment, market, gridOf(experiment, market)),
  };
  return { experiment, stage: shaken(stages[kind](), 0.3) };
}

export function directProblem(input: ExperimentInput) {
  const experiment = resolveExperiment(input);
  const book = new Book(experiment, fastProblemOf(experiment, marketOf(experiment)));
  return shaken(directStage(experiment, book), 0.1);
}

/** The measures take turns. */
export const stepsOf = (count: number, stepSize = 0.003): Step[] =>
  Array.from({ length: count }, (_, iteration) => ({
    purpose: Purpose.priceTraining,
    iteration,
    realWorld: iteration % 2 === 1,
    stepSize,
  }));
