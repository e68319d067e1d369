/** What the market's step needs of a scheme, and what a scheme needs of the market. */
import type { Builder, Cell } from '../kernel/builder.ts';
import { type Index, plus, type Real } from '../kernel/expression.ts';
import { column, indexAt, type Table, tabulate } from '../kernel/records.ts';
import type { Market } from './market.ts';

/** One factor's integrals over some time, for the simulated measure's W and B. */
export interface Integrals<T = Real> {
  /** U = ∫ v dt */
  clock: T;
  /** ∫ √v dW */
  spotShock: T;
  /** ∫ √v dB */
  ownShock: T;
  /** Z = ∫ √v d(ρW + √(1 − ρ²) B) */
  varianceShock: T;
}

export const INTEGRALS = ['clock', 'spotShock', 'ownShock', 'varianceShock'] as const;

export interface Scheme {
  /** 1 under the real-world measure, and 0 under a pricing measure. */
  realWorld: Real;
  /** Moves one factor's variance over a leg. */
  moveFactor(kernel: Builder, leg: Index, factor: Index, variance: Cell): Integrals;
  /** What an asset grows by with its dividends, from ∫ dS/S and that integral's quadratic variation. */
  growth(move: Real, variation: Real): Real;
}

type Parameter = 's0' | 'v0' | 'mu' | 'kappa' | 'theta' | 'sigma' | 'rho' | 'rhoBar' | 'rbar';

export type Parameters = Table<Parameter>;

/** A record for each asset and its factor. */
export function parametersOf({ assets, s0, v0, mu, kappa, theta, sigma, rho, rbar }: Market): Parameters {
  return tabulate(assets, (j) => ({
    s0: s0[j],
    v0: v0[j],
    mu: mu[j],
    kappa: kappa[j],
    theta: theta[j],
    sigma: sigma[j],
    rho: rho[j],
    rhoBar: Math.sqrt(1 - rho[j] * rho[j]),
    rbar: rbar[j],
  }));
}

export type Parts = (kernel: Builder, whole: Index, body: (part: Index) => void) => void;

/** Loops over the legs of a step, or the substeps of a leg, given the first of each. Mostly there is just one. */
export function partsFrom(first: readonly number[]): Parts {
  if (first.every((part, whole) => part === whole)) return (_, whole, body) => body(whole);
  const table = column(first);
  return (kernel, whole, body) =>
    kernel.loop(indexAt(table, whole, 'value'), indexAt(table, plus(whole, 1), 'value'), body);
}
