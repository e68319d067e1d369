import { Book } from '../../bsde/direct/book.ts';
import { directStage } from '../../bsde/direct/stage.ts';
import { fastProblemOf } from '../../bsde/fast/problem.ts';
import type { Engine, Step } from '../../bsde/stage.ts';
import { criterionOf } from '../../experiment/criteria.ts';
import type { Experiment } from '../../experiment/types.ts';
import type { Market } from '../../market/market.ts';
import { Purpose } from '../../market/random.ts';
import { EVALUATION_BATCH } from '../estimate.ts';
import { thinTail, unboundedRisk } from '../failures.ts';
import { LEAST_EFFECTIVE_PATHS, type RiskEstimate, riskOf } from '../risk.ts';
import { sample, store } from '../sampling.ts';
import {
  drive,
  learningStep,
  RunningPrice,
  type Slice,
  type Solution,
  type Training,
  type TrainingOptions,
} from './drive.ts';

/** The risk is good enough once its standard error is this share of it. That is looked at after each doubling. */
const PRECISION = 4e-4;
const FIRST_LOOK = 16_384;

/** The risk of the loss on fresh paths. Throws a `RunError` where it is unbounded below. */
export async function* measureRisk(
  experiment: Experiment,
  book: Book,
  weights: Float32Array,
  { threads, starts }: TrainingOptions,
): AsyncGenerator<Slice, RiskEstimate & { paths: number }> {
  const { unit, world } = book.setting;
  const paths = EVALUATION_BATCH * Math.ceil(experiment.solver.pricingPaths / EVALUATION_BATCH);
  const [losses, payoffs] = [new Float64Array(paths), new Float64Array(paths)];
  let [count, look] = [0, FIRST_LOOK];
  const sampling = sample({
    stage: { ...directStage(experiment, book, EVALUATION_BATCH, starts), weights },
    contract: world.contract,
    purpose: Purpose.pricing,
    threads,
    paths,
    take(rows, first) {
      store(losses, first, rows('loss', 1), unit);
      store(payoffs, first, rows('payoff', 1), unit);
      count = first + EVALUATION_BATCH;
      if (count < look) return false;
      look *= 2;
      const { value, standardError, effectivePaths } = riskOf(experiment, losses.subarray(0, count));
      return standardError <= PRECISION * Math.abs(value) && effectivePaths >= 10 * LEAST_EFFECTIVE_PATHS;
    },
  });
  for await (const fraction of sampling) yield { phase: 'pricing', fraction, points: [] };
  const risk = riskOf(experiment, losses.subarray(0, count));
  if (criterionOf(experiment).setting === 'risk.level' && risk.effectivePaths >= LEAST_EFFECTIVE_PATHS) {
    // A shortfall scales with the position. So if the trades alone have a negative one, more of them is always better.
    const alone = riskOf(
      experiment,
      losses.subarray(0, count).map((loss, path) => loss - payoffs[path]),
    );
    if (alone.value < -4 * alone.standardError) throw unboundedRisk();
  }
  return { ...risk, paths: count };
}

export async function* trainDirect(
  experiment: Experiment,
  market: Market,
  engine: Engine,
  { threads, starts }: TrainingOptions = {},
): Training {
  const { solver } = experiment;
  const problem = fastProblemOf(experiment, market);
  const { unit, world } = problem;
  const book = new Book(experiment, problem);
  const solution = (price: number, weights: Float32Array): Solution => ({
    learned: { price, network: 2, weights: { price: weights } },
    groundwork: { market, problem },
  });
  const trainer = await engine.open(directStage(experiment, book, solver.batch, starts));
  let weights: Float32Array;
  try {
    const running = new RunningPrice();
    const stepAt = (iteration: number): Step =>
      learningStep(solver, Purpose.priceTraining, iteration, iteration % 2 === 1);
    for await (const { reports, done } of drive(trainer, world.contract, 0, solver.iterations, stepAt)) {
      yield {
        phase: 'price',
        fraction: done / solver.iterations,
        points: reports.map((report) => ({
          loss: unit * unit * report.loss,
          estimate: unit * running.add(report),
        })),
        snapshot: async () => solution(unit * running.value, await trainer.weights()),
      };
    }
    weights = await trainer.weights();
  } finally {
    trainer.dispose();
  }
  if (starts) return { ...solution(0, weights), standardError: null };
  const { value, standardError, effectivePaths, paths } = yield* measureRisk(experiment, book, weights, {
    threads,
  });
  const { setting } = criterionOf(experiment);
  if (setting && effectivePaths < LEAST_EFFECTIVE_PATHS) throw thinTail(setting, effectivePaths, paths);
  return { ...solution(value, weights), standardError };
}
