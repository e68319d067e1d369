/** One asset's shares over its price and time: share profiles at a few time steps. */
import type { Experiment } from '../../experiment/types.ts';
import { marketOf } from '../../market/market.ts';
import { exactSharesOver, sharesOver, type Slice, sliceOf } from '../analysis/share-profile.ts';
import { quantileOf } from '../analysis/statistics.ts';
import { type Hedge, withHedge } from '../hedge.ts';
import { typicalStage } from '../run.ts';
import type { ExactSurface, Grid, Range, Shares } from './types.ts';

const MOST_TIMES = 25;
/** A colour scale leaves out this share of the states at each end, such as a digital's spike. */
const EXTREMES = 0.01;

export const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** From the first time step to the last. */
export function slicesOf(experiment: Experiment, asset: number): Slice[] {
  const last = experiment.solver.steps - 1;
  const gaps = Math.min(last, MOST_TIMES - 1);
  return Array.from({ length: gaps + 1 }, (_, at) =>
    sliceOf(experiment, at && Math.round((at * last) / gaps), asset),
  );
}

export function gridOf(slices: Slice[]): Grid {
  const { asset, spot } = slices[0].frame;
  return { asset, spot, time: slices.map(({ frame }) => frame.time) };
}

export function sharesOn(hedge: Hedge, slices: Slice[]): Shares {
  return slices.map((slice) => sharesOver(hedge, slice).map(finiteOrNull));
}

/**
 * About where the shares will end up, before anything is learned and for any claim: the range of the forecast's
 * gradient, which is what the direct method starts from. It holds zero, where the other methods start.
 */
export function expectedRange(experiment: Experiment, slices: Slice[]): Range {
  const solver = { ...experiment.solver, method: 'direct', layers: 1, width: 1 } as const;
  const direct: Experiment = { ...experiment, criterion: 'mean-variance', solver };
  const weights = { price: typicalStage(direct, marketOf(direct)).weights };
  const shares = withHedge(direct, { price: 0, network: 2, weights }, (hedge) => sharesOn(hedge, slices));
  const sorted = Float64Array.from(shares.flat(), (value) => value ?? 0).sort();
  const [low, high] = [EXTREMES, 1 - EXTREMES].map((level) => quantileOf(sorted, level));
  return low || high ? [Math.min(low, 0), Math.max(high, 0)] : [-1, 1];
}

/** The exact shares, with one more time filled in at each item. It gives a single null where they are not known. */
export async function* exactSurface(
  experiment: Experiment,
  asset: number,
): AsyncGenerator<ExactSurface | null, void> {
  const slices = slicesOf(experiment, asset);
  const grid = gridOf(slices);
  let shares: Shares = slices.map(() => grid.spot.map(() => null));
  for (const [at, slice] of slices.entries()) {
    const row = exactSharesOver(experiment, slice);
    if (!row && at === 0) return yield null;
    if (row) yield { ...grid, shares: (shares = shares.with(at, row)) };
  }
}
