/** A run's own training, on the `cpu` engine, taken one iteration of the price equation at a time. */
import { SLICE_MILLISECONDS } from '../../bsde/slices.ts';
import type { Engine, NetworkStage, PaperStage, Stage } from '../../bsde/stage.ts';
import { cpuEngine } from '../../engines/simd/engine.ts';
import { refuse } from '../../experiment/errors.ts';
import type { Experiment } from '../../experiment/types.ts';
import { marketOf } from '../../market/market.ts';
import { estimateSeconds } from '../estimate.ts';
import { TRAINERS } from '../run.ts';
import type { Slice, Solution, Training } from '../training/drive.ts';
import type { Wait } from './types.ts';

/** Helper threads spin between iterations, so a training that is mostly waited on has none. */
const THREADED_SECONDS = 8;

export type PriceStage = NetworkStage | PaperStage;

export interface Standing extends Solution {
  stage: PriceStage;
}

/**
 * The weights with which the first batch was met. The paper's networks normalised it by its own statistics, which
 * `afterOne` holds as the running ones.
 */
function startingWeights(stage: PriceStage, afterOne: Float32Array): Float32Array {
  const weights = stage.weights.slice();
  if (stage.kind !== 'paper') return weights;
  const { head, stride, trainable } = stage.shape;
  for (let offset = head; offset < weights.length; offset += stride)
    weights.set(afterOne.subarray(offset + trainable, offset + stride), offset + trainable);
  return weights;
}

/** It only goes forwards. Call `dispose` unless it has reached the end. */
export class Stepper {
  private readonly training: Training;
  /** The last that was opened. */
  private stage?: Stage;
  private snapshot?: Slice['snapshot'];
  private outcome?: Solution;
  private taken = 0;
  private asked = 0;

  constructor(readonly experiment: Experiment) {
    const cpu = cpuEngine(estimateSeconds(experiment) > THREADED_SECONDS ? undefined : 1);
    const engine: Engine = {
      name: cpu.name,
      open: async (stage) => ({ ...(await cpu.open((this.stage = stage))), longestSlice: 1 }),
    };
    this.training = TRAINERS[experiment.solver.method](experiment, marketOf(experiment), engine);
  }

  /**
   * Trains until so many iterations are done, and says what it is at now and then. It can be left at any of those
   * times, and asked again. The Riccati equation comes before iteration 0, and the price's measurement with the last.
   */
  async *advanceTo(iteration: number): AsyncGenerator<Wait, Standing> {
    const { iterations } = this.experiment.solver;
    if (!Number.isInteger(iteration) || iteration < this.asked || iteration > iterations)
      refuse('iteration', `must be a whole number from ${this.asked} to ${iterations}, not ${iteration}.`);
    this.asked = iteration;
    // Only the first batch gives a price, and it gives that of the weights before its update.
    const needed = iteration === iterations ? Infinity : Math.max(iteration, 1);
    let sliceEnd = performance.now() + SLICE_MILLISECONDS;
    while (!this.outcome && this.taken < needed) {
      const next = await this.training.next();
      if (next.done) {
        this.outcome = next.value;
        break;
      }
      const { phase, fraction, points, snapshot } = next.value;
      if (snapshot) [this.snapshot, this.taken] = [snapshot, this.taken + points.length];
      if (performance.now() < sliceEnd) continue;
      yield { phase, fraction };
      sliceEnd = performance.now() + SLICE_MILLISECONDS;
    }
    const stage = this.stage as PriceStage;
    const { learned, groundwork } = this.outcome ?? (await this.snapshot!());
    const price = iteration === 0 ? startingWeights(stage, learned.weights.price) : learned.weights.price;
    return { stage, groundwork, learned: { ...learned, weights: { ...learned.weights, price } } };
  }

  async dispose(): Promise<void> {
    await this.training.return(undefined as never);
  }
}
