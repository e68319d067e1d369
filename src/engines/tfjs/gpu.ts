/**
 * A device under TensorFlow.js's WebGPU backend, which compiles, binds and dispatches the kernels. The backend
 * notices no error and no lost device, and never frees a buffer or a shader, so these are seen to here.
 */
import { WebGPUBackend } from '@tensorflow/tfjs-backend-webgpu/dist/backend_webgpu.js';
import { env, type Tensor } from '@tensorflow/tfjs-core';
import { EngineFailure } from '../../bsde/stage.ts';
import { THREADS } from './kernels/kernel.ts';
import type { Launch, Layout } from './plans/layout.ts';
import { type Limits, submissionsOf } from './plans/plan.ts';

/** A stage's buffer, the tensor under which the backend knows it, and the sources of the stage's kernels. */
export interface Memory {
  buffer: GPUBuffer;
  tensor: Tensor;
  sources: string[];
}

/** Compiled shaders are kept by their source. Beyond this number, those that have lain idle longest go. */
const MOST_SHADERS = 64;

/** For a single row of workgroups the backend would compile a shader that serves no other grid. */
const ANY_GRID: Launch['workgroups'] = [1, 2, 2];

const LOST = 'The GPU device was lost.';
const FULL = 'The GPU ran out of memory.';
const REFUSED = 'The GPU refused a kernel.';

/** Running out of memory makes later calls invalid too, so it is asked about first. */
const FAULTS = { 'out-of-memory': FULL, internal: REFUSED, validation: REFUSED } as const;
const FILTERS = Object.keys(FAULTS) as (keyof typeof FAULTS)[];

/** What a read-back takes with nothing to wait for. Firefox answers on a timer of 100 ms. */
async function readBackMilliseconds(device: GPUDevice): Promise<number> {
  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const time = async (): Promise<number> => {
    const started = performance.now();
    await buffer.mapAsync(GPUMapMode.READ);
    buffer.unmap();
    return performance.now() - started;
  };
  // The first one waits for the device to start, and for only a part of the timer's period.
  await time();
  const milliseconds = await time();
  buffer.destroy();
  return milliseconds;
}

/** A launch's uniforms, as the backend takes them: an array is one vector after another. */
function uniformsOf({ kernel, values }: Launch): { type: string; data: number[] }[] {
  return Object.entries(kernel.uniforms).flatMap(([name, type]) => {
    const value = values[name];
    if (typeof value === 'number') return { type: type === 'f32' ? 'float32' : 'int32', data: [value] };
    const length = typeof type === 'string' ? 0 : type.vectors;
    return Array.from({ length }, (_, at) => ({ type: 'int32', data: value[at] ?? [0, 0, 0, 0] }));
  });
}

export class Gpu {
  /** Once set, the device is destroyed and all work on it fails with this. */
  failure?: EngineFailure;
  private readonly backend: WebGPUBackend;
  /** What rejects the calls that are waiting, if the device fails first. */
  private readonly waiting = new Set<(failure: EngineFailure) => void>();
  private readonly open = new Set<Memory>();
  private compiling: Promise<unknown> = Promise.resolve();

  static async connect(adapter: GPUAdapter): Promise<Gpu> {
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    const device = await adapter.requestDevice({
      requiredLimits: { maxBufferSize, maxStorageBufferBindingSize },
    });
    return new Gpu(device, await readBackMilliseconds(device));
  }

  private constructor(
    private readonly device: GPUDevice,
    readonly waitMilliseconds: number,
  ) {
    this.backend = new WebGPUBackend(device);
    void device.lost.then((cause) => this.fail(LOST, cause));
  }

  get limits(): Limits {
    return this.device.limits;
  }

  /** Gives the device up. The first reason stands. */
  fail(message: string, cause?: unknown): EngineFailure {
    const failure = (this.failure ??= new EngineFailure(message, { cause }));
    this.waiting.forEach((reject) => reject(failure));
    this.device.destroy();
    return failure;
  }

  /** Watches over `work`, which must make all its calls to the device before it first waits. */
  private async watched<T>(work: () => Promise<T>): Promise<T> {
    if (this.failure) throw this.failure;
    FILTERS.toReversed().forEach((filter) => this.device.pushErrorScope(filter));
    const outcome = work();
    const faults = FILTERS.map(() => this.device.popErrorScope().catch(() => null));
    const [settled] = await this.unlessFailed(Promise.allSettled([outcome]));
    for (const [at, fault] of (await this.unlessFailed(Promise.all(faults))).entries()) {
      if (fault) throw this.fail(FAULTS[FILTERS[at]], fault);
    }
    if (settled.status === 'fulfilled') return settled.value;
    // A read-back is aborted by the loss of the device, perhaps before that loss is announced.
    throw this.fail(settled.reason?.name === 'AbortError' ? LOST : REFUSED, settled.reason);
  }

