import type { HistoryApi } from './history.worker.ts';
import { Lane } from './lane.ts';

export const historyLane = new Lane<HistoryApi>(
  () => new Worker(new URL('./history.worker.ts', import.meta.url), { type: 'module' }),
);
