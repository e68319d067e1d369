import { ExpiryPricer, VANISHING } from './expiry-pricer.ts';
import type { Heston } from './heston.ts';
import { blackVega, impliedVolatility, type Terms } from './implied-volatility.ts';

export interface ModelVolatility {
  /** NaN where the model's price cannot be found. */
  volatility: number;
  /** By the coordinates of `coordinatesOf`. */
  gradient: number[];
}

/** Some 33 deviations from the money, prices are raised to this share of the strike, so that each has a volatility. */
const LEAST_PRICE = Math.exp(VANISHING);

/** The implied volatilities of Heston's prices. Options of one maturity should follow each other. */
export function modelVolatilities(model: Heston, options: readonly Terms[]): ModelVolatility[] {
  let pricer: ExpiryPricer;
  return options.map((terms, at) => {
    const { maturity, strike, forward } = terms;
    if (maturity !== options[at - 1]?.maturity) pricer = new ExpiryPricer(model, maturity);
    const { value, gradient, error } = pricer.price(Math.log(forward / strike));
    const price = error <= 1e-3 * value ? strike * Math.max(value, LEAST_PRICE) : NaN;
    const volatility = impliedVolatility(terms, price) ?? NaN;
    const scale = value > LEAST_PRICE ? strike / blackVega(terms, volatility) : 0;
    return { volatility, gradient: gradient.map((slope) => slope * scale) };
  });
}
