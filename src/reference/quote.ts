/** Every vanilla option on one asset, with any signs of weight and strike, from three claims of unit strike. */
import { CALLS_AND_PUTS, discountedPayoff, type Vanilla } from './legs.ts';
import type { Problem } from './problem.ts';
import { entriesAt, sumOf, type Valuation, type Valuer } from './valuation.ts';

/** A value with its sensitivities. */
export interface Quote {
  value: number;
  /** S ∂/∂S */
  delta: number;
  /** ∂/∂vⱼ; missing entries are zero. */
  vega: number[];
  /** An estimate of the value's error, where the method has one for each state. */
  error: number;
}

/** With Y the discounted asset at maturity and B = exp(−∫ r̄·v dt): min(Y, B), or B if Y > B. */
export type UnitClaim = 'capped' | 'digital';

/** Prices of unit claims under one measure, at some times before maturity. */
export interface Surface {
  /** The asset that the claim is on. */
  readonly asset: number;
  readonly timesLeft: number[];
  /** E B */
  bond(step: number, variance: ArrayLike<number>): Quote;
  /** `moneyness` is E Y. */
  unit(claim: UnitClaim, step: number, moneyness: number, variance: ArrayLike<number>): Quote;
}

export function certain(value: number, delta = 0): Quote {
  return { value, delta, vega: [], error: 0 };
}

/** A leg whose weight and threshold have one sign, at the surface's times. */
export function vanillaValuer({ market }: Problem, leg: Vanilla, surface: Surface): Valuer {
  const { asset, timesLeft } = surface;
  const portfolio = (...positions: [amount: number, quote: Quote][]): Valuation =>
    sumOf(
      positions
        .filter(([amount]) => amount !== 0)
        .map(([amount, { value, delta, vega, error }]) => [
          amount,
          { value, delta: entriesAt([asset, delta]), vega, error },
        ]),
    );
  return (step, state) => {
    const timeLeft = timesLeft[step];
    const forward = leg.weights[asset] * state.spot[asset] * Math.exp(-market.dividend[asset] * timeLeft);
    if (timeLeft === 0) return portfolio([1, certain(discountedPayoff(leg, forward, state.discount))]);

    const discount = state.discount * Math.exp(-market.rate * timeLeft);
    const strike = leg.threshold * discount;
    const bond = surface.bond(step, state.variance);
    // A price or a discount factor that has underflowed to zero leaves nothing to chance.
    const open = Math.sign(forward) * Math.sign(strike) > 0;
    const unit = (claim: UnitClaim): Quote =>
      open ? surface.unit(claim, step, forward / strike, state.variance) : certain(0);

    if (leg.payoff === 'digital') {
      const paysUnless = open ? strike < 0 : forward > strike;
      return portfolio(
        [paysUnless ? discount : 0, bond],
        [paysUnless ? -discount : discount, unit('digital')],
      );
    }
    const [calls, puts] = CALLS_AND_PUTS[leg.payoff];
    return portfolio(
      [Math.abs(forward) * (forward > 0 ? calls : puts), certain(1, 1)],
      [Math.abs(strike) * (strike > 0 ? puts : calls), bond],
      [-Math.abs(strike) * (calls + puts), unit('capped')],
    );
  };
}