  private unlessFailed<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.waiting.add(reject);
      promise.then(resolve, reject).finally(() => this.waiting.delete(reject));
    });
  }

  /** A buffer with the layout's tables in it, and its kernels compiled. This is a stage's only upload. */
  async allocate({ size, uploads }: Layout, launches: Launch[]): Promise<Memory> {
    const { STORAGE, COPY_SRC, COPY_DST } = GPUBufferUsage;
    const buffer = await this.watched(async () => {
      const fresh = this.device.createBuffer({ size: 4 * size, usage: STORAGE | COPY_SRC | COPY_DST });
      for (const { address, values } of uploads) {
        this.device.queue.writeBuffer(fresh, 4 * address, values as Float32Array<ArrayBuffer>);
      }
      return fresh;
    });
    const tensor = this.backend.createTensorFromGPUData({ buffer, zeroCopy: true }, [size], 'float32');
    const memory = { buffer, tensor, sources: launches.map(({ kernel }) => kernel.source) };
    this.open.add(memory);
    // The backend cannot wait for two compilations at once.
    this.compiling = this.compiling.then(() => this.watched(() => this.compile(memory, launches)));
    await this.compiling.catch((error) => {
      this.release(memory);
      throw error;
    });
    return memory;
  }

  release(memory: Memory): void {
    this.open.delete(memory);
    memory.tensor.dispose();
    memory.buffer.destroy();
  }

  /** The backend's cache keeps the order of its keys, so those in use move to its end. */
  private forgetIdleShaders(): void {
    const cache: Record<string, unknown> = this.backend['pipelineCache'];
    const used = new Set([...this.open].flatMap(({ sources }) => sources));
    const kept = Object.entries(cache);
    const idle = kept.filter(([source]) => !used.has(source)).slice(Math.max(0, kept.length - MOST_SHADERS));
    this.backend['pipelineCache'] = Object.fromEntries([
      ...idle,
      ...kept.filter(([source]) => used.has(source)),
    ]);
  }

  /** Compiles in the background. Left to a first dispatch, it would hold up the whole page's drawing. */
  private async compile(memory: Memory, launches: Launch[]): Promise<void> {
    env().set('WEBGPU_ENGINE_COMPILE_ONLY', true);
    try {
      for (const each of launches) this.dispatch(memory, { ...each, workgroups: ANY_GRID });
    } finally {
      env().set('WEBGPU_ENGINE_COMPILE_ONLY', false);
    }
    await this.backend.checkCompileCompletionAsync();
    this.forgetIdleShaders();
  }

  private dispatch({ tensor }: Memory, launch: Launch): void {
    const { kernel, workgroups } = launch;
    const program = {
      // The backend would add the grid's shape to the key, and so compile anew for each size.
      get shaderKey() {
        return kernel.source;
      },
      set shaderKey(_extended) {},
      variableNames: [],
      outputShape: tensor.shape,
      dispatchLayout: { x: [0] },
      dispatch: workgroups,
      workgroupSize: [THREADS, 1, 1] as [number, number, number],
      uniforms: kernel.declarations,
      getUserCode: () => kernel.source,
    };
    this.backend.runWebGPUProgram(program, [], 'float32', uniformsOf(launch), tensor);
  }

  /** Queues the launches, and then reads `count` floats from `address`: the only wait for the device. */
  runAndRead(memory: Memory, launches: Launch[], address: number, count: number): Promise<Float32Array> {
    const { backend, device } = this;
    return this.watched(async () => {
      for (const submission of submissionsOf(launches)) {
        for (const each of submission) this.dispatch(memory, each);
        backend.ensureCommandEncoderReady();
        backend.endComputePassEncoder();
        backend.submitQueue();
      }
      const size = 4 * count;
      const staging = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
      try {
        const encoder = device.createCommandEncoder();
        encoder.copyBufferToBuffer(memory.buffer, 4 * address, staging, 0, size);
        device.queue.submit([encoder.finish()]);
        await staging.mapAsync(GPUMapMode.READ);
        return new Float32Array(staging.getMappedRange().slice(0));
      } finally {
        staging.destroy();
      }
    });
  }
}
