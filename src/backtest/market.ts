/** A history's volatilities and correlation, as the market of an experiment. */
import { quote, refuse } from '../experiment/errors.ts';
import { limits } from '../experiment/limits.ts';
import { isPositiveDefinite } from '../experiment/matrix.ts';
import { getParameter, parameters, withParameter } from '../experiment/parameters.ts';
import type { ExperimentInput } from '../experiment/types.ts';
import { EXPERIMENT_VERSION } from '../experiment/version.ts';
import type { Returns } from '../market/implied.ts';
import { dot } from '../market/market.ts';
import { type History, TRADING_DAYS } from './history.ts';
import type { Period } from './types.ts';
import { logReturns } from './variance.ts';

const LEAST_RETURNS = 20;
/** Far finer than any history can tell, and short enough for a link. */
const DIGITS = 6;

/** The sample volatilities, a year, and correlation of the daily log returns between two dates. */
export function returnsOf({ dates, names, prices }: History, { from, to }: Period = {}): Returns {
  const first = dates.filter((date) => from && date < from).length;
  const end = dates.findLastIndex((date) => !to || date <= to) + 1;
  const count = end - first - 1;
  const least = Math.max(LEAST_RETURNS, names.length + 1);
  if (count < least)
    refuse('prices', `a market needs ${least} daily returns, and these dates have ${Math.max(count, 0)}`);
  const centred = prices.map((closes) => {
    const returns = logReturns(closes.subarray(first, end)).subarray(1);
    const mean = returns.reduce((sum, move) => sum + move) / count;
    return returns.map((move) => move - mean);
  });
  const norms = centred.map((moves) => Math.sqrt(dot(moves, moves)));
  if (norms.includes(0))
    refuse('prices', `${quote(names[norms.indexOf(0)])} never moves, so it has no volatility`);
  return {
    volatility: norms.map((norm) => norm * Math.sqrt(TRADING_DAYS / (count - 1))),
    correlation: centred.map((a, i) =>
      centred.map((b, j) => (i === j ? 1 : dot(a, b) / (norms[i] * norms[j]))),
    ),
  };
}

/** `input` for this many assets. A list or a matrix of another size gives way to the default. */
export function withAssets(input: ExperimentInput, assets: number): ExperimentInput {
  return parameters.reduce(
    (next, { path }) => {
      const value = getParameter(next, path);
      return Array.isArray(value) && value.length !== assets ? withParameter(next, path, undefined) : next;
    },
    withParameter(input, 'model.assets', assets),
  );
}

/**
 * `input` with the history's assets. Each variance starts at its long-run level, the history's own: there
 * `model.correlation` is met exactly. The other parameters stay.
 */
export function withMarketOf(input: ExperimentInput, history: History, period?: Period): ExperimentInput {
  const assets = history.names.length;
  if (assets > limits.mixedAssets)
    refuse('prices', `a correlation is limited to ${limits.mixedAssets} assets`);
  const returns = returnsOf(history, period);
  const variances = returns.volatility.map((volatility) => Number((volatility ** 2).toPrecision(DIGITS)));
  const correlation = returns.correlation.map((row) => row.map((entry) => Number(entry.toFixed(DIGITS))));
  if (!isPositiveDefinite(Float64Array.from(correlation.flat()), assets)) {
    refuse('prices', 'one asset repeats another, or a mix of the others; leave it out');
  }
  const level = assets === 1 ? variances[0] : variances;
  const changes = {
    'model.v0': level,
    'model.theta': level,
    'model.A': undefined,
    'model.correlation': assets === 1 ? undefined : correlation,
    'model.names': history.names.map((name) => name.slice(0, limits.textLength)),
  };
  // In version 1, a correlation means something else.
  const current: ExperimentInput = input.version ? { ...input, version: EXPERIMENT_VERSION } : input;
  return Object.entries(changes).reduce(
    (next, [path, value]) => withParameter(next, path, value),
    withAssets(current, assets),
  );
}
