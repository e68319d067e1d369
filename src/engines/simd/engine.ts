/** The `cpu` engine: fused Wasm SIMD kernels, with the same bits on every machine and any number of threads. */
import type { Engine, Stage, Trainer } from '../../bsde/stage.ts';
import { streamKey } from '../../market/random.ts';
import { threadCount } from './helpers.ts';
import { placeStage, tilesOf } from './layout.ts';
import { Machine } from './machine.ts';
import { recovering } from './recovery.ts';

function trainerOn(machine: Machine, stage: Stage): Trainer {
  const count = stage.weights.length;
  const weights = machine.copy(stage.weights);
  const gradient = machine.floats(count);
  const report = machine.floats(4);
  const learner = machine.struct('Learner', {
    ...stage.adam,
    weights,
    gradient,
    momentum: machine.floats(count),
    energy: machine.floats(count),
    batch: stage.batch,
    tiles: tilesOf(stage.batch),
    key0: 0,
    key1: 0,
    stepSize: 0,
    report,
  });
  const iterate = placeStage(machine, stage, { learner, weights });
  const figures = machine.doubles(report, 2);
  machine.callHelpers();
  return {
    atFullSpeed: () => machine.helpersStarted(),
    run: async (steps) =>
      steps.map((step) => {
        machine.kernels.begin(learner, ...streamKey(stage.seed, step.purpose, step.iteration), step.stepSize);
        iterate(step);
        return { loss: figures[0], estimate: figures[1] };
      }),
    weights: async () => machine.view(weights, count).slice(),
    gradient: async () => machine.view(gradient, count).slice(),
    dispose: () => machine.release(),
  };
}

function openOn(threads: number, stage: Stage): Trainer {
  const machine = Machine.acquire(threads);
  try {
    return trainerOn(machine, stage);
  } catch (error) {
    machine.release();
    throw error;
  }
}

export function cpuEngine(threads?: number): Engine {
  return {
    name: 'cpu',
    async open(stage) {
      const count = threadCount(threads);
      const trainer = openOn(count, stage);
      return count > 1 ? recovering(trainer, () => openOn(1, stage)) : trainer;
    },
  };
}
