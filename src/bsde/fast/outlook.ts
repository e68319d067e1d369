/** What is expected of each factor's variance from each time step on, under the pricing measure. */
import { type Table, tabulate } from '../../kernel/records.ts';
import { coefficientsOf } from '../../market/hitting-time.ts';
import type { Market } from '../../market/market.ts';
import type { Slopes } from '../../market/measure.ts';
import type { Timeline } from '../../market/timeline.ts';

/**
 * [step][factor]. The remaining variance V = E ∫ v dt is `slope` · v + `base`, and is `usual` if v has kept to its
 * mean. Over the step it moves, beyond its drift, by `vega` · Z, where Z is the pricing measure's shock to v.
 */
export type Outlook = Table<'slope' | 'base' | 'usual' | 'vega'>;

/** Where the mean reversion is negative the slope can overflow. As a feature it need not be exact. */
const LARGEST_SLOPE = 100;

/** Shares divide by deviations, so this share of the usual variance is always added to V. */
export const CUSHION = 1e-3;

/** The remaining variance runs to the next of the dates `ends`, or else to maturity. */
export function outlookOf(
  market: Market,
  timeline: Timeline,
  slopes: Slopes,
  ends: readonly number[] = [],
): Outlook {
  const { assets, v0, sigma } = market;
  const { grid, firstLeg, firstSubstep, substeps } = timeline;
  const firstOf = (step: number): number => firstSubstep[firstLeg[step]];
  const restarts = new Set(ends.map((date) => firstSubstep[timeline.legsUntil(date)]));
  const [slopeAt, baseAt, usualAt, vegaAt] = [0, 0, 0, 0].map(() => new Float64Array(grid.steps * assets));
  for (let j = 0; j < assets; j++) {
    const coefficients = substeps.map((_, substep) => coefficientsOf(market, timeline, slopes, substep, j));
    let [slope, base] = [0, 0];
    for (let step = grid.steps - 1; step >= 0; step--) {
      const at = step * assets + j;
      for (let substep = firstOf(step + 1) - 1; substep >= firstOf(step); substep--) {
        if (restarts.has(substep + 1)) [slope, base] = [0, 0];
        const { clockSlope, clockBase, inflow, reversion } = coefficients[substep];
        const { length } = substeps[substep];
        const earlier = Math.min(
          clockSlope + (1 - reversion * clockSlope) * slope,
          LARGEST_SLOPE * grid.maturity,
        );
        base += clockBase + (slope * clockSlope * inflow) / length;
        vegaAt[at] += (sigma[j] * (slope + earlier) * length * grid.steps) / (2 * grid.maturity);
        slope = earlier;
      }
      [slopeAt[at], baseAt[at]] = [slope, base];
    }
    for (let step = 0, mean = v0[j]; step < grid.steps; step++) {
      const at = step * assets + j;
      usualAt[at] = slopeAt[at] * mean + baseAt[at];
      for (const { clockSlope, clockBase, inflow, reversion } of coefficients.slice(
        firstOf(step),
        firstOf(step + 1),
      ))
        mean = Math.max(0, mean + inflow - reversion * (clockSlope * mean + clockBase));
    }
  }
  return tabulate(grid.steps * assets, (at) => ({
    slope: slopeAt[at],
    base: baseAt[at] + CUSHION * usualAt[at],
    usual: usualAt[at],
    vega: vegaAt[at],
  }));
}
