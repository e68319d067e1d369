/** The built-in example: implied volatilities of options on the DAX, from A. Sepp (2003), as QuantLib's tests give them. */
import type { Surface } from './surface.ts';

const SPOT = 4468.17;
const STRIKES = [3400, 3600, 3800, 4000, 4200, 4400, 4500, 4600, 4800, 5000, 5200, 5400, 5600];

/** The days are rounded to weeks, as in those tests. The zero rates are continuous, and the index pays no dividend. */
const EXPIRIES = [
  {
    days: 14,
    rate: 0.035671,
    points: [66.25, 60.07, 50.84, 45.41, 40.6, 37.26, 35.5, 34.28, 33.02, 33.43, 34.6, 38.57, 39.76],
  },
  {
    days: 42,
    rate: 0.034876,
    points: [48.75, 45.43, 42.21, 38.69, 36.07, 33.96, 32.77, 32.09, 30.62, 29.59, 28.45, 28.6, 28.6],
  },
  {
    days: 77,
    rate: 0.034131,
    points: [42.04, 39.67, 37.18, 34.92, 33.3, 31.08, 30.12, 29.58, 27.99, 27.05, 26.24, 25.78, 26.07],
  },
  {
    days: 168,
    rate: 0.035513,
    points: [36.67, 35.11, 33.27, 31.49, 29.99, 27.81, 27.81, 27.4, 26.31, 25.4, 24.63, 23.99, 23.56],
  },
  {
    days: 259,
    rate: 0.03593,
    points: [34.31, 32.79, 31.55, 29.63, 28.87, 27.88, 27.81, 26.88, 25.73, 25.04, 24.25, 23.57, 22.97],
  },
  {
    days: 343,
    rate: 0.03678,
    points: [32.67, 31.54, 30.27, 29.26, 28.11, 27.22, 26.61, 26.27, 25.33, 24.64, 23.85, 23.27, 22.68],
  },
  {
    days: 525,
    rate: 0.038608,
    points: [31.21, 29.84, 29.19, 28.19, 27.51, 26.61, 26.61, 25.8, 25.04, 24.48, 23.73, 23.12, 22.41],
  },
  {
    days: 700,
    rate: 0.040075,
    points: [31.21, 29.21, 28.89, 28, 27.75, 26.86, 26.81, 26.2, 25.44, 24.62, 24.22, 23.51, 23.2],
  },
];

export const daxSurface: Surface = {
  spot: SPOT,
  date: '2002-07-05',
  quotes: EXPIRIES.flatMap(({ days, rate, points }) => {
    const maturity = days / 365;
    const discount = Math.exp(-rate * maturity);
    const terms = { maturity, forward: SPOT / discount, discount, weight: 1 };
    return STRIKES.map((strike, at) => ({ ...terms, strike, market: points[at] / 100 }));
  }),
  dropped: {},
  warnings: [],
};
