/** The price as the mean payoff under the minimal or the variance optimal measure, and its shares, for any claim. */
import { datesOf } from '../../experiment/formula/index.ts';
import { vanillaOnly } from '../legs.ts';
import { type Problem, withClaimsSign } from '../problem.ts';
import type { Outcome } from '../valuation.ts';
import { Sampler } from './sampler.ts';
import {
  type Grid,
  gridOf,
  LEAST_STEPS,
  mixingSeconds,
  MOST_STEPS,
  STEP_SECONDS,
  stepsNeeded,
  stepsOf,
} from './simulation.ts';

export interface MonteCarloOptions {
  /** Stop once the price's standard error is below this share of it, and the shares' below ten times that; 0.0005 by default. */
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
  /** ξ₀ of continuous trading. */
  shares: number[];
  /** The standard error of each. */
  sharesError: number[];
  paths: number;
  steps: number;
  warnings: string[];
}

export const UNDEFINED_PAYOFF =
  'The payoff is not a finite number on some paths: claim.formula divides by zero, overflows, or takes the ' +
  'logarithm, the root or a fractional power of a number that has none.';
const OVERFLOW =
  'There is no Monte Carlo price: its paths or its payoffs overflow in this market. A shorter maturity would help.';

const LEAST_PATHS = 32;
/** Of the shares, where several paths make one. */
const LEAST_SAMPLES = 4;
/** The errors are looked at this often, and not before the tails have had a chance to show. */
const BATCH = 2048;
/** The shares' relative error may be this many times the price's. */
const SHARES_LEEWAY = 10;

/** The claim's dates, with times between for the controls to hedge at. Those go first where a full A makes them dear. */
function plan(problem: Problem, options: MonteCarloOptions, effort: number, needed: number): Grid {
  const { market, maturity, terms, formula } = problem;
  const stepCost = market.assets * (STEP_SECONDS.noise + 3 * STEP_SECONDS.scheme);
  const affordable = (cost: number, paths: number): number =>
    Math.max(1, Math.floor(effort / (cost * paths)));
  const steps =
    options.steps ??
    Math.min(needed, MOST_STEPS, Math.max(LEAST_STEPS, affordable(stepCost, 4 * LEAST_PATHS)));
  const wanted = Math.max(LEAST_STEPS, Math.floor(steps / 4));
  const isDear = market.mixing.form.kind === 'dense';
  const hedges = Math.min(
    steps,
    wanted,
    isDear ? affordable(3 * mixingSeconds(market), 8 * LEAST_PATHS) : Infinity,
  );
  const dates = gridOf([0, ...datesOf(terms, formula)], maturity / hedges);
  const times = dates.substeps.flatMap((count, n) => {
    const [from, to] = [dates.times[n], dates.times[n + 1]];
    return Array.from({ length: count }, (_, k) => from + ((to - from) * k) / count);
  });
  return gridOf([...times, maturity], maturity / steps);
}

function isAccurate(sampler: Sampler, { market }: Problem, relativeError: number): boolean {
  const negligible = (1e-9 * sampler.size) / sampler.paths;
  const price = sampler.price();
  if (price.standardError > relativeError * Math.abs(price.mean) + negligible) return false;
  const shares = sampler.shares();
  const largest = (field: 'mean' | 'standardError'): number =>
    shares.reduce((most, held, i) => Math.max(most, Math.abs(held[field]) * market.s0[i]), 0);
  return !(largest('standardError') > SHARES_LEEWAY * relativeError * largest('mean') + negligible);
}

function rarityWarning(sampler: Sampler, { positions }: Problem): string | undefined {
  const isVanilla = vanillaOnly(positions) !== null;
  const rare = isVanilla ? sampler.rarestSide() : sampler.unusualPayoffs();
  if (rare === null || rare >= Math.min(20, sampler.paths / 8)) return;
  const [event, remedy] = isVanilla
    ? ['ended on one side of the strike', 'A strike nearer the money']
    : ['paid anything but one amount', 'A strike or a barrier nearer the money'];
  return `Only ${rare} of ${sampler.paths} Monte Carlo paths ${event}, so its standard error is unreliable. ${remedy} would help.`;
}

export function monteCarloPrice(
  problem: Problem,
  seed: number,
  options: MonteCarloOptions = {},
): Outcome<MonteCarloPrice> {
  const needed = stepsNeeded(problem);
  if (!Number.isFinite(needed)) return { result: null, reason: OVERFLOW };
  const effort = options.paths ? Infinity : (options.effort ?? 4);
  const grid = plan(problem, options, effort, needed);
  const sampler = new Sampler(problem, seed, grid);
  const least = Math.max(LEAST_PATHS, LEAST_SAMPLES * sampler.bumps.pathsPerSample);
  const most = Math.max(least, options.paths ?? Math.floor(effort / sampler.cost));
  while (sampler.paths < most) {
    sampler.addPath();
    if (!sampler.payoff.isDefined) return { result: null, reason: UNDEFINED_PAYOFF };
    if (options.paths || sampler.paths % BATCH !== 0 || sampler.paths < least) continue;
    if (isAccurate(sampler, problem, options.relativeError ?? 5e-4)) break;
  }
  const [price, shares] = [sampler.price(), sampler.shares()];
  if (![price, ...shares].every(({ mean, standardError }) => Number.isFinite(mean + standardError))) {
    return { result: null, reason: OVERFLOW };
  }

  const steps = stepsOf(grid);
  const biasWarning =
    `The Monte Carlo price may be biased beyond its standard error: it took ${steps} time steps ` +
    'and this market needs many more. A shorter maturity or a smaller σ would help.';
  const warnings = [steps < needed / 2 ? biasWarning : undefined, rarityWarning(sampler, problem)];
  return {
    result: {
      price: withClaimsSign(problem, price.mean),
      standardError: price.standardError,
      shares: shares.map(({ mean }) => mean),
      sharesError: shares.map(({ standardError }) => standardError),
      paths: sampler.paths,
      steps,
      warnings: warnings.filter((warning) => warning !== undefined),
    },
  };
}
