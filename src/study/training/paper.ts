import { fastPriceStage } from '../../bsde/fast/price.ts';
import { fastProblemOf } from '../../bsde/fast/problem.ts';
import { paperPriceStage, paperRiccatiStage } from '../../bsde/paper/stage.ts';
import type { Engine, PaperStage, Step } from '../../bsde/stage.ts';
import { contractOf } from '../../claim/contract.ts';
import { cpuEngine } from '../../engines/simd/engine.ts';
import { criterionOf } from '../../experiment/criteria.ts';
import type { Experiment } from '../../experiment/types.ts';
import { exp } from '../../kernel/portable.ts';
import type { Market } from '../../market/market.ts';
import { Purpose } from '../../market/random.ts';
import {
  drive,
  learningStep,
  measuring,
  Pool,
  type Slice,
  type Solution,
  type Training,
  withinBounds,
} from './drive.ts';

/** Adam keeps y jittering, so the result is its mean over this last share of the iterations. */
const AVERAGED_SHARE = 1 / 8;

const GUESS_STEPS = 10;
const GUESS_BATCH = 256;
/** Fewer batches serve for very many assets, and for a training that sees fewer paths itself. */
const guessBatches = ({ model, solver }: Experiment): number =>
  Math.ceil(Math.min(256, 25_600 / model.assets, 4 + (solver.iterations * solver.batch) / GUESS_BATCH));

/** A plain Monte Carlo price for y to start near: the fast method's mean residual, before it has any hedge. */
async function* guessPrice(experiment: Experiment, market: Market): AsyncGenerator<Slice, number> {
  const solver = {
    ...experiment.solver,
    steps: GUESS_STEPS,
    substeps: 0,
    batch: GUESS_BATCH,
    layers: 1,
    width: 1,
  };
  const coarse = { ...experiment, solver };
  const problem = fastProblemOf(coarse, market);
  const trainer = await cpuEngine(1).open(fastPriceStage(coarse, problem));
  try {
    const pool = new Pool();
    const stepAt = measuring(Purpose.pricing, false);
    for await (const { reports } of drive(
      trainer,
      problem.world.contract,
      0,
      guessBatches(experiment),
      stepAt,
    )) {
      reports.forEach((report) => pool.add(report));
      yield { phase: 'price', fraction: 0, points: [] };
    }
    return problem.unit * pool.mean;
  } finally {
    trainer.dispose();
  }
}

interface Solved {
  /** The price, or L₀. */
  value: number;
  weights: Float32Array;
}

async function* solveStage(
  experiment: Experiment,
  stage: PaperStage,
  engine: Engine,
  solutionOf?: (solved: Solved) => Solution,
): AsyncGenerator<Slice, Solved> {
  const { solver } = experiment;
  const valueOf = (y: number): number => (stage.riccati ? exp(y) : y);
  const purpose = stage.riccati ? Purpose.riccatiTraining : Purpose.priceTraining;
  const averagedFrom = Math.floor(solver.iterations * (1 - AVERAGED_SHARE));
  const trainer = await engine.open(stage);
  try {
    const tail = new Pool();
    const stepAt = (iteration: number): Step => learningStep(solver, purpose, iteration);
    for await (const { reports, done } of drive(
      trainer,
      contractOf(experiment),
      0,
      solver.iterations,
      stepAt,
    )) {
      reports
        .filter((_, k) => done - reports.length + k >= averagedFrom)
        .forEach((report) => tail.add(report));
      const points = reports.map(({ loss, estimate }) => ({ loss, estimate: valueOf(estimate) }));
      yield {
        phase: stage.riccati ? 'riccati' : 'price',
        fraction: done / solver.iterations,
        points,
        snapshot:
          solutionOf &&
          (async () => solutionOf({ value: points.at(-1)!.estimate, weights: await trainer.weights() })),
      };
    }
    return { value: valueOf(tail.mean), weights: await trainer.weights() };
  } finally {
    trainer.dispose();
  }
}

export async function* trainPaper(experiment: Experiment, market: Market, engine: Engine): Training {
  const first = criterionOf(experiment).hasOpportunity
    ? yield* solveStage(experiment, paperRiccatiStage(experiment, market), engine)
    : undefined;
  const solutionOf = ({ value, weights }: Solved): Solution => ({
    learned: {
      price: withinBounds(market, contractOf(experiment), value),
      opportunity: first?.value,
      weights: { price: weights, riccati: first?.weights },
    },
    groundwork: { market },
  });
  const guess = yield* guessPrice(experiment, market);
  const stage = paperPriceStage(experiment, market, guess, first?.weights);
  return { ...solutionOf(yield* solveStage(experiment, stage, engine, solutionOf)), standardError: null };
}
