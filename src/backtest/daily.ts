/** The experiment as a back-test trains it: with a step for each trading day. */
import { plural, refuse } from '../experiment/errors.ts';
import { datesOf, formulaOf, partsOf } from '../experiment/formula/index.ts';
import { limits } from '../experiment/limits.ts';
import { compactExperiment, resolveExperiment } from '../experiment/resolve.ts';
import type { Experiment, ExperimentInput } from '../experiment/types.ts';
import { assumptionWarnings } from '../experiment/warnings.ts';
import { Timeline } from '../market/timeline.ts';
import { checkExperiment } from '../study/reference.ts';
import { TRADING_DAYS } from './history.ts';

const PAPER_REPLACED =
  'The paper method learns one starting point, so the back-test uses the fast method, with its default settings.';

function daysOf({ claim: { maturity } }: Experiment): number {
  const days = Math.round(TRADING_DAYS * maturity);
  if (days < 1)
    refuse('claim.maturity', `a back-test needs at least one trading day, 1/${TRADING_DAYS} of a year`);
  if (days > limits.steps) {
    const years = Math.floor(limits.steps / TRADING_DAYS);
    refuse(
      'claim.maturity',
      `a back-test hedges daily, for at most ${limits.steps} days: about ${years} years`,
    );
  }
  return days;
}

function* calendarNotes(experiment: Experiment): Generator<string> {
  const { claim, solver } = experiment;
  const timeline = new Timeline({ maturity: claim.maturity, steps: solver.steps, substeps: 1 });
  if (datesOf(experiment).every((date) => timeline.observed(date) === date)) return;
  const hasFixings = partsOf(formulaOf(experiment)).some(({ kind }) => kind === 'fold');
  const repeats =
    hasFixings && claim.fixings > solver.steps
      ? ` With ${claim.fixings} fixings in ${plural(solver.steps, 'day')}, a close serves several: set claim.fixings to ${solver.steps} for one a day.`
      : '';
  yield `A date of the claim that falls between two closes takes the later one, in training too.${repeats}`;
}

/** Throws an `InputError` for what cannot be back-tested. */
export function dailyExperimentOf(input: ExperimentInput): { experiment: Experiment; warnings: string[] } {
  const given = resolveExperiment(input);
  if (given.trading.varianceSwap)
    refuse('trading.varianceSwap', 'a history has no prices of variance swaps; turn it off to back-test');
  const isPaper = given.solver.method === 'paper';
  const compact = compactExperiment(given);
  const solver = isPaper ? { engine: given.solver.engine } : compact.solver;
  const experiment = checkExperiment({ ...compact, solver: { ...solver, steps: daysOf(given) } });
  const notes = [...assumptionWarnings(experiment), ...calendarNotes(experiment)];
  return { experiment, warnings: isPaper ? [PAPER_REPLACED, ...notes] : notes };
}
