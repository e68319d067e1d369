/** Measures H − price − Σ ξ·ΔS on paths that training never saw, and how much of it could still be removed. */
import { auditOf } from '../bsde/fast/audit.ts';
import { problemOn } from '../bsde/fast/problem.ts';
import { SLICE_MILLISECONDS } from '../bsde/slices.ts';
import { cpuEngine } from '../engines/simd/engine.ts';
import { dot } from '../market/market.ts';
import { Purpose } from '../market/random.ts';
import { EVALUATION_BATCH, evaluationPaths } from './estimate.ts';
import type { Hedge } from './hedge.ts';
import { removableShare } from './second-fit.ts';
import { drive, measuring, type Solution } from './training/drive.ts';
import type { RunResult } from './types.ts';

/** The second fit takes this many of the paths, which settles its share to about a hundredth. */
const MOST_FITTED = 8192;

export interface Evaluation {
  hedgingError: RunResult['hedgingError'];
  /** The mean squared error with the hedge, and with the price alone. */
  meanSquare: { hedged: number; unhedged: number };
  /** About the payoff's deviation, against which absolute errors are judged. */
  unit: number;
}

const meanSquare = (values: Float64Array): number => dot(values, values) / values.length;

function moments(values: Float64Array): { mean: number; variance: number } {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return {
    mean,
    variance: values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1),
  };
}

/** The errors of a hedge that has no kernel, from a walk along the audit's paths. */
function* walkErrors(hedge: Hedge, price: number, errors: Float64Array): Generator<number> {
  let sliceEnd = performance.now() + SLICE_MILLISECONDS;
  for (const { step, paths } of hedge.walk(Purpose.evaluation, errors.length, EVALUATION_BATCH)) {
    if (step === hedge.world.steps)
      for (const path of paths) errors[path.index] = hedge.payoff(path) - price - path.gains;
    if (step % 8 !== 0 || performance.now() < sliceEnd) continue;
    yield paths[0].index / errors.length;
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
}

/** It yields the share that is done now and then. */
export async function* evaluate(
  hedge: Hedge,
  { learned, groundwork }: Solution,
  threads?: number,
): AsyncGenerator<number, Evaluation> {
  const { experiment, market, world, contract } = hedge;
  const { price } = learned;
  const count = evaluationPaths(experiment, market);
  const [unhedged, errors] = [new Float64Array(count), new Float64Array(count)];
  const inKernel = groundwork.problem && { price, weights: learned.weights.price };
  if (!inKernel) yield* walkErrors(hedge, price, errors);

  const setting = groundwork.problem ?? problemOn(world, new Float64Array(world.steps * market.assets));
  const audit = auditOf(experiment, setting, EVALUATION_BATCH, inKernel);
  const fitted = Math.min(count, MOST_FITTED);
  const probes = Array.from({ length: audit.probes }, () => new Float32Array(fitted));
  const trainer = await cpuEngine(threads).open(audit.stage);
  try {
    let sliceEnd = performance.now() + SLICE_MILLISECONDS;
    for (let first = 0, batch = 0; first < count; first += EVALUATION_BATCH, batch++) {
      await drive(trainer, contract, batch, batch + 1, measuring(Purpose.evaluation, true)).next();
      trainer
        .rows('payoff', 1)[0]
        .forEach((payoff, at) => (unhedged[first + at] = setting.unit * payoff - price));
      if (inKernel)
        trainer.rows('error', 1)[0].forEach((error, at) => (errors[first + at] = setting.unit * error));
      if (first < fitted)
        trainer.rows('probes', audit.probes).forEach((gains, probe) => probes[probe].set(gains, first));
      if (performance.now() < sliceEnd) continue;
      yield inKernel ? first / count : 1;
      sliceEnd = performance.now() + SLICE_MILLISECONDS;
    }
  } finally {
    trainer.dispose();
  }
  return {
    hedgingError: {
      ...moments(errors),
      paths: count,
      removable: removableShare(errors.subarray(0, fitted), probes),
    },
    meanSquare: { hedged: meanSquare(errors), unhedged: meanSquare(unhedged) },
    unit: setting.unit,
  };
}
