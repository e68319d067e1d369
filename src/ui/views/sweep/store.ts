/** The solver's sweeps. They live outside the view, so that one goes on while another tab is open. */
import { create } from 'zustand';
import type { SweepEvent, SweepPoint, SweepStart } from '../../../study/sweep.ts';
import { sweepLane } from '../../../worker/view-lanes.ts';
import { messageOf } from '../../state/notices.ts';
import { useLab } from '../../state/store.ts';
import { SHORT_SECONDS } from '../common.ts';
import type { JobProgress } from '../JobBar.tsx';
import { keepPoint, keptPoints } from './kept.ts';
import { sweepKey, type Plan } from './plan.ts';

/** Enough for Back and Forward to find their sweeps again. */
const SWEEPS_KEPT = 8;

export interface SweepRun {
  plan: Plan;
  status: 'running' | 'done' | 'cancelled' | 'failed';
  start?: SweepStart;
  points: SweepPoint[];
  progress: JobProgress;
  failure?: string;
}

/** The newest first. Only that one can be running. */
export const useSweeps = create<{ runs: SweepRun[] }>(() => ({ runs: [] }));

let underWay = new AbortController();

function update(change: Partial<SweepRun>): void {
  useSweeps.setState(({ runs }) => ({ runs: runs.with(0, { ...runs[0], ...change }) }));
}

function record(event: SweepEvent): void {
  if (event.type === 'start') return update({ start: event, points: event.points });
  if (event.type === 'progress') return update({ progress: event });
  const { points } = useSweeps.getState().runs[0];
  // Thousands of exact values come in a rush, and the preview has drawn them already: they need no redraw.
  if (event.type === 'exact') points[event.point.index] = event.point;
  else update({ points: points.with(event.point.index, event.point) });
}

export function runningSweep(runs: SweepRun[]): SweepRun | undefined {
  return runs[0]?.status === 'running' ? runs[0] : undefined;
}

export function cancelSweep(): void {
  underWay.abort();
  if (runningSweep(useSweeps.getState().runs)) update({ status: 'cancelled' });
}

/** What this visit or an earlier one has solved of a sweep. */
export async function solvedPoints({ key }: Plan): Promise<SweepPoint[]> {
  const points = useSweeps.getState().runs.find(({ plan }) => plan.key === key)?.points ?? [];
  return [...(await keptPoints(key)), ...points.filter(({ solved }) => solved)];
}

/** Trains the points that are not solved yet, or with `afresh` all of them. */
export async function startSweep(plan: Plan, afresh = false): Promise<void> {
  cancelSweep();
  const earlier = afresh ? [] : solvedPoints(plan);
  let keeping = true;
  const { signal } = (underWay = new AbortController());
  useSweeps.setState(({ runs }) => {
    const others = runs.filter((run) => run.plan.key !== plan.key).slice(0, SWEEPS_KEPT - 1);
    return { runs: [{ plan, status: 'running', points: [], progress: { fraction: 0 } }, ...others] };
  });
  try {
    for await (const event of sweepLane.stream('sweep', { ...plan.job, done: await earlier }, signal)) {
      // What is shown as solved has been stored. After a failure, storage is left alone.
      if (event.type === 'solved') keeping &&= await keepPoint(plan.key, event.point);
      signal.throwIfAborted();
      record(event);
    }
    if (!signal.aborted) update({ status: 'done' });
  } catch (error) {
    if (!signal.aborted) update({ status: 'failed', failure: messageOf(error) });
  }
}

// A short sweep is dropped when the settings move on. A long one is too dear to lose to a slip of the hand.
useLab.subscribe(({ experiment, sweep }, before) => {
  const running = runningSweep(useSweeps.getState().runs);
  if (!running || (running.start?.estimatedSeconds ?? 0) > SHORT_SECONDS) return;
  if (experiment === before.experiment && sweep === before.sweep) return;
  if (sweep && sweepKey(experiment, sweep.axes) === running.plan.key) return;
  underWay.abort();
  useSweeps.setState(({ runs }) => ({ runs: runs.slice(1) }));
});
