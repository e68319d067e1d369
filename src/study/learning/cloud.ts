/** A hedge's wealth against the payoff, path by path. */
import type { Experiment } from '../../experiment/types.ts';
import { LANES } from '../../kernel/wasm/frame.ts';
import type { Market } from '../../market/market.ts';
import { Purpose } from '../../market/random.ts';
import type { Slice } from '../analysis/share-profile.ts';
import { deviationOf, quantileOf } from '../analysis/statistics.ts';
import { secondsPerPath } from '../estimate.ts';
import type { Hedge } from '../hedge.ts';
import { finiteOrNull } from './surface.ts';
import { type Cloud, type Surface, VISITED } from './types.ts';

/** The paths are followed anew for every frame, in about this time. */
const PATHS = { seconds: 0.03, least: 128, most: 512 };

function pathCount(experiment: Experiment, market: Market): number {
  const affordable = LANES * Math.round(PATHS.seconds / secondsPerPath(experiment, market) / LANES);
  return Math.min(Math.max(affordable, PATHS.least), PATHS.most);
}

/** On the first of a run's evaluation paths. It also tells where they go, at the slices' times and for their asset. */
export function cloudOf(hedge: Hedge, price: number, slices: Slice[]): [Cloud, Surface['visited']] {
  const { experiment, market } = hedge;
  const count = pathCount(experiment, market);
  const { asset } = slices[0].frame;
  const spots = new Map(slices.map(({ frame }) => [frame.step, new Float64Array(count)]));
  const [payoff, wealth] = [new Float64Array(count), new Float64Array(count)];
  for (const { step, paths } of hedge.walk(Purpose.evaluation, count)) {
    const spot = spots.get(step);
    for (const path of paths) {
      if (spot) spot[path.index] = path.state.spot[asset];
      if (step < experiment.solver.steps) continue;
      payoff[path.index] = hedge.payoff(path);
      wealth[path.index] = price + path.gains - path.costs;
    }
  }
  const sorted = Array.from(spots.values(), (spot) => spot.sort());
  const edge = (level: number): number[] => sorted.map((spot) => quantileOf(spot, level));
  const cloud = {
    payoff: Array.from(payoff),
    wealth: Array.from(wealth, finiteOrNull),
    error: finiteOrNull(deviationOf(payoff.map((owed, path) => owed - wealth[path]))),
    unhedged: deviationOf(payoff),
  };
  return [cloud, { lower: edge((1 - VISITED) / 2), upper: edge((1 + VISITED) / 2) }];
}
