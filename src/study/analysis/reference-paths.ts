import type { Experiment } from '../../experiment/types.ts';
import type { Outcome } from '../../reference/exact.ts';
import { FourierSurface } from '../../reference/fourier.ts';
import { Opportunity } from '../../reference/opportunity.ts';
import { pdePrice } from '../../reference/pde/price.ts';
import { PdeSurface } from '../../reference/pde/surface.ts';
import { type Problem, problemOf, timesLeftOf } from '../../reference/problem.ts';
import type { Surface } from '../../reference/quote.ts';
import { strategyAlong } from '../../reference/strategy.ts';
import type { Paths } from '../types.ts';
import type { ReferenceHedge, ReferencePaths, ReferenceSource } from './types.ts';

/** The part of `Paths` that no solver has a say in. */
export type MarketPaths = Pick<Paths, 'time' | 'spot' | 'variance' | 'discount'>;

export const ONE_ASSET_ONLY = 'Reference paths of price, shares and cash exist for one asset only.';
const UNSETTLED =
  'There are no reference paths: the prices along them do not settle in this market. ' +
  'A shorter maturity or a smaller σ would help.';

/** A mesh is kept for every time step, so many steps get a coarser one. */
function meshSize(steps: number): number {
  return steps <= 200 ? 128 : steps <= 800 ? 64 : 32;
}

function surfaceOf(
  problem: Problem,
  steps: number,
  source: ReferenceSource,
): Outcome<[Surface, ...warnings: string[]]> {
  if (problem.market.assets > 1) return { result: null, reason: ONE_ASSET_ONLY };
  if (source === 'exact') {
    return { result: [new FourierSurface(problem, 0, timesLeftOf(problem.maturity, steps))] };
  }
  const { result, reason } = pdePrice(problem, Math.max(64, meshSize(steps)));
  if (!result) return { result, reason };
  return { result: [new PdeSurface(problem, steps, meshSize(steps)), ...result.warnings] };
}

function hedgeAlong(
  problem: Problem,
  paths: MarketPaths,
  source: ReferenceSource,
): Omit<ReferencePaths, 'opportunity'> {
  const { result, reason } = surfaceOf(problem, paths.time.length - 1, source);
  if (!result) return { hedge: null, notes: [reason] };
  const [surface, ...notes] = result;
  const hedge: ReferenceHedge = { source, price: [], wealth: [], shares: [], cash: [] };
  for (const [path, discount] of paths.discount.entries()) {
    const [spot, variance] = [paths.spot[path], paths.variance[path]].map((rows) =>
      rows.map((row) => row[0]),
    );
    const { price, wealth, shares, cash } = strategyAlong(problem, surface, { spot, variance, discount });
    if (![price, wealth, cash].every((list) => list.every(Number.isFinite)))
      return { hedge: null, notes: [UNSETTLED] };
    hedge.price.push(price);
    hedge.wealth.push(wealth);
    hedge.shares.push(shares.map((held) => [held]));
    hedge.cash.push(cash);
  }
  return { hedge, notes };
}

function opportunityAlong({ market, maturity }: Problem, paths: MarketPaths): number[][] {
  const atTimes = timesLeftOf(maturity, paths.time.length - 1).map((left) => new Opportunity(market, left));
  return paths.variance.map((rows) =>
    rows.map((row, step) => atTimes[step].value(Float64Array.from(row)) || 0),
  );
}

/** The reference strategy and the closed-form L along given paths, whose times must be evenly spaced. */
export function referencePaths(
  experiment: Experiment,
  paths: MarketPaths,
  source: ReferenceSource = 'exact',
): ReferencePaths {
  const problem = problemOf(experiment);
  const opportunity = experiment.criterion === 'mean-variance' ? opportunityAlong(problem, paths) : null;
  return { ...hedgeAlong(problem, paths, source), opportunity };
}
