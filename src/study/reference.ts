import { criterionOf } from '../experiment/criteria.ts';
import { refuse } from '../experiment/errors.ts';
import { limits } from '../experiment/limits.ts';
import { resolveExperiment } from '../experiment/resolve.ts';
import type { Experiment } from '../experiment/types.ts';
import { assumptionWarnings } from '../experiment/warnings.ts';
import { ASSETS_SHOWN, type Implied, impliedOf } from '../market/implied.ts';
import { marketOf } from '../market/market.ts';
import { exactPrice, type ExactPrice } from '../reference/exact.ts';
import {
  type MonteCarloOptions,
  monteCarloPrice,
  type MonteCarloPrice,
  UNDEFINED_PAYOFF,
} from '../reference/monte-carlo/price.ts';
import { blowUpTime, Opportunity } from '../reference/opportunity.ts';
import { pdePrice, type PdePrice } from '../reference/pde/price.ts';
import { type Problem, problemOf } from '../reference/problem.ts';
import type { Outcome } from '../reference/valuation.ts';
import { NOISY_CHECK } from './doubts.ts';
import { checkBounded, minimalProblemOf, optimumOf, seeksBsdeHedge } from './optimum.ts';
import { RunError, type Yardstick } from './types.ts';

/** Marks a figure that is not the experiment's optimum, but the price without costs under the minimal measure. */
type Marked<Figures> = Figures & Pick<Yardstick, 'frictionless'>;

export interface ExactReference {
  experiment: Experiment;
  /** L₀, which belongs to the market whatever the criterion; null if it blows up before maturity. */
  opportunity: number | null;
  /** Λ₁ and Λ₂ at time 0: the loadings of L on each W and on each B. */
  lambda: { traded: number[]; untraded: number[] } | null;
  /** For the entropic risk, unless it is marked: the least risk on the experiment's dates, and the first holding. */
  exact: Marked<ExactPrice> | null;
  /** The volatilities and correlations that the assets really have. */
  implied: Implied;
  /** For each reference that is null, a sentence that says why. `optimum` says why all of them are frictionless. */
  reasons: Partial<Record<'opportunity' | 'optimum' | 'exact' | 'pde' | 'monteCarlo', string>>;
  warnings: string[];
}

export interface Reference extends ExactReference {
  pde: Marked<Omit<PdePrice, 'warnings' | 'size'>> | null;
  monteCarlo: Marked<Omit<MonteCarloPrice, 'warnings'>> | null;
}

export interface ReferenceOptions {
  /** For a longer or a shorter Monte Carlo run than the usual few seconds at most. */
  monteCarlo?: Omit<MonteCarloOptions, 'steps'>;
  /** How many assets the correlation matrices of `implied` cover: by default all that can be correlated. */
  impliedAssets?: number;
}

/** Enough to tell a run that failed from one that worked. */
const QUICK_MONTE_CARLO = { relativeError: 2e-3, effort: 0.3 };

function blowUp(time: number): string {
  return `the Riccati equation blows up ${time.toPrecision(3)} years before maturity`;
}

/** Validates an experiment and fills in its defaults. A criterion is refused where it has no best hedge. */
export function checkExperiment(input: unknown): Experiment {
  const experiment = resolveExperiment(input);
  const time = criterionOf(experiment).hasOpportunity ? blowUpTime(marketOf(experiment)) : Infinity;
  if (time <= experiment.claim.maturity) {
    refuse(
      'claim.maturity',
      `${blowUp(time)}, so no mean-variance hedge is defined. Take a maturity below that, ` +
        'bring model.rho between −0.7 and 0.7, or take local risk.',
    );
  }
  checkBounded(experiment);
  return experiment;
}

/** What an experiment's references price. */
interface Target {
  problem: Problem;
  /** For each figure of that problem. */
  mark: Pick<Yardstick, 'frictionless'>;
  /** If the problem is not the experiment's own: the best hedge for that, or why it is unknown. */
  optimum?: Outcome<ExactPrice>;
}

function targetOf(experiment: Experiment): Target {
  if (seeksBsdeHedge(experiment)) return { problem: problemOf(experiment), mark: {} };
  return {
    problem: minimalProblemOf(experiment),
    mark: { frictionless: true },
    optimum: optimumOf(experiment),
  };
}

function exactOf({ problem, mark, optimum }: Target): Outcome<Marked<ExactPrice>> {
  if (optimum?.result) return { result: { price: optimum.result.price, shares: [...optimum.result.shares] } };
  const exact = exactPrice(problem);
  return exact.result ? { result: { ...exact.result, ...mark } } : exact;
}

