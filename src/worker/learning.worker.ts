/** The picture of the solver. The film outlives its jobs, so that each goes on where the last one stopped. */
import type { Experiment } from '../experiment/types.ts';
import { effortOf, Film } from '../study/learning/film.ts';
import { exactSurface } from '../study/learning/surface.ts';
import type { Frame, Wait } from '../study/learning/types.ts';
import { serve } from './serve.ts';

interface FrameJob {
  /** Names one training from its start. A worker that does not know it, as after a crash, trains it anew. */
  take: number;
  experiment: Experiment;
  iteration: number;
  asset: number;
}

let current: { take: number; film: Film } | undefined;

async function close(): Promise<void> {
  await current?.film.dispose();
  current = undefined;
}

async function* frame({ take, experiment, iteration, asset }: FrameJob): AsyncGenerator<Wait | Frame, void> {
  if (current?.take !== take) {
    await close();
    current = { take, film: new Film(experiment) };
  }
  yield* current.film.frameAt(iteration, asset);
}

const api = {
  effort: effortOf,
  frame,
  close,
  exact: (job: { experiment: Experiment; asset: number }) => exactSurface(job.experiment, job.asset),
};

export type LearningApi = typeof api;

serve(api);
