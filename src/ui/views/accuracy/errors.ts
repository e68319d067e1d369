import type { Experiment } from '../../../experiment/types.ts';
import type { PathErrors, ReferenceSource } from '../../../study/analysis/types.ts';
import { analysisLane } from '../../../worker/view-lanes.ts';
import type { Analysis } from '../useAnalysis.ts';

export const isDirect = ({ solver }: Experiment): boolean => solver.method === 'direct';

/** Where there is no PDE, there is no control to leave it by either. */
export const hasPde = (experiment: Experiment): boolean =>
  experiment.model.assets === 1 && !isDirect(experiment);

export function errorsAgainst(source: ReferenceSource): Analysis<PathErrors> {
  return {
    key: `errors ${source}`,
    compute(run, signal) {
      return analysisLane.call(
        'errors',
        { run, source: hasPde(run.result.experiment) ? source : 'exact' },
        signal,
      );
    },
  };
}

export const isErrorChart = (id: string): boolean => id.startsWith('error-');