function opportunityPart({ market, maturity }: Problem): Pick<ExactReference, 'opportunity' | 'lambda'> {
  if (blowUpTime(market) <= maturity) return { opportunity: null, lambda: null };
  const closedForm = new Opportunity(market, maturity);
  const { traded, untraded } = closedForm.controls(market.v0);
  // χ can overflow without blowing up. Then L and Λ are zero, and 0 · ∞ must not make them NaN.
  const list = (values: Float64Array): number[] => Array.from(values, (value) => value || 0);
  return {
    opportunity: closedForm.value(market.v0) || 0,
    lambda: { traded: list(traded), untraded: list(untraded) },
  };
}

function exactPart(experiment: Experiment, target: Target, impliedAssets: number): ExactReference {
  const { problem, optimum } = target;
  const { opportunity, lambda } = opportunityPart(problem);
  const { result: exact, reason } = exactOf(target);
  const reasons: ExactReference['reasons'] = reason ? { exact: reason } : {};
  if (optimum?.reason) reasons.optimum = optimum.reason;
  if (opportunity === null) reasons.opportunity = `There is no L: ${blowUp(blowUpTime(problem.market))}.`;
  const implied = impliedOf(experiment.model, problem.market, impliedAssets);
  const warnings = [...assumptionWarnings(experiment), ...implied.warnings];
  return { experiment, opportunity, lambda, exact, implied, reasons, warnings };
}

/** L₀ and the exact price and shares: for one asset, quick enough to follow a slider, but for an entropic optimum. */
export function exactReference(input: unknown): ExactReference {
  const experiment = checkExperiment(input);
  return exactPart(experiment, targetOf(experiment), ASSETS_SHOWN);
}

function checkOptions({ monteCarlo = {}, impliedAssets = 0 }: ReferenceOptions): void {
  if (!Number.isInteger(impliedAssets) || impliedAssets < 0)
    refuse('impliedAssets', `must be a whole number, 0 or more, not ${impliedAssets}.`);
  for (const [name, value] of Object.entries(monteCarlo)) {
    if (value === undefined || (Number.isFinite(value) && value > 0)) continue;
    refuse(`monteCarlo.${name}`, `must be a positive number, not ${value}.`);
  }
}

/** Every reference that applies. It trains nothing. */
export function reference(input: unknown, options: ReferenceOptions = {}): Reference {
  checkOptions(options);
  const experiment = checkExperiment(input);
  const target = targetOf(experiment);
  const { problem, mark } = target;
  const { impliedAssets = limits.mixedAssets } = options;
  const all: Reference = { ...exactPart(experiment, target, impliedAssets), pde: null, monteCarlo: null };

  const pde = pdePrice(problem);
  if (pde.result)
    all.pde = { price: pde.result.price, shares: pde.result.shares, error: pde.result.error, ...mark };
  else all.reasons.pde = pde.reason;

  const monteCarlo = monteCarloPrice(problem, experiment.seed, options.monteCarlo);
  if (monteCarlo.result) {
    const { price, standardError, shares, sharesError, paths, steps } = monteCarlo.result;
    all.monteCarlo = { price, standardError, shares, sharesError, paths, steps, ...mark };
  } else all.reasons.monteCarlo = monteCarlo.reason;

  all.warnings.push(...(pde.result?.warnings ?? []), ...(monteCarlo.result?.warnings ?? []));
  return all;
}

/** A check that nearly confirms a price is given the effort to do so. */
function quickMonteCarlo(problem: Problem, seed: number): ReturnType<typeof monteCarloPrice> {
  const first = monteCarloPrice(problem, seed, QUICK_MONTE_CARLO);
  const excess = first.result ? first.result.standardError / Math.abs(NOISY_CHECK * first.result.price) : 0;
  if (!(excess > 1 && excess < 2.5)) return first;
  return monteCarloPrice(problem, seed, {
    ...QUICK_MONTE_CARLO,
    effort: 1.5 * excess * excess * QUICK_MONTE_CARLO.effort,
  });
}

/** The exact price and shares if there are any, else those of a quick Monte Carlo run, with its own warnings. */
export function yardstick(experiment: Experiment): Yardstick & { warnings: string[] } {
  const target = targetOf(experiment);
  const { problem, mark } = target;
  const opportunity = criterionOf(problem).hasOpportunity ? opportunityPart(problem).opportunity : null;
  const shared = opportunity === null ? {} : { opportunity };
  const exact = exactOf(target).result;
  if (exact) {
    const sharesError = exact.shares.map(() => 0);
    return { source: 'exact', ...exact, standardError: 0, sharesError, ...shared, warnings: [] };
  }
  const { result, reason } = quickMonteCarlo(problem, experiment.seed);
  if (reason === UNDEFINED_PAYOFF) throw new RunError('payoff', reason);
  if (!result) return refuse('model', reason);
  const { price, standardError, shares, sharesError, warnings } = result;
  return { source: 'monte-carlo', price, standardError, shares, sharesError, ...shared, ...mark, warnings };
}
