import { startsOf } from '../backtest/course.ts';
import { dailyExperimentOf } from '../backtest/daily.ts';
import type { History } from '../backtest/history.ts';
import { replaying, windowPaths } from '../backtest/replay.ts';
import type { WindowFigures } from '../backtest/tables.ts';
import { estimateTraining, training } from '../backtest/train.ts';
import type { Backtest, BacktestProgress, Period, RangeHedge } from '../backtest/types.ts';
import type { Experiment } from '../experiment/types.ts';
import { referencePaths } from '../study/analysis/reference-paths.ts';
import type { ReferenceHedge } from '../study/analysis/types.ts';
import type { Paths } from '../study/types.ts';
import { serve } from './serve.ts';

/** A back-test without its days, which would be slow to send. */
export type Report = Omit<Backtest, 'windows'> & { windows: WindowFigures[] };

/** One window, as the only scenario of `paths`. */
export interface WindowScenario {
  dates: string[];
  paths: Paths;
  exact: ReferenceHedge | null;
}

/** It refuses what the back-test would, and else gives the seconds of training. */
function estimate(job: { experiment: Experiment; history: History; period: Period }): number {
  startsOf(dailyExperimentOf(job.experiment).experiment, job.history, job.period);
  return estimateTraining(job.experiment);
}

async function* train(experiment: Experiment): AsyncGenerator<BacktestProgress | { hedge: RangeHedge }> {
  yield { hedge: yield* training(experiment) };
}

async function* replay(job: {
  hedge: RangeHedge;
  history: History;
  period: Period;
}): AsyncGenerator<BacktestProgress | { report: Report }> {
  const result = yield* replaying(job.hedge, job.history, job.period);
  const windows = result.windows.map((window) => ({
    ...window,
    dates: [],
    spot: [],
    variance: [],
    shares: [],
  }));
  yield { report: { ...result, windows } };
}

function scenario({
  hedge,
  history,
  start,
}: {
  hedge: RangeHedge;
  history: History;
  start: string;
}): WindowScenario {
  const first = history.dates.indexOf(start);
  const paths = windowPaths(hedge, history, [first]);
  return {
    dates: history.dates.slice(first, first + paths.time.length),
    paths,
    exact: referencePaths(hedge.experiment, paths).hedge,
  };
}

const api = { estimate, train, replay, scenario };

export type BacktestApi = typeof api;

serve(api);
