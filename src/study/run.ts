/** A run: choose an engine, train, evaluate on fresh paths, and compare with a reference. */
import { Book } from '../bsde/direct/book.ts';
import { directStage } from '../bsde/direct/stage.ts';
import { fastPriceStage } from '../bsde/fast/price.ts';
import { fastProblemOf } from '../bsde/fast/problem.ts';
import { paperPriceStage } from '../bsde/paper/stage.ts';
import { EngineFailure, type Stage } from '../bsde/stage.ts';
import { type Choice, chooseEngine, type Workload } from '../engines/choose.ts';
import { refuse } from '../experiment/errors.ts';
import { estimateMemory } from '../experiment/limits.ts';
import type { Experiment, ExperimentInput, Method, Solver } from '../experiment/types.ts';
import { assumptionWarnings } from '../experiment/warnings.ts';
import { impliedOf } from '../market/implied.ts';
import { type Market, marketOf } from '../market/market.ts';
import { doubtsAbout } from './doubts.ts';
import { phaseSeconds } from './estimate.ts';
import { evaluate, type Evaluation } from './evaluation.ts';
import { diverged } from './failures.ts';
import { fingerprintOf, SOLVER_VERSION } from './fingerprint.ts';
import { Hedge } from './hedge.ts';
import { breathe, Progress } from './progress.ts';
import { checkExperiment, yardstick } from './reference.ts';
import { areFinite, checkPathCount, recordPaths, scenarios } from './scenarios.ts';
import { CurveRecorder } from './training/curve.ts';
import type { Outcome, Training } from './training/drive.ts';
import { trainDirect } from './training/direct.ts';
import { trainFast } from './training/fast.ts';
import { trainPaper } from './training/paper.ts';
import { RunError, type RunEvent, type RunOptions, type RunResult, type TrainedRun } from './types.ts';

/** Scenarios are drawn at most this often, and so as to take at most this share of the time. */
const SNAPSHOT = { seconds: 0.15, share: 0.1 };
const MOST_THREADS = 64;

export const TRAINERS: Record<Method, typeof trainDirect> = {
  fast: trainFast,
  paper: trainPaper,
  direct: trainDirect,
};

/** A stage that costs what the run's will, for the engines to be timed on. */
export function typicalStage(experiment: Experiment, market: Market): Stage {
  const { method } = experiment.solver;
  if (method === 'paper') return paperPriceStage(experiment, market, 0);
  const problem = fastProblemOf(experiment, market);
  return method === 'fast'
    ? fastPriceStage(experiment, problem)
    : directStage(experiment, new Book(experiment, problem));
}

export function workloadOf(experiment: Experiment, market: Market): Workload {
  const { riccati, price, pricing } = phaseSeconds(experiment, market);
  return {
    stage: () => typicalStage(experiment, market),
    seconds: riccati + price + pricing,
    bytes: estimateMemory(experiment),
  };
}

export function checkThreads(threads = 1): void {
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    refuse('threads', `must be a whole number from 1 to ${MOST_THREADS}, not ${threads}.`);
  }
}

function checkOptions(experiment: Experiment, { paths = 0, scenarios = 0, threads }: RunOptions): void {
  checkPathCount(experiment, paths, 'paths');
  checkPathCount(experiment, scenarios, 'scenarios');
  checkThreads(threads);
}

export function engineWarnings(asked: Solver['engine'], { engine, reason }: Choice): string[] {
  return asked === 'webgpu' && engine.name === 'cpu'
    ? [`The run is on the CPU, not on WebGPU. ${reason}`]
    : [];
}

async function* follow(
  training: Training,
  experiment: Experiment,
  progress: Progress,
  scenarioCount: number,
): AsyncGenerator<RunEvent, Outcome & Pick<TrainedRun, 'curves'> & { seconds: number }> {
  const { iterations } = experiment.solver;
  const recorders = { riccati: new CurveRecorder(iterations), price: new CurveRecorder(iterations) };
  let drawing = 0;
  let nextSnapshot = 0;
  for (;;) {
    const next = await progress.timed(() => training.next());
    if (next.done) {
      const riccati = next.value.learned.weights.riccati && { riccati: recorders.riccati.curve };
      return {
        ...next.value,
        curves: { price: recorders.price.curve, ...riccati },
        seconds: progress.seconds - drawing,
      };
    }
    const { phase, fraction, points, snapshot } = next.value;
    const curve = phase === 'riccati' || phase === 'price' ? recorders[phase].add(points) : undefined;
    if (curve && !curve.estimate.every(Number.isFinite)) throw diverged('L₀ is no longer a finite number');
    yield { type: 'progress', phase, ...progress.at(phase, fraction), curve };
    if (!snapshot || scenarioCount === 0 || progress.seconds < nextSnapshot) continue;
    const before = progress.seconds;
    const paths = await progress.timed(async () => {
      const { learned, groundwork } = await snapshot();
      return scenarios(experiment, learned, scenarioCount, groundwork);
    });
    drawing += progress.seconds - before;
    nextSnapshot =
      progress.seconds + Math.max(SNAPSHOT.seconds, (progress.seconds - before) / SNAPSHOT.share);
    if (areFinite(paths)) yield { type: 'scenarios', paths };
  }
}

