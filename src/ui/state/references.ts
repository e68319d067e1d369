/** The references of the present experiment: the exact ones at once, the slow ones when the controls rest. */
import { create } from 'zustand';
import type { Experiment } from '../../experiment/types.ts';
import type { ExactReference, Reference } from '../../study/reference.ts';
import { exactLane, referenceLane } from '../../worker/lanes.ts';
import { WorkerCrash } from '../../worker/protocol.ts';
import { Follower } from '../follower.ts';
import { sameExperiment } from './identity.ts';
import { messageOf } from './notices.ts';
import { isSlide, useLab, type LabState } from './store.ts';
import { REST_MS } from './training.ts';

/** For this long after its start the page is busy loading its charts, and the slow references stay out of the way. */
const START_UP_MS = 2500;

/** `experiment` may be older than the present one. */
export interface Computed<T> {
  experiment: Experiment;
  value?: T;
  failure?: string;
  /** It has been out of date for longer than a tick of a drag explains. */
  lagging?: boolean;
}

export const useReferences = create<{ exact?: Computed<ExactReference>; all?: Computed<Reference> }>(
  () => ({}),
);

async function compute<T>(experiment: Experiment, work: () => Promise<T>): Promise<Computed<T>> {
  try {
    const value = await work().catch((error) =>
      error instanceof WorkerCrash ? work() : Promise.reject(error),
    );
    return { experiment, value };
  } catch (error) {
    return { experiment, failure: messageOf(error) };
  }
}

const exactFollower = new Follower<Experiment, Computed<ExactReference>>(
  (experiment, signal) => compute(experiment, () => exactLane.call('exact', experiment, signal)),
  ({ value, lagging }) => value && useReferences.setState({ exact: { ...value, lagging } }),
);

/** Whether a slide that points at these shows the PDE or Monte Carlo. */
export function needsSlowOnes(highlighted: string[]): boolean {
  return highlighted.some((id) => ['headline-price', 'headline-shares', 'estimate'].includes(id));
}

/** They would take the core from a slide that does not show them. */
const showsSlowOnes = (state: LabState): boolean => !isSlide(state) || needsSlowOnes(state.highlighted);

const isOf = (computed: Computed<unknown> | undefined, experiment: Experiment): boolean =>
  computed !== undefined && sameExperiment(computed.experiment, experiment);

export function useAwaitsSlowOnes(): boolean {
  const all = useReferences((state) => state.all);
  return useLab(
    (state) => showsSlowOnes(state) && state.problems.length === 0 && !isOf(all, state.experiment),
  );
}

const computeAll = (experiment: Experiment, signal: AbortSignal): Promise<Computed<Reference>> =>
  compute(experiment, () => referenceLane.call('all', experiment, signal));

let ahead: Computed<Reference> | undefined;

/** Computes the slow references of an experiment that is about to be shown. */
export async function referencesAhead(experiment: Experiment, signal: AbortSignal): Promise<void> {
  if (isOf(useReferences.getState().all, experiment) || isOf(ahead, experiment)) return;
  const all = await computeAll(experiment, signal);
  if (!signal.aborted) ahead = all;
}

let slowJob: AbortController | undefined;

function updateAll(): void {
  slowJob?.abort();
  const state = useLab.getState();
  const { experiment } = state;
  if (isOf(ahead, experiment)) return useReferences.setState({ all: ahead });
  if (!showsSlowOnes(state) || isOf(useReferences.getState().all, experiment)) return;
  const { signal } = (slowJob = new AbortController());
  setTimeout(
    async () => {
      const all = await computeAll(experiment, signal);
      if (!signal.aborted) useReferences.setState({ all });
    },
    Math.max(REST_MS, START_UP_MS - performance.now()),
  );
}

export function followReferences(): void {
  useLab.subscribe((state, before) => {
    const moved = !sameExperiment(state.experiment, before.experiment);
    if (moved) exactFollower.ask(state.experiment);
    if (moved || showsSlowOnes(state) !== showsSlowOnes(before)) updateAll();
  });
  exactFollower.ask(useLab.getState().experiment);
  updateAll();
}
