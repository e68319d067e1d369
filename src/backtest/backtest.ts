import type { ExperimentInput } from '../experiment/types.ts';
import { startsOf } from './course.ts';
import { dailyExperimentOf } from './daily.ts';
import type { History } from './history.ts';
import { replay } from './replay.ts';
import { trainOverRange } from './train.ts';
import type { Backtest, BacktestOptions } from './types.ts';

/** Of the progress. */
const TRAINING_SHARE = 0.85;

/**
 * Trains once, then sells the claim again and again along a history and hedges it daily: what
 * `hedgelab backtest --json` prints. It throws an `InputError` before any work, a `RunError`, or the signal's reason.
 */
export async function backtest(
  input: ExperimentInput,
  history: History,
  options: BacktestOptions = {},
): Promise<Backtest> {
  startsOf(dailyExperimentOf(input).experiment, history, options);
  const between = (from: number, to: number): BacktestOptions => ({
    ...options,
    onProgress: ({ phase, fraction }) =>
      options.onProgress?.({ phase, fraction: from + (to - from) * fraction }),
  });
  return replay(await trainOverRange(input, between(0, TRAINING_SHARE)), history, between(TRAINING_SHARE, 1));
}
