import { expect } from 'vitest';

export function summary(values) {
  const mean = values.reduce((sum, x) => sum + x, 0) / values.length;
  const variance = values.reduce((sum, x) => sum + (x - mean) ** 2, 0) / (values.length - 1);
  return { mean, variance, error: Math.sqrt(variance / values.length) };
}

/** The sample's mean is within four standard errors, and the standard error is small enough to tell. */
export function expectMean(values, expected, largestError) {
  const { mean, error } = summary(values);
  expect(error).toBeLessThan(largestError);
  expect(Math.abs(mean - expected)).toBeLessThanOrEqual(4 * error);
}

/** The largest difference between two lists of the same shape, nested or not. NaN if either holds one. */
export function largestGap(actual, expected) {
  const [ours, theirs] = [actual, expected].map((values) => Array.from(values).flat(Infinity));
  expect(ours).toHaveLength(theirs.length);
  return theirs.reduce((gap, value, at) => Math.max(gap, Math.abs(ours[at] - value)), 0);
}
