/** The paths on which formulas are compared. Both sides of the worker read this file. */
import { resolveExperiment } from '../../../src/experiment/resolve.ts';
import { Noise } from '../../../src/market/random.ts';

export const [ASSETS, PATHS] = [2, 16];

export const termsOf = (formula: string) =>
  resolveExperiment({
    model: { assets: ASSETS },
    claim: { formula, maturity: 1, fixings: 3, weights: [0.75, 0.5] },
  });

const noise = new Noise([3, 4]);

/** Between 60 and 140, and exact in float32. */
export const pricesAt = (path: number, date: number) =>
  Array.from({ length: ASSETS }, (_, asset) =>
    Math.fround(60 + 80 * noise.draw(path, Math.round(100 * date), asset).uniform),
  );
