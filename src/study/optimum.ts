/** What is known of an experiment's best hedge, where that is not the BSDE's. */
import { meanClock } from '../bsde/fast/grid.ts';
import { criterionOf } from '../experiment/criteria.ts';
import { refuse } from '../experiment/errors.ts';
import { paysCosts } from '../experiment/trading-parameters.ts';
import type { Experiment } from '../experiment/types.ts';
import { costRatesOf, marketOf } from '../market/market.ts';
import { driftSharpeRatio, normalShortfall } from '../reference/drift-bet.ts';
import { entropicOptimum, type EntropicOptimum } from '../reference/entropic/optimum.ts';
import { type Problem, problemOf } from '../reference/problem.ts';
import type { Outcome } from '../reference/valuation.ts';

/** Whether the run seeks the BSDE's price and hedge. A BSDE does so whatever it then pays. */
export const seeksBsdeHedge = (experiment: Experiment): boolean =>
  experiment.solver.method !== 'direct' ||
  !(criterionOf(experiment).setting || paysCosts(experiment) || experiment.trading.varianceSwap);

/** The claim under the minimal measure. */
export const minimalProblemOf = (experiment: Experiment): Problem =>
  problemOf({ ...experiment, criterion: 'local-risk' });

/** The views of one run ask for the same optimum again and again. */
let latest: { key: string; optimum: Outcome<EntropicOptimum> } | undefined;

/** For an experiment that does not seek the BSDE's hedge. */
export function optimumOf(experiment: Experiment): Outcome<EntropicOptimum> {
  if (criterionOf(experiment).setting !== 'risk.aversion')
    return {
      result: null,
      reason: 'There is no exact optimum: dynamic programming gives it only for the entropic risk.',
    };
  const { model, claim, solver, risk } = experiment;
  const terms = { steps: solver.steps, cost: costRatesOf(experiment)[0], aversion: risk.aversion };
  const key = JSON.stringify([model, claim, terms]);
  if (latest?.key !== key) latest = { key, optimum: entropicOptimum(problemOf(experiment), terms) };
  return latest.optimum;
}

/** Refuses an expected shortfall that a plain bet on the drift drives to −∞. A cleverer bet shows only in training. */
export function checkBounded(experiment: Experiment): void {
  const { setting } = criterionOf(experiment);
  if (setting !== 'risk.level') return;
  const market = marketOf(experiment);
  const clocks = market.v0.map((_, j) => meanClock(market, j, experiment.claim.maturity));
  const ratio = driftSharpeRatio(market, clocks, costRatesOf(experiment));
  const limit = normalShortfall(experiment.risk.level);
  if (ratio <= limit) return;
  refuse(
    setting,
    `the expected shortfall is unbounded below: a bet on the drift has a Sharpe ratio of ${ratio.toPrecision(3)}, ` +
      `above the ${limit.toPrecision(3)} that this level charges, so a larger bet is always better. ` +
      'Raise it, bring model.mu nearer to zero, or take the entropic risk.',
  );
}
