import { EngineFailure } from '../bsde/stage.ts';
import { breathe } from '../study/progress.ts';
import { RunError } from '../study/types.ts';
import type { BacktestOptions, BacktestProgress } from './types.ts';

/** Long work, which advances only while it is asked to. */
export type Work<T> = AsyncGenerator<BacktestProgress, T>;

/** Passes on what a part of the work tells, in the terms of the whole. A part that is left midway is closed. */
export async function* relay<Told, T>(
  part: AsyncGenerator<Told, T>,
  progressOf: (told: Told) => BacktestProgress,
): Work<T> {
  try {
    for (;;) {
      const next = await part.next();
      if (next.done) return next.value;
      yield progressOf(next.value);
    }
  } catch (error) {
    throw error instanceof EngineFailure ? new RunError('engine', error.message) : error;
  } finally {
    await part.return(undefined as never);
  }
}

export async function finish<T>(work: Work<T>, { signal, onProgress }: BacktestOptions): Promise<T> {
  try {
    for (;;) {
      signal?.throwIfAborted();
      const next = await work.next();
      if (next.done) return next.value;
      onProgress?.(next.value);
      await breathe();
    }
  } finally {
    await work.return(undefined as never);
  }
}
