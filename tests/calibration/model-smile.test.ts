import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ExpiryPricer } from '../../src/calibration/expiry-pricer.ts';
import { coordinatesOf, cumulantTerms, hestonAt } from '../../src/calibration/heston.ts';
import { modelVolatilities } from '../../src/calibration/model-smile.ts';
import { Complex } from '../../src/reference/complex.ts';
import { between } from '../reference/support.ts';
import { surfaceOf } from './heston-quotes.ts';

const logBetween = (low, high) => between(Math.log(low), Math.log(high)).map(Math.exp);
const modelsWith = (rho) =>
  fc.record({
    v0: logBetween(0.005, 1),
    kappa: logBetween(0.05, 50),
    theta: logBetween(0.005, 1),
    sigma: logBetween(0.01, 8),
    rho: between(-rho, rho),
  });
const maturities = logBetween(1 / 365, 10);

it('has the exact reference’s volatilities, from a day to ten years', () => {
  fc.assert(
    fc.property(modelsWith(0.9), maturities, (model, maturity) => {
      const { quotes } = surfaceOf(model, [maturity], [-1.5, -0.5, 0, 0.5, 1.5]);
      modelVolatilities(model, quotes).forEach(({ volatility }, at) =>
        expect(volatility / quotes[at].market).toBeCloseTo(1, 5),
      );
    }),
    { seed: 13, numRuns: 60 },
  );
});

it('has gradients that agree with differences of its values', () => {
  fc.assert(
    fc.property(modelsWith(0.9), maturities, between(-4, 4), (model, maturity, away) => {
      const terms = [{ maturity, forward: 1, strike: Math.exp(0.2 * away * Math.sqrt(maturity)) }];
      const [{ volatility, gradient }] = modelVolatilities(model, terms);
      const point = coordinatesOf(model);
      gradient.forEach((slope, i) => {
        const [[down], [up]] = [-1e-3, 1e-3].map((by) =>
          modelVolatilities(hestonAt(point.with(i, point[i] + by)), terms),
        );
        expect(Math.abs(slope - (up.volatility - down.volatility) / 2e-3)).toBeLessThan(1e-4 * volatility);
      });
    }),
    { seed: 13, numRuns: 40 },
  );
});

it('is flat out to 30 deviations where the variance stands still', () => {
  const model = { v0: 0.04, kappa: 1, theta: 0.04, sigma: 1e-6, rho: 0 };
  const terms = [-30, -12, -6, 6, 12, 30].map((away) => ({
    maturity: 0.01,
    forward: 1,
    strike: Math.exp(0.02 * away),
  }));
  for (const { volatility } of modelVolatilities(model, terms)) expect(volatility).toBeCloseTo(0.2, 6);
});

it.each([
  [0.4, -60],
  [-0.2, 200],
])('prices a far wing, x = %f, as a plain sum on the line Re z = %i does', (x, line) => {
  const [model, maturity] = [{ v0: 0.02, kappa: 2, theta: 0.04, sigma: 1.5, rho: -0.7 }, 7 / 365];
  let sum = 0;
  for (let u = 0.25; u < 6000; u += 0.5) {
    const z = new Complex(line, u);
    const exponent = cumulantTerms(model, maturity, z).reduce((all, term) => all.plus(term), z.scaled(x));
    const turn = new Complex(Math.cos(exponent.im), Math.sin(exponent.im));
    sum += (0.5 / Math.PI) * Math.exp(exponent.re) * turn.over(z.times(z.scaled(1, -1))).re;
  }
  expect(sum).toBeLessThan(1e-12);
  expect(new ExpiryPricer(model, maturity).price(x).value / sum).toBeCloseTo(1, 5);
});

it('gives every strike a volatility, also where ρ is nearly ±1', () => {
  fc.assert(
    fc.property(modelsWith(0.999), maturities, (model, maturity) => {
      const terms = [0.05, 0.5, 0.9, 1, 1.1, 2, 20].map((strike) => ({ maturity, forward: 1, strike }));
      for (const { volatility, gradient } of modelVolatilities(model, terms))
        expect(volatility > 0 && gradient.every(Number.isFinite)).toBe(true);
    }),
    { seed: 13, numRuns: 100 },
  );
});
