import type { Claim } from '../types.ts';

export type Schedule = Pick<Claim, 'maturity' | 'fixings'>;

/** Dates closer than this share of the maturity are one date. */
export const DATE_ROUNDING = 1e-9;

/** kT/F, and exactly the maturity for k = F. */
export function fixingDate({ maturity, fixings }: Schedule, k: number): number {
  return k === fixings ? maturity : (k * maturity) / fixings;
}

/** The k from 0 to F whose date is `time`, up to rounding. */
export function fixingAt(schedule: Schedule, time: number): number | undefined {
  const { maturity, fixings } = schedule;
  const k = Math.min(fixings, Math.max(0, Math.round((time / maturity) * fixings)));
  return Math.abs(time - fixingDate(schedule, k)) <= DATE_ROUNDING * maturity ? k : undefined;
}
