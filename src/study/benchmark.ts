/** Times an iteration of training, simulation included, on each engine. */
import { type Engine, EngineFailure } from '../bsde/stage.ts';
import { contractOf } from '../claim/contract.ts';
import { chooseEngine } from '../engines/choose.ts';
import { threadCount } from '../engines/simd/helpers.ts';
import { resolveExperiment } from '../experiment/resolve.ts';
import type { EngineName, Experiment, Method } from '../experiment/types.ts';
import { marketOf } from '../market/market.ts';
import { Purpose } from '../market/random.ts';
import { breathe } from './progress.ts';
import { typicalStage, workloadOf } from './run.ts';
import { drive, learningStep } from './training/drive.ts';

/** The paper's market, with the method's default settings. */
export interface BenchmarkCase {
  method: Method;
  assets: number;
  steps: number;
}

export interface BenchmarkRow extends BenchmarkCase {
  engine: EngineName;
  /** The median for one iteration; null where the engine cannot run the case. */
  milliseconds: number | null;
  /** What ran it, or why nothing did. */
  note: string;
}

export interface BenchmarkOptions {
  signal?: AbortSignal;
  cases?: readonly BenchmarkCase[];
}

export const benchmarkCases: readonly BenchmarkCase[] = [
  { method: 'fast', assets: 1, steps: 50 },
  { method: 'fast', assets: 100, steps: 50 },
  { method: 'paper', assets: 1, steps: 10 },
  { method: 'paper', assets: 20, steps: 10 },
  { method: 'paper', assets: 100, steps: 10 },
];

/** Shaders compile, the kernels are optimised and threads start in the first stretch, which is not counted. */
const WARM_UP_MILLISECONDS = 400;
const MEASURED_MILLISECONDS = 1200;

export async function timeIteration(
  engine: Engine,
  experiment: Experiment,
  signal?: AbortSignal,
): Promise<number> {
  const { solver } = experiment;
  const trainer = await engine.open(typicalStage(experiment, marketOf(experiment)));
  try {
    const slices = drive(trainer, contractOf(experiment), 0, Infinity, (iteration) =>
      learningStep(solver, Purpose.priceTraining, iteration % solver.iterations),
    );
    const sample = async (milliseconds: number): Promise<number[]> => {
      const times: number[] = [];
      for (const end = performance.now() + milliseconds; performance.now() < end;) {
        const started = performance.now();
        const { value } = await slices.next();
        times.push((performance.now() - started) / value.reports.length);
        await breathe();
        signal?.throwIfAborted();
      }
      return times.sort((a, b) => a - b);
    };
    await sample(WARM_UP_MILLISECONDS);
    const times = await sample(MEASURED_MILLISECONDS);
    return times[times.length >> 1];
  } finally {
    trainer.dispose();
  }
}

async function measure(name: EngineName, one: BenchmarkCase, signal?: AbortSignal): Promise<BenchmarkRow> {
  const experiment = resolveExperiment({
    model: { assets: one.assets },
    solver: { method: one.method, steps: one.steps },
  });
  const { engine, reason } = await chooseEngine(name, workloadOf(experiment, marketOf(experiment)));
  const row = { ...one, engine: name, milliseconds: null, note: reason };
  if (engine.name !== name) return row;
  try {
    const note = name === 'cpu' ? `Threads: ${threadCount()}.` : reason;
    return { ...row, milliseconds: await timeIteration(engine, experiment, signal), note };
  } catch (error) {
    if (error instanceof EngineFailure) return { ...row, note: error.message };
    throw error;
  }
}

/** One row for each case on the CPU, then one for each on WebGPU. */
export async function* benchmark({
  signal,
  cases = benchmarkCases,
}: BenchmarkOptions = {}): AsyncGenerator<BenchmarkRow> {
  for (const name of ['cpu', 'webgpu'] as const) {
    for (const one of cases) yield await measure(name, one, signal);
  }
}
