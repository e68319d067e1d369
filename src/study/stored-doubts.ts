/** Release 1 stored no `doubts`. Its runs and cells get them from their warnings, wherever they were kept. */
import type { TrainedRun } from './types.ts';

/** How each doubt of release 1 begins. Its other warnings are notes on assumptions, engines and input files. */
const RELEASE_1_DOUBT =
  /^(The price \S+ (is far from|has a large)|L₀ = \S+ is far from|The learned hedge leaves)/;

export function withDoubts<Stored extends { warnings: string[]; doubts?: string[] }>(
  stored: Stored,
): Stored & { doubts: string[] } {
  const doubts = stored.doubts ?? stored.warnings.filter((warning) => RELEASE_1_DOUBT.test(warning));
  return { ...stored, doubts };
}

export function runWithDoubts(run: TrainedRun): TrainedRun {
  return { ...run, result: withDoubts(run.result) };
}
