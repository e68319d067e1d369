import type { Criterion, Experiment, Method, QuadraticCriterion } from '../../experiment/types.ts';
import type { Axis, Meaning } from '../chart/spec.ts';
import type { LabState } from '../state/store.ts';
import { isActive } from '../state/training.ts';

/** Work that is estimated to take longer waits to be asked for. */
export const SHORT_SECONDS = 60;

export function timeAxis({ claim }: Experiment): Axis {
  return { label: 'Time', symbol: 't', unit: 'years', range: [0, claim.maturity] };
}

/** The direct method has one colour, whatever it minimises. */
export function meaningOf(criterion: Criterion, method?: Method): Meaning {
  return method === 'direct' ? 'direct' : (criterion as QuadraticCriterion);
}

/** What a view says while the run that it needs has not ended. */
export function whyNoRun({ run, starting, checking, problems }: LabState): string {
  if (problems.length > 0) return 'The settings need mending first.';
  if (starting || checking) return 'Waiting for the run…';
  if (run.status === 'failed') return 'The run failed, so there is nothing to show.';
  if (run.status === 'done') return 'This run holds no paths for this chart.';
  return isActive(run.status) ? 'Waiting for the run…' : 'Press Train to learn the hedge.';
}
