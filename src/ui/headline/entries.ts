import { criterionOf } from '../../experiment/criteria.ts';
import type { ExactReference, Reference } from '../../study/reference.ts';
import { useReferences, type Computed } from '../state/references.ts';
import { isOutdated, useLab } from '../state/store.ts';
import type { Entry } from './Figure.tsx';

function entryOf<T>(computed: Computed<T> | undefined, pick: (value: T) => Entry): Entry {
  if (!computed) return {};
  return computed.value ? pick(computed.value) : { reason: `It could not be computed. ${computed.failure}` };
}

const useValid = (): boolean => useLab((state) => state.problems.length === 0);

/** Stays, marked, for the moment that the next one takes: blanking it would flicker during a drag. */
export function useExactEntry(pick: (value: ExactReference) => Entry): Entry {
  const exact = useReferences((state) => state.exact);
  const outdated = useLab((state) => isOutdated(state, exact?.experiment));
  const valid = useValid();
  return valid ? { ...entryOf(exact, pick), outdated } : { value: null };
}

/** Whether the usual references price something else than the run: the claim without costs, at its fair price. */
export function useIsFrictionless(): boolean {
  const hasNoOptimum = useReferences(({ exact }) => exact?.value?.reasons.optimum !== undefined);
  return useLab(({ experiment }) => criterionOf(experiment).setting !== undefined) || hasNoOptimum;
}

export function useSlowEntry(pick: (value: Reference) => Entry): Entry {
  const all = useReferences((state) => state.all);
  const outdated = useLab((state) => isOutdated(state, all?.experiment));
  const valid = useValid();
  return valid ? entryOf(outdated ? undefined : all, pick) : { value: null };
}
