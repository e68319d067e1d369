/**
 * The fast method's Riccati equation. The factors are independent, so log L is a sum with one term for each,
 * and each term solves a BSDE of its own that ends at 0. Its control is λ = χ(t) σ √v (ρ, √(1 − ρ²)), and what
 * is learned is the curve χ, piecewise linear between `KNOTS` knots, from a start at zero. A path's residual is
 *
 *     −Σ [(μ² + 2μρσχ + (ρ² − ½) σ²χ²) U + σχ Z],
 *
 * y is its mean and the loss its variance. Factors with the same parameters share one curve.
 */
import type { Experiment } from '../../experiment/types.ts';
import { cellOf, increase } from '../../kernel/builder.ts';
import { add, argument, mul, neg, plus, size, square, sub, times } from '../../kernel/expression.ts';
import { exprel } from '../../kernel/portable.ts';
import { type Program, programOf } from '../../kernel/program.ts';
import { fieldOf, indexAt, recordAt, type Table, tabulate, WEIGHTS } from '../../kernel/records.ts';
import { coefficientTable, stepVariance } from '../../market/hitting-time.ts';
import type { Market } from '../../market/market.ts';
import type { Slopes } from '../../market/measure.ts';
import { draw } from '../../market/noise.ts';
import { parametersOf } from '../../market/scheme.ts';
import { type Grid, Timeline } from '../../market/timeline.ts';
import { adamOf } from '../schedule.ts';
import type { CurveStage } from '../stage.ts';
import { meanClock } from './grid.ts';

const KNOTS = 12;

/** A weight of 1 stands for this many times the usual size of χ, so that Adam reaches an explosive one in time. */
const REACH = 5;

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

/** ∫ e^(−ks) ds up to `timeLeft`, with k about the variance's mean reversion. χ is about −μ² times this. */
function duration({ kappa, sigma, mu }: Market, group: number, timeLeft: number): number {
  return timeLeft * exprel(-(kappa[group] + sigma[group] * Math.abs(mu[group])) * timeLeft);
}

/** [substep][group]: χ = left · weights[knot] + right · weights[knot + 1]. Knots crowd towards maturity, where χ bends. */
function basisOf(leaders: Market, { maturity, steps, substeps }: Grid): Table<'knot' | 'left' | 'right'> {
  const count = steps * substeps;
  return tabulate(count * leaders.assets, (row) => {
    const group = row % leaders.assets;
    const share = 1 - (Math.floor(row / leaders.assets) + 0.5) / count;
    const remaining = duration(leaders, group, share * maturity);
    const place = ((KNOTS - 1) * (share + remaining / duration(leaders, group, maturity))) / 2;
    const knot = Math.floor(place);
    const scale = -REACH * leaders.mu[group] * leaders.mu[group] * remaining;
    return {
      knot,
      left: Math.fround(scale * (1 + knot - place)),
      right: Math.fround(scale * (place - knot)),
    };
  });
}

/** Follows one group's variance under the real-world measure. A draw's asset is the group. */
function simulation(leaders: Market, grid: Grid): Program {
  const coefficients = coefficientTable(leaders, new Timeline(grid), ['real-world']);
  const basis = basisOf(leaders, grid);
  // Without a risk premium every residual is zero, and no path is worth following.
  const substeps = leaders.mu.some(Boolean) ? grid.steps * grid.substeps : 0;
  return programOf('single', (kernel) => {
    const group = argument('item');
    const { v0, mu, sigma, rho } = recordAt(parametersOf(leaders), group);
    const [variance, residual] = [kernel.variable(v0), kernel.variable(0)];
    const derivatives = kernel.buffer('derivatives', 1, KNOTS)(0);
    kernel.each(KNOTS, (knot) => derivatives.set(knot, 0));
    kernel.loop(0, size(substeps), (substep) => {
      const row = plus(times(substep, size(leaders.assets)), group);
      const knots = [0, 1].map((side) => plus(indexAt(basis, row, 'knot'), side));
      const { left, right } = recordAt(basis, row);
      const shares = [mul(sigma, left), mul(sigma, right)];
      // σχ
      const loading = add(
        ...knots.map((knot, side) =>
          mul(shares[side], recordAt(WEIGHTS, plus(times(group, KNOTS), knot)).value),
        ),
      );
      const { root, shock } = stepVariance(
        recordAt(coefficients, row),
        sigma,
        variance,
        draw(substep, group),
      );
      const [linear, quadratic] = [mul(2, mu, rho), mul(sub(square(rho), 0.5), loading)];
      const driver = add(square(mu), mul(loading, add(linear, quadratic)));
      increase(residual, neg(add(mul(driver, square(root)), mul(loading, shock))));
      const slope = neg(add(mul(add(linear, mul(2, quadratic)), square(root)), shock));
      knots.forEach((knot, side) => increase(cellOf(derivatives, knot), mul(shares[side], slope)));
    });
    kernel.buffer('residual', 1, 1)(0).set(0, residual.get());
  });
}

/** Its weights are [group][knot]. */
export function fastRiccatiStage({ seed, solver }: Experiment, market: Market, grid: Grid): CurveStage {
  const { leaders, sizes } = groupFactors(market);
  const units = Float32Array.from(leaders.mu, (mu, group) => {
    const deviation =
      duration(leaders, group, grid.maturity) * Math.sqrt(meanClock(leaders, group, grid.maturity));
    return Math.max(mu * mu * leaders.sigma[group] * deviation, 1e-15);
  });
  return {
    kind: 'curves',
    seed,
    batch: solver.batch,
    weights: new Float32Array(leaders.assets * KNOTS),
    adam: adamOf(solver),
    knots: KNOTS,
    units,
    multiplicities: Float32Array.from(sizes),
    simulate: simulation(leaders, grid),
  };
}

export function learnedSlopes(market: Market, grid: Grid, weights: Float32Array): Slopes {
  const { leaders, groupOf } = groupFactors(market);
  const basis = basisOf(leaders, grid);
  const [knotAt, left, right] = basis.fields.map((field) => fieldOf(basis, field));
  return new Float64Array(grid.steps * grid.substeps * market.assets).map((_, at) => {
    const group = groupOf[at % market.assets];
    const row = Math.floor(at / market.assets) * leaders.assets + group;
    const knot = group * KNOTS + knotAt(row);
    return left(row) * weights[knot] + right(row) * weights[knot + 1];
  });
}
