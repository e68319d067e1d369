import { marketOf } from '../../market/market.ts';
import { secondsPerPath } from '../estimate.ts';
import { RunError, type TrainedRun } from '../types.ts';

/** The fresh paths for an analysis: as many as a second affords, within `mostSteps` in all. */
export function pathsFor({ result: { experiment } }: TrainedRun, mostSteps: number): number {
  const affordable = Math.min(10_000, 1 / secondsPerPath(experiment, marketOf(experiment)));
  return Math.max(16, Math.floor(Math.min(affordable, mostSteps / experiment.solver.steps)));
}

/** A hedge that overflows on a fresh path gives no figure. */
export function requireFinite(...values: number[]): void {
  if (values.every(Number.isFinite)) return;
  throw new RunError(
    'diverged',
    'The hedge overflows on some fresh paths. A shorter maturity or a smaller σ would help.',
  );
}
