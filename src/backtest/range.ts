/** The variances that a back-test trains over. They follow from the experiment alone: a history's would hold its future. */
import type { Experiment } from '../experiment/types.ts';
import { exp, log } from '../kernel/portable.ts';
import { type Market, marketOf } from '../market/market.ts';
import type { Starts } from '../market/starts.ts';
import { meanOf } from '../study/analysis/statistics.ts';
import type { Flag } from './types.ts';

/** What a real market has, whatever the model says: an index has been as calm as 5%, and as wild as 90%. */
const VOLATILITY = { low: 0.04, high: 1.2 };
/** The range also reaches this factor below and above the model's own variance. */
const REACH = 9;
const LATE_SHARE = 0.5;
/** About one training path in 500 is further from its start than this many deviations at the highest variance. */
const FAR = 2;

export function rangeOf(experiment: Experiment): Starts {
  const { v0, theta } = marketOf(experiment);
  const own = v0.map((start, j) => Math.max(start, theta[j]));
  return {
    low: own.map((level) => Math.min(VOLATILITY.low * VOLATILITY.low, level / REACH || Infinity)),
    high: own.map((level) => Math.max(VOLATILITY.high * VOLATILITY.high, level * REACH)),
    late: LATE_SHARE,
  };
}

/** The variances that lie this share of the way through the range, in their logarithm. */
export function varianceAt({ low, high }: Starts, share: number): Float64Array {
  return low.map((least, j) => least * exp(share * log(high[j] / least)));
}

/** The factors' mean volatility, each as a share of its highest. */
export function levelOf({ high }: Starts, variance: ArrayLike<number>): number {
  return meanOf(high.map((most, j) => Math.sqrt(variance[j] / most)));
}

/** The network measures everything against the market's v0, so that is put in the middle of the range. */
export function dailyMarketOf(experiment: Experiment): Market {
  return { ...marketOf(experiment), v0: varianceAt(rangeOf(experiment), 0.5), closesOnly: true };
}

/** Tells why an asset's state, some years into a window, is one that training did not see; or nothing. */
export function watchOf(
  experiment: Experiment,
): (asset: number, years: number, spot: number, variance: number) => Flag['cause'] | undefined {
  const { low, high } = rangeOf(experiment);
  const { mixing, s0, dividend } = marketOf(experiment);
  const wildest = high.slice();
  mixing.squared().apply(high, wildest);
  return (asset, years, spot, variance) => {
    if (variance < low[asset]) return 'low variance';
    if (variance > high[asset]) return 'high variance';
    const move = Math.log(spot / s0[asset]) + dividend[asset] * years;
    return Math.abs(move) > FAR * Math.sqrt(wildest[asset] * years) ? 'far price' : undefined;
  };
}

const FACTOR_ITERATIONS = 64;

/**
 * From the assets' variances a = A²v to the factors' v, with A² the squared entries. Solving outright can give a
 * negative v, so where A mixes, this is Richardson and Lucy's iteration v ← v · A²ᵀ(a / A²v) / A²ᵀ1, kept within the
 * range's lower end.
 */
export function factorsOf(experiment: Experiment): (ofAssets: Float64Array) => Float64Array {
  const squared = marketOf(experiment).mixing.squared();
  if (squared.diagonal) return (ofAssets) => ofAssets.map((variance, j) => variance / squared.entries[j]);
  const { low } = rangeOf(experiment);
  const [ratios, factors, sums] = [low.map(() => 1), low.slice(), low.slice()];
  squared.applyTransposed(ratios, sums);
  return (ofAssets) => {
    const variance = ofAssets.map((own, j) => Math.max(own, low[j]));
    for (let iteration = 0; iteration < FACTOR_ITERATIONS; iteration++) {
      squared.apply(variance, ratios);
      for (let i = 0; i < ratios.length; i++) ratios[i] = ofAssets[i] / ratios[i];
      squared.applyTransposed(ratios, factors);
      for (let j = 0; j < ratios.length; j++)
        variance[j] = Math.max((variance[j] * factors[j]) / sums[j], low[j]);
    }
    return variance;
  };
}
