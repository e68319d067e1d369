import type { Experiment, PerAsset } from '../experiment/types.ts';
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
  /** It has prices on the time steps alone, as a history has. A claim's date between two of them takes the next. */
  closesOnly?: boolean;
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

export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export const costRatesOf = ({ trading, model }: Experiment): Float64Array =>
  forEachAsset(trading.cost, model.assets);
