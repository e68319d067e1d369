import type { HedgeComparison } from '../../../study/analysis/types.ts';
import type { TrainedRun } from '../../../study/types.ts';
import { analysisLane } from '../../../worker/view-lanes.ts';
import { forWorker, type Analysis } from '../useAnalysis.ts';

export function comparisonWith(twin?: TrainedRun): Analysis<HedgeComparison> {
  return {
    key: `hedges ${twin?.result.fingerprint}`,
    compute: (run, signal) => analysisLane.call('hedges', twin ? [run, forWorker(twin)] : [run], signal),
  };
}

/** With the run's own hedge, which comes first, and those that a slide names. */
export function narrowed(comparison?: HedgeComparison, hedges?: string[]): HedgeComparison | undefined {
  if (!comparison || !hedges) return comparison;
  const strategies = comparison.strategies.filter(
    ({ strategy }, at) => at === 0 || hedges.includes(strategy),
  );
  return { ...comparison, strategies };
}
