/** A stage as the GPU sees it: one buffer of floats, and the kernels that its steps launch on it, in order. */
import type { Step } from '../../../bsde/stage.ts';
import type { Kernel, Uniforms, Values } from '../kernels/kernel.ts';

export type Extent = readonly [x: number, y?: number, z?: number];

export interface Launch {
  kernel: Kernel;
  workgroups: [number, number, number];
  values: Values;
  /** Roughly its multiply-adds. */
  work: number;
}

/** What a kind of stage does on the device. */
export interface Passes {
  /** How many steps make a round: their batches are simulated together. */
  roundLength: number;
  /** The launches for at most that many steps, whose reports follow each other from an address on. */
  round(steps: readonly Step[], reports: number): Launch[];
  /** Why no device can take the stage, if none can. */
  misfit?: string;
}

/** The addresses of the weights and of their gradient, how many they are, and the paths in a batch. */
export type Learner = { weights: number; gradient: number; count: number; batch: number };

/**
 * A driver resets a GPU that spends some two seconds on one submission. At 20 GFLOP/s, which is slow even for a
 * phone, a submission's work takes a fifth of a second. A launch cannot be split, and may take a whole one.
 */
export const MOST_WORK = { submission: 2e9, launch: 1e10 };

/** Even such a GPU runs this many threads at once, so fewer take as long. */
export const FEWEST_THREADS = 128;

/**
 * `extent` counts items: threads, rows or entries of a product, as the kernel has it. `each` is an item's work. It
 * matters where a kernel computes far more than it stores, since the buffer's size bounds the rest.
 */
export function launch<Declared extends Uniforms>(
  kernel: Kernel<Declared>,
  [x, y = 1, z = 1]: Extent,
  values: NoInfer<Values<Declared>>,
  each = 1,
): Launch {
  const [across, down] = kernel.covers;
  return {
    kernel,
    workgroups: [Math.ceil(x / across), Math.ceil(y / down), z],
    values,
    work: Math.max(x * y * z, FEWEST_THREADS) * each,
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
  copy(values: Float32Array | Float64Array): number {
    const address = this.floats(values.length);
    this.uploads.push({
      address,
      values: values instanceof Float32Array ? values : new Float32Array(values),
    });
    return address;
  }
}
