/** Every payoff on one asset, with any signs of weight and strike, from three claims of unit strike. */
import type { Problem } from './problem.ts';
import { discountedPayoff } from './vanilla.ts';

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

function portfolio(...positions: [amount: number, quote: Quote][]): Quote {
  const sum = certain(0);
  for (const [amount, { value, delta, vega, error }] of positions) {
    if (amount === 0) continue;
    sum.value += amount * value;
    sum.delta += amount * delta;
    sum.error += Math.abs(amount) * error;
    vega.forEach((entry, j) => (sum.vega[j] = (sum.vega[j] ?? 0) + amount * entry));
  }
  return sum;
}

export interface State {
  /** The discounted price of the surface's asset. */
  spot: number;
  /** Of every factor. */
  variance: ArrayLike<number>;
  /** 1/S⁰ */
  discount: number;
}

/** The discounted price of the problem's claim at one of the surface's times. */
export function quoteClaim(
  { market, contract }: Problem,
  surface: Surface,
  step: number,
  state: State,
): Quote {
  const timeLeft = surface.timesLeft[step];
  const forward =
    contract.weights[surface.asset] * state.spot * Math.exp(-market.dividend[surface.asset] * timeLeft);
  if (timeLeft === 0) return certain(discountedPayoff(contract, forward, state.discount));

  const discount = state.discount * Math.exp(-market.rate * timeLeft);
  const strike = contract.threshold * discount;
  const bond = surface.bond(step, state.variance);
  // With unlike signs, or a zero, it is known already on which side of the strike the asset will end.
  const open = Math.sign(forward) * Math.sign(strike) > 0;
  const unit = (claim: UnitClaim): Quote =>
    open ? surface.unit(claim, step, forward / strike, state.variance) : certain(0);

  if (contract.payoff === 'digital') {
    const paysUnless = open ? strike < 0 : forward > strike;
    return portfolio([paysUnless ? discount : 0, bond], [paysUnless ? -discount : discount, unit('digital')]);
  }
  const calls = contract.payoff === 'put' ? 0 : 1;
  const puts = contract.payoff === 'call' ? 0 : 1;
  return portfolio(
    [Math.abs(forward) * (forward > 0 ? calls : puts), certain(1, 1)],
    [Math.abs(strike) * (strike > 0 ? puts : calls), bond],
    [-Math.abs(strike) * (calls + puts), unit('capped')],
  );
}
