/** One asset's variance, dv = κ (θ − v) dt + σ √v dW, where W has the correlation ρ with the price's shocks. */
import type { Complex } from '../reference/complex.ts';
import { constantExponent } from '../reference/transform.ts';

export const HESTON_PARAMETERS = ['v0', 'kappa', 'theta', 'sigma', 'rho'] as const;

export type HestonParameter = (typeof HESTON_PARAMETERS)[number];
export type Heston = Record<HestonParameter, number>;

/** The fit moves in the logarithms of v₀, κ, θ and σ, and in artanh ρ: there, equal steps are alike in size. */
export function coordinatesOf({ v0, kappa, theta, sigma, rho }: Heston): number[] {
  return [...[v0, kappa, theta, sigma].map(Math.log), Math.atanh(rho)];
}

export function hestonAt(coordinates: number[]): Heston {
  const [v0, kappa, theta, sigma] = coordinates.map(Math.exp);
  return { v0, kappa, theta, sigma, rho: Math.tanh(coordinates[4]) };
}

/** The two terms of log Φ(z) = log E (S/F)ᶻ: one is proportional to v₀, and the other to θ. */
export function cumulantTerms(model: Heston, maturity: number, z: Complex): [Complex, Complex] {
  const { v0, kappa, theta, sigma, rho } = model;
  const factor = { inflow: kappa * theta, sigma, rho, rbar: 0, loading: 1 };
  const { level, slope } = constantExponent(factor, kappa, maturity, z);
  return [slope.scaled(v0), level];
}
