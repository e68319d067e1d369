/** Says when a run's hedge, as against its price, cannot be trusted. */
import { meanClock, stepCorrelation } from '../bsde/fast/grid.ts';
import type { Market } from '../market/market.ts';
import type { Evaluation } from './evaluation.ts';
import { removableText } from './removable.ts';
import type { RunResult } from './types.ts';

/** A hedge is in doubt if more than this share of its variance can be removed. */
const MOST_REMOVABLE = 0.1;

/** What is left of a claim that can be replicated is all removable, and of no concern below this share of its risk. */
const NEGLIGIBLE_RISK = 1e-5;

/** The optimiser leaves errors of this many units even where there is nothing to hedge. */
const JITTER = 1e-3;

/** Shares are far off beyond this share of their scale, and this many standard errors of their reference. */
const SHARES = { tolerance: { fast: 0.01, paper: 0.05, direct: 0.05 }, standardErrors: 4 };

/** Whoever trades more often than this expects the shares of continuous trading. */
const NEARLY_CONTINUOUS = 100;

export const figure = (value: number, digits = 5): string => String(Number(value.toPrecision(digits)));

function remedy({ experiment: { solver } }: RunResult): string {
  return solver.method === 'paper'
    ? 'Take the fast method, or raise solver.iterations.'
    : 'Raise solver.iterations or solver.width, and keep solver.learningRate near its default.';
}

function uselessDoubt(
  result: RunResult,
  { meanSquare: { hedged, unhedged }, unit }: Evaluation,
): string | undefined {
  if (hedged <= unhedged + (JITTER * unit) ** 2) return;
  return (
    `The learned hedge leaves a larger mean squared error (${figure(hedged)}) than no hedge at all ` +
    `(${figure(unhedged)}): do not trust its shares. ${remedy(result)}`
  );
}

function removableDoubt(result: RunResult, { meanSquare, unit }: Evaluation): string | undefined {
  const { removable = 0, variance } = result.hedgingError;
  if (
    removable <= MOST_REMOVABLE ||
    removable * variance <= NEGLIGIBLE_RISK * meanSquare.unhedged + (JITTER * unit) ** 2
  )
    return;
  return (
    `The hedge is not the best: a second fit removes ${removableText(removable)} of the variance that it leaves. ` +
    remedy(result)
  );
}

/** The shares that, held in every asset, would move about as much as the payoff does. */
function naturalShares(market: Market, maturity: number, { meanSquare }: Evaluation): number {
  const variances = new Float64Array(market.assets);
  market.mixing.squared().apply(
    market.s0.map((_, j) => meanClock(market, j, maturity)),
    variances,
  );
  return (
    Math.sqrt(meanSquare.unhedged) /
    variances.reduce((sum, variance, i) => sum + market.s0[i] * Math.sqrt(variance), 0)
  );
}

/** The reference trades continuously. On few dates in a fast market the best hedge is not expected to be near it. */
function sharesDoubt(result: RunResult, evaluation: Evaluation, market: Market): string | undefined {
  const { shares, reference, experiment } = result;
  if (reference.frictionless) return;
  const { claim, solver, model } = experiment;
  const natural = naturalShares(market, claim.maturity, evaluation);
  const byDates =
    solver.steps > NEARLY_CONTINUOUS
      ? 0
      : 0.6 * Math.min(stepCorrelation(market, claim.maturity, solver.steps), 0.5);
  const asset = (reference.shares ?? []).findIndex((right, i) => {
    const size = Math.max(Math.abs(right), natural);
    const tolerance =
      SHARES.tolerance[solver.method] * Math.max(size, Math.min(1, 4 * size)) + byDates * size;
    // Where the claim is out of reach, both are next to nothing.
    return (
      Math.abs(shares[i] - right) >
      Math.max(tolerance, (JITTER * evaluation.unit) / market.s0[i]) +
        SHARES.standardErrors * (reference.sharesError?.[i] ?? 0)
    );
  });
  if (asset < 0) return;
  const which = model.assets > 1 ? ` of ${model.names?.[asset] || `asset ${asset + 1}`}` : '';
  return (
    `The initial shares${which}, ${figure(shares[asset], 4)}, are far from the ${figure(reference.shares![asset], 4)} ` +
    `that continuous trading holds. ${remedy(result)} If the gap stays, it comes from trading on ${solver.steps} dates, ` +
    'and shrinks with more solver.steps.'
  );
}

/** For a risk that is not quadratic, on which neither a mean squared error nor continuous trading has a bearing. */
function riskDoubt(result: RunResult, { risks, unit }: Evaluation): string | undefined {
  const { hedged, unhedged } = risks!;
  if (
    hedged.value <=
    unhedged.value + 4 * Math.hypot(hedged.standardError, unhedged.standardError) + JITTER * unit
  )
    return;
  return (
    `The learned hedge leaves a larger risk (${figure(hedged.value)}) than no hedge at all ` +
    `(${figure(unhedged.value)}): do not trust its shares. ${remedy(result)}`
  );
}

/** The first that applies, since they have the same remedy. */
export function hedgeDoubt(result: RunResult, evaluation: Evaluation, market: Market): string | undefined {
  if (evaluation.risks) return riskDoubt(result, evaluation);
  return (
    uselessDoubt(result, evaluation) ??
    removableDoubt(result, evaluation) ??
    sharesDoubt(result, evaluation, market)
  );
}
