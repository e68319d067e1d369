/** The strategies of Černý and Kallsen (mean-variance), of Heath, Platen and Schweizer (local risk), and of a band. */
import { criterionOf } from '../experiment/criteria.ts';
import type { EntropicOptimum } from './entropic/optimum.ts';
import { type Problem, slopeOf, timesLeftOf } from './problem.ts';
import { sharesOf, type State, type Valuer } from './valuation.ts';

/** Price and wealth have an entry for every time; shares and cash have none at maturity. */
export interface StrategyPath {
  price: number[];
  wealth: number[];
  shares: number[][];
  cash: number[];
}

/** What a strategy makes of a date: the claim's price, and the shares for a wealth before costs and a last holding. */
type Plan = (step: number) => { price: number; shares(wealth: number, held: number[]): number[] };

/** Keeps the books of a plan. It starts from its price, and pays for each trade. */
function follow(problem: Problem, plan: Plan, states: State[], costRates?: Float64Array): StrategyPath {
  const { market, maturity } = problem;
  const steps = states.length - 1;
  const along: StrategyPath = { price: [], wealth: [], shares: [], cash: [] };
  let paid = 0;
  states.forEach(({ spot }, step) => {
    const worth = (shares: number[], heldFor: number): number =>
      shares.reduce((sum, held, i) => sum + held * spot[i] * Math.exp(market.dividend[i] * heldFor), 0);
    const decision = plan(step);
    const held = along.shares[step - 1] ?? Array.from(spot, () => 0);
    const isCarried = criterionOf(problem).selfFinancing && step > 0;
    const wealth = isCarried ? along.cash[step - 1] + worth(held, maturity / steps) : decision.price;
    along.price.push(decision.price);
    along.wealth.push(wealth);
    if (step === steps) return;
    const shares = decision.shares(isCarried ? wealth + paid : wealth, held);
    const due =
      costRates?.reduce((sum, rate, i) => sum + rate * Math.abs(shares[i] - held[i]) * spot[i], 0) ?? 0;
    paid += due;
    along.shares.push(shares);
    along.cash.push(wealth - due - worth(shares, 0));
  });
  return along;
}

/**
 * Follows the criterion's strategy through the states of a path at even times, which are those of `value`.
 * Costs come out of its cash, and change none of its trades.
 */
export function strategyAlong(
  problem: Problem,
  value: Valuer,
  states: State[],
  costRates?: Float64Array,
): StrategyPath {
  const { market, maturity } = problem;
  const { mu, rho, sigma } = market;
  const timesLeft = timesLeftOf(maturity, states.length - 1);
  const plan: Plan = (step) => {
    const valuation = value(step, states[step]);
    const premium = (j: number): number => mu[j] + rho[j] * sigma[j] * slopeOf(problem, j, timesLeft[step]);
    return {
      price: valuation.value,
      shares: (wealth) =>
        sharesOf(market, valuation, states[step].spot, (j) => premium(j) * (valuation.value - wealth)),
    };
  };
  return follow(problem, plan, states, costRates);
}

/** Keeps the holding within the optimum's band. Its price stays that of time 0. */
export function bandAlong(
  problem: Problem,
  optimum: EntropicOptimum,
  states: State[],
  costRates: Float64Array,
): StrategyPath {
  const plan: Plan = (step) => ({
    price: optimum.price,
    shares(_, [held]) {
      const { lower, upper } = optimum.bandAt(step, states[step].spot[0]);
      return [Math.min(Math.max(held, lower), upper)];
    },
  });
  return follow(problem, plan, states, costRates);
}
