import { Lane } from './lane.ts';
import type { LearningApi } from './learning.worker.ts';

const spawn = (): Worker => new Worker(new URL('./learning.worker.ts', import.meta.url), { type: 'module' });

/** Its worker is worth waiting for: it holds the training so far. */
export const learningLane = new Lane<LearningApi>(spawn, 2000);
/** A basket's exact shares take seconds, which the training must not wait for. */
export const exactSurfaceLane = new Lane<LearningApi>(spawn);
