/** Reads what a stage leaves on each of its fresh paths. It always runs on the CPU, whichever engine trained. */
import { SLICE_MILLISECONDS } from '../bsde/slices.ts';
import type { CpuTrainer, NetworkStage } from '../bsde/stage.ts';
import type { Contract } from '../claim/contract.ts';
import { cpuEngine } from '../engines/simd/engine.ts';
import type { Purpose } from '../market/random.ts';
import { drive, measuring } from './training/drive.ts';

export interface Sampling {
  stage: NetworkStage;
  contract: Contract;
  purpose: Purpose;
  threads?: number;
  /** A multiple of the stage's batch. */
  paths: number;
  /** Takes the batch whose first path has this number. It returns true to stop early. */
  take(rows: CpuTrainer['rows'], first: number): boolean | void;
}

/** Under the real-world measure. It yields the share that is done now and then. */
export async function* sample({
  stage,
  contract,
  purpose,
  threads,
  paths,
  take,
}: Sampling): AsyncGenerator<number, void> {
  const trainer = await cpuEngine(threads).open(stage);
  try {
    let sliceEnd = performance.now() + SLICE_MILLISECONDS;
    for (let first = 0, batch = 0; first < paths; first += stage.batch, batch++) {
      await drive(trainer, contract, batch, batch + 1, measuring(purpose, true)).next();
      if (take(trainer.rows, first)) return;
      if (performance.now() < sliceEnd) continue;
      yield first / paths;
      sliceEnd = performance.now() + SLICE_MILLISECONDS;
    }
  } finally {
    trainer.dispose();
  }
}

/** Copies a batch's row into a sample, in money. */
export function store(
  into: Float64Array,
  first: number,
  [row]: Float32Array[],
  unit: number,
  less = 0,
): void {
  for (let at = 0; at < row.length; at++) into[first + at] = unit * row[at] - less;
}
