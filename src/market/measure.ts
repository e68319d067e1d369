import type { Market } from './market.ts';

/**
 * χⱼ(t) in log L = χ₀(t) + Σⱼ χⱼ(t) vⱼ, at the middle of each simulation step: `[step · assets + j]`.
 * It fixes the pricing measure, since Λ₂/L = χ σ √(1 − ρ²) √v. All zeros give the minimal measure.
 */
export type Slopes = Float64Array;

/** The real-world measure, or the martingale measure that has these slopes. */
export type Measure = 'real-world' | Slopes;

/** The k in the variance's drift κθ − k v under a martingale measure. It can be zero or negative. */
export function pricingReversion(market: Market, asset: number, slope: number): number {
  const sigma = market.sigma[asset];
  const rho = market.rho[asset];
  return market.kappa[asset] + rho * sigma * market.mu[asset] - slope * sigma * sigma * (1 - rho * rho);
}
