/** Computes what a step will show before it is opened. Each result goes where its view looks for it. */
import { checkExperiment } from '../../study/reference.ts';
import type { TrainedRun } from '../../study/types.ts';
import { needsSlowOnes, referencesAhead } from '../state/references.ts';
import { trainAhead } from '../state/training.ts';
import { errorsAgainst, isErrorChart } from '../views/accuracy/errors.ts';
import { simulateBuiltIn, useHistory } from '../views/backtest/source/store.ts';
import { isOutcomeOf, startBacktest, stopBacktest, useBacktest } from '../views/backtest/store.ts';
import { comparisonWith } from '../views/hedging/comparison.ts';
import { dates } from '../views/hedging/Dates.tsx';
import { hasTwin, obtainTwin } from '../views/hedging/useTwin.ts';
import { planOf } from '../views/sweep/plan.ts';
import { startSweep, useSweeps } from '../views/sweep/store.ts';
import { analyse } from '../views/useAnalysis.ts';
import type { Stage } from './lesson.ts';

type Preparation = (stage: Stage, run: TrainedRun, signal: AbortSignal) => Promise<unknown>;

/** By view. One that is not here needs no more than the run. */
const preparations: Record<string, Preparation | undefined> = {
  async hedging({ highlight, cues }, run, signal) {
    let twin: TrainedRun | undefined;
    if (hasTwin(run, cues?.hedges))
      for await (const news of obtainTwin(run, undefined, signal)) twin = news.run;
    await analyse(run, comparisonWith(twin), signal);
    if (highlight.includes('risk-by-dates')) await analyse(run, dates, signal);
  },
  async accuracy({ highlight }, run, signal) {
    if (highlight.some(isErrorChart)) await analyse(run, errorsAgainst('exact'), signal);
  },
  async backtest(_, { result: { experiment } }, signal) {
    // An open back-test shows a simulation as work of its own, which would cancel this one.
    if (useHistory.getState().builtIn?.names.length !== experiment.model.assets) await simulateBuiltIn();
    signal.throwIfAborted();
    const history = useHistory.getState().builtIn;
    const job = history && { experiment, history, period: {} };
    if (!job || isOutcomeOf(job, useBacktest.getState().outcome)) return;
    const stop = (): void => stopBacktest();
    signal.addEventListener('abort', stop);
    await startBacktest(job);
    signal.removeEventListener('abort', stop);
  },
  // A sweep has a worker to itself, and ends by itself when the settings move elsewhere.
  async sweep({ sweep }, run) {
    const plan = planOf(run.result.experiment, sweep!.axes);
    if (!useSweeps.getState().runs.some((known) => known.plan.key === plan.key)) await startSweep(plan);
  },
};

export async function prepare(stage: Stage, signal: AbortSignal): Promise<void> {
  const run = await trainAhead(checkExperiment(stage.experiment), signal);
  signal.throwIfAborted();
  await preparations[stage.view]?.(stage, run, signal);
  if (needsSlowOnes(stage.highlight)) await referencesAhead(run.result.experiment, signal);
  signal.throwIfAborted();
}
