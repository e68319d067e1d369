import { criterionOf } from '../../experiment/criteria.ts';
import { refuse } from '../../experiment/errors.ts';
import { paysCosts } from '../../experiment/trading-parameters.ts';
import type { Experiment } from '../../experiment/types.ts';
import { costRatesOf } from '../../market/market.ts';
import { Purpose } from '../../market/random.ts';
import { problemOf } from '../../reference/problem.ts';
import { unhedgeableRisk } from '../../reference/unhedgeable.ts';
import { type Hedge, withHedge } from '../hedge.ts';
import { expectedShortfall } from '../risk.ts';
import type { TrainedRun } from '../types.ts';
import { BaselineHedges } from './baselines.ts';
import { pathsFor, requireFinite } from './budget.ts';
import { CostRecorder } from './cost.ts';
import { measureOf, type Outcomes, outcomesFor, sampledRisk, THIN_TAIL, unlessThin } from './outcomes.ts';
import { deviationOf, distributionOf, meanOf } from './statistics.ts';
import type { ErrorDistribution, HedgeComparison, UnhedgeableRisk } from './types.ts';

/** Of the shortfall, for a criterion that has no level of its own. */
const USUAL_LEVEL = 0.95;

const levelOf = (experiment: Experiment): number =>
  criterionOf(experiment).setting === 'risk.level' ? experiment.risk.level : USUAL_LEVEL;

/** By the measure and the level of `judge`. */
function summarise(
  judge: Experiment,
  price: number,
  { losses, costs, turnover }: Outcomes,
): Omit<ErrorDistribution, 'strategy'> {
  const errors = losses.map((loss) => loss - price);
  const summary = distributionOf(errors);
  requireFinite(summary.meanSquare);
  return {
    price,
    ...summary,
    costs: meanOf(costs),
    turnover: meanOf(turnover),
    shortfall: unlessThin(expectedShortfall(errors, levelOf(judge))),
    risk: sampledRisk(judge, losses, price),
  };
}

/** Each path's outcome and its ∫ L |η₂|² dt. The baselines and the recorder see the same paths. */
function follow(
  hedge: Hedge,
  count: number,
  baselines: BaselineHedges | null,
  cost: CostRecorder | null,
): { outcomes: Outcomes; risks: Float64Array } {
  const { claim, solver } = hedge.experiment;
  const [outcomes, risks] = [outcomesFor(count), new Float64Array(count)];
  // A learned control is the mean of η₂ over its step, so its sum is low by a few times 1/N of itself.
  const dt = claim.maturity / solver.steps;
  for (const moment of hedge.walk(Purpose.evaluation, count)) {
    cost?.observe(moment);
    moment.paths.forEach((path, lane) => {
      const { index, state, control } = path;
      if (moment.step === solver.steps) {
        const payoff = hedge.payoff(path);
        outcomes.losses[index] = payoff + path.costs - path.gains;
        outcomes.costs[index] = path.costs;
        outcomes.turnover[index] = path.turnover;
        baselines?.settle(lane, index, state, payoff);
        return;
      }
      baselines?.trade(moment.step, lane, index, state);
      const { own } = control;
      let rate = 0;
      for (let j = 0; j < own.length; j++) rate += own[j] * own[j] * state.variance[j];
      risks[index] += Math.exp(path.logOpportunity) * rate * dt;
    });
  }
  return { outcomes, risks };
}

/** Null for the direct method where no formula gives it, since that learns no η₂. */
function unhedgeable(experiment: Experiment, learnedRisks: Float64Array): UnhedgeableRisk | null {
  const { criterion, seed } = experiment;
  const exact = unhedgeableRisk(problemOf(experiment), seed);
  if (exact)
    return { criterion, source: 'exact', meanSquare: exact.mean, standardError: exact.standardError };
  if (experiment.solver.method === 'direct') return null;
  const meanSquare = meanOf(learnedRisks);
  const standardError = deviationOf(learnedRisks) / Math.sqrt(learnedRisks.length);
  requireFinite(meanSquare, standardError);
  return { criterion, source: 'solver', meanSquare, standardError };
}

