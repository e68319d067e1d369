/** A Wasm instance with its memory and helper threads. Memory is handed out front to back, and freed all at once. */
import { roundUp } from '../../bsde/shapes.ts';
import { EngineFailure } from '../../bsde/stage.ts';
import type { Program } from '../../kernel/program.ts';
import { LANES } from '../../kernel/wasm/frame.ts';
import { compile, type Run } from '../../kernel/wasm/modules.ts';
import { PAGE } from '../../kernel/wasm/slab.ts';
import { type Helper, startHelpers } from './helpers.ts';
import { layouts, multiThreaded, singleThreaded } from './kernels.generated.ts';

/** The exports of kernels/index.ts. Jobs and arrays are passed by address. */
interface Kernels {
  begin(learner: number, stepSize: number): void;
  iterateNetwork(job: number, renew: number): void;
  iterateCurves(job: number): void;
  iteratePaper(job: number, normBlend: number): void;
  forward(network: number, tile: number): void;
  forwardPaper(network: number, weights: number, step: number, batch: number, blend: number): void;
  inputsOf(network: number, step: number): number;
  outputsOf(network: number, step: number): number;
  changeShift(): number;
  hasUnfinishedTasks(): number;
}

type Layouts = typeof layouts;

const CACHE_LINE = 64;
/** The threads' counters lie below this. */
const FIRST_FREE = 256;
/** 2 GiB, above the limit on an experiment's memory. */
const MOST_PAGES = 32768;
/** Wasm memory never shrinks, so a machine that has grown past this is not kept for the next run. */
const LARGEST_KEPT = 128 << 20;
const MOST_KEPT = 4;

/** A silent helper is given up after this many naps of the calling thread, and that many for each ms it worked. */
const PATIENCE = { naps: 30, perMillisecond: 0.04 };
const START_MILLISECONDS = 1000;

const modules = new Map<string, WebAssembly.Module>();

function compiled(base64: string): WebAssembly.Module {
  if (!modules.has(base64)) {
    modules.set(base64, new WebAssembly.Module(Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))));
  }
  return modules.get(base64)!;
}

/** Shared memory reserves its largest size at once, which a phone may refuse. One thread then does the work. */
function sharedMemory(): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
  } catch {
    return undefined;
  }
}

export class Machine {
  private static readonly idle: Machine[] = [];

  readonly kernels: Kernels;
  private readonly memory: WebAssembly.Memory;
  private readonly module: WebAssembly.Module;
  private readonly helpers: Helper[];
  private readonly shared: boolean;
  private pathKernels: { module: WebAssembly.Module; run: Run }[] = [];
  private top = FIRST_FREE;
  /** Of the iteration in hand. Naps are counted, since the clock runs on while a laptop's lid is shut. */
  private began = 0;
  private napsLeft?: number;

  /** The machine last in use if one is idle: its threads run, and its memory has grown. Give it back with `release`. */
  static acquire(threads: number): Machine {
    const at = Machine.idle.findLastIndex((machine) => machine.threads === threads);
    return at < 0 ? new Machine(threads) : Machine.idle.splice(at, 1)[0];
  }

  private constructor(private readonly threads: number) {
    const shared = threads > 1 ? sharedMemory() : undefined;
    const memory = (this.memory = shared ?? new WebAssembly.Memory({ initial: 1 }));
    const follow = (kernel: number, frame: number, tile: number, item: number): void =>
      this.pathKernels[kernel].run(frame, tile, item);
    const env = { memory, follow, keepWaiting: () => this.keepWaiting() };
    this.shared = Boolean(shared);
    this.module = compiled(shared ? multiThreaded : singleThreaded);
    const kernels = new WebAssembly.Instance(this.module, { env }).exports as unknown as Kernels;
    this.kernels = {
      ...kernels,
      begin: (...step) => {
        this.began = performance.now();
        this.napsLeft = undefined;
        kernels.begin(...step);
      },
    };
    this.helpers = startHelpers(shared ? threads - 1 : 0);
  }

  private keepWaiting(): boolean {
    this.napsLeft ??= PATIENCE.naps + PATIENCE.perMillisecond * (performance.now() - this.began);
    return --this.napsLeft > 0;
  }

  /** The kernels call these by their order, until `release`. */
  addPathKernel(program: Program): void {
    const module = compile(program, this.shared);
    const { run } = new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports;
    this.pathKernels.push({ module, run: run as Run });
  }

  /**
   * Sets the helpers to work until `release`. All memory must have been handed out: in Safari 26.2, a thread that
   * got the memory before it grew traps when it copies into the new part.
   */
  callHelpers(): void {
    const pathKernels = this.pathKernels.map(({ module }) => module);
    const assignment = {
      module: this.module,
      pathKernels,
      memory: this.memory,
      shift: this.kernels.changeShift(),
    };
    try {
      for (const helper of this.helpers) helper.assign(assignment);
    } catch {
      // The memory cannot be shared after all, and the calling thread takes every task.
    }
  }

  /** A browser starts threads only while their parent is back in its event loop. */
  async helpersStarted(): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    await Promise.race([
      Promise.all(this.helpers.map(({ started }) => started)),
      new Promise((resolve) => (timer = setTimeout(resolve, START_MILLISECONDS))),
    ]);
    clearTimeout(timer);
  }

  release(): void {
    this.kernels.changeShift();
    this.pathKernels = [];
    if (this.top > LARGEST_KEPT || this.kernels.hasUnfinishedTasks()) return this.endHelpers();
    new Uint8Array(this.memory.buffer).fill(0, FIRST_FREE, this.top);
    this.top = FIRST_FREE;
    if (Machine.idle.push(this) > MOST_KEPT) Machine.idle.shift()!.endHelpers();
  }

  private endHelpers(): void {
    for (const helper of this.helpers) helper.end();
  }

  /** The address of `count` zeros. */
  floats(count: number): number {
    const address = this.top;
    this.top += roundUp(4 * count, CACHE_LINE);
    const missing = this.top - this.memory.buffer.byteLength;
    try {
      if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
    } catch (cause) {
      this.top = address;
      throw new EngineFailure(
        'The CPU engine ran out of memory. Use fewer assets, steps or paths in a batch.',
        { cause },
      );
    }
    return address;
  }

  /** The address of `count` rows of zeros, each with a float for every path of a tile. */
  rows(count: number): number {
    return this.floats(count * LANES);
  }

  /** The address of a copy, in which reals have single precision. */
  copy(values: Float64Array | Float32Array | Int32Array): number {
    const address = this.floats(values.length);
    (values instanceof Int32Array
      ? this.words(address, values.length)
      : this.view(address, values.length)
    ).set(values);
    return address;
  }

  /** The address of one of the structures in kernels/jobs.ts. */
  struct<Name extends keyof Layouts>(name: Name, values: Record<keyof Layouts[Name], number>): number {
    const fields = Object.entries(layouts[name]);
    const words = new Int32Array(fields.length);
    const floats = new Float32Array(words.buffer);
    fields.forEach(([field, type], at) => {
      (type === 'f32' ? floats : words)[at] = values[field as keyof Layouts[Name]];
    });
    return this.copy(words);
  }

  /** A window on the memory, valid until more is handed out. */
  view(address: number, count: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, count);
  }

  words(address: number, count: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, count);
  }

  doubles(address: number, count: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, count);
  }
}
