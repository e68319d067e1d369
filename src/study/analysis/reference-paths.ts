import { learnsOpportunity } from '../../experiment/criteria.ts';
import { paysCosts } from '../../experiment/trading-parameters.ts';
import type { Experiment } from '../../experiment/types.ts';
import { costRatesOf } from '../../market/market.ts';
import type { EntropicOptimum } from '../../reference/entropic/optimum.ts';
import { Opportunity } from '../../reference/opportunity.ts';
import { pdePrice } from '../../reference/pde/price.ts';
import { PdeSurface } from '../../reference/pde/surface.ts';
import { type Problem, problemOf, timesLeftOf } from '../../reference/problem.ts';
import { bandAlong, strategyAlong, type StrategyPath } from '../../reference/strategy.ts';
import type { State, Valuer } from '../../reference/valuation.ts';
import { Valuers } from '../../reference/valuers.ts';
import { optimumOf, seeksBsdeHedge } from '../optimum.ts';
import type { Paths } from '../types.ts';
import type { ReferenceHedge, ReferencePaths, ReferenceSource } from './types.ts';

/** The part of `Paths` that no solver has a say in. */
export type MarketPaths = Pick<Paths, 'time' | 'spot' | 'variance' | 'discount' | 'memory'>;

const UNSETTLED =
  'There are no reference paths: the prices along them do not settle in this market. ' +
  'A shorter maturity or a smaller σ would help.';

/** A mesh is kept for every time step, so many steps get a coarser one. */
function meshSize(steps: number): number {
  return steps <= 200 ? 128 : steps <= 800 ? 64 : 32;
}

/** What values the claim at the times of an even grid, with its warnings; or why nothing does. */
function valuerOf(
  problem: Problem,
  steps: number,
  source: ReferenceSource,
): { valuer: Valuer | null; notes: string[] } {
  const pde = source === 'pde' ? pdePrice(problem, Math.max(64, meshSize(steps))) : undefined;
  if (pde?.result === null) return { valuer: null, notes: [pde.reason] };
  const surface = pde && new PdeSurface(problem, steps, meshSize(steps));
  const { result, reason } = new Valuers(problem, timesLeftOf(problem.maturity, steps), surface).ofClaim();
  return {
    valuer: result,
    notes: result ? (pde?.result.warnings ?? []) : [`There are no reference paths: ${reason}.`],
  };
}

function statesOf({ time, spot, variance, discount, memory }: MarketPaths, path: number): State[] {
  return time.map((_, step) => ({
    spot: spot[path][step],
    variance: variance[path][step],
    discount: discount[path][step],
    memory: (text) => memory?.find((entry) => entry.text === text)?.values[path][step],
  }));
}

/** What follows the experiment's best hedge along a path, with its warnings; or why nothing does. */
function strategyOf(
  experiment: Experiment,
  steps: number,
  source: ReferenceSource,
): { along?: (states: State[]) => StrategyPath; optimum?: EntropicOptimum; notes: string[] } {
  const [problem, costRates] = [problemOf(experiment), costRatesOf(experiment)];
  if (seeksBsdeHedge(experiment)) {
    const { valuer, notes } = valuerOf(problem, steps, source);
    return valuer
      ? { along: (states) => strategyAlong(problem, valuer, states, costRates), notes }
      : { notes };
  }
  if (source === 'pde')
    return {
      notes: [
        'There are no reference paths: the PDE knows of no costs, no swap and only the quadratic criteria.',
      ],
    };
  const { result: optimum, reason } = optimumOf({ ...experiment, solver: { ...experiment.solver, steps } });
  if (!optimum) return { notes: [reason] };
  return { along: (states) => bandAlong(problem, optimum, states, costRates), optimum, notes: [] };
}

function edgesAlong(optimum: EntropicOptimum, { spot }: MarketPaths): ReferenceHedge['band'] {
  const edge = (side: 'lower' | 'upper'): number[][][] =>
    spot.map((path) => path.slice(0, -1).map(([price], step) => [optimum.bandAt(step, price)[side]]));
  return { lower: edge('lower'), upper: edge('upper') };
}

/** The reference strategy along paths of so many steps. They are asked for only if there is one. */
export function hedgeAlong(
  experiment: Experiment,
  steps: number,
  source: ReferenceSource,
  pathsOf: () => MarketPaths,
): Omit<ReferencePaths, 'opportunity'> {
  const { along, optimum, notes } = strategyOf(experiment, steps, source);
  if (!along) return { hedge: null, notes };
  const paths = pathsOf();
  const hedge: ReferenceHedge = { source, price: [], wealth: [], shares: [], cash: [] };
  for (const path of paths.discount.keys()) {
    const { price, wealth, shares, cash } = along(statesOf(paths, path));
    if (![price, wealth, cash].every((list) => list.every(Number.isFinite)))
      return { hedge: null, notes: [UNSETTLED] };
    hedge.price.push(experiment.solver.method === 'direct' ? wealth : price);
    hedge.wealth.push(wealth);
    hedge.shares.push(shares);
    hedge.cash.push(cash);
  }
  if (optimum && paysCosts(experiment)) hedge.band = edgesAlong(optimum, paths);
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
  const opportunity = learnsOpportunity(experiment) ? opportunityAlong(problemOf(experiment), paths) : null;
  return { ...hedgeAlong(experiment, paths.time.length - 1, source, () => paths), opportunity };
}
