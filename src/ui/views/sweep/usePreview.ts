/** All that is known of a sweep without training: its cost, its refused and its kept points, and its references. */
import { useMemo } from 'react';
import type { SweepPoint, SweepStart } from '../../../study/sweep.ts';
import { analysisLane, sideLane } from '../../../worker/view-lanes.ts';
import { useFollowed, type Compute } from '../../follower.ts';
import { useTask } from '../../useTask.ts';
import { haveSameAxes, refined, type Plan } from './plan.ts';
import { solvedPoints } from './store.ts';

const CURVE_POINTS = { exact: 25, floor: 9 };
/** References that take longer are shown as they come. */
const REFRESH_MS = 400;

export interface Preview {
  start?: SweepStart;
  /** During a drag they are of settings just before the present ones, and `trailing`. */
  references: SweepPoint[];
  trailing: boolean;
  /** The references are not all in. */
  pending: boolean;
  error?: Error;
}

const exactPoints: Compute<{ plan: Plan; unhedgeable: boolean }, SweepPoint[]> = async (
  { plan, unhedgeable },
  signal,
  report,
) => {
  const job = {
    ...refined(plan, CURVE_POINTS[unhedgeable ? 'floor' : 'exact']),
    exactOnly: true,
    unhedgeable,
  };
  const points: SweepPoint[] = [];
  let shownAt = performance.now();
  for await (const event of analysisLane.stream('sweep', job, signal)) {
    if ('point' in event) points.push(event.point);
    if (points.length === 0 || performance.now() - shownAt < REFRESH_MS) continue;
    report([...points]);
    shownAt = performance.now();
  }
  return points;
};

/** A call takes the first event alone, so nothing is trained. */
async function startOf(plan: Plan, signal: AbortSignal): Promise<SweepStart> {
  return (await sideLane.call(
    'sweep',
    { ...plan.job, done: await solvedPoints(plan) },
    signal,
  )) as SweepStart;
}

const none: SweepPoint[] = [];

export function usePreview(plan: Plan | undefined, unhedgeable: boolean): Preview {
  const start = useTask(useMemo(() => plan && ((signal: AbortSignal) => startOf(plan, signal)), [plan]));
  const wanted = useMemo(() => plan && { plan, unhedgeable }, [plan, unhedgeable]);
  const { job, value, error, partial, lagging } = useFollowed(wanted, exactPoints);
  const trailing = job?.plan.key !== plan?.key;
  const fits = job && plan && haveSameAxes(job.plan, plan) && job.unhedgeable === unhedgeable;
  return {
    start: start.outdated ? undefined : start.value,
    references: (fits && !(trailing && lagging) && value) || none,
    trailing,
    pending: job !== wanted || Boolean(partial),
    error: start.error ?? (job === wanted ? error : undefined),
  };
}
