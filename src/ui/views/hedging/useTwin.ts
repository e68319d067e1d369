/** The run that is shown beside the present one: the other criterion's, or beside the direct method a BSDE's. */
import { useMemo, useState } from 'react';
import { criterionOf } from '../../../experiment/criteria.ts';
import { withParameter } from '../../../experiment/parameters.ts';
import { compactExperiment, resolveExperiment } from '../../../experiment/resolve.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { TrainedRun } from '../../../study/types.ts';
import { sideLane } from '../../../worker/view-lanes.ts';
import { findRun, keepRun } from '../../state/library.ts';
import { isStale, useLab } from '../../state/store.ts';
import { useTask } from '../../useTask.ts';
import { SHORT_SECONDS } from '../common.ts';
import type { JobProgress } from '../JobBar.tsx';
import { isReplayable } from '../useAnalysis.ts';

export interface Twin {
  run?: TrainedRun;
  /** Present while it trains. */
  progress?: JobProgress;
  /** Its estimated seconds, while it waits to be asked for. */
  waiting?: number;
  failure?: string;
}

/** A BSDE knows of no swap and of no other risk. With the defaults of its own method, it is mean-variance by `fast`. */
function twinOf(experiment: Experiment): Experiment {
  if (experiment.solver.method !== 'direct')
    return { ...experiment, criterion: criterionOf(experiment).counterpart };
  const paths = ['criterion', 'risk.aversion', 'risk.level', 'trading.varianceSwap', 'solver.method'];
  return resolveExperiment(
    paths.reduce((rest, path) => withParameter(rest, path, undefined), compactExperiment(experiment)),
  );
}

/** `hedges` are those that a slide compares. */
export function hasTwin(run: TrainedRun, hedges?: string[]): boolean {
  return isReplayable(run) && (hedges?.includes(twinOf(run.result.experiment).criterion) ?? true);
}

/** `wanted` is the user's word. Without one, the twin is trained if that is quick. */
export async function* obtainTwin(
  { result }: TrainedRun,
  wanted: boolean | undefined,
  signal: AbortSignal,
): AsyncGenerator<Twin, void> {
  const experiment = twinOf(result.experiment);
  // A kept run may bear other names, and a new one names its engine.
  const asTwin = (run: TrainedRun): TrainedRun => ({ ...run, result: { ...run.result, experiment } });
  const kept = await findRun(experiment);
  if (kept && isReplayable(kept)) return yield { run: asTwin(kept) };
  const seconds = await sideLane.call('estimate', experiment, signal);
  if (!(wanted ?? seconds <= SHORT_SECONDS)) return yield { waiting: seconds };
  yield { progress: { fraction: 0, secondsLeft: seconds } };
  const onSameEngine = { ...experiment, solver: { ...experiment.solver, engine: result.engine } };
  for await (const event of sideLane.stream('train', onSameEngine, signal)) {
    if (event.type === 'progress') yield { progress: event };
    if (event.type !== 'done') continue;
    const run = asTwin(event.run);
    await keepRun(run);
    yield { run };
  }
}

/** The twin is undefined until it is known whether there is one. */
export function useTwin(hedges?: string[]): { twin?: Twin; want: (wanted: boolean) => void } {
  const run = useLab((state) => state.run.trained);
  const stale = useLab(isStale);
  const [word, setWord] = useState<{ run?: TrainedRun; wanted?: boolean }>({});
  const exists = useMemo(() => run && hasTwin(run, hedges), [run, hedges]);
  const task = useMemo(() => {
    if (!run) return;
    return async function* (signal: AbortSignal): AsyncGenerator<Twin, void> {
      if (!exists) return yield {};
      const wanted = word.run === run ? word.wanted : undefined;
      yield* obtainTwin(run, !stale && wanted, signal);
    };
  }, [run, exists, stale, word]);
  const { value, outdated, error } = useTask(task);
  const known = outdated ? undefined : value;
  return { twin: error ? { failure: error.message } : known, want: (wanted) => setWord({ run, wanted }) };
}
