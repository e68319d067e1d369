import { impliedVolatility } from '../../src/calibration/implied-volatility.ts';
import { exactPrice } from '../../src/reference/exact.ts';
import { problem } from '../reference/support.ts';

const [rate, dividend] = [0.05, 0.02];

/** Quotes from the exact reference, at strikes so many deviations from the forward. */
export function surfaceOf(model, maturities, deviations = [-2, -1.2, -0.5, 0, 0.4, 0.8, 1.3]) {
  const quotes = maturities.flatMap((maturity) => {
    const [forward, discount] = [100 * Math.exp((rate - dividend) * maturity), Math.exp(-rate * maturity)];
    const variance =
      model.theta * maturity - ((model.v0 - model.theta) * Math.expm1(-model.kappa * maturity)) / model.kappa;
    return deviations.map((away) => {
      const strike = forward * Math.exp(away * Math.sqrt(variance));
      const claim = { payoff: away < 0 ? 'put' : 'call', strike, maturity };
      const { price } = exactPrice(
        problem({ model: { ...model, mu: 0, rate, dividend }, claim }, 'local-risk'),
      ).result;
      const terms = { maturity, strike, forward };
      return { ...terms, discount, market: impliedVolatility(terms, price / discount), weight: 1 };
    });
  });
  return { spot: 100, quotes, dropped: {}, warnings: [] };
}
