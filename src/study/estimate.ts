/** Rough costs on one thread of a recent laptop. They size the evaluation and the progress bar, never the training. */
import { gridOf } from '../bsde/fast/grid.ts';
import { groupFactors } from '../bsde/fast/riccati.ts';
import { learnsOpportunity } from '../experiment/criteria.ts';
import { datesOf } from '../experiment/formula/index.ts';
import { paysCosts } from '../experiment/trading-parameters.ts';
import type { Experiment } from '../experiment/types.ts';
import { type Market, marketOf } from '../market/market.ts';
import type { Phase } from './types.ts';

/** Seconds for a multiply-add, a neuron, one asset's simulation step, its part in the view of a time step, and a path function's. */
const KERNEL = { product: 6e-11, neuron: 5e-10, step: 8e-9, view: 4e-9, fixings: 6e-8 };
/** Likewise in a walk, with what a path's step costs beside. */
const WALK = { product: 1e-9, step: 9e-8, path: 1e-6 };

const EVALUATION_SECONDS = { kernel: 0.08, walk: 1 };
export const EVALUATION_BATCH = 256;

function networkSize({ model, solver }: Experiment): { products: number; neurons: number } {
  const ends = solver.method === 'paper' ? 2 * model.assets : 10;
  const { layers, width } = solver;
  return { products: width * (2 * ends + (layers - 1) * width), neurons: layers * width + ends };
}

const substepsOf = (experiment: Experiment, market: Market): number =>
  experiment.solver.method === 'paper' ? 1 : gridOf(experiment, market).substeps;

const mixingSize = ({ assets, mixing }: Market): number =>
  mixing.form.kind === 'dense' ? assets * assets : 0;

/** Of one path over one time step, in a kernel. */
function rowSeconds(experiment: Experiment, market: Market): Record<'simulation' | 'forward', number> {
  const { products, neurons } = networkSize(experiment);
  const dates = datesOf(experiment).length;
  const legs = Math.max(1, dates / experiment.solver.steps);
  const moves = KERNEL.step * Math.max(legs, substepsOf(experiment, market)) + KERNEL.view;
  return {
    simulation:
      market.assets * moves +
      (dates > 2 ? KERNEL.fixings : 0) +
      (3 + 2 * legs) * KERNEL.product * mixingSize(market),
    forward: KERNEL.product * products + KERNEL.neuron * neurons,
  };
}

/** For following the trained hedge along one path in double precision. */
export function secondsPerPath(experiment: Experiment, market: Market): number {
  const simulation = WALK.step * market.assets * substepsOf(experiment, market);
  const network = 2 * KERNEL.product * networkSize(experiment).products;
  return experiment.solver.steps * (WALK.path + simulation + 6 * WALK.product * mixingSize(market) + network);
}

/** Whether a hedge is evaluated by a walk, and not in a kernel. */
export function isWalked(experiment: Experiment): boolean {
  const { method } = experiment.solver;
  return method === 'paper' || (method === 'fast' && paysCosts(experiment));
}

function evaluationCost(experiment: Experiment, market: Market): { perPath: number; allowed: number } {
  if (isWalked(experiment))
    return { perPath: secondsPerPath(experiment, market), allowed: EVALUATION_SECONDS.walk };
  const { simulation, forward } = rowSeconds(experiment, market);
  return { perPath: experiment.solver.steps * (simulation + forward), allowed: EVALUATION_SECONDS.kernel };
}

/** How many fresh paths the hedging error is measured on. It follows from the experiment alone. */
export function evaluationPaths(experiment: Experiment, market: Market): number {
  const { perPath, allowed } = evaluationCost(experiment, market);
  const { iterations, batch } = experiment.solver;
  // A small share of what training took is always affordable, and more than all of it is out of proportion.
  const least = isWalked(experiment) ? 1 : 16;
  const most = Math.min(80, Math.max(16, Math.floor((iterations * batch) / EVALUATION_BATCH)));
  return EVALUATION_BATCH * Math.min(Math.max(Math.floor(allowed / perPath / EVALUATION_BATCH), least), most);
}

export function phaseSeconds(experiment: Experiment, market: Market): Record<Phase, number> {
  const { solver } = experiment;
  const { simulation, forward } = rowSeconds(experiment, market);
  const rows = solver.iterations * solver.batch * solver.steps;
  const price = rows * (simulation + 3 * forward);
  const evaluation = evaluationPaths(experiment, market) * evaluationCost(experiment, market).perPath;
  const twoStages = learnsOpportunity(experiment);
  if (solver.method === 'paper') {
    return {
      riccati: twoStages ? price : 0,
      price: price + (twoStages ? rows * forward : 0),
      pricing: 0,
      evaluation,
    };
  }
  const groups = twoStages && solver.riccati === 'learned' ? groupFactors(market).sizes.length : 0;
  const pricing = 0.6 * solver.pricingPaths * solver.steps * (simulation + forward);
  return {
    riccati: rows * KERNEL.step * groups * substepsOf(experiment, market),
    price,
    pricing,
    evaluation,
  };
}

/** About how long a run takes on the `cpu` engine. */
export function estimateSeconds(experiment: Experiment): number {
  return Object.values(phaseSeconds(experiment, marketOf(experiment))).reduce(
    (sum, seconds) => sum + seconds,
  );
}
