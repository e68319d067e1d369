/** The least entropic risk on given dates, for one lognormal asset and a claim on its last price. */
import { datesOf, evaluatorOf } from '../../experiment/formula/index.ts';
import { exprel } from '../../kernel/portable.ts';
import { loadingsOf, type Problem } from '../problem.ts';
import type { Outcome } from '../valuation.ts';
import { Continuation, fill, Layer, type Move, type PriceGrid, type Range } from './layer.ts';

export interface EntropicTerms {
  steps: number;
  cost: number;
  aversion: number;
}

export interface EntropicOptimum {
  price: number;
  /** The first holding. */
  shares: number[];
  /** The no-trade band at a step before maturity, and a discounted price. */
  bandAt(step: number, spot: number): { lower: number; upper: number };
}

interface Mesh {
  /** Prices in each deviation of a step. */
  density: number;
  /** In deviations: of a step's move, and of log S at maturity. */
  reach: number;
  span: number;
  knots: number;
}

/** The work grows as density² · steps^1.5, and with many steps the band is wide against each. */
function meshesFor(steps: number): Record<'fine' | 'coarse', Mesh> {
  const density = Math.min(Math.max(32 / steps ** 0.75, 1.25), 6);
  return {
    fine: { density, reach: 9, span: 7.5, knots: 7 },
    coarse: { density: 0.75 * density, reach: 7.5, span: 6.5, knots: 5 },
  };
}

/** The payoff may have kinks and jumps. So its grid is this much finer, and each cell is read at so many points. */
const PAYOFF = { refinement: 4, points: 32 };

/** Prices, summed over the dates. These take a few seconds. */
const MOST_NODES = 600_000;

/** The two meshes must agree to these shares of the risk, and of what the widest holding puts at stake. */
const RELATIVE_ERROR = 1e-3;
const ABSOLUTE_ERROR = 2e-5;

/** The market at σ = 0, where the variance is a known function of time. */
interface Lognormal {
  s0: number;
  moves: Move[];
  /** Of log S at maturity: its deviation, and its means under the real-world and the pricing measure. */
  deviation: number;
  means: number[];
  /** The amount that is worth holding for the drift alone, times the aversion. */
  premium: number;
  /** Discounted, of the discounted price. */
  payoff(spot: number): number;
}

function lognormalOf({ market, maturity, terms, formula }: Problem, steps: number): Lognormal {
  const { mu, kappa, theta, v0, dividend, rbar, rate, s0 } = market;
  const [loading] = loadingsOf(market, 0);
  const dt = maturity / steps;
  const clocks = Array.from({ length: steps }, (_, step) => {
    const excess = (v0[0] - theta[0]) * Math.exp(-kappa[0] * step * dt);
    return dt * (theta[0] + excess * exprel(-kappa[0] * dt));
  });
  const total = clocks.reduce((sum, clock) => sum + clock);
  const meanOver = (clock: number, time: number, drift: number): number =>
    loading * (drift - loading / 2) * clock - dividend[0] * time;
  const growth = Math.exp(rate * maturity + rbar[0] * total);
  const evaluate = evaluatorOf(terms, formula);
  return {
    s0: s0[0],
    moves: clocks.map((clock) => ({
      mean: meanOver(clock, dt, mu[0]),
      deviation: Math.abs(loading) * Math.sqrt(clock),
      reinvested: Math.exp(dividend[0] * dt),
    })),
    deviation: Math.abs(loading) * Math.sqrt(total),
    means: [mu[0], 0].map((drift) => meanOver(total, maturity, drift)),
    premium: mu[0] / loading,
    payoff: (spot) => evaluate((date) => (date > 0 ? [spot * growth] : s0)) / growth,
  };
}

/** One for each date, up to maturity. Each resolves the move that leads to it. */
function gridsOf({ moves, means, deviation }: Lognormal, { density, span }: Mesh): PriceGrid[] {
  const [low, high] = [Math.min(0, ...means) - span * deviation, Math.max(0, ...means) + span * deviation];
  return [moves[0], ...moves].map((move, date) => {
    const spacing = move.deviation / density / (date === moves.length ? PAYOFF.refinement : 1);
    const first = Math.floor(low / spacing);
    return { spacing, first, count: Math.ceil(high / spacing) - first + 1 };
  });
}

