import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blackPrice, blackVega, impliedVolatility } from '../../src/calibration/implied-volatility.ts';

test('gives the textbook put: spot 42, strike 40, rate 10%, volatility 20%, half a year', () => {
  const terms = { forward: 42 * Math.exp(0.05), strike: 40, maturity: 0.5 };
  expect(Math.exp(-0.05) * blackPrice(terms, 0.2)).toBeCloseTo(0.8086, 4);
  const slope = (blackPrice(terms, 0.20001) - blackPrice(terms, 0.19999)) / 0.00002;
  expect(blackVega(terms, 0.2)).toBeCloseTo(slope, 6);
});

test('inverts the price from an hour to thirty years, and out to twelve deviations', () => {
  const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(between(-9, 3.4), between(0.01, 1.5), between(-12, 12), (logTime, volatility, deviations) => {
      const maturity = Math.exp(logTime);
      const strike = 100 * Math.exp(deviations * volatility * Math.sqrt(maturity));
      const terms = { forward: 100, strike, maturity };
      expect(impliedVolatility(terms, blackPrice(terms, volatility))! / volatility).toBeCloseTo(1, 7);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test.each([0, -1, 90, 200, NaN])('finds no volatility for a price of %d', (price) => {
  expect(impliedVolatility({ forward: 100, strike: 90, maturity: 1 }, price)).toBeUndefined();
});
