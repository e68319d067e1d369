/**
 * The variance that a hedger could have known at each close. No figure depends on a later day, nor on one more than
 * MEMORY days back: files that begin in different years agree on the days that they share.
 */
import { formatVolatility } from '../market/implied.ts';
import { type History, TRADING_DAYS } from './history.ts';

export type Variance = Pick<History, 'variance' | 'firstKnown' | 'varianceSource' | 'varianceNote'>;

/** In trading days. The weights that it cuts off would sum to 2%. */
export const MEMORY = 63;
/** That of RiskMetrics, for daily returns. */
const DECAY = 0.94;

/** No index has closed below 3%, nor above 300%. */
const LEAST_PERCENT = 3;

/** A day's log return, from the close before. NaN on the first day. */
export function logReturns(prices: ArrayLike<number>): Float64Array {
  return new Float64Array(prices.length).map((_, day) => Math.log(prices[day] / prices[day - 1]));
}

/** What each day's return says of the yearly variance. Its mean is too small to matter. */
const yearlySquares = (prices: Float64Array): Float64Array =>
  logReturns(prices).map((move) => TRADING_DAYS * move * move);

/** Each day's mean of the last MEMORY values, weighted by decayᵃᵍᵉ. NaN where one of them is. */
function trailingMean(values: Float64Array, decay: number): Float64Array {
  return values.map((_, day) => {
    let [sum, total] = [0, 0];
    if (day < MEMORY - 1) return NaN;
    for (let age = 0, weight = 1; age < MEMORY; age++, weight *= decay) {
      sum += weight * values[day - age];
      total += weight;
    }
    return sum / total;
  });
}

function known(variance: Float64Array[]): Pick<Variance, 'variance' | 'firstKnown'> {
  const firstKnown = variance[0].findIndex((_, day) => variance.every((values) => values[day] >= 0));
  const first = firstKnown < 0 ? variance[0].length : firstKnown;
  return { variance: variance.map((values) => values.fill(NaN, 0, first)), firstKnown: first };
}

export function varianceFromReturns(prices: Float64Array[]): Variance {
  return {
    ...known(prices.map((closes) => trailingMean(yearlySquares(closes), DECAY))),
    varianceSource: 'returns',
    varianceNote:
      `The variance is a weighted mean of the last ${MEMORY} squared daily returns. It is noisy and it lags: ` +
      'too low as a crash begins, and too high for weeks after. It lacks the premium in option prices.',
  };
}

export interface VolatilityIndex {
  name: string;
  /** On the days of the prices, in percent or as a decimal. NaN before it begins. */
  levels: Float64Array;
}

/** The first level alone tells the unit, so that no later one changes an earlier variance. */
function squaresOf({ levels }: VolatilityIndex): Float64Array {
  const unit = levels.find((level) => level > 0)! < LEAST_PERCENT ? 1 : 100;
  return levels.map((level) => (level / unit) * (level / unit));
}

/** One index for each asset, or one for all, which each asset's recent returns then scale. */
export function varianceFromIndex(prices: Float64Array[], indices: VolatilityIndex[]): Variance {
  const names = indices.map(({ name }) => name).join(', ');
  const squares = indices.map(squaresOf);
  if (indices.length === prices.length) {
    return {
      ...known(squares),
      varianceSource: 'index',
      varianceNote:
        `The variance is the square of ${names}. An index looks a month ahead and holds a risk premium, so it ` +
        'mostly overstates the variance that follows, and the claim sells dear.',
    };
  }
  const usual = trailingMean(squares[0], 1);
  const scaled = prices.map((closes) =>
    trailingMean(yearlySquares(closes), 1).map((own, day) => (own * squares[0][day]) / usual[day]),
  );
  return {
    ...known(scaled),
    varianceSource: 'index',
    varianceNote:
      `The variance moves with the square of ${names}, scaled to each asset’s own returns of the last ${MEMORY} ` +
      'days. That takes out the index’s risk premium, and makes the level lag the market.',
  };
}

/** An index beyond this factor from the volatility of the returns is hardly theirs. */
const MISMATCH = 1.5;
const LEAST_DAYS_COMPARED = 60;

/** A sentence for each asset whose returns, over the whole history, are far from the variance that it is given. */
export function mismatchWarnings({ names, prices, variance, firstKnown }: History): string[] {
  const volatility = (values: Float64Array): number =>
    Math.sqrt(values.reduce((sum, value) => sum + value, 0) / values.length);
  return names.flatMap((name, asset) => {
    const squares = yearlySquares(prices[asset]).subarray(firstKnown + 1);
    const [real, given] = [squares, variance[asset].subarray(firstKnown, -1)].map(volatility);
    // Half as much again is still a risk premium.
    const fits = real < MISMATCH * given && given < MISMATCH * MISMATCH * real;
    if (fits || squares.length < LEAST_DAYS_COMPARED) return [];
    return `${name} moved with a volatility of ${formatVolatility(real)}, but its index averages ${formatVolatility(given)}. Is it the index of this asset?`;
  });
}
