/** What a back-test assumed, and why its figures may be off. */
import { plural } from '../experiment/errors.ts';
import type { Experiment } from '../experiment/types.ts';
import { marketOf } from '../market/market.ts';
import { hedgeAlong, type MarketPaths } from '../study/analysis/reference-paths.ts';
import { seeksBsdeHedge } from '../study/optimum.ts';
import type { Paths } from '../study/types.ts';
import { flagSentence } from './flags.ts';
import type { History } from './history.ts';
import { rungsAround } from './prices.ts';
import { levelOf, rangeOf } from './range.ts';
import type { Backtest, Period, RangeHedge } from './types.ts';

/** The shares are doubted where they are further than this from the exact ones, in root mean square; more for a larger claim. */
const SHARE_TOLERANCE = 0.02;
/** With fewer windows, a standard error is itself a guess. */
const FEW_WINDOWS = 20;

/** The root mean square of the shares' difference from the exact hedge's along these paths, where there is one. */
export function checkShares(
  experiment: Experiment,
  paths: MarketPaths & Pick<Paths, 'shares'>,
): Backtest['check'] {
  if (!seeksBsdeHedge(experiment)) return null;
  const { hedge } = hedgeAlong(experiment, experiment.solver.steps, 'exact', () => paths);
  if (!hedge) return null;
  const [learned, exact] = [paths.shares.flat(2), hedge.shares.flat(2)];
  const squares = learned.reduce((sum, shares, at) => sum + (shares - exact[at]) ** 2, 0);
  return {
    sharesRms: Math.sqrt(squares / learned.length),
    days: learned.length / experiment.model.assets,
    largest: exact.reduce((most, shares) => Math.max(most, Math.abs(shares)), 0),
  };
}

export function* notesOn(
  experiment: Experiment,
  history: History,
  start: string,
  { from }: Period,
): Generator<string> {
  const { dividend, mixing, rate, rbar } = marketOf(experiment);
  if (from && start === history.dates[history.firstKnown] && from < start)
    yield `The first window starts on ${start}, the first day with a variance.`;
  const paying = history.holdsDividends.filter((_, asset) => dividend[asset] !== 0);
  if (paying.includes(true))
    yield 'Adjusted closes hold their dividends, so model.dividend is taken out of them to give the price that the claim is on.';
  if (paying.includes(false))
    yield 'The closes are taken to be without dividends, and the hedge is credited with those of model.dividend.';
  if (rate !== 0 || rbar.some(Boolean))
    yield 'Money is discounted at the model’s rate, not at the rates of the time.';
  if (!mixing.diagonal)
    yield 'The correlations stay the model’s. Each day’s variances are those of its factors that best give the assets’ own.';
}

export function* doubtsAbout(
  { experiment, ladder }: RangeHedge,
  { windows, check }: Pick<Backtest, 'windows' | 'check'>,
): Generator<string> {
  const flags = windows.flatMap((window) => window.flags);
  if (flags.length) yield flagSentence(flags);
  if (check && check.sharesRms > SHARE_TOLERANCE * Math.max(1, check.largest)) {
    yield `Along this history the shares are ${check.sharesRms.toPrecision(2)} from those of the exact hedge, which trades continuously, in root mean square. More solver.iterations may help.`;
  }
  const range = rangeOf(experiment);
  const thin = windows.filter(({ variance }) =>
    rungsAround(ladder, levelOf(range, variance[0])).some(({ isThin }) => isThin),
  );
  if (thin.length)
    yield `The price of ${plural(thin.length, 'window')} is a risk that rests on too few paths, and may be too low. Raise solver.pricingPaths, or fear the tail less.`;
  if (windows.length < FEW_WINDOWS)
    yield `With ${plural(windows.length, 'window')}, the figures and their sampling errors are rough. A shorter claim.maturity or a longer history gives more.`;
}
