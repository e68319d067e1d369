import { type Grid, gridOf } from '../../bsde/fast/grid.ts';
import { outlookOf } from '../../bsde/fast/outlook.ts';
import { fastPriceStage, type FastPriceStage } from '../../bsde/fast/price.ts';
import { fastRiccatiStage } from '../../bsde/fast/riccati.ts';
import { slopesOf } from '../../bsde/fast/slopes.ts';
import type { Engine, Report, Step, Trainer } from '../../bsde/stage.ts';
import type { Experiment } from '../../experiment/types.ts';
import { contractOf, type Market } from '../../market/market.ts';
import { exp } from '../../kernel/portable.ts';
import { Purpose } from '../../market/random.ts';
import { opportunityAt } from '../../reference/opportunity.ts';
import type { Learned } from '../types.ts';
import { drive, floored, learningStep, measuring, Pool, type Slice, type Training } from './drive.ts';

/** The price is good enough once its standard error is this share of it: a fifth of 0.05%. */
const PRICE_PRECISION = 1e-4;
/** The precision is looked at after each such number of paths. */
const PRICING_ROUND = 8192;
const OPPORTUNITY_PATHS = 4096;

interface RiccatiSolution {
  opportunity?: number;
  riccati?: Float32Array;
}

async function* learnRiccati(
  experiment: Experiment,
  market: Market,
  grid: Grid,
  engine: Engine,
): AsyncGenerator<Slice, RiccatiSolution> {
  const { solver } = experiment;
  const trainer = await engine.open(fastRiccatiStage(experiment, market, grid));
  try {
    const stepAt = (iteration: number): Step => learningStep(solver, Purpose.riccatiTraining, iteration);
    for await (const { reports, done } of drive(trainer, 0, solver.iterations, stepAt)) {
      const points = reports.map(({ loss, estimate }) => ({ loss, estimate: exp(estimate) }));
      yield { phase: 'riccati', fraction: done / solver.iterations, points };
    }
    const pool = new Pool();
    const batches = Math.ceil(OPPORTUNITY_PATHS / solver.batch);
    for await (const { reports } of drive(trainer, 0, batches, measuring(Purpose.opportunity, true))) {
      reports.forEach((report) => pool.add(report));
      yield { phase: 'riccati', fraction: 1, points: [] };
    }
    return { opportunity: exp(pool.mean), riccati: await trainer.weights() };
  } finally {
    trainer.dispose();
  }
}

/** The trained network is a control variate: the mean residual on fresh paths under the pricing measure. */
async function* measurePrice({ solver }: Experiment, trainer: Trainer): AsyncGenerator<Slice, Pool> {
  const pool = new Pool();
  const most = Math.ceil(solver.pricingPaths / solver.batch);
  const round = Math.ceil(PRICING_ROUND / solver.batch);
  for (let first = 0; first < most; first += round) {
    const end = Math.min(most, first + round);
    let needed = most;
    for await (const { reports, done } of drive(trainer, first, end, measuring(Purpose.pricing, false))) {
      reports.forEach((report) => pool.add(report));
      const excess = pool.standardError(solver.batch) / Math.abs(PRICE_PRECISION * pool.mean) || 0;
      needed = Math.min(most, done * excess * excess);
      yield { phase: 'pricing', fraction: done / Math.max(needed, end), points: [] };
    }
    if (needed <= end) break;
  }
  return pool;
}

/** The price stage, with the money that its reports count in. */
export function priceProblem(
  experiment: Experiment,
  market: Market,
  riccati?: Float32Array,
): { stage: FastPriceStage; unit: number } {
  const grid = gridOf(experiment, market);
  const outlook = outlookOf(
    market,
    contractOf(experiment),
    grid,
    slopesOf(experiment, market, grid, riccati),
  );
  return { stage: fastPriceStage(experiment, market, grid, outlook), unit: outlook.unit };
}

/**
 * The BSDE holds along every path, so batches can come from either measure, and they take turns: the pricing
 * measure's give the running price, and the real world's teach the network where the hedge will be used.
 */
const isRealWorld = (iteration: number): boolean => iteration % 2 === 1;

/** The running price for the plot: a fading mean of the batches under the pricing measure. */
class RunningPrice {
  private weight = 0;
  value = 0;

  add({ estimate }: Report): void {
    this.weight = 0.9 * this.weight + 1;
    this.value += (estimate - this.value) / this.weight;
  }
}

export async function* trainFast(experiment: Experiment, market: Market, engine: Engine): Training {
  const { solver, criterion, claim } = experiment;
  let first: RiccatiSolution = {};
  if (criterion === 'mean-variance') {
    first =
      solver.riccati === 'exact'
        ? { opportunity: opportunityAt(market, claim.maturity, market.v0) }
        : yield* learnRiccati(experiment, market, gridOf(experiment, market), engine);
  }
  const { stage, unit } = priceProblem(experiment, market, first.riccati);
  const trainer = await engine.open(stage);
  try {
    const learned = async (price: number): Promise<Learned> => ({
      price: floored(price),
      opportunity: first.opportunity,
      weights: { price: await trainer.weights(), riccati: first.riccati },
    });
    const running = new RunningPrice();
    const stepAt = (iteration: number): Step =>
      learningStep(solver, Purpose.priceTraining, iteration, isRealWorld(iteration));
    for await (const { reports, done } of drive(trainer, 0, solver.iterations, stepAt)) {
      const points = reports.map((report, k) => {
        if (!isRealWorld(done - reports.length + k)) running.add(report);
        return { loss: unit * unit * report.loss, estimate: unit * running.value };
      });
      yield {
        phase: 'price',
        fraction: done / solver.iterations,
        points,
        snapshot: () => learned(unit * running.value),
      };
    }
    const pool = yield* measurePrice(experiment, trainer);
    return {
      learned: await learned(unit * pool.mean),
      standardError: unit * pool.standardError(solver.batch),
    };
  } finally {
    trainer.dispose();
  }
}
