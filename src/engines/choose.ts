/** Decides which engine trains, and says why. */
import { type Engine, EngineFailure, type Stage } from '../bsde/stage.ts';
import { formatBytes } from '../experiment/limits.ts';
import type { Solver } from '../experiment/types.ts';
import { cpuEngine } from './simd/engine.ts';
import { threadCount } from './simd/helpers.ts';
import { type Adapter, findAdapter } from './tfjs/adapter.ts';
import type { GpuEngine } from './tfjs/types.ts';
import { iterationMilliseconds } from './trial.ts';

export interface Choice {
  engine: Engine;
  /** A sentence that says why. */
  reason: string;
}

/** What an engine is wanted for. */
export interface Workload {
  /** Makes a stage like the run's, for sizing and timing the engines. */
  stage(): Stage;
  /** Estimates for the `cpu` engine on one thread. */
  seconds: number;
  bytes: number;
}

/** What the choice asks of the machine. */
export interface Probes {
  findAdapter(): Promise<Adapter | undefined>;
  iterationMilliseconds(engine: Engine, stage: Stage): Promise<number>;
}

/** Loading the GPU's engine, compiling its shaders and testing them takes seconds, which such a run cannot repay. */
const SHORT_SECONDS = 8;

/** `auto` gives the GPU this many times the CPU's memory, or that many bytes if it is more. */
const GPU_MEMORY = { times: 2, bytes: 256e6 };

/** The CPU is clearly faster where the GPU takes this many times as long. A brief trial cannot tell less. */
const CLEARLY = 1.3;

/** A verdict holds for all experiments of a size, so that a slider or a sweep neither waits nor changes engine. */
const trials = new WeakMap<GpuEngine, Map<string, Choice>>();

/** A price stage of the paper's method grows when mean-variance adds the Riccati networks to it. */
const atItsLargest = (stage: Stage): Stage =>
  stage.kind === 'paper' ? { ...stage, tilt: stage.weights } : stage;

async function race(gpu: Engine, cpu: Engine, stage: Stage, probes: Probes): Promise<Choice> {
  const onGpu = await probes.iterationMilliseconds(gpu, stage);
  const onCpu = await probes.iterationMilliseconds(cpu, stage).catch(() => undefined);
  if (onCpu === undefined)
    return { engine: gpu, reason: 'There is a GPU, and the CPU could not run a trial.' };
  const [gpuTime, cpuTime] = [onGpu, onCpu].map((time) => `${Number(time.toPrecision(2))} ms`);
  return onGpu > CLEARLY * onCpu
    ? {
        engine: cpu,
        reason: `The CPU was faster in a brief trial: ${cpuTime} an iteration, against ${gpuTime} on the GPU.`,
      }
    : {
        engine: gpu,
        reason: `There is a GPU. In a brief trial it took ${gpuTime} an iteration, and the CPU ${cpuTime}.`,
      };
}

export async function chooseEngine(
  asked: Solver['engine'],
  workload: Workload,
  threads?: number,
  probes: Probes = { findAdapter, iterationMilliseconds },
): Promise<Choice> {
  const cpu = cpuEngine(threads);
  const onCpu = (reason: string): Choice => ({ engine: cpu, reason });
  if (asked === 'cpu') return onCpu('The CPU was asked for.');
  if (asked === 'auto' && workload.seconds / threadCount(threads) <= SHORT_SECONDS)
    return onCpu('The run is short, so it starts on the CPU at once.');
  const adapter = await probes.findAdapter().catch(() => undefined);
  if (!adapter) return onCpu('There is no WebGPU here.');
  if (asked === 'auto' && adapter.software)
    return onCpu('WebGPU has only a software adapter here, which is slow.');

  const stage = workload.stage();
  try {
    const gpu = await adapter.start();
    const { bytes, work, misfit } = gpu.needs(atItsLargest(stage));
    if (misfit) return onCpu(misfit);
    if (asked === 'webgpu') {
      return {
        engine: gpu,
        reason: `WebGPU was asked for${adapter.software ? ', and runs on a software adapter' : ''}.`,
      };
    }
    if (bytes > Math.max(GPU_MEMORY.bytes, GPU_MEMORY.times * workload.bytes))
      return onCpu(`The GPU would need ${formatBytes(bytes)}, and the CPU ${formatBytes(workload.bytes)}.`);
    const verdicts = trials.get(gpu) ?? new Map<string, Choice>();
    const key = [stage.kind, bytes, work, threads].join();
    trials.set(gpu, verdicts.set(key, verdicts.get(key) ?? (await race(gpu, cpu, stage, probes))));
    return verdicts.get(key)!;
  } catch (error) {
    return onCpu(error instanceof EngineFailure ? error.message : 'WebGPU could not be started.');
  }
}
