import { moments } from '../risk.ts';
import type { ErrorDistribution } from './types.ts';

const LEVELS = [0.01, 0.05, 0.5, 0.95, 0.99];
const BINS = 60;
/** The histogram leaves out this share of the paths on each side. */
const TAIL = 0.002;

export function meanOf(values: Float64Array | number[]): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum / values.length;
}

export const deviationOf = (values: Float64Array): number => Math.sqrt(moments(values).variance);

/** By linear interpolation between the order statistics. */
export function quantileOf(sorted: Float64Array, level: number): number {
  const position = level * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (position % 1) * (above - below);
}

function histogramOf(sorted: Float64Array): ErrorDistribution['histogram'] {
  const [low, high] = [quantileOf(sorted, TAIL), quantileOf(sorted, 1 - TAIL)];
  // The first and the last bin are centred on these, so that an atom there, as no hedge has, stays whole.
  const width = Math.max((high - low) / (BINS - 1), 1e-9 * Math.abs(low), 1e-15);
  const density = new Array<number>(BINS).fill(0);
  for (const value of sorted) {
    const bin = Math.round((value - low) / width);
    if (bin >= 0 && bin < BINS) density[bin] += 1 / (sorted.length * width);
  }
  return { centres: density.map((_, bin) => low + bin * width), density };
}

export function distributionOf(
  errors: Float64Array,
): Pick<ErrorDistribution, 'mean' | 'deviation' | 'meanSquare' | 'quantiles' | 'histogram'> {
  const sorted = errors.toSorted();
  return {
    mean: meanOf(errors),
    deviation: deviationOf(errors),
    meanSquare: meanOf(errors.map((error) => error * error)),
    quantiles: LEVELS.map((level) => ({ level, value: quantileOf(sorted, level) })),
    histogram: histogramOf(sorted),
  };
}
