/** The strategies of Černý and Kallsen (mean-variance) and of Heath, Platen and Schweizer (local risk). */
import { criterionOf } from '../experiment/criteria.ts';
import { type Problem, slopeOf, timesLeftOf } from './problem.ts';
import { sharesOf, type State, type Valuer } from './valuation.ts';

/** Price and wealth have an entry for every time; shares and cash have none at maturity. */
export interface StrategyPath {
  price: number[];
  wealth: number[];
  shares: number[][];
  cash: number[];
}

/** Follows the criterion's strategy through the states of a path at even times, which are those of `value`. */
export function strategyAlong(problem: Problem, value: Valuer, states: State[]): StrategyPath {
  const { market, maturity } = problem;
  const { mu, rho, sigma, dividend } = market;
  const steps = states.length - 1;
  const along: StrategyPath = { price: [], wealth: [], shares: [], cash: [] };
  timesLeftOf(maturity, steps).forEach((timeLeft, step) => {
    const { spot } = states[step];
    const worth = (shares: number[], heldFor: number): number =>
      shares.reduce((sum, held, i) => sum + held * spot[i] * Math.exp(dividend[i] * heldFor), 0);
    const valuation = value(step, states[step]);
    const isCarried = criterionOf(problem).selfFinancing && step > 0;
    const wealth = isCarried
      ? along.cash[step - 1] + worth(along.shares[step - 1], maturity / steps)
      : valuation.value;
    along.price.push(valuation.value);
    along.wealth.push(wealth);
    if (step === steps) return;
    const premium = (j: number): number => mu[j] + rho[j] * sigma[j] * slopeOf(problem, j, timeLeft);
    const shares = sharesOf(market, valuation, spot, (j) => premium(j) * (valuation.value - wealth));
    along.shares.push(shares);
    along.cash.push(wealth - worth(shares, 0));
  });
  return along;
}
