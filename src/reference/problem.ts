import { criterionOf } from '../experiment/criteria.ts';
import { refuse } from '../experiment/errors.ts';
import { valueForAsset } from '../experiment/parameters.ts';
import type { Criterion, Experiment } from '../experiment/types.ts';
import { type Market, marketOf } from '../market/market.ts';
import { pricingReversion } from '../market/measure.ts';
import { exprel, exprel2 } from '../kernel/portable.ts';
import { slopeAt } from './opportunity.ts';
import type { Vanilla } from './vanilla.ts';

/** All that a reference depends on. For mean-variance, the maturity must come before `blowUpTime`. */
export interface Problem {
  market: Market;
  contract: Vanilla;
  maturity: number;
  criterion: Criterion;
}

export function problemOf(experiment: Experiment): Problem {
  const { model, claim, criterion } = experiment;
  if (claim.payoff === 'formula') refuse('claim.formula', 'the references take only the built-in payoffs');
  const weights = new Float64Array(model.assets).map((_, i) => valueForAsset(claim.weights, i));
  const contract = { payoff: claim.payoff, weights, threshold: model.assets * claim.strike };
  return { market: marketOf(experiment), contract, maturity: claim.maturity, criterion };
}

/** ψ of the criterion's measure: that of L for mean-variance, zero for local risk. */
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

/** One factor's outlook under the criterion's measure, at each time of an even grid. */
export function outlooks(problem: Problem, factor: number, steps: number): Outlook[] {
  const { market, maturity } = problem;
  const inflow = market.kappa[factor] * market.theta[factor];
  const h = maturity / steps;
  const backwards = [{ slope: 0, base: 0 }];
  for (let done = 0; done < steps; done++) {
    const { slope, base } = backwards[done];
    const decay = -h * reversionOf(problem, factor, (done + 0.5) * h);
    backwards.push({
      slope: slope * Math.exp(decay) + h * exprel(decay),
      base: base + inflow * h * (slope * exprel(decay) + h * exprel2(decay)),
    });
  }
  return backwards.reverse();
}

/** One factor's expected ∫ v dt from time 0 to maturity, under the criterion's measure. */
export function expectedClock(problem: Problem, factor: number): number {
  const [{ slope, base }] = outlooks(problem, factor, 16);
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

/** The size of the claim's value, against which absolute errors are judged. */
export function claimScale({ market, contract }: Problem): number {
  if (contract.payoff === 'digital') return 1;
  return contract.weights.reduce((sum, weight, i) => sum + Math.abs(weight) * market.s0[i], 0);
}

/** Whether the basket can end both above and below the strike. If not, the claim is linear in the prices. */
export function canEndEitherSide({ weights, threshold }: Vanilla): boolean {
  return [1, -1].every((side) => side * threshold < 0 || weights.some((weight) => side * weight > 0));
}
