/** The market and the claim in the form the engines' kernels read. */
import type { Payoff } from '../experiment/types.ts';
import type { Contract, Market } from '../market/market.ts';
import { exp } from '../kernel/portable.ts';

/** The fields of an asset's record, in order. Each stage says what `start` and `weight` mean to it. */
export const FACTOR_FIELDS = [
  'start',
  'v0',
  'mu',
  'sigma',
  'rho',
  'rhoBar',
  'rbar',
  'kappa',
  'theta',
  'weight',
] as const;

/** A payoff's code is its place here. */
export const PAYOFFS: readonly Payoff[] = ['call', 'put', 'straddle', 'digital'];

export interface MarketTables {
  assets: number;
  steps: number;
  /** [asset][FACTOR_FIELDS] */
  factors: Float32Array;
  diagonal: boolean;
  /** A: its diagonal, or its rows. */
  mixing: Float32Array;
  payoff: number;
  /** Discounted by the constant rate already, so the kernels discount by r̄·∫v dt alone. */
  threshold: number;
}

export function factorTable(market: Market, start: Float64Array, weight: Float64Array): Float32Array {
  const columns = { ...market, start, weight, rhoBar: market.rho.map((rho) => Math.sqrt(1 - rho * rho)) };
  const fields = FACTOR_FIELDS.length;
  const table = new Float32Array(market.assets * fields);
  return table.map((_, at) => columns[FACTOR_FIELDS[at % fields]][Math.floor(at / fields)]);
}

/** The constant rate's discount factor at maturity. */
export function constantDiscount(market: Market, contract: Contract): number {
  return exp(-market.rate * contract.maturity);
}

/** `start` is what each asset's state starts from, and `scale` the amount of money that counts as 1. */
export function marketTables(
  market: Market,
  contract: Contract,
  steps: number,
  start: Float64Array,
  scale: number,
): MarketTables {
  return {
    assets: market.assets,
    steps,
    factors: factorTable(market, start, contract.weights),
    diagonal: market.mixing.diagonal,
    mixing: Float32Array.from(market.mixing.entries),
    payoff: PAYOFFS.indexOf(contract.payoff),
    threshold: (contract.threshold * constantDiscount(market, contract)) / scale,
  };
}
