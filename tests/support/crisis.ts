import type { History } from '../../src/backtest/history.ts';
import { isoDate } from '../../src/formats/dates.ts';
import { Noise, Purpose, streamKey } from '../../src/market/random.ts';

/** A history of these closes and variances, [asset][day], on consecutive days from 2001-01-01. */
export function historyOf(
  prices: ArrayLike<number>[],
  variance: ArrayLike<number>[],
  more: Partial<History> = {},
): History {
  return {
    dates: Array.from(prices[0], (_, day) => isoDate(Date.UTC(2001, 0, 1) / 864e5 + day)),
    names: prices.map((_, asset) => `Asset ${asset + 1}`),
    prices: prices.map((closes) => Float64Array.from(closes)),
    holdsDividends: prices.map(() => false),
    variance: variance.map((levels) => Float64Array.from(levels)),
    firstKnown: 0,
    varianceSource: 'index',
    varianceNote: 'Made up.',
    isSimulated: true,
    warnings: [],
    ...more,
  };
}

/**
 * No Heston market: the volatility wanders down to 6%, and about once a year the prices fall by 5% to 20% in a day
 * while it leaps to between 40% and 100%.
 */
export function crisisHistory(days: number, seed = 1, assets = 1): History {
  const noise = new Noise(streamKey(seed, Purpose.scenarios, 2));
  const [prices, variance] = [0, 1].map(() => Array.from({ length: assets }, () => new Float64Array(days)));
  for (let asset = 0; asset < assets; asset++) {
    for (let day = 0, price = 1000, volatility = 0.12; day < days; day++) {
      [prices[asset][day], variance[asset][day]] = [price, volatility ** 2];
      const { first: common, uniform } = noise.draw(day, 0, 0);
      const { first: own, second, uniform: size } = noise.draw(day, 1, asset);
      const shock = (common + own) / Math.SQRT2;
      price *= Math.exp(0.0005 + (volatility * shock) / Math.sqrt(252));
      volatility *= (0.11 / volatility) ** 0.025 * Math.exp(0.06 * (second - shock));
      if (uniform < 1 / 252) [price, volatility] = [price * (0.95 - 0.15 * size), 0.4 + 0.6 * size];
      volatility = Math.min(Math.max(volatility, 0.06), 1);
    }
  }
  return historyOf(prices, variance);
}

/** The markets fitted to the S&P 500 in 2024 and to the DAX in 2002, under the pricing measure. */
export const fittedMarkets = {
  'S&P 500': { v0: 0.0124, kappa: 1.64, theta: 0.0536, sigma: 0.651, rho: -0.695 },
  DAX: { v0: 0.1957, kappa: 15.66, theta: 0.0746, sigma: 3.362, rho: -0.5115 },
};
