import { learnsOpportunity } from '../../experiment/criteria.ts';
import type { Experiment } from '../../experiment/types.ts';
import type { Market } from '../../market/market.ts';
import type { Slopes } from '../../market/measure.ts';
import { exactSlopes } from '../../reference/opportunity.ts';
import type { Grid } from '../../market/timeline.ts';
import { learnedSlopes } from './riccati.ts';

/** The pricing measure: the minimal one, or the variance optimal one from `riccati` weights or the closed form. */
export function slopesOf(experiment: Experiment, market: Market, grid: Grid, riccati?: Float32Array): Slopes {
  const steps = grid.steps * grid.substeps;
  if (!learnsOpportunity(experiment)) return new Float64Array(steps * market.assets);
  return riccati ? learnedSlopes(market, grid, riccati) : exactSlopes(market, grid.maturity, steps);
}
