import type { Criterion, ExperimentInput } from '../src/experiment/types.ts';
import { train } from '../src/study/run.ts';
import type { TrainedRun } from '../src/study/types.ts';
import { criteria } from '../tests/support/cases.ts';

export const SEEDS = [1, 2, 3, 4, 5];

export async function runsOf(
  experiment: ExperimentInput,
  seeds = SEEDS,
  under: readonly Criterion[] = criteria,
): Promise<TrainedRun[]> {
  const runs: TrainedRun[] = [];
  for (const criterion of under) {
    for (const seed of seeds) runs.push(await train({ ...experiment, criterion, seed }));
  }
  return runs;
}

export const worst = (runs: TrainedRun[], errorOf: (run: TrainedRun) => number): number =>
  Math.max(...runs.map(errorOf));

/** The largest distance of a run's initial shares from these. */
export const sharesOff = ({ result }: TrainedRun, right: readonly number[]): number =>
  Math.max(...result.shares.map((shares, asset) => Math.abs(shares - right[asset])));

export const doubted = (runs: TrainedRun[]): number =>
  runs.filter(({ result }) => result.doubts.length).length;
