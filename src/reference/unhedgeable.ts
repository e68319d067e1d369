import { criterionOf } from '../experiment/criteria.ts';
import { Purpose, streamKey } from '../market/random.ts';
import { ControlledMean, type Estimate } from './monte-carlo/controlled-mean.ts';
import { gridOf, MOST_STEPS, Simulation, stepsNeeded } from './monte-carlo/simulation.ts';
import { Opportunity } from './opportunity.ts';
import { type Problem, timesLeftOf } from './problem.ts';
import { Valuers } from './valuers.ts';

const STEPS = 32;

/**
 * The mean squared error of the continuously traded hedge: E ∫ L η₂² dt, without L for local risk.
 * η₂ = σ √(1 − ρ²) √v ∂f/∂v is exact; the mean is over real-world paths, by the trapezoid rule in time.
 * It is zero in a complete market. Otherwise it is null unless there is one asset, with exact prices along paths.
 */
export function unhedgeableRisk(problem: Problem, seed: number, paths = 2048): Estimate | null {
  const { market, maturity } = problem;
  if (market.sigma.every((sigma, j) => sigma === 0 || Math.abs(market.rho[j]) === 1))
    return { mean: 0, standardError: 0 };
  if (market.assets > 1) return null;
  const timesLeft = timesLeftOf(maturity, STEPS);
  const { result: valuer } = new Valuers(problem, timesLeft).ofClaim();
  if (!valuer) return null;
  const opportunities = criterionOf(problem).hasOpportunity
    ? timesLeft.map((left) => new Opportunity(market, left))
    : null;
  const grid = gridOf(
    timesLeft.toReversed(),
    maturity / Math.min(stepsNeeded(problem) || Infinity, MOST_STEPS),
  );
  const simulation = new Simulation(problem, grid, streamKey(seed, Purpose.monteCarlo, 1), 'real-world');
  const factor = (market.sigma[0] ** 2 * (1 - market.rho[0] ** 2) * maturity) / STEPS;
  const sums = new ControlledMean(1, 0);
  for (let path = 0; path < paths; path++) {
    let risk = 0;
    simulation.simulate(path);
    for (let step = 0; step < STEPS; step++) {
      const variance = simulation.factors.variance[step];
      const state = { spot: simulation.spot[step], variance, discount: simulation.discount[step] };
      const { value, vega } = valuer(step, state);
      if (!Number.isFinite(value)) return null;
      const weight = (step === 0 ? 0.5 : 1) * (opportunities?.[step].value(variance) ?? 1);
      risk += factor * weight * variance[0] * (vega[0] ?? 0) ** 2;
    }
    sums.add([risk], []);
  }
  const estimate = sums.estimates()[0];
  return Number.isFinite(estimate.mean + estimate.standardError) ? estimate : null;
}
