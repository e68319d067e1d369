import { stepSize } from '../../bsde/schedule.ts';
import { nextSliceLength } from '../../bsde/slices.ts';
import type { Report, Step, Trainer } from '../../bsde/stage.ts';
import type { Solver } from '../../experiment/types.ts';
import type { Purpose } from '../../market/random.ts';
import { type Learned, type Phase, RunError } from '../types.ts';

/** What a method has to tell after a slice of work. */
export interface Slice {
  phase: Phase;
  /** Of this phase. */
  fraction: number;
  /** One for each iteration of training, in the claim's units. */
  points: Report[];
  /** The hedge as it stands, once there is one. */
  snapshot?: () => Promise<Learned>;
}

export interface Outcome {
  learned: Learned;
  standardError: number | null;
}

export type Training = AsyncGenerator<Slice, Outcome>;

export function learningStep(solver: Solver, purpose: Purpose, iteration: number, realWorld = true): Step {
  return { purpose, iteration, realWorld, stepSize: stepSize(solver, iteration) };
}

/** The steps of a stream that only measure, and leave the weights alone. */
export function measuring(purpose: Purpose, realWorld: boolean): (iteration: number) => Step {
  return (iteration) => ({ purpose, iteration, realWorld, stepSize: 0 });
}

/** No payoff is negative, but noise can take the estimate for a worthless claim just below zero. */
export const floored = (price: number): number => Math.max(price, 0);

export function diverged(symptom: string): RunError {
  return new RunError(
    'diverged',
    `The run diverged: ${symptom}. Lower solver.learningRate, raise solver.steps, or take a milder market.`,
  );
}

/** Where a trainer's slices had got to, so that it need not work up from one step again. */
const sliceLengths = new WeakMap<Trainer, number>();

/** Takes the steps `first` to `end` in slices of about equal time. The slicing changes no number. */
export async function* drive(
  trainer: Trainer,
  first: number,
  end: number,
  stepAt: (iteration: number) => Step,
): AsyncGenerator<{ reports: Report[]; done: number }> {
  for (let done = first; done < end;) {
    const size = sliceLengths.get(trainer) ?? 1;
    const steps = Array.from({ length: Math.min(size, end - done) }, (_, k) => stepAt(done + k));
    const started = performance.now();
    const reports = await trainer.run(steps);
    sliceLengths.set(trainer, nextSliceLength(trainer, size, (performance.now() - started) / steps.length));
    if (!reports.every(({ loss, estimate }) => Number.isFinite(loss + estimate)))
      throw diverged('the loss is no longer a finite number');
    done += steps.length;
    yield { reports, done };
  }
}

/** Pools the means and variances of equal batches. */
export class Pool {
  private batches = 0;
  private means = 0;
  private variances = 0;

  add({ loss, estimate }: Report): void {
    this.batches++;
    this.means += estimate;
    this.variances += loss;
  }

  get mean(): number {
    return this.means / this.batches;
  }

  standardError(batch: number): number {
    return Math.sqrt(this.variances / (this.batches * this.batches * batch));
  }
}
