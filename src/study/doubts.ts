/** Says when a finished run cannot be trusted, and what to change. */
import { criterionOf } from '../experiment/criteria.ts';
import type { Market } from '../market/market.ts';
import type { Evaluation } from './evaluation.ts';
import { diverged } from './failures.ts';
import { figure, hedgeDoubt } from './hedge-doubts.ts';
import type { RunResult } from './types.ts';

/** Beyond these relative errors a price or an L₀ counts as far off. The paper's own runs come within 1.5%. */
const TOLERANCE = { fast: 0.002, paper: 0.02, direct: 0.01 };

/** The direct method's mean loss is the best capital for its dates, which a strong drift sets apart from the BSDE's. */
const CAPITAL_TOLERANCE = 0.03;

/** A price is far off only beyond this many standard errors of its check, on top of the tolerance. */
const STANDARD_ERRORS = 4;

/** A check with a larger relative standard error would let an error of 5% pass, so it confirms nothing. */
export const NOISY_CHECK = 0.01;

/** Errors below this share of the claim's size are beneath float32's notice. */
const RESOLUTION = 1e-7;

export const RUNAWAY = 1000;

function remedy({ experiment: { solver } }: RunResult): string {
  return solver.method === 'paper'
    ? 'Take the fast method, or raise solver.steps and solver.iterations, or lower solver.learningRate.'
    : 'Raise solver.steps, solver.substeps, solver.iterations or solver.pricingPaths.';
}

function priceDoubt(result: RunResult, resolution: number): string | undefined {
  const { price, standardError, reference, experiment } = result;
  const isCapital = experiment.solver.method === 'direct' && !criterionOf(experiment).setting;
  const tolerance = isCapital ? CAPITAL_TOLERANCE : TOLERANCE[experiment.solver.method];
  const allowed = tolerance * Math.abs(reference.frictionless ? price : reference.price) + resolution;
  if (
    !reference.frictionless &&
    Math.abs(price - reference.price) > allowed + STANDARD_ERRORS * reference.standardError
  ) {
    const name = reference.source === 'exact' ? 'exact' : 'Monte Carlo';
    return `The price ${figure(price)} is far from the ${name} price ${figure(reference.price)}: do not trust it. ${remedy(result)}`;
  }
  if (standardError !== null && standardError > allowed) {
    return `The price ${figure(price)} has a large standard error, ${figure(standardError)}. ${remedy(result)}`;
  }
}

function checkDoubt({ price, reference }: RunResult, resolution: number): string | undefined {
  if (reference.frictionless) return;
  if (reference.standardError <= NOISY_CHECK * Math.abs(reference.price) + resolution) return;
  return (
    `The Monte Carlo check, ${figure(reference.price)} ± ${figure(reference.standardError, 2)}, is too noisy ` +
    `to confirm the price ${figure(price)}. Compare it with the longer Monte Carlo run among the references.`
  );
}

function opportunityDoubt(result: RunResult): string | undefined {
  const { opportunity, reference, experiment } = result;
  if (opportunity === undefined || reference.opportunity === undefined) return;
  if (
    Math.abs(opportunity - reference.opportunity) <=
    TOLERANCE[experiment.solver.method] * reference.opportunity
  )
    return;
  return (
    `L₀ = ${figure(opportunity)} is far from its closed form ${figure(reference.opportunity)}, ` +
    `so the hedge built on it is in doubt. ` +
    (experiment.solver.method === 'paper'
      ? remedy(result)
      : 'Raise solver.iterations and solver.substeps, or set solver.riccati to "exact".')
  );
}

/** A run can blow up and stay finite. It then misses by orders of magnitude, and is no result at all. */
function checkDivergence(result: RunResult, { meanSquare }: Evaluation, size: number): void {
  const { opportunity = 1, reference } = result;
  if (meanSquare.hedged > RUNAWAY ** 2 * Math.max(meanSquare.unhedged, size ** 2)) {
    throw diverged('the hedge loses over a thousand times what is at stake');
  }
  if (Math.abs(Math.log(opportunity / (reference.opportunity || opportunity))) > Math.log(RUNAWAY)) {
    throw diverged('L₀ is off by a factor of over a thousand');
  }
}

/** The doubts that a result deserves. Throws a `RunError` if it deserves no showing. */
export function doubtsAbout(result: RunResult, evaluation: Evaluation, market: Market): string[] {
  const size = 10 * evaluation.unit + Math.abs(result.price);
  checkDivergence(result, evaluation, size);
  const resolution = RESOLUTION * size;
  const doubts = [
    priceDoubt(result, resolution),
    checkDoubt(result, resolution),
    opportunityDoubt(result),
    hedgeDoubt(result, evaluation, market),
  ];
  return doubts.filter((doubt) => doubt !== undefined);
}
