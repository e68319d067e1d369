import { useMemo } from 'react';
import type { Experiment } from '../../experiment/types.ts';
import { SOLVER_VERSION } from '../../study/fingerprint.ts';
import type { TrainedRun } from '../../study/types.ts';
import { isOutdated, useLab } from '../state/store.ts';
import { useTask } from '../useTask.ts';
import { whyNoRun } from './common.ts';

export interface Analysis<T> {
  /** Equal for two analyses that give the same for one run. */
  key: string;
  compute: (run: TrainedRun, signal: AbortSignal) => Promise<T>;
}

export interface Analysed<T> {
  /** The newest result, which stays until the next one comes. */
  value?: T;
  /** What `value` is of; without a value, the present experiment. */
  experiment: Experiment;
  stale: boolean;
  pending: boolean;
  /** Why there is no value. */
  empty: string;
}

const OTHER_RELEASE =
  'This run is from another release of the solver, whose weights do not fit this one. Press Train to learn it anew.';

/** So that coming back to a tab costs nothing. */
const results = new WeakMap<TrainedRun, Map<string, unknown>>();

export function isReplayable({ result }: TrainedRun): boolean {
  return result.solverVersion <= SOLVER_VERSION;
}

/** Without the paths that a worker can draw again, which are slow to send. */
export function forWorker(run: TrainedRun): TrainedRun {
  return isReplayable(run) ? { ...run, result: { ...run.result, paths: undefined } } : run;
}

export async function analyse<T>(
  run: TrainedRun,
  { key, compute }: Analysis<T>,
  signal: AbortSignal,
): Promise<T> {
  const known = results.get(run) ?? new Map<string, unknown>();
  results.set(run, known);
  if (!known.has(key)) known.set(key, await compute(forWorker(run), signal));
  return known.get(key) as T;
}

/** An analysis of the latest finished run. `analysis` must keep its identity between renders. */
export function useAnalysis<T>(analysis: Analysis<T> | undefined): Analysed<T> {
  const run = useLab((state) => state.run.trained);
  const task = useMemo(() => {
    if (!run || !analysis) return;
    return async (signal: AbortSignal) => {
      if (!isReplayable(run)) throw new Error(OTHER_RELEASE);
      return { experiment: run.result.experiment, value: await analyse(run, analysis, signal) };
    };
  }, [run, analysis]);
  const { value: latest, pending, error } = useTask(task);
  const failed = useLab((state) => state.run.status === 'failed');
  const shown = error || failed ? undefined : latest;
  const stale = useLab((state) => isOutdated(state, shown?.experiment));
  const present = useLab((state) => state.experiment);
  const waiting = useLab(whyNoRun);
  return {
    value: shown?.value,
    // The present experiment where it is the run's, for its newer names.
    experiment: stale ? shown!.experiment : present,
    stale,
    pending,
    empty: error?.message ?? (run ? 'Measuring on fresh paths…' : waiting),
  };
}
