/** A part of the formula as it looks from one time step: its expected value, and what moves it, to first order. */
import type { Vector } from '../../../kernel/builder.ts';
import { add, type Mask, mul, or, type Real } from '../../../kernel/expression.ts';
import type { Term } from '../terms.ts';
import type { Horizon } from './horizons.ts';

/** Money in the assets, whose returns count up to a horizon. */
export interface Exposure {
  horizon: Horizon;
  amounts: Vector;
  /** The sum of the amounts, and of their sizes. */
  net: Real;
  gross: Real;
}

export interface Forecast {
  /** In money of the day on which it is paid. */
  value: Real;
  /** Whether the future can still change it. */
  open: Mask;
  /** The value's derivatives by the exposures' returns, and by the values of the kinks within it. */
  exposures: Map<Exposure, Real>;
  kinks: Map<Term, Real>;
}

export const known = (value: Real): Forecast => ({
  value,
  open: false,
  exposures: new Map(),
  kinks: new Map(),
});

export type Partial = readonly [derivative: Real, by: Forecast];

function combine<Key>(parts: Partial[], mapOf: (forecast: Forecast) => Map<Key, Real>): Map<Key, Real> {
  const sums = new Map<Key, Real>();
  for (const [derivative, forecast] of parts) {
    for (const [key, slope] of mapOf(forecast))
      sums.set(key, add(sums.get(key) ?? 0, mul(derivative, slope)));
  }
  return sums;
}

/** The chain rule. */
export function chain(value: Real, ...parts: Partial[]): Forecast {
  return {
    value,
    open: or(...parts.map(([, { open }]) => open)),
    exposures: combine(parts, ({ exposures }) => exposures),
    kinks: combine(parts, ({ kinks }) => kinks),
  };
}

/** Σ factor · forecast */
export const weighted = (...parts: Partial[]): Forecast =>
  chain(add(...parts.map(([factor, { value }]) => mul(factor, value))), ...parts);

export const difference = (x: Forecast, y: Forecast): Forecast => weighted([1, x], [-1, y]);
