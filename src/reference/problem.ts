import { criterionOf } from '../experiment/criteria.ts';
import { boundsOf, type Formula, formulaOf, type Terms } from '../experiment/formula/index.ts';
import type { Criterion, Experiment } from '../experiment/types.ts';
import { exprel, exprel2 } from '../kernel/portable.ts';
import { type Market, marketOf } from '../market/market.ts';
import { pricingReversion } from '../market/measure.ts';
import { type Position, scaleOf } from './legs.ts';
import { slopeAt } from './opportunity.ts';
import { recognise } from './recognise.ts';

/** All that a reference depends on. For mean-variance, the maturity must come before `blowUpTime`. */
export interface Problem {
  market: Market;
  criterion: Criterion;
  maturity: number;
  terms: Terms;
  formula: Formula;
  /** The claim as a sum of legs, or null if it is none. */
  positions: Position[] | null;
}

export function problemOf(experiment: Experiment): Problem {
  const { model, claim, criterion } = experiment;
  const market = marketOf(experiment);
  const terms = { model, claim };
  const formula = formulaOf(terms);
  const positions = recognise(terms, formula, market.s0);
  return { market, criterion, maturity: claim.maturity, terms, formula, positions };
}

/** Whether r̄ is zero for every factor. */
export function hasConstantRate({ market }: Problem): boolean {
  return market.rbar.every((rbar) => rbar === 0);
}

/** χ of the criterion's measure: that of L for mean-variance, zero for local risk. */
export function slopeOf(problem: Problem, factor: number, timeLeft: number): number {
  return criterionOf(problem).hasOpportunity ? slopeAt(problem.market, factor, timeLeft) : 0;
}

/** κₜ: the k in the variance's drift κθ − k v under the criterion's measure. */
export function reversionOf(problem: Problem, factor: number, timeLeft: number): number {
  return pricingReversion(problem.market, factor, slopeOf(problem, factor, timeLeft));
}

/** The `steps` + 1 times to maturity of an even grid, from `maturity` down to 0. */
export function timesLeftOf(maturity: number, steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, step) => maturity * (1 - step / steps));
}

/** The expected ∫ v dt up to maturity is slope · v + base. */
export interface Outlook {
  slope: number;
  base: number;
}

/** One factor's outlook under the criterion's measure, at times to maturity that fall to 0. */
export function outlooks(problem: Problem, factor: number, timesLeft: number[]): Outlook[] {
  const inflow = problem.market.kappa[factor] * problem.market.theta[factor];
  const backwards = [{ slope: 0, base: 0 }];
  for (let step = timesLeft.length - 1; step > 0; step--) {
    const { slope, base } = backwards.at(-1)!;
    const h = timesLeft[step - 1] - timesLeft[step];
    const decay = -h * reversionOf(problem, factor, timesLeft[step] + h / 2);
    backwards.push({
      slope: slope * Math.exp(decay) + h * exprel(decay),
      base: base + inflow * h * (slope * exprel(decay) + h * exprel2(decay)),
    });
  }
  return backwards.reverse();
}

/** One factor's expected ∫ v dt from time 0 to maturity, under the criterion's measure. */
export function expectedClock(problem: Problem, factor: number): number {
  const [{ slope, base }] = outlooks(problem, factor, timesLeftOf(problem.maturity, 16));
  return slope * problem.market.v0[factor] + base;
}

/** Row `asset` of A. */
export function loadingsOf({ assets, mixing }: Market, asset: number): Float64Array {
  const unit = new Float64Array(assets);
  unit[asset] = 1;
  const row = new Float64Array(assets);
  mixing.applyTransposed(unit, row);
  return row;
}

/** The size of the legs' values, against which absolute errors are judged. */
export function claimScale({ market, positions }: Problem): number {
  return (positions ?? []).reduce(
    (sum, { amount, leg }) => sum + Math.abs(amount) * scaleOf(leg, market.s0),
    0,
  );
}

/** Rounding or noise can give a price a sign that the payoff never has. It is then 0. */
export function withClaimsSign({ terms, formula }: Problem, price: number): number {
  const { lower, upper } = boundsOf(terms, formula);
  return (price < 0 && lower >= 0) || (price > 0 && upper <= 0) ? 0 : price;
}
