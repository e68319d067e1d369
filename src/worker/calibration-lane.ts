import type { CalibrationApi } from './calibration.worker.ts';
import { Lane } from './lane.ts';

export const calibrationLane = new Lane<CalibrationApi>(
  () => new Worker(new URL('./calibration.worker.ts', import.meta.url), { type: 'module' }),
);
