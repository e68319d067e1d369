import { useMemo } from 'react';
import type { ReferencePaths, ReferenceSource } from '../../study/analysis/types.ts';
import { referencePathsLane } from '../../worker/lanes.ts';
import { useLab } from '../state/store.ts';
import { useTask } from '../useTask.ts';

/** The references along the run's scenarios. Those never change within a run, so it is computed once. */
export function useReferencePaths(source: ReferenceSource): { references?: ReferencePaths; notes: string[] } {
  const experiment = useLab(({ run }) => run.paths && run.experiment);
  const task = useMemo(() => {
    if (!experiment) return;
    return (signal: AbortSignal) => {
      const { time, spot, variance, discount, memory } = useLab.getState().run.paths!;
      return referencePathsLane.call(
        'paths',
        { experiment, paths: { time, spot, variance, discount, memory }, source },
        signal,
      );
    };
  }, [experiment, source]);
  const { value, outdated, error } = useTask(task);
  const references = outdated ? undefined : value;
  return {
    references,
    notes: error ? [`There are no reference paths. ${error.message}`] : (references?.notes ?? []),
  };
}
