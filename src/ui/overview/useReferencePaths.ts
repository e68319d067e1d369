import { useMemo } from 'react';
import type { Experiment } from '../../experiment/types.ts';
import type { ReferenceSource, TimedReferencePaths } from '../../study/analysis/types.ts';
import { referencePathsLane } from '../../worker/lanes.ts';
import type { PathsJob } from '../../worker/reference.worker.ts';
import { COLOURED_SCENARIOS } from '../chart/spec.ts';
import { useFollowed, type Followed } from '../follower.ts';
import { sameExperiment } from '../state/identity.ts';
import { useLab } from '../state/store.ts';

/** Paths with more assets times steps than this are too slow to follow a drag, and wait for their run. */
const MOST_FOLLOWED = 20_000;

export interface References {
  references?: TimedReferencePaths;
  notes: string[];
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

function referencesIn({ value, error }: Followed<PathsJob, TimedReferencePaths>): References {
  return {
    references: value,
    notes: error ? [`There are no reference paths. ${error.message}`] : (value?.notes ?? []),
  };
}

/** The references along the run's scenarios. */
export function useReferencePaths(source: ReferenceSource): References {
  const job = useRunJob(source);
  const followed = useFollowed(job, compute);
  return referencesIn(followed.job === job ? followed : {});
}

/** The references of the present settings, run or no run. During a drag they are `of` settings just before those. */
export function usePresentPaths(source: ReferenceSource): References & { of?: Experiment; lagging: boolean } {
  const experiment = useLab((state) => state.experiment);
  const like = useLab(({ run }) => run.experiment);
  const ofRun = useRunJob(source);
  const job = useMemo(() => {
    if (ofRun && sameExperiment(ofRun.experiment, experiment)) return ofRun;
    if (experiment.model.assets * experiment.solver.steps > MOST_FOLLOWED) return;
    return { experiment, source, along: { count: COLOURED_SCENARIOS, like } };
  }, [ofRun, experiment, source, like]);
  const followed = useFollowed(job, compute);
  const of = followed.job?.experiment;
  const lagging = Boolean(followed.lagging && of && !sameExperiment(of, experiment));
  return { ...referencesIn(followed), of, lagging };
}
