/** Plans a stage without a device, so that its needs can be checked before anything is allocated. */
import type { Stage, Step } from '../../../bsde/stage.ts';
import { formatBytes, limits as experimentLimits } from '../../../experiment/limits.ts';
import { Purpose } from '../../../market/random.ts';
import { REPORT_FLOATS } from '../kernels/residuals.ts';
import { planCurves } from './curves.ts';
import { type Launch, Layout, type Learner, MOST_WORK, type Passes } from './layout.ts';
import { planNetwork } from './network.ts';
import { planPaper } from './paper.ts';

/** The steps whose reports the buffer can hold between two read-backs. */
export const REPORT_SLOTS = 4096;

export interface Plan extends Learner, Pick<Passes, 'misfit'> {
  layout: Layout;
  /** The address of a report for each slot. */
  reports: number;
  /** Of a single step that learns. */
  launches: Launch[];
  /** Of at most `REPORT_SLOTS` steps, in rounds. */
  launchesOf(steps: readonly Step[]): Launch[];
}

export type Limits = Record<
  'maxBufferSize' | 'maxStorageBufferBindingSize' | 'maxComputeWorkgroupsPerDimension',
  number
>;

function passesOf(layout: Layout, stage: Stage, learner: Learner): Passes {
  switch (stage.kind) {
    case 'network':
      return planNetwork(layout, stage, learner);
    case 'curves':
      return planCurves(layout, stage, learner);
    case 'paper':
      return planPaper(layout, stage, learner);
  }
}

const LEARNING: Step = { purpose: Purpose.priceTraining, iteration: 0, realWorld: true, stepSize: 1 };

export function planOf(stage: Stage): Plan {
  const layout = new Layout();
  const count = stage.weights.length;
  const learner = {
    weights: layout.copy(stage.weights),
    gradient: layout.floats(count),
    count,
    batch: stage.batch,
  };
  const reports = layout.floats(REPORT_FLOATS * REPORT_SLOTS);
  const { roundLength, round, misfit } = passesOf(layout, stage, learner);
  const launchesOf = (steps: readonly Step[]): Launch[] => {
    const launches: Launch[] = [];
    for (let first = 0; first < steps.length; first += roundLength)
      launches.push(...round(steps.slice(first, first + roundLength), reports + REPORT_FLOATS * first));
    return launches;
  };
  return { ...learner, layout, reports, misfit, launches: launchesOf([LEARNING]), launchesOf };
}

/** Kernels count addresses in i32. */
const ADDRESSABLE_BYTES = 4 * (2 ** 31 - 1);

export const workOf = (launches: readonly Launch[]): number =>
  launches.reduce((sum, { work }) => sum + work, 0);

/** Launches in the groups that go to the device together. */
export function submissionsOf(launches: readonly Launch[]): Launch[][] {
  const submissions: Launch[][] = [];
  let work = Infinity;
  for (const each of launches) {
    work += each.work;
    if (work > MOST_WORK.submission) {
      submissions.push([]);
      work = each.work;
    }
    submissions.at(-1)!.push(each);
  }
  return submissions;
}

/** Why a device with these limits cannot take the plan, if it cannot. */
export function misfitOf({ layout, launches, misfit }: Plan, limits: Limits): string | undefined {
  if (misfit) return misfit;
  const bytes = 4 * layout.size;
  const room = Math.min(limits.maxBufferSize, limits.maxStorageBufferBindingSize, ADDRESSABLE_BYTES);
  if (bytes > room) {
    return `This experiment needs ${formatBytes(bytes)} in one buffer, and the GPU allows ${formatBytes(room)}.`;
  }
  if (bytes > experimentLimits.memoryBytes) {
    const limit = formatBytes(experimentLimits.memoryBytes);
    return `This experiment needs ${formatBytes(bytes)} on a GPU, and the limit is ${limit}.`;
  }
  if (launches.some(({ work }) => work > MOST_WORK.launch))
    return 'This experiment would keep a GPU busy for so long at a stretch that its driver might reset it.';
  const widest = Math.max(...launches.flatMap(({ workgroups }) => workgroups));
  const most = limits.maxComputeWorkgroupsPerDimension;
  if (widest > most)
    return `This experiment needs ${widest} workgroups in a row, and the GPU allows ${most}.`;
}
