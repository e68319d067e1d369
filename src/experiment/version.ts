/** The versions of the experiment. They differ in what a correlation means, and in nothing else. */
import type { Experiment, ExperimentInput, Model } from './types.ts';

export const EXPERIMENT_VERSION = 2;

export const CHOLESKY_NOTICE =
  'This experiment is of version 1, where model.correlation means its Cholesky factor: that mixes the ' +
  'variances, and makes the market depend on the order of the assets. In version 2 it is the correlation of ' +
  'the assets’ returns.';

function isCorrelated({ assets, correlation = 0 }: Model): boolean {
  if (typeof correlation === 'number') return correlation !== 0 && assets > 1;
  return correlation.some((row, i) => row.some((entry, j) => i !== j && entry !== 0));
}

/** Whether this is a version 1 experiment that would have another A in today's version. */
export function hasCholeskyMarket({ version, model }: Experiment): boolean {
  return version === 1 && isCorrelated(model);
}

/** For what was stored without a version while 1 was the only one. */
export function asVersion1(input: ExperimentInput): ExperimentInput {
  return { version: 1, ...input };
}
