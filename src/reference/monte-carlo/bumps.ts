/**
 * The shares at time 0, by central differences on common noise. A shock ε to factor j's ∫ √v dW moves log Sᵢ by Aᵢⱼ ε
 * and vⱼ by ρⱼσⱼ ε, just after time 0 has been fixed. The price's slopes in those shocks are η₁, and ξ = diag(S)⁻¹ A⁻ᵀ η₁.
 * Differences need no derivative of the payoff, so they serve digitals and barriers too.
 */
import { partsOf } from '../../experiment/formula/index.ts';
import { valueForAsset } from '../../experiment/parameters.ts';
import type { Mixing } from '../../market/mixing.ts';
import { expectedClock, type Problem } from '../problem.ts';
import type { Payoff } from './payoff.ts';
import {
  type FactorPaths,
  factorPathsOf,
  type Simulation,
  STEP_SECONDS,
  stepsOf,
  tableOf,
} from './simulation.ts';

/**
 * ε in deviations of ∫ √v dW. The relative bias is about a sixth of its square; the noise grows as it shrinks, but only
 * if the payoff jumps.
 */
const SHOCK = { continuous: 0.03, jumping: 0.15 };
/** The most by which a bump moves v: this share of v₀, or of that share of its mean over time if v₀ is smaller. */
const VARIANCE_SHARE = 0.2;
/** A path is bumped in at most this many directions for each simulation step between two of the claim's dates. */
const DIRECTIONS_PER_STEP = 8;

/** Assets that the market and the claim cannot tell apart, and which so have the same shares. */
function likeAssets({ market, terms, formula }: Problem): number[][] {
  const { mu, kappa, theta, sigma, rho, s0, v0, rbar, dividend, mixing } = market;
  const { form } = mixing;
  if (form.kind === 'dense') return Array.from(s0, (_, i) => [i]);
  const named = new Set(partsOf(formula).flatMap((part) => (part.kind === 'price' ? part.asset : [])));
  const lists = [mu, kappa, theta, sigma, rho, s0, v0, rbar, dividend, form.diagonal];
  if (form.kind === 'rank-one') lists.push(form.left, form.right);
  const classes = new Map<string, number[]>();
  s0.forEach((_, i) => {
    const key = named.has(i)
      ? `${i}`
      : [valueForAsset(terms.claim.weights, i), ...lists.map((list) => list[i])].join();
    if (!classes.has(key)) classes.set(key, []);
    classes.get(key)!.push(i);
  });
  return [...classes.values()];
}

/** The factors of like assets are bumped together. */
interface Direction {
  members: number[];
  /** ε */
  shock: number;
  /** ρσ; 0 if the variance stays at zero, since no shock then ever comes. */
  leverage: number;
}

function directionsOf(problem: Problem, firstDate: number): Direction[] {
  const { market, maturity, formula } = problem;
  const jumps = partsOf(formula).some((part) => part.kind === 'apply' && /^(if|<|>)/.test(part.operator));
  return likeAssets(problem).map((members) => {
    const [j] = members;
    const expected = expectedClock(problem, j);
    const leverage = expected > 0 ? market.rho[j] * market.sigma[j] : 0;
    const clock = Math.min(Math.max(expected, 1e-10), 0.25);
    // The price can bend on the scale of the first date, or only on that of the last: take their geometric mean.
    const deviation = Math.sqrt((clock * Math.sqrt(firstDate / maturity)) / members.length);
    const room = VARIANCE_SHARE * Math.max(market.v0[j], (VARIANCE_SHARE * clock) / maturity);
    const shock = (jumps ? SHOCK.jumping : SHOCK.continuous) * deviation;
    return { members, shock: Math.min(shock, room / Math.abs(leverage)), leverage };
  });
}

export class Bumps {
  readonly directions: Direction[];
  /** So many paths in a row share out the directions, which keeps a path's cost linear in the assets. */
  readonly pathsPerSample: number;
  /** Seconds of a typical core for one path. */
  readonly cost: number;
  private readonly squares: Mixing;
  private readonly factors: FactorPaths;
  private readonly prices: Float64Array[];
  private readonly slopes: Float64Array;
  private readonly amounts: Float64Array;
  /** The changes of the factors' X and U, and of the assets' logarithms and their variances. */
  private readonly changes: Record<'shocks' | 'clocks' | 'logs' | 'variances', Float64Array>;

