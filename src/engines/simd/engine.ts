/** The `cpu` engine: fused Wasm SIMD kernels, with the same bits on every machine and any number of threads. */
import type { CpuTrainer, Engine, Stage } from '../../bsde/stage.ts';
import { LANES } from '../../kernel/wasm/frame.ts';
import { streamKey } from '../../market/random.ts';
import { Bindings, tilesOf } from './bindings.ts';
import { threadCount } from './helpers.ts';
import { placeStage } from './layout.ts';
import { Machine } from './machine.ts';
import { recovering } from './recovery.ts';

function trainerOn(machine: Machine, stage: Stage): CpuTrainer {
  const { batch } = stage;
  const count = stage.weights.length;
  const tiles = tilesOf(batch);
  const weights = machine.copy(stage.weights);
  const gradient = machine.floats(count);
  const report = machine.floats(4);
  const learner = machine.struct('Learner', {
    ...stage.adam,
    weights,
    gradient,
    firstMoment: machine.floats(count),
    secondMoment: machine.floats(count),
    batch,
    tiles,
    stepSize: 0,
    report,
  });
  const bindings = new Bindings(machine, weights, tiles, stage.kind === 'curves' ? stage.units.length : 1);
  const iterate = placeStage({ machine, bindings, learner, weights }, stage);
  const faultRows = bindings.row('fault');
  const [figures, faults] = [machine.doubles(report, 2), machine.view(faultRows, batch)];
  machine.callHelpers();
  return {
    atFullSpeed: () => machine.helpersStarted(),
    run: async (steps) =>
      steps.map((step) => {
        bindings.setArguments(streamKey(stage.seed, step.purpose, step.iteration), step.realWorld);
        machine.kernels.begin(learner, step.stepSize);
        iterate(step);
        return { loss: figures[0], estimate: figures[1], fault: faults.reduce((a, b) => Math.max(a, b)) };
      }),
    rows(name, rows) {
      const all = machine.view(bindings.buffer({ name, steps: 1, rows }).address, tiles * rows * LANES);
      return Array.from({ length: rows }, (_, row) => {
        const values = new Float32Array(tiles * LANES);
        for (let tile = 0, at = row * LANES; tile < tiles; tile++, at += rows * LANES)
          values.set(all.subarray(at, at + LANES), tile * LANES);
        return values.subarray(0, batch);
      });
    },
    weights: async () => machine.view(weights, count).slice(),
    gradient: async () => machine.view(gradient, count).slice(),
    dispose: () => machine.release(),
  };
}

function openOn(threads: number, stage: Stage): CpuTrainer {
  const machine = Machine.acquire(threads);
  try {
    return trainerOn(machine, stage);
  } catch (error) {
    machine.release();
    throw error;
  }
}

export function cpuEngine(threads?: number): Engine<CpuTrainer> {
  return {
    name: 'cpu',
    async open(stage) {
      const count = threadCount(threads);
      const trainer = openOn(count, stage);
      return count > 1 ? recovering(trainer, () => openOn(1, stage)) : trainer;
    },
  };
}
