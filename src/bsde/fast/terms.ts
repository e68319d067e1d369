/** What the fast method's network sees, and what its outputs multiply. */
import type { Builder, Vector } from '../../kernel/builder.ts';
import { add, div, mul, type Real, sqrt, square } from '../../kernel/expression.ts';

/** What an input tells the network: of the dates, of a kink, of the race for best or worst, or of one asset. */
export type Feature =
  | 'time-left'
  | 'next-fixing'
  | 'date'
  | 'moneyness'
  | 'bell'
  | 'deviation'
  | 'concentration'
  | 'lead'
  | 'log-spot'
  | 'variance-level';

export type Input = readonly [feature: Feature, value: Real];

/** A holding. Its gain is Σ onAssets · returns + Σ onFactors · A⁻¹ returns. */
export interface Direction {
  onAssets?: Vector;
  onFactors?: Vector;
}

/** A step's move, in parts that each have mean zero under the pricing measure, but for the clock. */
export interface News {
  returns: Vector;
  /** A⁻¹ returns: the factors' moves as far as they can be traded. */
  tradedShock: Vector;
  /** ∫ √v dW, and Z: the shocks to the prices and to the variances. */
  priceShock: Vector;
  varianceShock: Vector;
  /** Z − ρ A⁻¹ returns */
  unexplained: Vector;
  clock: Vector;
}

/** One source of risk, in units of its `size`. The network has an output for its value, and for each increment. */
export interface Term {
  size: Real;
  inputs: Input[];
  traded: Direction[];
  /** Its loadings on the variances' shocks Z. The part of them that moves with the prices is traded too. */
  vega: Vector;
  /** Increments that cannot be traded. They only remove noise. */
  higherOrders: ((news: News) => Real)[];
}

export function gainOf(
  kernel: Builder,
  assets: number,
  { onAssets, onFactors }: Direction,
  news: News,
): Real {
  const dot = (amounts: Vector | undefined, moves: Vector): Real =>
    amounts ? kernel.sum(assets, (i) => mul(amounts(i), moves(i))) : 0;
  return add(dot(onAssets, news.returns), dot(onFactors, news.tradedShock));
}

/** x near 0, and ±bound far from it. */
export const squash = (x: Real, bound: number): Real =>
  div(x, sqrt(add(1, mul(square(x), 1 / (bound * bound)))));
