import fc from 'fast-check';
import { problemOf } from '../../src/reference/problem.ts';
import claims from '../fixtures/reference-claims.json' with { type: 'json' };
import { cases, criteria } from '../support/cases.ts';

const paperModel = { assets: 1, rate: 0, rbar: 0, dividend: 0, ...cases[0].model };
const paperClaim = { payoff: 'call', weights: 1, fixings: 50, ...cases[0].claim };

/** The paper's problem, with some fields changed. */
export function problem({ version = 2, model = {}, claim = {} } = {}, criterion = 'mean-variance') {
  const terms = { ...paperClaim, ...(claim.formula && { payoff: 'formula' }), ...claim };
  return problemOf({ version, model: { ...paperModel, ...model }, claim: terms, criterion });
}

/** Every case under every criterion that it has a value for. */
const underEachCriterion = (entries) =>
  entries.flatMap((entry) =>
    criteria
      .filter((criterion) => entry[criterion])
      .map((criterion) => ({
        name: `${entry.name}, ${criterion}`,
        problem: problem(entry, criterion),
        ...entry[criterion],
      })),
  );

export const pricedCases = underEachCriterion(cases);
export const claimCases = underEachCriterion(claims.cases);

/** Numbers on a grid of a hundredth of the range, ends included, as a slider gives them. */
export const between = (low, high) =>
  fc.integer({ min: 0, max: 100 }).map((k) => low + ((high - low) * k) / 100);

export function rungeKutta(slopes, start, time, steps) {
  const h = time / steps;
  const moved = (y, by, k) => y.map((entry, i) => entry + by * k[i]);
  let y = start;
  for (let step = 0; step < steps; step++) {
    const k1 = slopes(y);
    const k2 = slopes(moved(y, h / 2, k1));
    const k3 = slopes(moved(y, h / 2, k2));
    const k4 = slopes(moved(y, h, k3));
    y = y.map((entry, i) => entry + (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
  }
  return y;
}

/** The standard normal distribution function, by its power series. */
export function normalCdf(x) {
  let [term, sum] = [x, x];
  for (let k = 3; Math.abs(term) > 1e-18; k += 2) sum += term *= (x * x) / k;
  return 0.5 + (sum * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}

/** The option to exchange `strike` for `forward`, whose log ratio has this total variance. */
export function blackScholes(forward, strike, variance) {
  const low = Math.log(forward / strike) / Math.sqrt(variance) - Math.sqrt(variance) / 2;
  const [delta, exercise] = [normalCdf(low + Math.sqrt(variance)), normalCdf(low)];
  return { price: forward * delta - strike * exercise, delta, exercise };
}

export const payoffs = ['call', 'put', 'straddle', 'digital'];

export function meanWithError(values) {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, error: Math.sqrt(squares) / values.length };
}

/** Every number within `value`, however deep. */
export function numbersIn(value) {
  if (typeof value === 'number') return [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(numbersIn) : [];
}