async function* measure(
  evaluation: AsyncGenerator<number, Evaluation>,
  progress: Progress,
): AsyncGenerator<RunEvent, Evaluation> {
  try {
    for (let share = 0; ;) {
      yield { type: 'progress', phase: 'evaluation', ...progress.at('evaluation', share) };
      const next = await progress.timed(() => evaluation.next());
      if (next.done) return next.value;
      share = next.value;
    }
  } finally {
    await evaluation.return(undefined as never);
  }
}

async function* events(experiment: Experiment, options: RunOptions): AsyncGenerator<RunEvent, void> {
  const { solver } = experiment;
  const market = marketOf(experiment);
  const { engine, reason } = await chooseEngine(
    solver.engine,
    workloadOf(experiment, market),
    options.threads,
  );
  const warnings = [
    ...assumptionWarnings(experiment),
    ...impliedOf(experiment.model, market, 0).warnings,
    ...engineWarnings(solver.engine, { engine, reason }),
  ];
  yield { type: 'start', experiment, engine: engine.name, reason, warnings };

  const progress = new Progress(phaseSeconds(experiment, market));
  const training = TRAINERS[solver.method](experiment, market, engine, { threads: options.threads });
  let hedge: Hedge | undefined;
  try {
    const { learned, groundwork, standardError, curves, seconds } = yield* follow(
      training,
      experiment,
      progress,
      options.scenarios ?? 0,
    );
    hedge = new Hedge(experiment, learned, groundwork);
    const evaluation = yield* measure(evaluate(hedge, { learned, groundwork }, options.threads), progress);
    const opening = hedge.decisionAt(0);
    const [shares, swaps] = [Array.from(opening.shares), opening.swaps && Array.from(opening.swaps.units)];
    const shown = options.scenarios ? recordPaths(hedge, options.scenarios) : undefined;
    const paths = options.paths ? recordPaths(hedge, options.paths) : undefined;
    const figures = [learned.opportunity ?? 1, evaluation.hedgingError.variance, ...shares];
    if (!figures.every(Number.isFinite) || ![shown, paths].every((some) => !some || areFinite(some))) {
      throw diverged('the hedge overflows on fresh paths');
    }
    if (shown) yield { type: 'scenarios', paths: shown };
    const { warnings: ofCheck, ...reference } = yardstick(experiment);
    const result: RunResult = {
      experiment,
      engine: engine.name,
      price: learned.price,
      standardError,
      ...(learned.opportunity !== undefined && { opportunity: learned.opportunity }),
      shares,
      ...(swaps && { swaps }),
      hedgingError: evaluation.hedgingError,
      reference,
      trainingSeconds: seconds,
      fingerprint: fingerprintOf(learned),
      solverVersion: SOLVER_VERSION,
      warnings,
      doubts: [],
      ...(paths && { paths }),
    };
    result.doubts = [...doubtsAbout(result, evaluation, market), ...ofCheck];
    result.warnings = [...warnings, ...result.doubts];
    yield { type: 'done', run: { result, learned, curves } };
  } finally {
    hedge?.dispose();
    // A run that is stopped midway gives its trainer back here.
    await training.return(undefined as never);
  }
}

/**
 * Trains and evaluates, as a stream of events that ends with `done`. The run advances only while events are
 * asked for. It throws an `InputError` before any work, a `RunError`, or the signal's reason.
 */
export async function* run(
  input: ExperimentInput = {},
  options: RunOptions = {},
): AsyncGenerator<RunEvent, void> {
  const experiment = checkExperiment(input);
  checkOptions(experiment, options);
  options.signal?.throwIfAborted();
  try {
    for await (const event of events(experiment, options)) {
      yield event;
      if (event.type === 'done') return;
      await breathe();
      options.signal?.throwIfAborted();
    }
  } catch (error) {
    throw error instanceof EngineFailure ? new RunError('engine', error.message) : error;
  }
}

/** A whole run, with its weights and learning curves. */
export async function train(input: ExperimentInput = {}, options: RunOptions = {}): Promise<TrainedRun> {
  for await (const event of run(input, options)) if (event.type === 'done') return event.run;
  throw new Error('A run ended without a result.');
}

/** What `hedgelab run --json` prints. */
export async function solve(input: ExperimentInput = {}, options: RunOptions = {}): Promise<RunResult> {
  return (await train(input, options)).result;
}
