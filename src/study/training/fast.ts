import { gridOf } from '../../bsde/fast/grid.ts';
import { fastPriceStage } from '../../bsde/fast/price.ts';
import { fastProblemOf } from '../../bsde/fast/problem.ts';
import { fastRiccatiStage } from '../../bsde/fast/riccati.ts';
import type { Engine, Step, Trainer } from '../../bsde/stage.ts';
import { type Contract, contractOf } from '../../claim/contract.ts';
import { criterionOf } from '../../experiment/criteria.ts';
import type { Experiment } from '../../experiment/types.ts';
import { exp } from '../../kernel/portable.ts';
import type { Market } from '../../market/market.ts';
import { Purpose } from '../../market/random.ts';
import { opportunityAt } from '../../reference/opportunity.ts';
import {
  drive,
  learningStep,
  measuring,
  Pool,
  RunningPrice,
  type Slice,
  type Solution,
  type Training,
  type TrainingOptions,
  withinBounds,
} from './drive.ts';

/** The price is good enough once its standard error is this share of it: a fifth of 0.05%. */
const PRICE_PRECISION = 1e-4;
/** Beyond this many paths each buys little, and that share grows in proportion to them. */
const DEAR_PATHS = 80_000;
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
  engine: Engine,
): AsyncGenerator<Slice, RiccatiSolution> {
  const { solver } = experiment;
  const contract = contractOf(experiment);
  const trainer = await engine.open(fastRiccatiStage(experiment, market, gridOf(experiment, market)));
  try {
    const stepAt = (iteration: number): Step => learningStep(solver, Purpose.riccatiTraining, iteration);
    for await (const { reports, done } of drive(trainer, contract, 0, solver.iterations, stepAt)) {
      const points = reports.map(({ loss, estimate }) => ({ loss, estimate: exp(estimate) }));
      yield { phase: 'riccati', fraction: done / solver.iterations, points };
    }
    const pool = new Pool();
    const batches = Math.ceil(OPPORTUNITY_PATHS / solver.batch);
    for await (const { reports } of drive(
      trainer,
      contract,
      0,
      batches,
      measuring(Purpose.opportunity, true),
    )) {
      reports.forEach((report) => pool.add(report));
      yield { phase: 'riccati', fraction: 1, points: [] };
    }
    return { opportunity: exp(pool.mean), riccati: await trainer.weights() };
  } finally {
    trainer.dispose();
  }
}

/** The trained network is a control variate: the mean residual on fresh paths under the pricing measure. */
export async function* measurePrice(
  { solver }: Experiment,
  contract: Contract,
  trainer: Trainer,
): AsyncGenerator<Slice, Pool> {
  const pool = new Pool();
  const most = Math.ceil(solver.pricingPaths / solver.batch);
  const round = Math.ceil(PRICING_ROUND / solver.batch);
  for (let first = 0; first < most; first += round) {
    const end = Math.min(most, first + round);
    let needed = most;
    for await (const { reports, done } of drive(
      trainer,
      contract,
      first,
      end,
      measuring(Purpose.pricing, false),
    )) {
      reports.forEach((report) => pool.add(report));
      const precision = PRICE_PRECISION * Math.max(1, (done * solver.batch) / DEAR_PATHS);
      const excess = pool.standardError(solver.batch) / Math.abs(precision * pool.mean) || 0;
      needed = Math.min(most, done * excess * excess);
      yield { phase: 'pricing', fraction: done / Math.max(needed, end), points: [] };
    }
    if (needed <= end) break;
  }
  return pool;
}

/**
 * The BSDE holds along every path, so batches can come from either measure. Three in four are the real world's, where
 * the hedge will be used. The fourth gives the running price, and teaches the network where the price is measured.
 */
const isRealWorld = (iteration: number): boolean => iteration % 4 !== 0;

export async function* trainFast(
  experiment: Experiment,
  market: Market,
  engine: Engine,
  { starts }: TrainingOptions = {},
): Training {
  const { solver, claim } = experiment;
  let first: RiccatiSolution = {};
  if (criterionOf(experiment).hasOpportunity) {
    first =
      solver.riccati === 'exact'
        ? { opportunity: opportunityAt(market, claim.maturity, market.v0) }
        : yield* learnRiccati(experiment, market, engine);
  }
  const problem = fastProblemOf(experiment, market, first.riccati);
  const {
    unit,
    world: { contract },
  } = problem;
  const trainer = await engine.open(fastPriceStage(experiment, problem, starts));
  try {
    const solution = async (price: number): Promise<Solution> => ({
      learned: {
        price: withinBounds(market, contract, price),
        opportunity: first.opportunity,
        network: 2,
        weights: { price: await trainer.weights(), riccati: first.riccati },
      },
      groundwork: { market, problem },
    });
    const running = new RunningPrice();
    const stepAt = (iteration: number): Step =>
      learningStep(solver, Purpose.priceTraining, iteration, isRealWorld(iteration));
    for await (const { reports, done } of drive(trainer, contract, 0, solver.iterations, stepAt)) {
      const points = reports.map((report, k) => {
        if (!isRealWorld(done - reports.length + k)) running.add(report);
        return { loss: unit * unit * report.loss, estimate: unit * running.value };
      });
      yield {
        phase: 'price',
        fraction: done / solver.iterations,
        points,
        snapshot: () => solution(unit * running.value),
      };
    }
    if (starts) return { ...(await solution(0)), standardError: null };
    const pool = yield* measurePrice(experiment, contract, trainer);
    return {
      ...(await solution(unit * pool.mean)),
      standardError: unit * pool.standardError(solver.batch),
    };
  } finally {
    trainer.dispose();
  }
}
