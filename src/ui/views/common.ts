import type { Experiment } from '../../experiment/types.ts';
import type { Axis } from '../chart/spec.ts';
import type { LabState } from '../state/store.ts';
import { isActive } from '../state/training.ts';

/** Work that is estimated to take longer waits to be asked for. */
export const SHORT_SECONDS = 60;

export function timeAxis({ claim }: Experiment): Axis {
  return { label: 'Time', symbol: 't', unit: 'years', range: [0, claim.maturity] };
}

/** What a view says while the run that it needs has not ended. */
export function whyNoRun({ run }: LabState): string {
  if (run.status === 'failed') return 'The run failed, so there is nothing to show.';
  if (run.status === 'done') return 'This run holds no paths for this chart.';
  return isActive(run.status) ? 'Waiting for the run…' : 'Press Train to learn the hedge.';
}