/** The fast and the direct method simulate alike. */
function pathSettingsOf(experiment: Experiment): string {
  const { model, claim, seed, solver } = experiment;
  const scheme = solver.method === 'paper' ? { floor: solver.varianceFloor } : { substeps: solver.substeps };
  return JSON.stringify([model, claim, seed, solver.steps, scheme, costRatesOf(experiment)]);
}

function checkComparable(experiments: Experiment[]): void {
  const kinds = new Set(experiments.map(({ criterion, solver }) => `${criterion} ${solver.method}`));
  if (kinds.size === 0 || kinds.size < experiments.length) {
    refuse('runs', 'give one trained run, or one for each criterion and method.');
  }
  if (new Set(experiments.map(pathSettingsOf)).size > 1) {
    refuse(
      'runs',
      'they must have the same market, claim, costs, seed and time steps, to share their paths. ' +
        'The paper method shares them with no other.',
    );
  }
}

function notesOn({ strategies, unhedgeable }: HedgeComparison, experiments: Experiment[]): string[] {
  const notes: string[] = [];
  if (unhedgeable.some(({ source }) => source === 'solver')) {
    notes.push(
      'The risk that no hedge removes comes from the solver’s own η₂ here, so it carries the solver’s error.',
    );
  }
  if (experiments.some(({ trading }) => trading.varianceSwap)) {
    notes.push('The BSDEs and the baselines hold no variance swap, and the turnover counts the assets only.');
  }
  if (strategies.some(({ risk, shortfall }) => !risk || !shortfall)) notes.push(THIN_TAIL);
  return notes;
}

/** The terminal errors of trained hedges and of the baselines, on common fresh paths. The first run judges them all. */
export function compareHedges(runs: TrainedRun[]): HedgeComparison {
  const experiments = runs.map(({ result }) => result.experiment);
  checkComparable(experiments);
  const [judge] = experiments;
  const capital = runs[0].learned.price;
  // Without costs, a BSDE's price is part of its hedge, and the two criteria differ in both.
  const sharesCapital = paysCosts(judge) || experiments.some(({ solver }) => solver.method === 'direct');
  const paths = Math.min(...runs.map((run) => pathsFor(run, 500_000)));
  const comparison: HedgeComparison = {
    paths,
    measure: measureOf(judge),
    level: levelOf(judge),
    strategies: [],
    unhedgeable: [],
    cost: null,
    notes: [],
  };
  const baselines = new BaselineHedges(judge, paths);
  runs.forEach(({ result: { experiment }, learned }, at) => {
    const { criterion, solver, trading } = experiment;
    const { selfFinancing, setting } = criterionOf(experiment);
    withHedge(experiment, learned, (hedge) => {
      const cost = selfFinancing ? null : new CostRecorder(hedge, paths);
      const { outcomes, risks } = follow(hedge, paths, at === 0 ? baselines : null, cost);
      const summary = summarise(judge, sharesCapital ? capital : learned.price, outcomes);
      comparison.strategies.push({ strategy: criterion, method: solver.method, ...summary });
      if (cost) comparison.cost = cost.result();
      if (
        setting ||
        trading.varianceSwap ||
        comparison.unhedgeable.some((known) => known.criterion === criterion)
      )
        return;
      const floor = unhedgeable(experiment, risks);
      if (floor) comparison.unhedgeable.push(floor);
    });
  });
  for (const { strategy, outcomes } of baselines.hedges)
    comparison.strategies.push({ strategy, ...summarise(judge, capital, outcomes) });
  requireFinite(...(comparison.cost?.deviation ?? []));
  return { ...comparison, notes: [...baselines.notes, ...notesOn(comparison, experiments)] };
}
