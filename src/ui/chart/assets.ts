import type { Meaning } from './spec.ts';

/** Tell the assets apart in a chart that has them all. */
export const assetColours: Meaning[] = ['run-1', 'run-2', 'run-3', 'run-4', 'run-5', 'run-6'];

export const showsTogether = (assets: number): boolean => assets > 1 && assets <= assetColours.length;
