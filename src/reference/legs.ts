/** The claims that have a formula of their own. A claim is known to the references if it is a sum of such legs. */

/** On the basket b = Σ wᵢ Sᵢ(T): (b − k)⁺, |b − k|, 1 if b > k, or b − k. A put is a call with all signs turned. */
export interface Vanilla {
  kind: 'vanilla';
  payoff: 'call' | 'straddle' | 'digital' | 'forward';
  weights: Float64Array;
  /** k */
  threshold: number;
}

/** (side · (x − strike))⁺ of a positive x. The call of strike 0 is x itself. */
export interface Option {
  side: 1 | -1;
  strike: number;
}

/** x is the larger or the smaller of two weighted prices. */
export interface Rainbow extends Option {
  kind: 'rainbow';
  extreme: 'max' | 'min';
  assets: [number, number];
  weights: [number, number];
}

/** x is the geometric average of a price over the fixings. */
export interface GeometricAsian extends Option {
  kind: 'geometric-asian';
  asset: number;
  /** The text of the average of the logarithms, under which a path remembers it. */
  memory: string;
}

/** x is S(T)/S(reset). The option pays that many `units`: of money, or of S(reset). */
export interface ForwardStart extends Option {
  kind: 'forward-start';
  asset: number;
  reset: number;
  units: 'money' | 'price';
}

/** The sum of a price's squared returns from fixing to fixing. */
export interface VarianceSwap {
  kind: 'variance-swap';
  asset: number;
  returns: 'simple' | 'log';
}

export type Leg = Vanilla | Rainbow | GeometricAsian | ForwardStart | VarianceSwap;

export interface Position<Held = Leg> {
  amount: number;
  leg: Held;
}

/** The positions, if all of them are vanilla. */
export function vanillaOnly(positions: Position[] | null): Position<Vanilla>[] | null {
  const isVanilla = (position: Position): position is Position<Vanilla> => position.leg.kind === 'vanilla';
  return positions?.every(isVanilla) ? positions : null;
}

/** H̃: the discounted payoff, from the discounted basket and the discount factor 1/S⁰(T). */
export function discountedPayoff({ payoff, threshold }: Vanilla, basket: number, discount: number): number {
  const excess = basket - threshold * discount;
  switch (payoff) {
    case 'call':
      return Math.max(excess, 0);
    case 'straddle':
      return Math.abs(excess);
    case 'digital':
      return excess > 0 ? discount : 0;
    case 'forward':
      return excess;
  }
}

/** Each payoff but the digital is so many calls, plus so many puts, on the same basket. */
export const CALLS_AND_PUTS = { call: [1, 0], straddle: [1, 1], forward: [1, -1] } as const;

/** The assets of nonzero weight. */
export const heldAssets = ({ weights }: Pick<Vanilla, 'weights'>): number[] =>
  [...weights.keys()].filter((i) => weights[i] !== 0);

/** Whether the basket can end on either side of a kink or jump. If not, the leg is linear in the prices. */
export function canEndEitherSide({ payoff, weights, threshold }: Vanilla): boolean {
  if (payoff === 'forward') return false;
  return [1, -1].every((side) => side * threshold < 0 || weights.some((weight) => side * weight > 0));
}

/** The size of a leg's value at these prices, against which absolute errors are judged. */
export function scaleOf(leg: Leg, prices: Float64Array): number {
  switch (leg.kind) {
    case 'vanilla':
      if (leg.payoff === 'digital') return 1;
      return leg.weights.reduce((sum, weight, i) => sum + Math.abs(weight) * prices[i], 0);
    case 'rainbow':
      return leg.weights[0] * prices[leg.assets[0]] + leg.weights[1] * prices[leg.assets[1]];
    case 'geometric-asian':
      return prices[leg.asset];
    case 'forward-start':
      return leg.units === 'price' ? prices[leg.asset] : 1;
    case 'variance-swap':
      return 1;
  }
}
