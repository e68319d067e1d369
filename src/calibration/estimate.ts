/**
 * Heston's parameters by weighted least squares on implied volatilities. Several starts run on a sample of the
 * quotes, and the best goes on with all. Parameters that the quotes leave open are then drawn towards usual values.
 */
import { refuse } from '../experiment/errors.ts';
import { evenly } from '../formats/collections.ts';
import { atTheMoney, byExpiry } from './expiries.ts';
import { coordinatesOf, type Heston, HESTON_PARAMETERS, hestonAt, type HestonParameter } from './heston.ts';
import { type Bounds, dampedInverse, type Estimate, leastSquares, type Residual } from './least-squares.ts';
import { modelVolatilities } from './model-smile.ts';
import type { Quote } from './surface.ts';

export interface HestonEstimate {
  pricing: Heston;
  /** Those that the quotes do not identify, and that were restrained. */
  open: HestonParameter[];
}

const BOUNDS: Bounds = {
  lower: coordinatesOf({ v0: 1e-6, kappa: 0.01, theta: 1e-6, sigma: 1e-3, rho: -0.999 }),
  upper: coordinatesOf({ v0: 16, kappa: 100, theta: 16, sigma: 15, rho: 0.999 }),
};

/** σ is in multiples of the volatility at the money. */
const STARTS = [
  { kappa: 2, sigma: 3, rho: -0.6 },
  { kappa: 10, sigma: 8, rho: -0.3 },
  { kappa: 0.5, sigma: 1.5, rho: 0.3 },
];

/** The sample has at most so many expiries, and so many strikes of each. */
const SAMPLE = { expiries: 8, strikes: 13 };
const TOLERANCE = { start: { relative: 1e-3, absolute: 1e-11 }, end: { relative: 1e-10, absolute: 1e-16 } };

/**
 * A parameter is open if it can change by a factor of e, the others following, and move the fitted volatilities by
 * less than this share of the fit's own error, or than a hundredth of a point. The model's errors are not
 * independent, so the number of quotes does not count.
 */
const FELT = { share: 0.25, least: 1e-4 };
/** A factor of e away from its usual value, an open parameter costs as much as this share of the fit's error. */
const RESTRAINT = { usually: 0.15, fewExpiries: 0.6 };
/** v₀, κ and θ make the term structure, which takes so many expiries to tell. */
export const ENOUGH_EXPIRIES = 3;

function startsOf(expiries: Quote[][]): number[][] {
  const [v0, theta] = [expiries[0], expiries.at(-1)!].map((expiry) => atTheMoney(expiry).market ** 2);
  const volatility = Math.sqrt((v0 + theta) / 2);
  return STARTS.map((start) => coordinatesOf({ ...start, v0, theta, sigma: start.sigma * volatility }));
}

/** Their squares add up to the weighted mean squared error. */
function errorsOf(quotes: Quote[]): (point: number[]) => Residual[] {
  const total = quotes.reduce((sum, { weight }) => sum + weight, 0);
  return (point) =>
    modelVolatilities(hestonAt(point), quotes).map(({ volatility, gradient }, at) => {
      const scale = Math.sqrt(quotes[at].weight / total);
      return {
        value: scale * (volatility - quotes[at].market),
        gradient: gradient.map((slope) => scale * slope),
      };
    });
}

function bestOf(estimates: Estimate[]): Estimate {
  const sound = estimates.filter(({ squares }) => Number.isFinite(squares));
  if (!sound.length)
    refuse('quotes', 'lie where the model has no price; check their strikes, maturities and units');
  return sound.reduce((best, next) => (next.squares < best.squares ? next : best));
}

function openParameters({ point, squares, normal }: Estimate, expiries: number): HestonParameter[] {
  const felt = Math.max(FELT.share * Math.sqrt(squares), FELT.least);
  const covariance = dampedInverse(normal, 1e-6 * felt ** 2);
  return HESTON_PARAMETERS.filter((_, i) => {
    const atBound = point[i] <= BOUNDS.lower[i] || point[i] >= BOUNDS.upper[i];
    return (
      atBound || (expiries < ENOUGH_EXPIRIES && i < 3) || covariance[i * point.length + i] * felt ** 2 > 1
    );
  });
}

/** The quotes are in the order of their maturities, and their weights are positive. */
export function estimateHeston(quotes: Quote[]): HestonEstimate {
  const expiries = byExpiry(quotes);
  const sample = evenly(expiries, SAMPLE.expiries).flatMap((expiry) => evenly(expiry, SAMPLE.strikes));
  const starts = startsOf(expiries);
  const [usual] = starts;
  const errors = errorsOf(quotes);

  const rough = bestOf(starts.map((start) => leastSquares(errorsOf(sample), start, BOUNDS, TOLERANCE.start)));
  const polished = leastSquares(errors, rough.point, BOUNDS, TOLERANCE.end);
  const free =
    polished.squares >= 0 ? polished : bestOf([leastSquares(errors, usual, BOUNDS, TOLERANCE.end)]);
  const open = openParameters(free, expiries.length);
  if (!open.length) return { pricing: hestonAt(free.point), open };

  // In proportion to the error, so that quotes which the model can match exactly still are matched.
  const degreesOfFreedom = Math.max(quotes.length - HESTON_PARAMETERS.length, 1);
  const error = Math.max(Math.sqrt((free.squares * quotes.length) / degreesOfFreedom), 1e-6);
  const pull = error * (expiries.length < ENOUGH_EXPIRIES ? RESTRAINT.fewExpiries : RESTRAINT.usually);
  const restrained = (point: number[]): Residual[] => [
    ...errors(point),
    ...open.map((name) => {
      const i = HESTON_PARAMETERS.indexOf(name);
      return { value: pull * (point[i] - usual[i]), gradient: point.map((_, j) => (j === i ? pull : 0)) };
    }),
  ];
  const ends = [free.point, usual].map((start) => leastSquares(restrained, start, BOUNDS, TOLERANCE.end));
  return { pricing: hestonAt(bestOf(ends).point), open };
}
