import type { Experiment, Model } from './types.ts';

export const limits = {
  assets: 4096,
  /** With `A` or a correlation. */
  mixedAssets: 1024,
  steps: 4096,
  substeps: 256,
  iterations: 1_000_000,
  memoryBytes: 1.8e9,
  /** For each criterion. */
  sweepPoints: 2500,
  /** Of a title or an asset's name. */
  textLength: 200,
  /** In characters. */
  formulaLength: 2000,
  /** Of brackets, calls, signs and powers inside each other. A long sum is not deep. */
  formulaDepth: 64,
  /** The different path functions, `previous` and `at` of a formula. */
  formulaState: 64,
  fixings: 4096,
  constants: 64,
  /** In characters. */
  constantName: 32,
  /** Of an experiment file or a table: room for the largest matrix at full precision. */
  fileBytes: 48e6,
  /** Room for the weights of any experiment that fits in memory. */
  savedRunBytes: 7e8,
  /** Of a link once unpacked. */
  linkBytes: 2e6,
  /** The largest |log| of the factor by which a typical price, or the bank account, may change. */
  logGrowth: 40,
} as const;

export function formatBytes(bytes: number): string {
  const [size, unit] = bytes >= 1e9 ? [bytes / 1e9, 'GB'] : [bytes / 1e6, 'MB'];
  return `${Number(size.toPrecision(3))} ${unit}`;
}

/** Whether the model needs room for a full matrix A. */
export function isMixed({ A, correlation }: Model): boolean {
  return Boolean(A ?? correlation);
}

/** The bytes that training needs at its peak: weights with Adam's moments, activations and paths. */
export function estimateMemory({ model, claim, trading, solver }: Experiment): number {
  const { steps: N, width: W, layers: D } = solver;
  const B = 16 * Math.ceil(solver.batch / 16);
  const m = model.assets;
  if (solver.method === 'paper') {
    return 24 * N * (4 * m * W + (D - 1) * W * W) + 4 * B * N * (16 * m + 3 * D * W);
  }
  // A formula can give the network many more inputs and outputs, and the paths more dates.
  const [ends, dates] = claim.payoff === 'formula' ? [400, claim.fixings] : [16, 0];
  const holdings = solver.method === 'direct' ? m * (trading.varianceSwap ? 2 : 1) * (ends / 8 + 10) : 0;
  const activations = 4 * B * N * (ends + holdings + D * W + 2 * W);
  const weights = (B / 16 + 6) * 4 * D * W * W;
  const simulation = 24 * B * m + 250 * m * (N * Math.max(1, solver.substeps) + dates);
  return activations + weights + simulation + (isMixed(model) ? 48 * m * m : 0);
}
