/** Measures H + costs − price − Σ ξ·ΔS on paths that training never saw, and how much of it could still be removed. */
import { Book } from '../bsde/direct/book.ts';
import { directStage } from '../bsde/direct/stage.ts';
import { auditOf } from '../bsde/fast/audit.ts';
import { problemOn } from '../bsde/fast/problem.ts';
import { SLICE_MILLISECONDS } from '../bsde/slices.ts';
import { criterionOf } from '../experiment/criteria.ts';
import { paysCosts } from '../experiment/trading-parameters.ts';
import { dot } from '../market/market.ts';
import { Purpose } from '../market/random.ts';
import { EVALUATION_BATCH, evaluationPaths, isWalked } from './estimate.ts';
import type { Hedge } from './hedge.ts';
import { moments, type RiskEstimate, riskOf } from './risk.ts';
import { sample, store } from './sampling.ts';
import { removableShare } from './second-fit.ts';
import type { Solution } from './training/drive.ts';
import type { RunResult } from './types.ts';

/** The second fit takes this many of the paths, which settles its share to about a hundredth. */
const MOST_FITTED = 8192;

export interface Evaluation {
  hedgingError: RunResult['hedgingError'];
  /** The mean squared error with the hedge, and with the price alone. A BSDE's is before its costs. */
  meanSquare: { hedged: number; unhedged: number };
  /** Likewise the risk of the error, where that is not quadratic. */
  risks?: Record<'hedged' | 'unhedged', RiskEstimate>;
  /** About the payoff's deviation, against which absolute errors are judged. */
  unit: number;
}

const meanSquare = (values: Float64Array): number => dot(values, values) / values.length;

/** For a hedge that has no kernel, or pays costs that its kernel knows nothing of: a walk along the audit's paths. */
function* walk(hedge: Hedge, price: number, errors: Float64Array, costs: Float64Array): Generator<number> {
  let sliceEnd = performance.now() + SLICE_MILLISECONDS;
  for (const { step, paths } of hedge.walk(Purpose.evaluation, errors.length, EVALUATION_BATCH)) {
    for (const path of step === hedge.world.steps ? paths : []) {
      errors[path.index] = hedge.payoff(path) - price - path.gains;
      costs[path.index] = path.costs;
    }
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
  const paths = evaluationPaths(experiment, market);
  const setting = groundwork.problem ?? problemOn(world, new Float64Array(world.steps * market.assets));
  const { unit } = setting;
  const common = { contract, purpose: Purpose.evaluation, threads, paths };
  const [unhedged, errors, costs] = [0, 0, 0].map(() => new Float64Array(paths));
  const isDirect = experiment.solver.method === 'direct';

  if (isDirect) {
    const stage = {
      ...directStage(experiment, new Book(experiment, setting), EVALUATION_BATCH),
      weights: learned.weights.price,
    };
    yield* sample({
      ...common,
      stage,
      take(rows, first) {
        store(errors, first, rows('loss', 1), unit, price);
        store(unhedged, first, rows('payoff', 1), unit, price);
      },
    });
  } else if (isWalked(experiment)) {
    yield* walk(hedge, price, errors, costs);
  }

  // The second fit judges a quadratic hedge, and before its costs, which the direct method's cannot be parted from.
  let removable: number | undefined;
  if (!isDirect || !(criterionOf(experiment).setting || paysCosts(experiment))) {
    const trained = isDirect || isWalked(experiment) ? undefined : { price, weights: learned.weights.price };
    const audit = auditOf(experiment, setting, EVALUATION_BATCH, trained);
    const fitted = Math.min(paths, MOST_FITTED);
    const probes = Array.from({ length: audit.probes }, () => new Float32Array(fitted));
    yield* sample({
      ...common,
      stage: audit.stage,
      take(rows, first) {
        store(unhedged, first, rows('payoff', 1), unit, price);
        if (trained) store(errors, first, rows('error', 1), unit);
        if (first < fitted)
          rows('probes', audit.probes).forEach((gains, probe) => probes[probe].set(gains, first));
      },
    });
    removable = removableShare(errors.subarray(0, fitted), probes);
  }
  return {
    hedgingError: {
      ...moments(errors.map((error, path) => error + costs[path])),
      paths,
      ...(removable !== undefined && { removable }),
    },
    meanSquare: { hedged: meanSquare(errors), unhedged: meanSquare(unhedged) },
    ...(criterionOf(experiment).setting && {
      risks: { hedged: riskOf(experiment, errors), unhedged: riskOf(experiment, unhedged) },
    }),
    unit,
  };
}
