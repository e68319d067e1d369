/** Figures of a sample of errors, with their sampling errors. */
import { meanOf } from '../study/analysis/statistics.ts';
import type { Estimate, Summary } from './types.ts';

const LEAST_SAMPLE = 3;

/**
 * Of a mean. Bad windows come in runs, so this is Newey and West's, with Bartlett's weights over ∛n lags; but never
 * less than that of independent ones.
 */
export function standardErrorOf(values: Float64Array, isSeries = true): number | null {
  const count = values.length;
  if (count < LEAST_SAMPLE) return null;
  const mean = meanOf(values);
  const covariance = (lag: number): number => {
    let sum = 0;
    for (let at = lag; at < count; at++) sum += (values[at] - mean) * (values[at - lag] - mean);
    return sum / (count - 1);
  };
  const lags = isSeries ? Math.floor(Math.cbrt(count)) : 0;
  let serial = 0;
  for (let lag = 1; lag <= lags; lag++) serial += 2 * (1 - lag / (lags + 1)) * covariance(lag);
  return Math.sqrt((covariance(0) + Math.max(serial, 0)) / count);
}

/** The root of the mean of some squares, and what each adds to it to first order. */
function rootOf(squares: Float64Array): { value: number; influences: Float64Array } {
  const value = Math.sqrt(meanOf(squares));
  return { value, influences: squares.map((square) => square / (2 * value) || 0) };
}

const squaresOf = (values: Float64Array): Float64Array => values.map((value) => value * value);

/** `isSeries` says that they follow each other in time. */
export function summaryOf(errors: Float64Array, costs: Float64Array, isSeries = true): Summary {
  const [mean, count] = [meanOf(errors), errors.length];
  const estimate = ({ value, influences }: ReturnType<typeof rootOf>): Estimate => ({
    value,
    standardError: standardErrorOf(influences, isSeries),
  });
  return {
    mean: estimate({ value: mean, influences: errors }),
    deviation:
      count > 1 ? estimate(rootOf(errors.map((error) => ((error - mean) ** 2 * count) / (count - 1)))) : null,
    rootMeanSquare: estimate(rootOf(squaresOf(errors))),
    worst: errors.reduce((most, error) => Math.max(most, error)),
    costs: meanOf(costs),
  };
}

/** By how much the root mean square of `errors` is below that of `others`, on the same windows. */
export function advantageOf(errors: Float64Array, others: Float64Array): Estimate {
  const [own, other] = [errors, others].map((list) => rootOf(squaresOf(list)));
  return {
    value: other.value - own.value,
    standardError: standardErrorOf(other.influences.map((each, window) => each - own.influences[window])),
  };
}
