/**
 * The fast method's Riccati equation. The factors are independent, so log L is a sum with one term for each,
 * and each term solves a BSDE of its own that ends at 0. Its control is λ = ψ(t) σ √v (ρ, √(1 − ρ²)), and what
 * is learned is the curve ψ, piecewise linear between `KNOTS` knots, from a start at zero. A path's residual is
 *
 *     −Σ [(μ² + 2μρσψ + (ρ² − ½) σ²ψ²) U + σψ Z],
 *
 * y is its mean and the loss its variance. Factors with the same parameters share one curve.
 */
import type { Experiment } from '../../experiment/types.ts';
import { stepTable } from '../../market/hitting-time.ts';
import type { Market } from '../../market/market.ts';
import type { Slopes } from '../../market/measure.ts';
import { exprel } from '../../kernel/portable.ts';
import { adamOf } from '../schedule.ts';
import type { StageBase } from '../stage.ts';
import { factorTable } from '../tables.ts';
import { type Grid, meanClock } from './grid.ts';

export const KNOTS = 12;

/** A weight of 1 stands for this many times the usual size of ψ, so that Adam reaches an explosive one in time. */
const REACH = 5;

/** Weights are [group][knot]. A report holds the sums, over all factors, of the variances and of the means. */
export interface FastRiccatiStage extends StageBase {
  kind: 'fast-riccati';
  groups: number;
  /** Simulation steps. A draw's asset is the group. */
  steps: number;
  /** `start` is the unit in which a group's residuals enter its gradient; `weight` counts its factors. */
  factors: Float32Array;
  /** Under the real-world measure. */
  stepTable: Float32Array;
  /** [step][group][knot, left, right]: ψ = left · weights[knot] + right · weights[knot + 1] */
  basis: Float32Array;
}

interface Groups {
  /** One factor of each group. */
  leaders: Market;
  groupOf: number[];
  sizes: Float64Array;
}

const FACTOR_PARAMETERS = ['mu', 'kappa', 'theta', 'sigma', 'rho', 'v0'] as const;

export function groupFactors(market: Market): Groups {
  const numbers = new Map<string, number>();
  const firsts: number[] = [];
  const groupOf = Array.from(market.mu, (_, asset) => {
    const key = FACTOR_PARAMETERS.map((name) => market[name][asset]).join();
    if (!numbers.has(key)) numbers.set(key, firsts.push(asset) - 1);
    return numbers.get(key)!;
  });
  const leaders = { ...market, assets: firsts.length };
  for (const name of FACTOR_PARAMETERS)
    leaders[name] = Float64Array.from(firsts, (asset) => market[name][asset]);
  const sizes = new Float64Array(firsts.length);
  for (const group of groupOf) sizes[group]++;
  return { leaders, groupOf, sizes };
}

/** For how long a shock to a variance is felt, within `timeLeft`. ψ is about −μ² times this. */
function memory({ kappa, sigma, mu }: Market, group: number, timeLeft: number): number {
  return timeLeft * exprel(-(kappa[group] + sigma[group] * Math.abs(mu[group])) * timeLeft);
}

/** Knots crowd towards maturity, where ψ bends. */
function basisOf(leaders: Market, { maturity, steps, substeps }: Grid): Float32Array {
  const count = steps * substeps;
  const basis = new Float32Array(3 * count * leaders.assets);
  for (let at = 0; at < count * leaders.assets; at++) {
    const group = at % leaders.assets;
    const share = 1 - (Math.floor(at / leaders.assets) + 0.5) / count;
    const felt = memory(leaders, group, share * maturity);
    const place = ((KNOTS - 1) * (share + felt / memory(leaders, group, maturity))) / 2;
    const knot = Math.floor(place);
    const scale = -REACH * leaders.mu[group] * leaders.mu[group] * felt;
    basis.set([knot, scale * (1 + knot - place), scale * (place - knot)], 3 * at);
  }
  return basis;
}

export function fastRiccatiStage({ seed, solver }: Experiment, market: Market, grid: Grid): FastRiccatiStage {
  const { leaders, sizes } = groupFactors(market);
  const steps = grid.steps * grid.substeps;
  const units = leaders.mu.map((mu, group) => {
    const spread =
      memory(leaders, group, grid.maturity) * Math.sqrt(meanClock(leaders, group, grid.maturity));
    return Math.max(mu * mu * leaders.sigma[group] * spread, 1e-15);
  });
  return {
    kind: 'fast-riccati',
    seed,
    batch: solver.batch,
    weights: new Float32Array(leaders.assets * KNOTS),
    adam: adamOf(solver),
    groups: leaders.assets,
    steps,
    factors: factorTable(leaders, units, sizes),
    stepTable: Float32Array.from(stepTable(leaders, grid.maturity, steps, 'real-world')),
    basis: basisOf(leaders, grid),
  };
}

export function learnedSlopes(market: Market, grid: Grid, weights: Float32Array): Slopes {
  const { leaders, groupOf } = groupFactors(market);
  const basis = basisOf(leaders, grid);
  return new Float64Array(grid.steps * grid.substeps * market.assets).map((_, at) => {
    const group = groupOf[at % market.assets];
    const entry = 3 * (Math.floor(at / market.assets) * leaders.assets + group);
    const knot = group * KNOTS + basis[entry];
    return basis[entry + 1] * weights[knot] + basis[entry + 2] * weights[knot + 1];
  });
}