/** Each value is the entropic risk of the payoff within its cell, less the slope that the trapezoid rule sees anyway. */
function payoffLayer({ s0, payoff }: Lognormal, grid: PriceGrid, aversion: number): Layer {
  const layer = new Layer(grid, s0, 0, 1);
  const offsets = Array.from({ length: PAYOFF.points }, (_, point) => point - (PAYOFF.points - 1) / 2);
  const factors = offsets.map((offset) => Math.exp((offset / PAYOFF.points) * grid.spacing));
  layer.prices.forEach((price, node) => {
    const values = factors.map((factor) => payoff(price * factor));
    const [left, right] = [values[1] - values[0], values.at(-1)! - values.at(-2)!];
    const slope = Math.abs(left) < Math.abs(right) ? left : right;
    const level = values.map((value, point) => value - slope * offsets[point]);
    const worst = Math.max(...level);
    const excess = level.reduce((sum, value) => sum + Math.expm1(aversion * (value - worst)), 0);
    layer.values[node] = worst + Math.log1p(excess / PAYOFF.points) / aversion;
  });
  return layer;
}

/** From nothing to the payoff's slopes over the last move, plus the bet on the drift; and half as much again each way. */
function rangeOf({ moves, premium }: Lognormal, { grid, prices, values }: Layer, aversion: number): Range {
  const apart = Math.ceil(moves.at(-1)!.deviation / grid.spacing);
  let [least, most] = [0, 0];
  for (let node = apart; node < grid.count; node++) {
    const slope = (values[node] - values[node - apart]) / (prices[node] - prices[node - apart]);
    const bet = premium / (aversion * prices[node]);
    least = Math.min(least, slope + Math.min(bet, 0));
    most = Math.max(most, slope + Math.max(bet, 0));
  }
  return { least: least - (most - least) / 2, most: most + (most - least) / 2 };
}

function solve(law: Lognormal, { cost, aversion }: EntropicTerms, mesh: Mesh): EntropicOptimum & Range {
  const { s0, moves } = law;
  const grids = gridsOf(law, mesh);
  const bands: Pick<Layer, 'lower' | 'upper'>[] = [];
  let layer = payoffLayer(law, grids[moves.length], aversion);
  const range = rangeOf(law, layer, aversion);
  let ahead!: Continuation;
  for (let step = moves.length - 1; step >= 0; step--) {
    ahead = new Continuation(layer, moves[step], aversion, mesh.reach);
    layer = new Layer(grids[step], s0, cost, cost > 0 ? mesh.knots : 1);
    fill(layer, ahead, range);
    bands[step] = { lower: layer.lower, upper: layer.upper };
  }
  const bandAt: EntropicOptimum['bandAt'] = (step, spot) => {
    const { spacing, first, count } = grids[step];
    const position = Math.min(Math.max(Math.log(spot / s0) / spacing - first, 0), count - 1);
    const read = (edge: Float64Array): number => {
      const [below, above] = [edge[Math.floor(position)], edge[Math.ceil(position)]];
      return below + (position % 1) * (above - below);
    };
    return { lower: read(bands[step].lower), upper: read(bands[step].upper) };
  };
  const { lower, upper } = bandAt(0, s0);
  const holding = Math.min(Math.max(0, lower), upper);
  ahead.startFrom(0, s0);
  ahead.hold(holding);
  return { price: ahead.value + cost * s0 * Math.abs(holding), shares: [holding], bandAt, ...range };
}

export function entropicOptimum(problem: Problem, terms: EntropicTerms): Outcome<EntropicOptimum> {
  const declined = (cause: string): Outcome<never> => ({
    result: null,
    reason: `There is no exact optimum: ${cause}.`,
  });
  if (problem.market.assets > 1 || problem.market.sigma[0] !== 0)
    return declined('dynamic programming gives it only for one asset, where σ is zero');
  if (datesOf(problem.terms, problem.formula).length > 1)
    return declined('dynamic programming gives it only for a claim that looks at maturity alone');
  const law = lognormalOf(problem, terms.steps);
  const { fine, coarse } = meshesFor(terms.steps);
  if (!(gridsOf(law, fine).reduce((sum, { count }) => sum + count, 0) <= MOST_NODES))
    return declined(
      'the steps are too many, or the variance over one of them too small, for a grid of prices',
    );
  const { least, most, ...optimum } = solve(law, terms, fine);
  if (!Number.isFinite(optimum.price + most - least))
    return declined('the payoff is not finite at every price');
  const stake = (most - least) * law.s0 * law.deviation;
  const allowed = RELATIVE_ERROR * Math.abs(optimum.price) + ABSOLUTE_ERROR * stake;
  if (Math.abs(solve(law, terms, coarse).price - optimum.price) <= allowed) return { result: optimum };
  return declined(
    'it does not settle on a grid of prices, as when the rarest moves make the risk. ' +
      'A smaller risk.aversion or more steps would help',
  );
}
