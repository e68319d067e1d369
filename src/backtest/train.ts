/** The half of a back-test that knows of no history: one hedge for all starting variances. */
import { chooseEngine } from '../engines/choose.ts';
import type { Experiment, ExperimentInput } from '../experiment/types.ts';
import { phaseSeconds } from '../study/estimate.ts';
import { Progress } from '../study/progress.ts';
import { checkThreads, engineWarnings, TRAINERS, workloadOf } from '../study/run.ts';
import type { Phase } from '../study/types.ts';
import { dailyExperimentOf } from './daily.ts';
import { measureLadder, pathShareOf, RUNGS } from './prices.ts';
import { dailyMarketOf, rangeOf } from './range.ts';
import type { BacktestOptions, RangeHedge } from './types.ts';
import { finish, relay, type Work } from './work.ts';

function expectedSeconds(experiment: Experiment): Record<Phase, number> {
  const phases = phaseSeconds(experiment, dailyMarketOf(experiment));
  return { ...phases, pricing: RUNGS * pathShareOf(experiment) * phases.pricing, evaluation: 0 };
}

/** About how long the training takes on one thread of the `cpu` engine. */
export function estimateTraining(input: ExperimentInput): number {
  return Object.values(expectedSeconds(dailyExperimentOf(input).experiment)).reduce(
    (sum, part) => sum + part,
  );
}

export async function* training(input: ExperimentInput, threads?: number): Work<RangeHedge> {
  const { experiment, warnings } = dailyExperimentOf(input);
  checkThreads(threads);
  const { solver } = experiment;
  const market = dailyMarketOf(experiment);
  const choice = await chooseEngine(solver.engine, workloadOf(experiment, market), threads);
  const progress = new Progress(expectedSeconds(experiment));
  const started = performance.now();
  const solution = yield* relay(
    TRAINERS[solver.method](experiment, market, choice.engine, { threads, starts: rangeOf(experiment) }),
    ({ phase, fraction }) => ({ phase: 'training', fraction: progress.at(phase, fraction).fraction }),
  );
  const ladder = yield* relay(measureLadder(experiment, solution, threads), ({ phase, fraction }) => ({
    phase,
    fraction: progress.at('pricing', fraction).fraction,
  }));
  return {
    experiment,
    engine: choice.engine.name,
    learned: solution.learned,
    ladder,
    trainingSeconds: (performance.now() - started) / 1000,
    warnings: [...warnings, ...engineWarnings(solver.engine, choice)],
  };
}

/** Trains once, for any number of histories and periods. Throws an `InputError`, a `RunError` or the signal's reason. */
export function trainOverRange(
  input: ExperimentInput = {},
  options: BacktestOptions = {},
): Promise<RangeHedge> {
  return finish(training(input, options.threads), options);
}
