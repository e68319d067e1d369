/**
 * The price as the mean payoff under the minimal or the variance optimal measure, for any A and any rate.
 *
 * The scheme's increments are exact martingales, so the gains of any strategy in them have mean zero.
 * Those of the Black–Scholes delta are subtracted, and its gamma and vega serve as control variates.
 */
import { dot } from '../../market/market.ts';
import { Purpose, streamKey } from '../../market/random.ts';
import { BlackScholes } from '../black-scholes.ts';
import type { Outcome } from '../exact.ts';
import { canEndEitherSide, claimScale, type Problem, timesLeftOf } from '../problem.ts';
import { discountedPayoff } from '../vanilla.ts';
import { ControlledMean } from './controlled-mean.ts';
import { gridOf, MOST_STEPS, Simulation, stepsNeeded } from './simulation.ts';

export interface MonteCarloOptions {
  /** Stop once the standard error is below this share of the price; 0.0005 by default. */
  relativeError?: number;
  /** Exactly this many paths, whatever their error and their cost. */
  paths?: number;
  /** A cap on the work, in seconds of a typical core; 4 by default. It is counted, not timed, so results repeat. */
  effort?: number;
  /** Simulation steps; chosen from the market by default. */
  steps?: number;
}

export interface MonteCarloPrice {
  price: number;
  standardError: number;
  paths: number;
  steps: number;
  warnings: string[];
}

/** The cost of one factor's simulation step, and of one entry of a full A in a hedging step. */
const STEP_SECONDS = 1.5e-7;
const ENTRY_SECONDS = 4e-9;

const HEDGING_STEPS = 16;
const LEAST_PATHS = 32;
/** The error is looked at this often, and not before the tails have had a chance to show. */
const BATCH = 2048;

/** Simulates paths, each with its hedged payoff and its controls. */
class Sampler {
  readonly sums = new ControlledMean(2);
  /** Paths on which the basket ended above the strike. */
  above = 0;
  private readonly simulation: Simulation;
  private readonly model: BlackScholes;

  constructor(
    private readonly problem: Problem,
    seed: number,
    private readonly steps: number,
    substeps: number,
  ) {
    const grid = gridOf(
      timesLeftOf(problem.maturity, steps).reverse(),
      problem.maturity / (steps * substeps),
    );
    this.simulation = new Simulation(problem, grid, streamKey(seed, Purpose.monteCarlo), 'pricing');
    this.model = new BlackScholes(problem, steps);
  }

  addPath(): void {
    const { model, simulation, steps } = this;
    const { market, contract } = this.problem;
    const { spot, discount } = simulation;
    const { variance, shock, clock, innovation } = simulation.factors;
    let [gains, gamma, vega] = [0, 0, 0];
    simulation.simulate(this.sums.count);
    for (let step = 0; step < steps; step++) {
      model.update(step, spot[step], variance[step], discount[step]);
      gains += dot(model.shares, spot[step + 1]) - dot(model.shares, spot[step]);
      gamma +=
        model.curvature * (dot(model.loadings, shock[step + 1]) - dot(model.loadings, shock[step])) ** 2;
      for (let j = 0; j < market.assets; j++) {
        const exposure = model.curvature * model.loadings[j] ** 2;
        const persistence = 0.5 * (model.outlooks[j][step].slope + model.outlooks[j][step + 1].slope);
        const news = innovation[step + 1][j] - innovation[step][j];
        gamma -= exposure * (clock[step + 1][j] - clock[step][j]);
        vega += (exposure - model.discountExposure * market.rbar[j]) * persistence * news;
      }
    }
    const basket = dot(contract.weights, spot[steps]);
    if (basket > contract.threshold * discount[steps]) this.above++;
    this.sums.add(discountedPayoff(contract, basket, discount[steps]) - gains, gamma, vega);
  }
}

/** The grid and the most paths that the effort pays for. Hedging steps go first where a full A makes them dear. */
function plan(
  problem: Problem,
  options: MonteCarloOptions,
  needed: number,
): Record<'steps' | 'substeps' | 'paths', number> {
  const { assets, mixing } = problem.market;
  const effort = options.paths ? Infinity : (options.effort ?? 4);
  const stepCost = assets * STEP_SECONDS;
  const hedgeCost = stepCost + (mixing.diagonal ? 0 : assets * assets * ENTRY_SECONDS);
  const affordable = (cost: number, paths: number): number =>
    Math.max(1, Math.floor(effort / (cost * paths)));
  const fine =
    options.steps ??
    Math.min(needed, MOST_STEPS, Math.max(HEDGING_STEPS, affordable(stepCost, 4 * LEAST_PATHS)));
  const wanted = Math.max(HEDGING_STEPS, Math.floor(fine / 4));
  const steps = Math.min(fine, wanted, affordable(hedgeCost, 8 * LEAST_PATHS));
  const substeps = Math.ceil(fine / steps);
  const pathCost = steps * (hedgeCost + substeps * stepCost);
  return { steps, substeps, paths: Math.max(LEAST_PATHS, options.paths ?? affordable(pathCost, 1)) };
}

export function monteCarloPrice(
  problem: Problem,
  seed: number,
  options: MonteCarloOptions = {},
): Outcome<MonteCarloPrice> {
  const needed = stepsNeeded(problem);
  const failed = {
    result: null,
    reason:
      'There is no Monte Carlo price: its paths overflow in this market. A shorter maturity would help.',
  };
  if (!Number.isFinite(needed)) return failed;
  const { steps, substeps, paths } = plan(problem, options, needed);
  const sampler = new Sampler(problem, seed, steps, substeps);
  const { sums } = sampler;
  const negligible = 1e-9 * claimScale(problem);
  while (sums.count < paths) {
    sampler.addPath();
    if (options.paths || sums.count % BATCH !== 0) continue;
    const { mean, standardError } = sums.estimate();
    if (!(standardError > (options.relativeError ?? 5e-4) * mean + negligible)) break;
  }
  const { mean, standardError } = sums.estimate();
  if (!Number.isFinite(mean + standardError)) return failed;

  const warnings: string[] = [];
  if (steps * substeps < needed / 2) {
    warnings.push(
      `The Monte Carlo price may be biased beyond its standard error: it took ${steps * substeps} time steps ` +
        'and this market needs many more. A shorter maturity or a smaller σ would help.',
    );
  }
  const rare = Math.min(sampler.above, sums.count - sampler.above);
  if (canEndEitherSide(problem.contract) && rare < Math.min(20, sums.count / 8)) {
    warnings.push(
      `Only ${rare} of ${sums.count} Monte Carlo paths ended on one side of the strike, so its standard error ` +
        'is unreliable. A strike nearer the money would help.',
    );
  }
  return {
    result: { price: Math.max(mean, 0), standardError, paths: sums.count, steps: steps * substeps, warnings },
  };
}
