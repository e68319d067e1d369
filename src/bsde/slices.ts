/** How many steps a trainer is given at a time. The slicing changes no number. */
import type { Trainer } from './stage.ts';

/** Short enough for a pause or a stop to feel immediate. */
export const SLICE_MILLISECONDS = 50;

/** A slice lasts this many of its trainer's waits, but no longer than a user will bear. */
const WAITS = 4;
const LONGEST_MILLISECONDS = 500;
const GROWTH = 4;

export function sliceMilliseconds({ waitMilliseconds = 0 }: Trainer): number {
  return Math.min(Math.max(SLICE_MILLISECONDS, WAITS * waitMilliseconds), LONGEST_MILLISECONDS);
}

export function nextSliceLength(trainer: Trainer, length: number, stepMilliseconds: number): number {
  const affordable = Math.floor(sliceMilliseconds(trainer) / stepMilliseconds);
  return Math.max(1, Math.min(GROWTH * length, affordable, trainer.longestSlice ?? Infinity));
}
