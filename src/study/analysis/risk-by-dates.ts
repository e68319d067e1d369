import { fastProblemOf } from '../../bsde/fast/problem.ts';
import { Snapshot } from '../../claim/simulator.ts';
import { refuse } from '../../experiment/errors.ts';
import { limits } from '../../experiment/limits.ts';
import type { Experiment } from '../../experiment/types.ts';
import { type Market, marketOf } from '../../market/market.ts';
import { Purpose, streamKey } from '../../market/random.ts';
import { secondsPerPath } from '../estimate.ts';
import { undefinedPayoff } from '../failures.ts';
import { optimumOf } from '../optimum.ts';
import { yardstick } from '../reference.ts';
import { BaselineHedges } from './baselines.ts';
import { measureOf, sampledRisk, THIN_TAIL } from './outcomes.ts';
import { meanOf } from './statistics.ts';
import type { RiskByDates } from './types.ts';

const USUAL_STEPS = [1, 2, 5, 10, 20, 50, 100, 200];
const BUDGET = { seconds: 1.5, leastPaths: 16, mostPaths: 8000 };

/** On the paths of the fast and the direct method. */
function followBaselines(experiment: Experiment, market: Market, count: number): BaselineHedges {
  const { world, simulator } = fastProblemOf({ ...experiment, criterion: 'local-risk' }, market);
  const baselines = new BaselineHedges(experiment, count);
  const state = new Snapshot(world);
  const key = streamKey(experiment.seed, Purpose.evaluation);
  for (let path = 0; path < count; path++) {
    simulator.reset(state);
    for (let step = 0; step < world.steps; step++) {
      baselines.trade(step, 0, path, state);
      simulator.advance(state, key, path, step);
    }
    const { value, fault } = simulator.payoff(state);
    if (fault) throw undefinedPayoff(world.contract, fault);
    baselines.settle(0, path, state, value);
  }
  return baselines;
}

/** The risk of the baselines, and the least risk where it is known, for several numbers of trading dates. */
export function riskByDates(experiment: Experiment, steps = USUAL_STEPS): RiskByDates {
  if (
    steps.length === 0 ||
    !steps.every((count) => Number.isInteger(count) && count >= 1 && count <= limits.steps)
  )
    refuse('steps', `must be a list of whole numbers from 1 to ${limits.steps}, not [${steps.join(', ')}].`);
  const market = marketOf(experiment);
  const measure = measureOf(experiment);
  const variants = steps.map((count): Experiment => ({
    ...experiment,
    solver: { ...experiment.solver, method: 'fast', steps: count, substeps: 0 },
  }));
  const seconds = variants.reduce((sum, variant) => sum + secondsPerPath(variant, market), 0);
  const paths = Math.min(Math.max(Math.floor(BUDGET.seconds / seconds), BUDGET.leastPaths), BUDGET.mostPaths);

  // Each baseline gets the capital that the experiment's method would take: the BSDE's price, or its own mean loss.
  const price = experiment.solver.method === 'direct' ? undefined : yardstick(experiment).price;
  const followed = variants.map((variant) => followBaselines(variant, market, paths));
  const baselines = followed[0].hedges.map(({ strategy }, at) => {
    const outcomes = followed.map(({ hedges }) => hedges[at].outcomes);
    return {
      strategy,
      risk: outcomes.map(({ losses }) => sampledRisk(experiment, losses, price ?? meanOf(losses))),
      costs: outcomes.map(({ costs }) => meanOf(costs)),
    };
  });
  const optima = variants.map(optimumOf);
  const exact = optima.map(({ result }) => result?.price ?? null);
  const notes = [...new Set(optima.flatMap(({ reason }) => reason ?? [])), ...followed[0].notes];
  if (baselines.some(({ risk }) => risk.includes(null))) notes.push(THIN_TAIL);
  return {
    measure,
    steps: [...steps],
    paths,
    exact: exact.some((risk) => risk !== null) ? exact : null,
    baselines,
    notes,
  };
}
