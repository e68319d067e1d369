import { criterionOf } from '../../experiment/criteria.ts';
import { refuse } from '../../experiment/errors.ts';
import type { Experiment } from '../../experiment/types.ts';
import { dot } from '../../market/market.ts';
import { Purpose } from '../../market/random.ts';
import { BlackScholes } from '../../reference/black-scholes.ts';
import { vanillaOnly } from '../../reference/legs.ts';
import { problemOf, timesLeftOf } from '../../reference/problem.ts';
import { unhedgeableRisk } from '../../reference/unhedgeable.ts';
import { type Hedge, type Moment, withHedge } from '../hedge.ts';
import type { TrainedRun } from '../types.ts';
import { pathsFor, requireFinite } from './budget.ts';
import { CostRecorder } from './cost.ts';
import { deviationOf, distributionOf, meanOf } from './statistics.ts';
import type { ErrorDistribution, HedgeComparison, Strategy, UnhedgeableRisk } from './types.ts';

function distribution(strategy: Strategy, price: number, errors: Float64Array): ErrorDistribution {
  const summary = distributionOf(errors);
  requireFinite(summary.meanSquare);
  return { strategy, price, ...summary };
}

/** Collects, over a walk, the errors of no hedge, and of the Black–Scholes delta if the claim has one. */
class PlainHedges {
  private readonly model: BlackScholes | null;
  private readonly payoffs: Float64Array;
  private readonly gains: Float64Array;
  /** exp(q Δt) */
  private readonly reinvested: Float64Array;
  /** The shares that each lane will hold at the end of the step, its dividends reinvested. */
  private readonly held: Float64Array[] = [];

  constructor(
    private readonly hedge: Hedge,
    count: number,
  ) {
    // Its variance is that expected under the minimal measure, whichever criterion it stands beside.
    const problem = problemOf({ ...hedge.experiment, criterion: 'local-risk' });
    const { steps } = hedge.experiment.solver;
    const vanilla = vanillaOnly(problem.positions);
    this.model = vanilla && new BlackScholes(problem, vanilla, timesLeftOf(problem.maturity, steps));
    this.reinvested = problem.market.dividend.map((rate) => Math.exp((rate * problem.maturity) / steps));
    this.payoffs = new Float64Array(count);
    this.gains = new Float64Array(count);
  }

  observe({ step, paths }: Moment): void {
    const { hedge, model, gains, reinvested } = this;
    const isLast = step === hedge.experiment.solver.steps;
    paths.forEach((path, lane) => {
      if (isLast) this.payoffs[path.index] = hedge.payoff(path);
      if (!model) return;
      const { spot, variance, discount } = path.state;
      const held = (this.held[lane] ??= new Float64Array(spot.length));
      if (step > 0) gains[path.index] += dot(held, spot);
      if (isLast) return;
      model.update(step, spot, variance, discount);
      for (let i = 0; i < held.length; i++) held[i] = model.shares[i] * reinvested[i];
      gains[path.index] -= dot(model.shares, spot);
    });
  }

  result(price: number): ErrorDistribution[] {
    const unhedged = this.payoffs.map((payoff) => payoff - price);
    const hedged = unhedged.map((error, path) => error - this.gains[path]);
    const delta = this.model ? [distribution('black-scholes', price, hedged)] : [];
    return [...delta, distribution('unhedged', price, unhedged)];
  }
}

/** Each path's terminal error and its ∫ L |η₂|² dt. The observers see the same paths. */
function follow(
  hedge: Hedge,
  price: number,
  count: number,
  observers: ({ observe(moment: Moment): void } | null)[],
): Record<'errors' | 'risks', Float64Array> {
  const { claim, solver } = hedge.experiment;
  const [errors, risks] = [new Float64Array(count), new Float64Array(count)];
  for (const moment of hedge.walk(Purpose.evaluation, count)) {
    for (const observer of observers) observer?.observe(moment);
    // A learned control is the mean of η₂ over its step, so this sum is low by a few times 1/N of itself.
    const dt = claim.maturity / solver.steps;
    for (const path of moment.paths) {
      if (moment.step === solver.steps) {
        errors[path.index] = hedge.payoff(path) - price - path.gains;
        continue;
      }
      const { own } = path.control;
      let rate = 0;
      for (let j = 0; j < own.length; j++) rate += own[j] * own[j] * path.state.variance[j];
      risks[path.index] += Math.exp(path.logOpportunity) * rate * dt;
    }
  }
  return { errors, risks };
}

function unhedgeable(experiment: Experiment, learnedRisks: Float64Array): UnhedgeableRisk {
  const { criterion, seed } = experiment;
  const exact = unhedgeableRisk(problemOf(experiment), seed);
  if (exact)
    return { criterion, source: 'exact', meanSquare: exact.mean, standardError: exact.standardError };
  const meanSquare = meanOf(learnedRisks);
  const standardError = deviationOf(learnedRisks) / Math.sqrt(learnedRisks.length);
  requireFinite(meanSquare, standardError);
  return { criterion, source: 'solver', meanSquare, standardError };
}

function checkComparable(runs: TrainedRun[]): void {
  const experiments = runs.map(({ result }) => result.experiment);
  if (runs.length === 0 || new Set(experiments.map(({ criterion }) => criterion)).size < runs.length) {
    refuse('runs', 'give one trained run, or one for each criterion.');
  }
  const pathSettings = experiments.map(({ model, claim, seed, solver }) =>
    JSON.stringify([model, claim, seed, solver.method, solver.steps, solver.substeps, solver.varianceFloor]),
  );
  if (new Set(pathSettings).size > 1) {
    refuse(
      'runs',
      'they must have the same market, claim, seed, method and time steps, to share their paths.',
    );
  }
}

/** The terminal errors of one or both trained hedges, of a Black–Scholes delta and of no hedge, on common fresh paths. */
export function compareHedges(runs: TrainedRun[]): HedgeComparison {
  checkComparable(runs);
  const paths = Math.min(...runs.map((run) => pathsFor(run, 500_000)));
  const comparison: HedgeComparison = { paths, strategies: [], unhedgeable: [], cost: null, notes: [] };
  const plainHedges: ErrorDistribution[] = [];
  for (const { result, learned } of runs) {
    const { experiment } = result;
    withHedge(experiment, learned, (hedge) => {
      const plain = plainHedges.length === 0 ? new PlainHedges(hedge, paths) : null;
      const cost = criterionOf(experiment).selfFinancing ? null : new CostRecorder(hedge, paths);
      const { errors, risks } = follow(hedge, learned.price, paths, [plain, cost]);
      comparison.strategies.push(distribution(experiment.criterion, learned.price, errors));
      comparison.unhedgeable.push(unhedgeable(experiment, risks));
      if (plain) plainHedges.push(...plain.result(learned.price));
      if (cost) comparison.cost = cost.result();
    });
  }
  comparison.strategies.push(...plainHedges);
  requireFinite(...(comparison.cost?.deviation ?? []));
  if (!plainHedges.some(({ strategy }) => strategy === 'black-scholes')) {
    comparison.notes.push(
      'The Black–Scholes delta is left out: it is defined here for sums of calls, puts and digitals only.',
    );
  }
  if (comparison.unhedgeable.some(({ source }) => source === 'solver')) {
    comparison.notes.push(
      'The risk that no hedge removes comes from the solver’s own η₂ here, so it carries the solver’s error.',
    );
  }
  return comparison;
}
