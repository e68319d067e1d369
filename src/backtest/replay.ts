/** The half of a back-test that follows a trained hedge along a history. */
import { fastProblemOf } from '../bsde/fast/problem.ts';
import { LANES } from '../kernel/wasm/frame.ts';
import { BaselineHedges } from '../study/analysis/baselines.ts';
import { requireFinite } from '../study/analysis/budget.ts';
import { fingerprintOf } from '../study/fingerprint.ts';
import { type Groundwork, Hedge, type Sale, withHedge } from '../study/hedge.ts';
import { recordPaths } from '../study/scenarios.ts';
import type { Paths } from '../study/types.ts';
import { courseOf, startsOf } from './course.ts';
import { checkShares, doubtsAbout, notesOn } from './doubts.ts';
import { countDays } from './flags.ts';
import type { History } from './history.ts';
import { promiseOf } from './promise.ts';
import { dailyMarketOf, rangeOf, watchOf } from './range.ts';
import { advantageOf, summaryOf } from './summary.ts';
import type { Backtest, BacktestOptions, BacktestWindow, Flag, Period, RangeHedge, Rung } from './types.ts';
import { finish, relay, type Work } from './work.ts';

/** The shares are compared with the exact ones on about this many days, in whole windows spread over the period. */
const CHECKED_DAYS = 1000;
/** Of the replay's progress. The promise takes the rest. */
const WINDOWS_SHARE = 0.3;

function groundworkOf({ experiment, learned }: RangeHedge): Groundwork {
  const market = dailyMarketOf(experiment);
  return { market, problem: fastProblemOf(experiment, market, learned.weights.riccati) };
}

const pathsAlong = (hedge: Hedge, ladder: Rung[], history: History, starts: number[]): Paths =>
  recordPaths(hedge, starts.length, courseOf(hedge, ladder, history, starts));

/** The windows that start on these days of a history, as scenarios. */
export function windowPaths(trained: RangeHedge, history: History, starts: number[]): Paths {
  const { experiment, learned, ladder } = trained;
  return withHedge(
    experiment,
    learned,
    (hedge) => pathsAlong(hedge, ladder, history, starts),
    groundworkOf(trained),
  );
}

/** Follows the hedge and the baselines through the windows, a block at a time. It yields the share that is done. */
async function* windowsOf(
  hedge: Hedge,
  ladder: Rung[],
  history: History,
  starts: number[],
  baselines: BaselineHedges,
): AsyncGenerator<number, BacktestWindow[]> {
  const { steps } = hedge.world;
  const watch = watchOf(hedge.experiment);
  const windows: BacktestWindow[] = [];
  const lossesOf = (name: string): Float64Array | undefined =>
    baselines.hedges.find(({ strategy }) => strategy === name)?.outcomes.losses;
  const [delta, unhedged] = [lossesOf('black-scholes'), lossesOf('unhedged')!];
  for (let first = 0; first < starts.length; first += LANES) {
    const paths = pathsAlong(hedge, ladder, history, starts.slice(first, first + LANES));
    paths.payoff.forEach((payoff, path) => {
      const [spot, variance, index] = [paths.spot[path], paths.variance[path], first + path];
      const dates = history.dates.slice(starts[index], starts[index] + steps + 1);
      const flags: Flag[] = [];
      dates.forEach((date, step) => {
        const state = { spot: spot[step], variance: variance[step], discount: paths.discount[path][step] };
        if (step === steps) return baselines.settle(0, index, state, payoff);
        baselines.trade(step, 0, index, state);
        state.spot.forEach((price, asset) => {
          const cause = watch(asset, paths.time[step], price, state.variance[asset]);
          if (cause) flags.push({ date, asset, cause });
        });
      });
      const [price, gains, costs] = [
        paths.price[path][0],
        paths.gains[path][steps],
        paths.tradingCosts?.[path][steps] ?? 0,
      ];
      const error = payoff + costs - price - gains;
      requireFinite(error, delta?.[index] ?? 0);
      windows.push({
        start: dates[0],
        end: dates[steps],
        ...{ dates, spot, variance, shares: paths.shares[path], price, payoff, costs, gains, error },
        deltaError: delta ? delta[index] - price : null,
        unhedgedError: unhedged[index] - price,
        accumulated: (windows.at(-1)?.accumulated ?? 0) - error,
        flags,
      });
    });
    yield windows.length / starts.length;
  }
  return windows;
}

function figuresOf(
  windows: BacktestWindow[],
  { hedges }: BaselineHedges,
): Pick<Backtest, 'summary' | 'advantage'> {
  const column = (name: 'error' | 'costs' | 'deltaError' | 'unhedgedError'): Float64Array =>
    Float64Array.from(windows, (window) => window[name]!);
  const deltaCosts = hedges.find(({ strategy }) => strategy === 'black-scholes')?.outcomes.costs;
  return {
    summary: {
      learned: summaryOf(column('error'), column('costs')),
      delta: deltaCosts ? summaryOf(column('deltaError'), deltaCosts) : null,
      unhedged: summaryOf(column('unhedgedError'), new Float64Array(1)),
    },
    advantage: deltaCosts ? advantageOf(column('error'), column('deltaError')) : null,
  };
}

export async function* replaying(trained: RangeHedge, history: History, period: Period): Work<Backtest> {
  const { experiment, engine, learned, ladder, trainingSeconds } = trained;
  const starts = startsOf(experiment, history, period);
  const baselines = new BaselineHedges(experiment, starts.length);
  const hedge = new Hedge(experiment, learned, groundworkOf(trained));
  try {
    const windows = yield* relay(windowsOf(hedge, ladder, history, starts, baselines), (done) => ({
      phase: 'history',
      fraction: WINDOWS_SHARE * done,
    }));
    const sales = windows.map(({ variance, price }): Sale => ({ variance: variance[0], price }));
    const promised = yield* relay(promiseOf(hedge, sales), (done) => ({
      phase: 'history',
      fraction: WINDOWS_SHARE + (1 - WINDOWS_SHARE) * done,
    }));
    const stride = Math.ceil((starts.length * experiment.solver.steps) / CHECKED_DAYS);
    const checked = starts.filter((_, window) => window % stride === 0);
    const check = checkShares(experiment, pathsAlong(hedge, ladder, history, checked));
    const doubts = [...doubtsAbout(trained, { windows, check })];
    const [low, high] = [0.05, 0.95].map(
      (share) => promised.quantiles.find(({ level }) => level === share)!.value,
    );
    const range = rangeOf(experiment);
    return {
      experiment,
      engine,
      windows,
      ...figuresOf(windows, baselines),
      promised,
      surprises: windows.filter(({ error }) => error < low || error > high).length,
      trainedOn: { low: Array.from(range.low, Math.sqrt), high: Array.from(range.high, Math.sqrt) },
      flaggedDays: countDays(windows.flatMap(({ flags }) => flags)),
      check,
      trainingSeconds,
      fingerprint: fingerprintOf(learned),
      warnings: [
        ...history.warnings,
        history.varianceNote,
        ...trained.warnings,
        ...notesOn(experiment, history, windows[0].start, period),
        ...(windows[0].deltaError === null ? baselines.notes : []),
        ...doubts,
      ],
      doubts,
    };
  } finally {
    hedge.dispose();
  }
}

/** Sells the claim again and again along a history. Time and memory are linear in its days. */
export function replay(
  trained: RangeHedge,
  history: History,
  options: BacktestOptions = {},
): Promise<Backtest> {
  return finish(replaying(trained, history, options), options);
}
