/**
 * What a method hands to an engine: one BSDE as plain float32 tables. An engine simulates, learns and reports,
 * and knows nothing of experiments, schedules or units.
 */
import type { EngineName } from '../experiment/types.ts';
import type { Purpose } from '../market/random.ts';
import type { FastPriceStage } from './fast/price.ts';
import type { FastRiccatiStage } from './fast/riccati.ts';
import type { PaperStage } from './paper/stage.ts';

export type Stage = FastPriceStage | FastRiccatiStage | PaperStage;

export interface StageBase {
  seed: number;
  batch: number;
  /** Where training starts. The length is a multiple of four. */
  weights: Float32Array;
  adam: Adam;
}

/** The first moment decays by `MOMENTUM_DECAY`, the second by `energyDecay`. */
export interface Adam {
  energyDecay: number;
  epsilon: number;
}

export const MOMENTUM_DECAY = 0.9;

/** One batch: the paths numbered from 0 in the stream `streamKey(seed, purpose, iteration)`. */
export interface Step {
  purpose: Purpose;
  iteration: number;
  /** Only the fast method's price is ever simulated under the pricing measure. */
  realWorld: boolean;
  /** Adam's, with the bias correction in it. The fast method's stages take 0 as "measure, don't learn". */
  stepSize: number;
}

/** Of one batch, before its update, in the stage's own units. */
export interface Report {
  loss: number;
  /** y */
  estimate: number;
}

export interface Trainer {
  /** What a call of `run` costs, however few its steps. */
  readonly waitMilliseconds?: number;
  /** Resolves once all its threads are at work. Only a measurement need wait for that. */
  atFullSpeed?(): Promise<void>;
  /** Takes the steps in order. How they are split over calls changes no number. */
  run(steps: readonly Step[]): Promise<Report[]>;
  /** A copy of the weights as they stand. */
  weights(): Promise<Float32Array>;
  /** The gradient of the last step that learned, laid out as the weights. */
  gradient(): Promise<Float32Array>;
  dispose(): void;
}

export interface Engine {
  readonly name: EngineName;
  open(stage: Stage): Promise<Trainer>;
}

/** An engine that cannot go on: its device was lost, or refused the work. */
export class EngineFailure extends Error {
  override readonly name = 'EngineFailure';
}

export const roundUp = (count: number, multiple: number): number => Math.ceil(count / multiple) * multiple;
