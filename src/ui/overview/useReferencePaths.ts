import { useMemo } from 'react';
import type { Experiment } from '../../experiment/types.ts';
import type { ReferenceSource, TimedReferencePaths } from '../../study/analysis/types.ts';
import { referencePathsLane } from '../../worker/lanes.ts';
import type { PathsJob } from '../../worker/reference.worker.ts';
import { COLOURED_SCENARIOS } from '../chart/spec.ts';
import { useFollowed } from '../follower.ts';
import { sameExperiment } from '../state/identity.ts';
import { useLab } from '../state/store.ts';

/** Paths with more assets times steps than this are too slow to follow a drag, and wait for their run. */
const MOST_FOLLOWED = 20_000;

export interface References {
  references?: TimedReferencePaths;
  notes: string[];
  /** Their settings. During a drag these are just before the present ones. */
  of?: Experiment;
  /** They have fallen behind the controls, or the controls need mending. */
  stale: boolean;
}

const compute = (job: PathsJob, signal: AbortSignal): Promise<TimedReferencePaths> =>
  referencePathsLane.call('paths', job, signal);

/** The run's scenarios never change within it, so they are read once. */
function useRunJob(source: ReferenceSource): PathsJob | undefined {
  const experiment = useLab(({ run }) => run.paths && run.experiment);
  return useMemo(() => {
    if (!experiment) return;
    const { time, spot, variance, discount, memory } = useLab.getState().run.paths!;
    return { experiment, source, along: { time, spot, variance, discount, memory } };
  }, [experiment, source]);
}

/** The references of the present settings, run or no run. */
export function useReferencePaths(source: ReferenceSource): References {
  const invalid = useLab(({ problems }) => problems.length > 0);
  const experiment = useLab((state) => state.experiment);
  const like = useLab(({ run }) => run.experiment);
  const ofRun = useRunJob(source);
  const job = useMemo(() => {
    if (ofRun && sameExperiment(ofRun.experiment, experiment)) return ofRun;
    if (experiment.model.assets * experiment.solver.steps > MOST_FOLLOWED) return;
    return { experiment, source, along: { count: COLOURED_SCENARIOS, like } };
  }, [ofRun, experiment, source, like]);
  const { value, error, lagging, job: done } = useFollowed(job, compute);
  const of = done?.experiment;
  return {
    references: value,
    notes: error ? [`There are no reference paths. ${error.message}`] : (value?.notes ?? []),
    of,
    stale: invalid || Boolean(lagging && of && !sameExperiment(of, experiment)),
  };
}
