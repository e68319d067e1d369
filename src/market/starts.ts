/**
 * Paths that start anywhere in a range of variances, for a hedge that must serve a market which is not the model's.
 *
 * A real variance leaps, and then a hedge finds itself where no path of the model comes. But a leap within a path would
 * teach the steps before it another model. So some paths start late instead: until their first step they run at one
 * variance of the range, which spreads the prices and fills the claim's memory, and count for nothing. There they leap
 * to another, and from there on they are the model's.
 */
import type { Builder } from '../kernel/builder.ts';
// prettier-ignore
import {
  abs, add, datum, exp, type Index, indicator, less, type Mask, mul, type Real, realOf, round, select, size, sub,
} from '../kernel/expression.ts';
import { log } from '../kernel/portable.ts';
import { recordAt, tabulate } from '../kernel/records.ts';
import type { Dynamics, MarketState } from './dynamics.ts';
import { draw } from './noise.ts';

/** Each factor's variance is drawn evenly in its logarithm, between these positive bounds. */
export interface Starts {
  low: Float64Array;
  high: Float64Array;
  /** The share of the paths that start late, at any step alike. */
  late: number;
}

/** The factors rise and fall together, but for a deviation of this share of the range. */
const OWN_DEVIATION = 0.15;

/** Folds what lies just outside [0, 1] back into it. */
const reflect = (x: Real): Real => abs(sub(1, abs(sub(1, abs(x)))));

export const isAt = (step: Index, first: Real): Mask => less(abs(sub(realOf(step), first)), 0.5);

/** 1 from a path's first step on, and 0 before. */
export const hasStarted = (step: Index, first: Real): Real => indicator(less(first, add(realOf(step), 0.5)));

/** Draws a path's first step. `enter` sets its variances, and must precede each step. */
export function drawStart(
  kernel: Builder,
  { market, timeline }: Dynamics,
  { variance }: MarketState,
  { low, high, late }: Starts,
): { first: Real; enter(step: Index): void } {
  const bounds = tabulate(market.assets, (j) => ({ low: low[j], width: log(high[j] / low[j]) }));
  // The numbers come from the substeps after the last.
  const spare = (number: number, j: Index = 0): ReturnType<typeof draw> =>
    draw(size(timeline.substeps.length + number), j);
  const [before, after] = [0, 1].map((number) =>
    kernel.keep(market.assets, (j) => {
      const own = market.assets > 1 ? mul(OWN_DEVIATION, spare(number, j).first) : 0;
      const { low: least, width } = recordAt(bounds, j);
      return mul(least, exp(mul(width, reflect(add(spare(number).uniform, own)))));
    }),
  );
  const anyStep = round(sub(mul(spare(2).uniform, datum(timeline.grid.steps)), 0.5));
  const first = select(less(spare(3).uniform, datum(late)), anyStep, 0);
  return {
    first,
    enter: (step) =>
      kernel.each(market.assets, (j) => {
        const onItsWay = select(less(realOf(step), first), before(j), variance.get(j));
        variance.set(j, select(isAt(step, first), after(j), onItsWay));
      }),
  };
}
