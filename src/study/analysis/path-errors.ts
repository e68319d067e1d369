import { learnsOpportunity } from '../../experiment/criteria.ts';
import { Purpose } from '../../market/random.ts';
import { Opportunity } from '../../reference/opportunity.ts';
import { timesLeftOf } from '../../reference/problem.ts';
import { type Hedge, withHedge } from '../hedge.ts';
import { recordPaths } from '../scenarios.ts';
import type { Paths, TrainedRun } from '../types.ts';
import { pathsFor } from './budget.ts';
import { hedgeAlong } from './reference-paths.ts';
import { meanOf } from './statistics.ts';
import type { ErrorCurve, PathErrors, ReferenceSource } from './types.ts';

type HedgeErrors = Pick<PathErrors, 'price' | 'shares' | 'cash' | 'cashOverSpot' | 'notes'>;

const NO_CURVES = { price: null, shares: null, cash: null, cashOverSpot: null };

function curveOf({ experiment: { claim, solver } }: Hedge, values: number[]): ErrorCurve | null {
  const mean = meanOf(values);
  const time = values.map((_, step) => (claim.maturity * step) / solver.steps);
  return Number.isFinite(mean) ? { time, values, mean } : null;
}

function hedgeErrors(hedge: Hedge, count: number, source: ReferenceSource): HedgeErrors {
  const { steps } = hedge.experiment.solver;
  let learned: Paths;
  const record = (): Paths => (learned = recordPaths(hedge, count));
  const { hedge: exact, notes } = hedgeAlong(hedge.experiment, steps, source, record);
  if (!exact) return { ...NO_CURVES, notes };
  const curve = (times: number, error: (path: number, step: number) => number): ErrorCurve | null => {
    const atStep = (step: number): number => meanOf(learned.price.map((_, path) => error(path, step) ** 2));
    return curveOf(
      hedge,
      Array.from({ length: times }, (_, step) => atStep(step)),
    );
  };
  const sharesError = (path: number, step: number): number =>
    Math.sqrt(meanOf(learned.shares[path][step].map((held, i) => (held - exact.shares[path][step][i]) ** 2)));
  const cashError = (path: number, step: number): number => learned.cash[path][step] - exact.cash[path][step];
  return {
    price: curve(steps + 1, (path, step) => learned.price[path][step] - exact.price[path][step]),
    shares: curve(steps, sharesError),
    cash: curve(steps, cashError),
    cashOverSpot:
      hedge.market.assets > 1
        ? null
        : curve(steps, (path, step) => cashError(path, step) / learned.spot[path][step][0]),
    notes,
  };
}

function opportunityErrors(hedge: Hedge, count: number): ErrorCurve | null {
  const { claim, solver } = hedge.experiment;
  if (!learnsOpportunity(hedge.experiment)) return null;
  const exact = timesLeftOf(claim.maturity, solver.steps).map((left) => new Opportunity(hedge.market, left));
  const values = exact.map(() => 0);
  for (const { step, paths } of hedge.walk(Purpose.scenarios, count)) {
    for (const { logOpportunity, state } of paths) {
      values[step] += (Math.exp(logOpportunity) - exact[step].value(state.variance)) ** 2 / count;
    }
  }
  return curveOf(hedge, values);
}

/** The solver's mean squared errors over time, on paths that training never saw. */
export function pathErrors(run: TrainedRun, source: ReferenceSource = 'exact'): PathErrors {
  const paths = pathsFor(run, 60_000);
  return withHedge(run.result.experiment, run.learned, (hedge) => ({
    paths,
    source,
    ...hedgeErrors(hedge, paths, source),
    opportunity: opportunityErrors(hedge, paths),
  }));
}
