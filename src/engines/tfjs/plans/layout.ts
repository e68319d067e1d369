/** A stage as the GPU sees it: one buffer of floats, and the kernels that an iteration launches on it, in order. */
import type { Step } from '../../../bsde/stage.ts';
import type { MarketTables } from '../../../bsde/tables.ts';
import type { Kernel } from '../kernels/kernel.ts';

/** Uniforms by name: sizes, settings, and addresses, which count floats. */
export type Values = Readonly<Record<string, number>>;

export type Extent = readonly [x: number, y?: number, z?: number];

export interface Launch {
  kernel: Kernel;
  workgroups: [number, number, number];
  values: Values;
  /** Roughly its multiply-adds. */
  work: number;
}

export interface Passes {
  /** Simulates a batch and reports its loss. */
  forward: Launch[];
  /** Leaves the gradient. */
  backward: Launch[];
  /** The uniforms that change from step to step, beyond the key, the step size and the report's address. */
  varying?: (step: Step) => Values;
}

/** The addresses of the weights and of their gradient, and the paths in a batch. */
export type Learner = { weights: number; gradient: number; batch: number };

/** About the multiply-adds of one step of one factor's path, with its random numbers. */
export const PATH_STEP_WORK = 200;

/**
 * `extent` counts items: threads, rows or entries of a product, as the kernel has it. `each` is an item's work. It
 * matters where a kernel computes far more than it stores, since the buffer's size bounds the rest.
 */
export function launch(kernel: Kernel, [x, y = 1, z = 1]: Extent, values: Values, each = 1): Launch {
  const [across, down] = kernel.covers;
  return {
    kernel,
    workgroups: [Math.ceil(x / across), Math.ceil(y / down), z],
    values,
    work: x * y * z * each,
  };
}

/** No array stands at this address, so it can mean "none". */
export const NONE = 0;

/** Arrays start on a GPU's cache line. */
const ALIGNMENT = 32;

/** Hands out a buffer from front to back. Nothing is allocated until a device has been asked for `size`. */
export class Layout {
  size = ALIGNMENT;
  readonly uploads: { address: number; values: Float32Array }[] = [];

  /** The address of `count` zeros. */
  floats(count: number): number {
    const address = this.size;
    this.size += Math.ceil(count / ALIGNMENT) * ALIGNMENT;
    return address;
  }

  /** The address of a copy. */
  copy(values: Float32Array): number {
    const address = this.floats(values.length);
    this.uploads.push({ address, values });
    return address;
  }
}

export function placeMarket(
  layout: Layout,
  { assets, steps, factors, payoff, threshold }: MarketTables,
): Values {
  return { assets, steps, factors: layout.copy(factors), payoff, threshold };
}
