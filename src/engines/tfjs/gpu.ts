/**
 * A device under TensorFlow.js's WebGPU backend, which compiles, binds and dispatches the kernels. The backend
 * notices no error and no lost device, and never frees a buffer, so those three are seen to here.
 */
import { WebGPUBackend } from '@tensorflow/tfjs-backend-webgpu/dist/backend_webgpu.js';
import { env, type Tensor } from '@tensorflow/tfjs-core';
import { EngineFailure } from '../../bsde/stage.ts';
import { THREADS } from './kernels/kernel.ts';
import type { Launch, Layout, Values } from './plans/layout.ts';
import { type Iteration, type Limits, submissionsOf } from './plans/plan.ts';

/** A stage's buffer, and the tensor under which the backend knows it. */
export interface Memory {
  buffer: GPUBuffer;
  tensor: Tensor;
}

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

export class Gpu {
  /** Once set, the device is destroyed and all work on it fails with this. */
  failure?: EngineFailure;
  private readonly backend: WebGPUBackend;
  /** What rejects the calls that are waiting, if the device fails first. */
  private readonly waiting = new Set<(failure: EngineFailure) => void>();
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
    const memory = { buffer, tensor };
    // The backend cannot wait for two compilations at once.
    this.compiling = this.compiling.then(() => this.watched(() => this.compile(memory, launches)));
    await this.compiling.catch((error) => {
      this.release(memory);
      throw error;
    });
    return memory;
  }

  release({ buffer, tensor }: Memory): void {
    tensor.dispose();
    buffer.destroy();
  }

  /** Compiles in the background. Left to a first dispatch, it would hold up the whole page's drawing. */
  private async compile(memory: Memory, launches: Launch[]): Promise<void> {
    env().set('WEBGPU_ENGINE_COMPILE_ONLY', true);
    try {
      for (const each of launches) this.dispatch(memory, { ...each, workgroups: ANY_GRID }, {});
    } finally {
      env().set('WEBGPU_ENGINE_COMPILE_ONLY', false);
    }
    await this.backend.checkCompileCompletionAsync();
  }

  private dispatch({ tensor }: Memory, { kernel, workgroups, values }: Launch, others: Values): void {
    const program = {
      // The backend would add the grid's shape to the key, and so train with shaders that were never tested.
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
    const uniforms = kernel.uniforms.map(({ name, real }) => ({
      type: real ? 'float32' : 'int32',
      data: [values[name] ?? others[name]],
    }));
    this.backend.runWebGPUProgram(program, [], 'float32', uniforms, tensor);
  }

  /** Queues the iterations, and then reads `count` floats from `address`: the only wait for the device. */
  runAndRead(memory: Memory, iterations: Iteration[], address: number, count: number): Promise<Float32Array> {
    const { backend, device } = this;
    return this.watched(async () => {
      for (const { launches, values } of iterations) {
        for (const submission of submissionsOf(launches)) {
          for (const each of submission) this.dispatch(memory, each, values);
          backend.ensureCommandEncoderReady();
          backend.endComputePassEncoder();
          backend.submitQueue();
        }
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
