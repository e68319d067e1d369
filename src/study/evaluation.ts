import { SLICE_MILLISECONDS } from '../bsde/slices.ts';
import { dot } from '../market/market.ts';
import { Purpose } from '../market/random.ts';
import { evaluationPaths } from './estimate.ts';
import type { Hedge } from './hedge.ts';
import type { RunResult } from './types.ts';

export interface Evaluation {
  hedgingError: RunResult['hedgingError'];
  /** The mean squared error with the hedge, and with the price alone. */
  meanSquare: { hedged: number; unhedged: number };
}

const meanSquare = (values: Float64Array): number => dot(values, values) / values.length;

function moments(values: Float64Array): { mean: number; variance: number } {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return {
    mean,
    variance: values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1),
  };
}

/** Measures H − price − Σ ξ·ΔS on paths that training never saw, yielding the share done now and then. */
export function* evaluate(hedge: Hedge, price: number): Generator<number, Evaluation> {
  const count = evaluationPaths(hedge.experiment, hedge.market);
  const unhedged = new Float64Array(count);
  const errors = new Float64Array(count);
  let sliceEnd = performance.now() + SLICE_MILLISECONDS;
  for (const { step, paths } of hedge.walk(Purpose.evaluation, count)) {
    if (step === hedge.experiment.solver.steps) {
      for (const path of paths) {
        unhedged[path.index] = hedge.payoff(path) - price;
        errors[path.index] = unhedged[path.index] - path.gains;
      }
    }
    if (step % 8 !== 0 || performance.now() < sliceEnd) continue;
    yield paths[0].index / count;
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
  return {
    hedgingError: { ...moments(errors), paths: count },
    meanSquare: { hedged: meanSquare(errors), unhedged: meanSquare(unhedged) },
  };
}
