/**
 * A window's price, at any starting variance. The network's own value is close to it, but for an expected shortfall is
 * only the quantile. So the price is also measured on fresh paths, as a run's is, at a ladder of variances through
 * the range, and the difference is interpolated.
 */
import { Book } from '../bsde/direct/book.ts';
import { fastPriceStage } from '../bsde/fast/price.ts';
import { cpuEngine } from '../engines/simd/engine.ts';
import { criterionOf } from '../experiment/criteria.ts';
import type { Experiment } from '../experiment/types.ts';
import type { Starts } from '../market/starts.ts';
import { type Hedge, withHedge } from '../study/hedge.ts';
import { LEAST_EFFECTIVE_PATHS } from '../study/risk.ts';
import { measureRisk } from '../study/training/direct.ts';
import { type Slice, type Solution, withinBounds } from '../study/training/drive.ts';
import { measurePrice } from '../study/training/fast.ts';
import { levelOf, rangeOf, varianceAt } from './range.ts';
import type { Rung } from './types.ts';
import { relay, type Work } from './work.ts';

export const RUNGS = 9;
/** Each rung gets this share of `solver.pricingPaths`. A risk has no control variate, and needs more. */
export const pathShareOf = ({ solver }: Experiment): number => (solver.method === 'direct' ? 1 / 16 : 1 / 64);

const valueAt = (hedge: Hedge, variance: ArrayLike<number>): number =>
  hedge.decisionAt(0, (state) => state.variance.set(variance)).opening;

async function* measure(
  experiment: Experiment,
  { learned: { weights }, groundwork }: Solution,
  starts: Starts,
  threads?: number,
): AsyncGenerator<Slice, { value: number; standardError: number; effectivePaths: number }> {
  const problem = groundwork.problem!;
  const pricingPaths = Math.ceil(experiment.solver.pricingPaths * pathShareOf(experiment));
  const brief = { ...experiment, solver: { ...experiment.solver, pricingPaths } };
  if (brief.solver.method === 'direct')
    return yield* measureRisk(brief, new Book(brief, problem), weights.price, { threads, starts });
  const trainer = await cpuEngine(threads).open({
    ...fastPriceStage(brief, problem, starts),
    weights: weights.price,
  });
  try {
    const pool = yield* measurePrice(brief, problem.world.contract, trainer);
    const standardError = problem.unit * pool.standardError(brief.solver.batch);
    return { value: problem.unit * pool.mean, standardError, effectivePaths: pricingPaths };
  } finally {
    trainer.dispose();
  }
}

export async function* measureLadder(
  experiment: Experiment,
  solution: Solution,
  threads?: number,
): Work<Rung[]> {
  const range = rangeOf(experiment);
  const variances = Array.from({ length: RUNGS }, (_, rung) => varianceAt(range, rung / (RUNGS - 1)));
  const values = withHedge(
    experiment,
    solution.learned,
    (hedge) => variances.map((variance) => valueAt(hedge, variance)),
    solution.groundwork,
  );
  const ladder: Rung[] = [];
  for (const [rung, variance] of variances.entries()) {
    const { value, standardError, effectivePaths } = yield* relay(
      measure(experiment, solution, { low: variance, high: variance, late: 0 }, threads),
      ({ fraction }) => ({ phase: 'pricing', fraction: (rung + fraction) / RUNGS }),
    );
    ladder.push({
      level: levelOf(range, variance),
      correction: value - values[rung],
      standardError,
      isThin: Boolean(criterionOf(experiment).setting) && effectivePaths < LEAST_EFFECTIVE_PATHS,
    });
  }
  return ladder;
}

/** The rung below a level and the one above; beyond the ladder's ends, the last two. */
export function rungsAround(ladder: Rung[], level: number): Rung[] {
  const above = ladder.findIndex((rung, at) => at > 0 && rung.level >= level);
  return above < 0 ? ladder.slice(-2) : ladder.slice(above - 1, above + 1);
}

/** Not for use during a walk of the hedge. */
export function pricerOf(hedge: Hedge, ladder: Rung[]): (variance: ArrayLike<number>) => number {
  const range = rangeOf(hedge.experiment);
  return (variance) => {
    const level = levelOf(range, variance);
    const [below, above] = rungsAround(ladder, level);
    const share = Math.min(Math.max((level - below.level) / (above.level - below.level), 0), 1);
    const price = valueAt(hedge, variance) + below.correction + share * (above.correction - below.correction);
    // A risk with costs, or with a bet on the drift, has no such bounds.
    return hedge.experiment.solver.method === 'direct'
      ? price
      : withinBounds(hedge.market, hedge.contract, price);
  };
}
