import { vanillaOnly } from '../legs.ts';
import { claimScale, expectedClock, hasConstantRate, type Problem, withClaimsSign } from '../problem.ts';
import { type Outcome, sharesOf, startOf } from '../valuation.ts';
import { Valuers } from '../valuers.ts';
import { PdeSurface } from './surface.ts';

export interface PdePrice {
  price: number;
  /** ξ₀, as a list of one. */
  shares: number[];
  /** An estimate of the price's error. */
  error: number;
  /** The intervals in v of the finest mesh. It has twice as many nodes in S, and as many time steps. */
  size: number;
  warnings: string[];
}

const SIZES = [16, 32, 64, 128, 256];

/** The accuracy promised: this share of the price, or this share of the claim's scale. */
const RELATIVE_ERROR = 2e-3;
const ABSOLUTE_ERROR = 2e-5;

/** Why the PDE does not apply, if it does not. */
function pdeObstacle(problem: Problem): string | null {
  if (problem.market.assets > 1) return 'The PDE benchmark is for one asset only.';
  if (!vanillaOnly(problem.positions))
    return 'The PDE benchmark is for sums of calls, puts and digitals only.';
  if (expectedClock(problem, 0) < 1e-20)
    return 'The PDE benchmark needs a variance that does not stay at zero.';
  if (hasConstantRate(problem)) return null;
  return 'The PDE benchmark does not apply when r̄ is not zero: the bank account would be a third state.';
}

/** Price and shares at time 0 on one mesh, for a problem to which the PDE applies. */
export function solveOnMesh(problem: Problem, size: number): { price: number; shares: number } {
  const { market } = problem;
  const surface = new PdeSurface(problem, 1, size);
  const valuation = new Valuers(problem, surface.timesLeft, surface).ofClaim().result!(0, startOf(market));
  return { price: valuation.value, shares: sharesOf(market, valuation, market.s0)[0] };
}

/**
 * Doubles the mesh until the error is within what is promised. The order is two, so the error is a third of
 * the last change. Where the changes shrink more slowly than that, the estimate follows the rate seen.
 */
export function pdePrice(problem: Problem, finest = 256): Outcome<PdePrice> {
  const obstacle = pdeObstacle(problem);
  if (obstacle) return { result: null, reason: obstacle };
  const solved: ReturnType<typeof solveOnMesh>[] = [];
  let [error, allowed] = [Infinity, 0];
  for (const size of SIZES.filter((candidate) => candidate <= finest)) {
    solved.unshift(solveOnMesh(problem, size));
    if (solved.length < 3) continue;
    const [last, before] = [0, 1].map((k) => Math.abs(solved[k].price - solved[k + 1].price));
    error = Math.max(last / (Math.max(1.25, Math.min(before / (last || 1), 4)) - 1), before / 12);
    allowed = Math.max(RELATIVE_ERROR * Math.abs(solved[0].price), ABSOLUTE_ERROR * claimScale(problem));
    if (!(error > (size < 128 ? allowed / 4 : allowed))) break;
  }
  const [fine, coarse] = solved;
  const price = withClaimsSign(problem, fine.price + (fine.price - coarse.price) / 3);
  const shares = fine.shares + (fine.shares - coarse.shares) / 3;
  const advice = 'A shorter maturity, a smaller σ or a ρ nearer zero would help.';
  if (
    !Number.isFinite(price + shares + error) ||
    error > 0.2 * Math.max(Math.abs(price), claimScale(problem))
  ) {
    return { result: null, reason: `The PDE benchmark does not converge in this market. ${advice}` };
  }
  const warning = `The PDE's grid is too coarse for this market: its price may be off by ${error.toPrecision(2)}. ${advice}`;
  const size = SIZES[solved.length - 1];
  return { result: { price, shares: [shares], error, size, warnings: error > allowed ? [warning] : [] } };
}
