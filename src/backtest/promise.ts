/** What the model expects of the hedge: its errors on fresh paths, from the starting variances of the real windows. */
import { SLICE_MILLISECONDS } from '../bsde/slices.ts';
import { Purpose } from '../market/random.ts';
import { requireFinite } from '../study/analysis/budget.ts';
import { distributionOf } from '../study/analysis/statistics.ts';
import { secondsPerPath } from '../study/estimate.ts';
import type { Hedge, Sale } from '../study/hedge.ts';
import { summaryOf } from './summary.ts';
import type { Promised } from './types.ts';

/** As many paths as about these seconds afford, within these bounds; and at least one for each window. */
const PATHS = { seconds: 0.5, least: 1024, most: 8192 };

/** It yields the share that is done now and then. */
export async function* promiseOf(hedge: Hedge, sales: Sale[]): AsyncGenerator<number, Promised> {
  const affordable = PATHS.seconds / secondsPerPath(hedge.experiment, hedge.market);
  const wanted = Math.min(Math.max(affordable, PATHS.least), PATHS.most);
  const count = sales.length * Math.ceil(wanted / sales.length);
  const [errors, costs] = [new Float64Array(count), new Float64Array(count)];
  const course = {
    saleOf: (path: number) => sales[path % sales.length],
    move: hedge.modelMove(Purpose.evaluation),
  };
  let sliceEnd = performance.now() + SLICE_MILLISECONDS;
  for (const { step, paths } of hedge.follow(count, course)) {
    if (step < hedge.world.steps) continue;
    for (const path of paths) {
      errors[path.index] = hedge.payoff(path) + path.costs - path.capital - path.gains;
      costs[path.index] = path.costs;
    }
    if (performance.now() < sliceEnd) continue;
    yield paths[0].index / count;
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
  const { quantiles, histogram, meanSquare } = distributionOf(errors);
  requireFinite(meanSquare);
  return { ...summaryOf(errors, costs, false), quantiles, histogram, paths: count };
}
