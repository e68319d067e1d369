import { stepSize } from '../../bsde/schedule.ts';
import { nextSliceLength } from '../../bsde/slices.ts';
import type { Report, Step, Trainer } from '../../bsde/stage.ts';
import type { Contract } from '../../claim/contract.ts';
import type { Solver } from '../../experiment/types.ts';
import { exp } from '../../kernel/portable.ts';
import { hasRandomRate, type Market } from '../../market/market.ts';
import type { Purpose } from '../../market/random.ts';
import type { Starts } from '../../market/starts.ts';
import { diverged, undefinedPayoff } from '../failures.ts';
import type { Groundwork } from '../hedge.ts';
import type { Learned, Phase } from '../types.ts';

export type Point = Pick<Report, 'loss' | 'estimate'>;

/** What a method has to tell after a slice of work. */
export interface Slice {
  phase: Phase;
  /** Of this phase. */
  fraction: number;
  /** One for each iteration of training, in the claim's units. */
  points: Point[];
  /** The hedge as it stands, once there is one. */
  snapshot?: () => Promise<Solution>;
}

export interface Solution {
  learned: Learned;
  groundwork: Groundwork;
}

export interface Outcome extends Solution {
  standardError: number | null;
}

export interface TrainingOptions {
  threads?: number;
  /** Learns over a range of starting variances. No one price is then measured, and the outcome's means nothing. */
  starts?: Starts;
}

export type Training = AsyncGenerator<Slice, Outcome>;

export function learningStep(solver: Solver, purpose: Purpose, iteration: number, realWorld = true): Step {
  return { purpose, iteration, realWorld, stepSize: stepSize(solver, iteration) };
}

/** The steps of a stream that only measure, and leave the weights alone. */
export function measuring(purpose: Purpose, realWorld: boolean): (iteration: number) => Step {
  return (iteration) => ({ purpose, iteration, realWorld, stepSize: 0 });
}

/** Noise can take the estimate for a claim that is nearly sure just past its bounds. A random rate leaves only 0 sure. */
export function withinBounds(market: Market, contract: Contract, price: number): number {
  const { lower, upper } = contract.boundsOf(contract.formula);
  if (hasRandomRate(market))
    return Math.min(Math.max(price, lower >= 0 ? 0 : -Infinity), upper <= 0 ? 0 : Infinity);
  const discount = exp(-market.rate * contract.maturity);
  return Math.min(Math.max(price, discount * lower), discount * upper);
}

/** Where a trainer's slices had got to, so that it need not work up from one step again. */
const sliceLengths = new WeakMap<Trainer, number>();

/** Takes the steps `first` to `end` in slices of about equal time. The slicing changes no number. */
export async function* drive(
  trainer: Trainer,
  contract: Contract,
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
    const fault = reports.find((report) => report.fault)?.fault;
    if (fault) throw undefinedPayoff(contract, fault);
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

/** The running price for the plot: a fading mean of the batches' estimates. */
export class RunningPrice {
  private weight = 0;
  value = 0;

  add({ estimate }: Report): number {
    this.weight = 0.9 * this.weight + 1;
    return (this.value += (estimate - this.value) / this.weight);
  }
}
