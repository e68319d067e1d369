/**
 * What a method hands to an engine: one BSDE as path kernels, and the shape of what is learned. An engine runs the
 * kernels, learns and reports, and knows nothing of markets, claims, schedules or units.
 */
import type { EngineName } from '../experiment/types.ts';
import type { Program } from '../kernel/program.ts';
import type { Purpose } from '../market/random.ts';
import type { NetworkShape, PaperShape } from './shapes.ts';

export type Stage = NetworkStage | CurveStage | PaperStage;

export interface StageBase {
  seed: number;
  batch: number;
  /** Where training starts. The length is a multiple of four. */
  weights: Float32Array;
  adam: Adam;
}

/** The decays of the first and second moments, and what keeps a step finite. */
export interface Adam {
  beta1: number;
  beta2: number;
  epsilon: number;
}

/**
 * One network for all time steps, trained by SOAP (soap.ts). On each path, `simulate` fills the buffer `inputs`, the
 * network gives `outputs`, and `settle` replaces those by the derivatives in them of that path's share of the loss.
 * Both kernels see every other buffer of the same name. A report has the mean and the variance of `residual`, and
 * the largest `fault`, which have one row each.
 */
export interface NetworkStage extends StageBase {
  kind: 'network';
  steps: number;
  shape: NetworkShape;
  simulate: Program;
  settle: Program;
}

/**
 * Independent curves with `knots` weights each, trained by Adam on the variance of a residual. For each path, and
 * each curve as its `item`, `simulate` reads `WEIGHTS` and fills `residual` and the knots' `derivatives` of it.
 * A report holds the sums over all curves of the variances and of the means, each times its `multiplicities`.
 */
export interface CurveStage extends StageBase {
  kind: 'curves';
  knots: number;
  /** In which each curve's residuals enter its gradient. */
  units: Float32Array;
  multiplicities: Float32Array;
  simulate: Program;
}

/**
 * The paper's networks (paper/stage.ts), trained by Adam. On each path, `simulate` fills the `inputs` and the
 * `increments` of each step, and one row each of `target` and `fault`.
 */
export interface PaperStage extends StageBase {
  kind: 'paper';
  riccati: boolean;
  steps: number;
  shape: PaperShape;
  simulate: Program;
  dt: number;
  /** The loss is r² up to this |r|, and goes on along its tangent. */
  linearLossFrom: number;
  normMomentum: number;
  /** The trained Riccati weights that give λ₂, by their running statistics. */
  tilt?: Float32Array;
}

/** A batch's share in the running statistics. They start as plain averages, so a short run has sound ones. */
export function normBlend(stage: PaperStage, iteration: number): number {
  return Math.max(1 - stage.normMomentum, 1 / (iteration + 1));
}

/** One batch: the paths numbered from 0 in the stream `streamKey(seed, purpose, iteration)`. */
export interface Step {
  purpose: Purpose;
  iteration: number;
  /** Only the fast method's price is ever simulated under the pricing measure. */
  realWorld: boolean;
  /** The optimiser's, with the bias correction in it. The fast method's stages take 0 as "measure, don't learn". */
  stepSize: number;
}

/** Of one batch, before its update, in the stage's own units. */
export interface Report {
  loss: number;
  /** y */
  estimate: number;
  /** The largest fault of a path's payoff: 0 unless one is undefined. */
  fault: number;
}

export interface Trainer {
  /** What a call of `run` costs, however few its steps. */
  readonly waitMilliseconds?: number;
  /** The most steps that it takes in one call of `run`. */
  readonly longestSlice?: number;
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

/** Trained hedges are always evaluated on the CPU, which can show more. */
export interface CpuTrainer extends Trainer {
  /** What the last step left in a buffer of one panel: [row][path] */
  rows(name: string, count: number): Float32Array[];
}

export interface Engine<Kind extends Trainer = Trainer> {
  readonly name: EngineName;
  open(stage: Stage): Promise<Kind>;
}

/** An engine that cannot go on: its device was lost, or refused the work. */
export class EngineFailure extends Error {
  override readonly name = 'EngineFailure';
}
