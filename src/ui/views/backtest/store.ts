/** The back-test as far as it has come. It outlives its view, and is no part of the address. */
import { create } from 'zustand';
import type { History } from '../../../backtest/history.ts';
import type { BacktestProgress, Period, RangeHedge } from '../../../backtest/types.ts';
import { InputError } from '../../../experiment/errors.ts';
import type { Experiment } from '../../../experiment/types.ts';
import { backtestLane } from '../../../worker/backtest-lane.ts';
import type { Report, WindowScenario } from '../../../worker/backtest.worker.ts';
import { experimentKey } from '../../state/identity.ts';
import { messageOf, notifyFailure } from '../../state/notices.ts';
import { useLab } from '../../state/store.ts';
import { SHORT_SECONDS } from '../common.ts';

export interface Job {
  experiment: Experiment;
  history: History;
  period: Period;
}

export interface Outcome extends Job {
  hedge: RangeHedge;
  report: Report;
}

interface BacktestState {
  period: Period;
  /** The latest, which may be of other settings. */
  outcome?: Outcome;
  progress?: BacktestProgress;
  /** Why nothing runs: the seconds that training would take, a cancellation, or a failure. */
  halt?: { seconds: number } | { failure: string } | 'cancelled';
  /** The outcome's window that the scenario view shows in place of the samples. */
  opened?: WindowScenario & { index: number };
}

export const useBacktest = create<BacktestState>(() => ({ period: {} }));

/** A back-test has its own steps, so those of the controls do not matter. */
const trainingKey = (experiment: Experiment): string =>
  experimentKey({ ...experiment, solver: { ...experiment.solver, steps: 1 } });

export function isOutcomeOf({ experiment, history, period }: Job, outcome?: Outcome): boolean {
  return (
    outcome?.history === history &&
    outcome.period.from === period.from &&
    outcome.period.to === period.to &&
    trainingKey(outcome.experiment) === trainingKey(experiment)
  );
}

/** So many trained hedges are kept, so that going back and forth between settings costs no training. */
const KEPT = 8;
const hedges = new Map<string, RangeHedge>();

async function hedgeFor(experiment: Experiment, signal: AbortSignal): Promise<RangeHedge> {
  const key = trainingKey(experiment);
  if (hedges.has(key)) return hedges.get(key)!;
  for await (const event of backtestLane.stream('train', experiment, signal)) {
    if ('hedge' in event) hedges.set(key, event.hedge);
    else if (!signal.aborted) useBacktest.setState({ progress: event });
  }
  if (hedges.size > KEPT) hedges.delete(hedges.keys().next().value!);
  return hedges.get(key)!;
}

/** The library's names for the period and the prices mean nothing on the page. */
function wordsOf(error: unknown): string {
  const problem = error instanceof InputError ? error.problems[0] : undefined;
  if (!problem || problem.field.includes('.')) return messageOf(error);
  return `The back-test cannot run: ${problem.cause.replace(/\.?$/, '.')}`;
}

let underWay = new AbortController();

export function stopBacktest(halt?: 'cancelled'): void {
  underWay.abort();
  useBacktest.setState({ progress: undefined, halt });
}

/** Unless it `isAsked` for, it does not begin a long training. */
export async function startBacktest(job: Job, isAsked = false): Promise<void> {
  stopBacktest();
  const { signal } = (underWay = new AbortController());
  const { experiment, history, period } = job;
  const isTrained = hedges.has(trainingKey(experiment));
  const update = (change: Partial<BacktestState>): void => {
    signal.throwIfAborted();
    useBacktest.setState(change);
  };
  try {
    update({ progress: { phase: isTrained ? 'history' : 'training', fraction: 0 } });
    const seconds = isTrained ? 0 : await backtestLane.call('estimate', job, signal);
    if (seconds > SHORT_SECONDS && !isAsked) return update({ progress: undefined, halt: { seconds } });
    const hedge = await hedgeFor(experiment, signal);
    for await (const event of backtestLane.stream('replay', { hedge, history, period }, signal))
      update(
        'report' in event
          ? { outcome: { ...job, hedge, ...event }, progress: undefined }
          : { progress: event },
      );
  } catch (error) {
    if (!signal.aborted) update({ progress: undefined, halt: { failure: wordsOf(error) } });
  }
}

export function choosePeriod(change: Period): void {
  useBacktest.setState(({ period }) => ({ period: { ...period, ...change } }));
}

/** Shows a window of the latest outcome in the scenario view. Work that is under way makes room for it. */
export function openWindow(index: number): void {
  const { outcome, progress } = useBacktest.getState();
  const { hedge, history, report } = outcome!;
  if (progress) stopBacktest('cancelled');
  const from = useLab.getState().view;
  backtestLane.call('scenario', { hedge, history, start: report.windows[index].start }).then((scenario) => {
    if (useBacktest.getState().outcome !== outcome || useLab.getState().view !== from) return;
    useBacktest.setState({ opened: { ...scenario, index } });
    useLab.setState({ view: 'scenario' });
  }, notifyFailure('The window could not be opened.'));
}

export const closeWindow = (): void => useBacktest.setState({ opened: undefined });

useLab.subscribe(({ view, experiment, lesson }, before) => {
  const hasMovedOn = view !== 'scenario' || experiment !== before.experiment || lesson !== before.lesson;
  if (hasMovedOn && useBacktest.getState().opened) closeWindow();
});
