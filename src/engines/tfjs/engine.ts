/** The `webgpu` engine. Importing this file loads TensorFlow.js, so only adapter.ts does, and lazily. */
import { EngineFailure, type Report, type Stage, type Trainer } from '../../bsde/stage.ts';
import { Gpu } from './gpu.ts';
import { REPORT_FLOATS } from './kernels/residuals.ts';
import { misfitOf, planOf, REPORT_SLOTS, workOf } from './plans/plan.ts';
import { selfTest } from './self-test.ts';
import type { GpuEngine } from './types.ts';

async function trainerOn(gpu: Gpu, stage: Stage): Promise<Trainer> {
  const plan = planOf(stage);
  const misfit = misfitOf(plan, gpu.limits);
  if (misfit) throw new EngineFailure(misfit);
  const memory = await gpu.allocate(plan.layout, plan.launches);
  return {
    waitMilliseconds: gpu.waitMilliseconds,
    async run(steps) {
      const reports: Report[] = [];
      for (let first = 0; first < steps.length; first += REPORT_SLOTS) {
        const some = steps.slice(first, first + REPORT_SLOTS);
        const count = REPORT_FLOATS * some.length;
        const figures = await gpu.runAndRead(memory, plan.launchesOf(some), plan.reports, count);
        for (let at = 0; at < count; at += REPORT_FLOATS)
          reports.push({ loss: figures[at], estimate: figures[at + 1], fault: figures[at + 2] });
      }
      return reports;
    },
    weights: () => gpu.runAndRead(memory, [], plan.weights, stage.weights.length),
    gradient: () => gpu.runAndRead(memory, [], plan.gradient, stage.weights.length),
    dispose: () => gpu.release(memory),
  };
}

interface Started {
  gpu: Gpu;
  engine: GpuEngine;
  /** A device that computes wrongly would do so again, so this verdict outlasts it. */
  wrong: boolean;
}

async function start(adapter: GPUAdapter): Promise<Started> {
  const gpu = await Gpu.connect(adapter);
  const engine: GpuEngine = {
    name: 'webgpu',
    open: (stage) => trainerOn(gpu, stage),
    needs(stage) {
      const plan = planOf(stage);
      return { bytes: 4 * plan.layout.size, work: workOf(plan.launches), misfit: misfitOf(plan, gpu.limits) };
    },
  };
  const disagreement = await selfTest(engine);
  if (disagreement) gpu.fail(`The GPU failed its self-test: ${disagreement}.`);
  return { gpu, engine, wrong: Boolean(disagreement) };
}

let latest: Promise<Started> | undefined;

/** One device serves all runs, until it fails. The next run then gets a fresh one from its adapter. */
export async function webgpuEngine(adapter: GPUAdapter): Promise<GpuEngine> {
  const afresh = (): Promise<Started> => start(adapter);
  latest = latest?.then((last) => (last.gpu.failure && !last.wrong ? afresh() : last), afresh) ?? afresh();
  const { gpu, engine } = await latest;
  if (gpu.failure) throw gpu.failure;
  return engine;
}