  constructor(
    problem: Problem,
    private readonly simulation: Simulation,
    private readonly payoff: Payoff,
  ) {
    const { assets, mixing, rho, sigma } = problem.market;
    const { grid } = simulation;
    const dates = payoff.indices.length - 1;
    this.directions = directionsOf(problem, grid.times[payoff.indices[1]]);
    this.pathsPerSample = Math.ceil((this.directions.length * dates) / (DIRECTIONS_PER_STEP * stepsOf(grid)));
    this.squares = mixing.squared();
    this.factors = factorPathsOf(grid.times.length, assets);
    this.prices = tableOf(dates + 1, assets);
    this.prices[0].set(problem.market.s0);
    [this.slopes, this.amounts] = tableOf(2, assets);
    const [shocks, clocks, logs, variances] = tableOf(4, assets);
    this.changes = { shocks, clocks, logs, variances };
    const replayed =
      rho.filter((own, j) => own * sigma[j] !== 0).length * stepsOf(grid) * STEP_SECONDS.scheme;
    const repriced =
      this.directions.length * (payoff.cost + dates * (4e-8 + assets * (mixing.diagonal ? 1e-8 : 2.5e-8)));
    this.cost = (2 * (replayed + repriced)) / this.pathsPerSample;
  }

  /** Measures this path's part of the slopes. The payoff must have loaded the path. */
  measure(path: number): void {
    const { directions, pathsPerSample } = this;
    for (let d = path % pathsPerSample; d < directions.length; d += pathsPerSample) {
      const { members, shock, leverage } = directions[d];
      const change = this.bumped(members, shock, leverage) - this.bumped(members, -shock, leverage);
      for (const j of members) this.slopes[j] = change / (2 * shock * members.length);
    }
  }

  /** The shares of one asset of each direction, from the latest slopes. */
  sample(out: Float64Array): void {
    const { mixing, s0 } = this.simulation.market;
    mixing.solveTransposed(this.slopes, this.amounts);
    this.directions.forEach(({ members: [i] }, d) => (out[d] = this.amounts[i] / s0[i]));
  }

  /** The discounted payoff after a shock. Where v₀ is too near zero to go down, both bumps start higher. */
  private bumped(members: number[], shock: number, leverage: number): number {
    const { simulation, payoff, prices } = this;
    const { v0 } = simulation.market;
    const move = leverage * shock;
    if (move !== 0)
      for (const j of members) simulation.replay(j, Math.max(v0[j], Math.abs(move)) + move, this.factors);
    const after = move === 0 ? simulation.factors : this.factors;
    let interest = 0;
    for (let date = 1; date < prices.length; date++) {
      interest = this.reprice(members, shock, date, after);
    }
    const { discount } = simulation;
    return payoff.on(prices) * discount[discount.length - 1] * Math.exp(-interest);
  }

  /** Sets the bumped prices of one date, and returns the change of ∫ r dt up to it. */
  private reprice(members: number[], shock: number, date: number, after: FactorPaths): number {
    const { factors: before, market } = this.simulation;
    const { shocks, clocks, logs, variances } = this.changes;
    const n = this.payoff.indices[date];
    let interest = 0;
    for (let k = 0; k < members.length; k++) {
      const j = members[k];
      shocks[j] = shock + after.shock[n][j] - before.shock[n][j];
      clocks[j] = after.clock[n][j] - before.clock[n][j];
      interest += market.rbar[j] * clocks[j];
    }
    spread(market.mixing, members[0], shocks, logs);
    spread(this.squares, members[0], clocks, variances);
    for (let k = 0; k < members.length; k++) {
      const j = members[k];
      logs[j] -= after.correction[n][j] - before.correction[n][j];
      shocks[j] = clocks[j] = 0;
    }
    const plain = this.payoff.prices[date];
    const bumped = this.prices[date];
    for (let i = 0; i < bumped.length; i++) {
      const change = logs[i] - 0.5 * variances[i] + interest;
      bumped[i] = change === 0 ? plain[i] : plain[i] * Math.exp(change);
    }
    return interest;
  }
}

/** out = A x in O(m): with a dense A, only one factor is ever bumped. */
function spread(mixing: Mixing, factor: number, x: Float64Array, out: Float64Array): void {
  const { form, size } = mixing;
  if (form.kind !== 'dense') return mixing.apply(x, out);
  for (let i = 0; i < size; i++) out[i] = form.rows[i * size + factor] * x[factor];
}
