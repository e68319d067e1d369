import type { LinkResult } from '../formats/link.ts';
import type { RunResult } from './types.ts';

export interface Verdict {
  /** Bit for bit, within sampling error, or not reproduced. */
  kind: 'identical' | 'consistent' | 'different';
  message: string;
}

/** Two sound runs lie further apart than this many standard errors once in 16,000 times. */
const STANDARD_ERRORS = 4;

/** Engines round single-precision sums in different orders. It matters only where the standard error vanishes. */
const ROUNDING = 1e-5;

/**
 * The paper method's price is a trained weight, which has no standard error. Its authors' own converged prices
 * scatter by up to 1.2% around the exact values, and this share of the price allows for that.
 */
const PAPER_SCATTER = 0.015;

/** The part of a result that a link carries. */
export function linkResultOf({
  engine,
  fingerprint,
  solverVersion,
  price,
  standardError,
}: RunResult): LinkResult {
  return { engine, fingerprint, solverVersion, price, standardError };
}

function allowance(theirs: LinkResult, ours: RunResult): number {
  const size = Math.max(Math.abs(theirs.price), Math.abs(ours.price));
  if (ours.standardError !== null) {
    return STANDARD_ERRORS * Math.hypot(theirs.standardError ?? 0, ours.standardError) + ROUNDING * size;
  }
  // A price near zero is known no better than the mean residual of all the paths it was trained on.
  const { batch, iterations } = ours.experiment.solver;
  const ofDifference = Math.sqrt((2 * ours.hedgingError.variance) / (batch * iterations));
  return Math.max(PAPER_SCATTER * size, STANDARD_ERRORS * ofDifference);
}

/** Why the two runs need not agree in every bit; undefined if they must. */
function excuse(theirs: LinkResult, ours: RunResult): string | undefined {
  if (theirs.solverVersion !== ours.solverVersion) {
    return `the link is from solver version ${theirs.solverVersion}, and this is version ${ours.solverVersion}`;
  }
  if (theirs.engine === 'webgpu') return 'the link was made on WebGPU';
  if (ours.engine === 'webgpu') return 'this run was on WebGPU';
}

/** Whether our run of a link's experiment reproduced the result that the link carries. */
export function verdict(theirs: LinkResult, ours: RunResult): Verdict {
  const prices = `the price is ${ours.price.toPrecision(6)} here and ${theirs.price.toPrecision(6)} in the link`;
  const allowed = allowance(theirs, ours);
  const isClose = Math.abs(theirs.price - ours.price) <= allowed;
  const reason = excuse(theirs, ours);
  if (!reason) {
    return isClose && theirs.fingerprint === ours.fingerprint
      ? { kind: 'identical', message: `Reproduced bit for bit: both fingerprints are ${ours.fingerprint}.` }
      : {
          kind: 'different',
          message: `Not reproduced: the same solver on the CPU should give the same bits, but does not; ${prices}.`,
        };
  }
  const margin = `${prices}, where sampling error explains up to ${allowed.toPrecision(2)}`;
  return isClose
    ? {
        kind: 'consistent',
        message: `Reproduced within sampling error: ${margin}. The bits may differ, as ${reason}.`,
      }
    : { kind: 'different', message: `Not reproduced: ${margin}. Note that ${reason}.` };
}
