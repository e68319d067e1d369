import type { BuiltInPayoff } from '../experiment/types.ts';

/** A claim on the basket b = Σ wᵢ Sᵢ(T). */
export interface Vanilla {
  payoff: BuiltInPayoff;
  weights: Float64Array;
  /** What the basket is measured against. */
  threshold: number;
}

/** H̃: the discounted payoff, from the discounted basket and the discount factor 1/S⁰(T). */
export function discountedPayoff({ payoff, threshold }: Vanilla, basket: number, discount: number): number {
  const excess = basket - threshold * discount;
  switch (payoff) {
    case 'call':
      return Math.max(excess, 0);
    case 'put':
      return Math.max(-excess, 0);
    case 'straddle':
      return Math.abs(excess);
    case 'digital':
      return excess > 0 ? discount : 0;
  }
}
