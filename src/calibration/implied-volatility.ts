/** Black's formula on a forward, and its inverse. Prices are undiscounted, and of the option out of the money. */
import { normalCdf, normalDensity } from '../reference/normal.ts';

export interface Terms {
  /** In years. */
  maturity: number;
  strike: number;
  forward: number;
}

const MOST_STEPS = 100;

/** The price over √(FK), for `distance` = |log(F/K)| and `deviation` = σ√T. */
function scaledPrice(distance: number, deviation: number): number {
  const high = deviation / 2 - distance / deviation;
  return Math.exp(-distance / 2) * normalCdf(high) - Math.exp(distance / 2) * normalCdf(high - deviation);
}

function scaledVega(distance: number, deviation: number): number {
  return Math.exp(-distance / 2) * normalDensity(deviation / 2 - distance / deviation);
}

const distanceOf = ({ forward, strike }: Terms): number => Math.abs(Math.log(forward / strike));

/** Of the put below the forward and of the call above it, which is the time value of either. */
export function blackPrice(terms: Terms, volatility: number): number {
  const { forward, strike, maturity } = terms;
  return Math.sqrt(forward * strike) * scaledPrice(distanceOf(terms), volatility * Math.sqrt(maturity));
}

/** The derivative of `blackPrice` by the volatility. */
export function blackVega(terms: Terms, volatility: number): number {
  const { forward, strike, maturity } = terms;
  return (
    Math.sqrt(forward * strike * maturity) * scaledVega(distanceOf(terms), volatility * Math.sqrt(maturity))
  );
}

/**
 * The volatility at which `blackPrice` is `price`; undefined unless 0 < price < min(forward, strike).
 * The price's logarithm is concave in the deviation, so Newton's method climbs to the root from any lower bound.
 */
export function impliedVolatility(terms: Terms, price: number): number | undefined {
  const { forward, strike, maturity } = terms;
  if (!(price > 0 && price < Math.min(forward, strike))) return undefined;
  const distance = distanceOf(terms);
  const target = price / Math.sqrt(forward * strike);
  let deviation = Math.max(target * Math.sqrt(2 * Math.PI), distance / Math.sqrt(-2 * Math.log(target)));
  for (let step = 0; step < MOST_STEPS; step++) {
    const value = scaledPrice(distance, deviation);
    const change = (Math.log(target / value) * value) / scaledVega(distance, deviation);
    if (!Number.isFinite(change)) return undefined;
    deviation += change;
    if (change < 1e-9 * deviation) break;
  }
  return deviation / Math.sqrt(maturity);
}
