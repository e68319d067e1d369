/** Plans a stage without a device, so that its needs can be checked before anything is allocated. */
import type { Stage, Step } from '../../../bsde/stage.ts';
import { formatBytes, limits as experimentLimits } from '../../../experiment/limits.ts';
import { streamKey } from '../../../market/random.ts';
import { adam } from '../kernels/learning.ts';
import { planFastPrice, planFastRiccati } from './fast.ts';
import { type Launch, launch, Layout, type Learner, type Passes, type Values } from './layout.ts';
import { planPaper } from './paper.ts';

/** The steps whose reports the buffer can hold between two read-backs. */
export const REPORT_SLOTS = 4096;

/** Enough to fill any GPU. With more weights than this, each thread takes several. */
const MOST_ADAM_THREADS = 1 << 20;

export interface Iteration {
  launches: Launch[];
  /** For the uniforms that a launch does not set itself. */
  values: Values;
}

export interface Plan extends Learner {
  layout: Layout;
  /** [slot][loss, estimate] */
  reports: number;
  /** Of a step that learns. */
  launches: Launch[];
  iteration(step: Step, slot: number): Iteration;
}

export type Limits = Record<
  'maxBufferSize' | 'maxStorageBufferBindingSize' | 'maxComputeWorkgroupsPerDimension',
  number
>;

function passesOf(layout: Layout, stage: Stage, learner: Learner): Passes {
  if (stage.kind === 'paper') return planPaper(layout, stage, learner);
  if (stage.kind === 'fast-price') return planFastPrice(layout, stage, learner);
  return planFastRiccati(layout, stage, learner);
}

export function planOf(stage: Stage): Plan {
  const layout = new Layout();
  const count = stage.weights.length;
  const parts = stage.kind === 'fast-price' ? stage.market.steps : 1;
  const learner = {
    weights: layout.copy(stage.weights),
    gradient: layout.floats(parts * count),
    batch: stage.batch,
  };
  const moments = { momentum: layout.floats(count), energy: layout.floats(count) };
  const reports = layout.floats(2 * REPORT_SLOTS);
  const { forward, backward, varying } = passesOf(layout, stage, learner);
  const update = { ...learner, ...moments, ...stage.adam, count, parts };
  const launches = [...forward, ...backward, launch(adam, [Math.min(count, MOST_ADAM_THREADS)], update)];
  return {
    ...learner,
    layout,
    reports,
    launches,
    iteration(step, slot) {
      const [key0, key1] = streamKey(stage.seed, step.purpose, step.iteration);
      return {
        launches: step.stepSize === 0 && stage.kind !== 'paper' ? forward : launches,
        values: { key0, key1, stepSize: step.stepSize, report: reports + 2 * slot, ...varying?.(step) },
      };
    },
  };
}

/** Kernels count addresses in i32. */
const ADDRESSABLE_BYTES = 4 * (2 ** 31 - 1);

/**
 * A driver resets a GPU that spends some two seconds on one submission. At 20 GFLOP/s, which is slow even for a
 * phone, a submission's work takes a fifth of a second. A launch cannot be split, and may take a whole one.
 */
const MOST_WORK = { submission: 2e9, launch: 1e10 };

export const workOf = (launches: readonly Launch[]): number =>
  launches.reduce((sum, { work }) => sum + work, 0);

/** An iteration's launches, in the groups that go to the device together. */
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
export function misfitOf({ layout, launches }: Plan, limits: Limits): string | undefined {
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
