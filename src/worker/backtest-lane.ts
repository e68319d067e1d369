import type { BacktestApi } from './backtest.worker.ts';
import { Lane } from './lane.ts';

/** Its worker is worth waiting for: it holds threads and compiled kernels. */
export const backtestLane = new Lane<BacktestApi>(
  () => new Worker(new URL('./backtest.worker.ts', import.meta.url), { type: 'module' }),
  2000,
);
