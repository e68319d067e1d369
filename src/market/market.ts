import { refuse } from '../experiment/errors.ts';
import type { BuiltInPayoff, Experiment, PerAsset } from '../experiment/types.ts';
import { type Mixing, mixingOf } from './mixing.ts';

/**
 * The multi-asset Heston model, with v = Y² and S discounted:
 *
 *     dSᵢ = Sᵢ Σⱼ Aᵢⱼ (μⱼ vⱼ dt + √vⱼ dWⱼ) − qᵢ Sᵢ dt
 *     dvⱼ = κⱼ (θⱼ − vⱼ) dt + σⱼ √vⱼ (ρⱼ dWⱼ + √(1 − ρⱼ²) dBⱼ)
 *     r   = rate + Σⱼ r̄ⱼ vⱼ
 */
export interface Market {
  assets: number;
  mu: Float64Array;
  kappa: Float64Array;
  theta: Float64Array;
  sigma: Float64Array;
  rho: Float64Array;
  s0: Float64Array;
  v0: Float64Array;
  rbar: Float64Array;
  dividend: Float64Array;
  rate: number;
  mixing: Mixing;
}

/** The claim, on the basket b = Σ wᵢ Sᵢ(T). */
export interface Contract {
  payoff: BuiltInPayoff;
  weights: Float64Array;
  /** What the basket is measured against: assets × the strike. */
  threshold: number;
  maturity: number;
}

/** H̃: the discounted payoff, from the discounted basket and the discount factor 1/S⁰(T). */
export function discountedPayoff(contract: Contract, basket: number, discount: number): number {
  const excess = basket - contract.threshold * discount;
  switch (contract.payoff) {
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

export function forEachAsset(value: PerAsset, assets: number): Float64Array {
  return typeof value === 'number' ? new Float64Array(assets).fill(value) : Float64Array.from(value);
}

export function marketOf({ version, model }: Experiment): Market {
  const list = (value: PerAsset): Float64Array => forEachAsset(value, model.assets);
  return {
    assets: model.assets,
    mu: list(model.mu),
    kappa: list(model.kappa),
    theta: list(model.theta),
    sigma: list(model.sigma),
    rho: list(model.rho),
    s0: list(model.s0),
    v0: list(model.v0),
    rbar: list(model.rbar),
    dividend: list(model.dividend),
    rate: model.rate,
    mixing: mixingOf({ version, model }),
  };
}

export const hasRandomRate = ({ rbar }: Market): boolean => rbar.some((each) => each !== 0);
export const hasDividends = ({ dividend }: Market): boolean => dividend.some((each) => each !== 0);

export function contractOf({ model, claim }: Experiment): Contract {
  if (claim.payoff === 'formula') refuse('claim.formula', 'the solvers take only the built-in payoffs');
  return {
    payoff: claim.payoff,
    weights: forEachAsset(claim.weights, model.assets),
    threshold: model.assets * claim.strike,
    maturity: claim.maturity,
  };
}

export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}
