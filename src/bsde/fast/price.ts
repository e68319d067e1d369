/**
 * The fast method's price BSDE. With the outputs' gains gₙ and untraded increments cₙ (view.ts), what is left of the
 * payoff from step n on is Gₙ = H − Σₖ₌ₙ (gₖ + cₖ), and it should equal the value Xₙ.
 *
 * Each step's outputs are fitted by least squares to its own error eₙ = Gₙ − Xₙ, in which the later steps only
 * remove noise. The holdings are fitted to eₙ + cₙ instead: their own step's untraded increments are correlated with
 * the gains, and would pull them away from the best hedge for these dates.
 *
 * Under the pricing measure the mean of G₀ is the price, however good or bad the network is.
 */
import type { World } from '../../claim/world.ts';
import type { Experiment, Solver } from '../../experiment/types.ts';
import { type Builder, type Cells, setRows } from '../../kernel/builder.ts';
import {
  add,
  datum,
  div,
  type Index,
  mul,
  plus,
  type Real,
  size,
  sub,
  times,
} from '../../kernel/expression.ts';
import { type Program, programOf } from '../../kernel/program.ts';
import { recordAt, tabulate } from '../../kernel/records.ts';
import { WeightWriter } from '../initial-weights.ts';
import { adamOf } from '../schedule.ts';
import { matricesOf, type NetworkShape, weightCountOf } from '../shapes.ts';
import type { NetworkStage } from '../stage.ts';
import { meanClock } from './grid.ts';
import type { FastProblem } from './problem.ts';
import { type Channels, channelsOf, outputCountOf, viewOf } from './view.ts';

const TUNE = (globalThis as any).TUNE ?? {};
/** A path counts half where this many units are at stake, so that no rare one outweighs its batch. */
export const HIGH_STAKE = TUNE.stake ?? 3;

/** The values' errors add up over the steps, and the gains' do not: this over the steps weighs them. */
export const VALUE_WEIGHT = TUNE.vw ?? 1;

/** The rows `first` to `end` of what the outputs multiply, and Σ outputs · rows over them. */
export function weighed(
  outputs: Cells,
  basis: Cells,
  first: number,
  end: number,
): { rows: Real[]; sum: Real } {
  const rows = Array.from({ length: end - first }, (_, row) => basis.get(first + row));
  return { rows, sum: add(...rows.map((each, row) => mul(each, outputs.get(first + row)))) };
}

export const single = (kernel: Builder, name: string): Cells => kernel.buffer(name, 1, 1)(0);

function simulation(problem: FastProblem): { simulate: Program; channels: Channels } {
  const { world, unit } = problem;
  const { steps } = world;
  let channels!: Channels;
  const simulate = programOf('single', (kernel) => {
    const state = world.start(kernel);
    kernel.loop(0, size(steps), (step) => {
      const write = (name: string, rows: Real[]): void =>
        setRows(kernel.buffer(name, steps, rows.length)(step), rows);
      const view = viewOf(kernel, problem, state, step);
      write('inputs', view.inputs);
      write('forecast', [view.forecast]);
      write('weight', [div(1, add(1, mul(view.stake, 1 / (HIGH_STAKE * HIGH_STAKE))))]);
      const news = view.newsOf(world.advance(kernel, state, step));
      write('basis', [...view.values, ...view.gains(news), ...view.untraded.map((of) => of(news))]);
      channels = channelsOf(view);
    });
    const { value, fault } = world.ledger.payoff(kernel, state);
    single(kernel, 'payoff').set(0, mul(value, datum(1 / unit)));
    single(kernel, 'fault').set(0, fault);
  });
  return { simulate, channels };
}

/**
 * The share w of cₙ in the holdings' error. All of it gives the best hedge, and none gives the least noise. Where cₙ
 * and the gains have a correlation ϱ, leaving out the rest costs (1 − w)²ϱ² of the hedging variance. So w reaches 1
 * once ϱ could matter, and the cost stays below 0.2%, and below 0.01% for few steps.
 */
export function ownNoiseShare({ market, contract, steps }: World): number {
  const dt = contract.maturity / steps;
  const clocks = market.v0.map((_, j) => meanClock(market, j, contract.maturity) / steps);
  const ofAssets = new Float64Array(market.assets);
  market.mixing.squared().apply(clocks, ofAssets);
  // ϱ², from the skewness and the excess kurtosis of a step's return.
  const squares = market.sigma.map((sigma, j) => {
    const kurtosis = sigma > 0 ? (sigma * dt * sigma * dt) / clocks[j] : 0;
    const convexity = 1 + 2 * Math.abs(market.mu[j]);
    return (
      kurtosis * (kurtosis + (market.rho[j] * market.rho[j]) / 8) + (ofAssets[j] * convexity * convexity) / 2
    );
  });
  return 1 / (1 + (1e-4 * Math.min(steps, 100)) / Math.max(...squares));
}

function settlement(steps: number, batch: number, channels: Channels, noiseShare: number): Program {
  const count = outputCountOf(channels);
  const [firstTraded, firstUntraded] = [channels.values, channels.values + channels.traded];
  const emphasis = tabulate(steps, (step) => ({ weight: (-2 / batch) * (1 + (TUNE.early ?? 0) * steps / (1 + step) / (1 + step)) }));
  return programOf('single', (kernel) => {
    const left = kernel.variable(single(kernel, 'payoff').get(0));
    kernel.loop(0, size(steps), (done) => {
      const step: Index = plus(size(steps - 1), times(done, -1));
      const at = (name: string, rows: number): Cells => kernel.buffer(name, steps, rows)(step);
      const [outputs, basis] = [at('outputs', count), at('basis', count)];
      const value = weighed(outputs, basis, 0, firstTraded);
      const gains = weighed(outputs, basis, firstTraded, firstUntraded);
      const noise = weighed(outputs, basis, firstUntraded, count);
      const rest = sub(left.get(), add(gains.sum, noise.sum));
      left.set(rest);
      const error = sub(rest, add(at('forecast', 1).get(0), value.sum));
      const weight = mul(at('weight', 1).get(0), recordAt(emphasis, step).weight);
      const slopes = (rows: Real[], by: Real): Real[] => rows.map((row) => mul(row, by));
      setRows(outputs, [
        ...slopes(value.rows, mul(weight, error, datum(VALUE_WEIGHT / steps))),
        ...slopes(gains.rows, mul(weight, add(error, mul(datum(noiseShare), noise.sum)))),
        ...slopes(noise.rows, mul(weight, error)),
      ]);
    });
    single(kernel, 'residual').set(0, left.get());
  });
}

/** The last layer starts at zero: no hedge. */
function initialWeights(shape: NetworkShape, seed: number): Float32Array {
  const writer = new WeightWriter(weightCountOf(shape), seed, 1);
  for (const [rows, columns] of matricesOf(shape).slice(0, -1)) {
    const bound = (TUNE.init ?? 1) * Math.sqrt(6 / (rows + columns));
    writer.uniform(rows * columns, -bound, bound);
    writer.uniform(rows, -(TUNE.bias ?? 0.5), TUNE.bias ?? 0.5);
  }
  return writer.weights;
}

export function networkShapeOf({ layers, width }: Solver, inputs: number, outputs: number): NetworkShape {
  return { inputs, outputs, layers, width };
}

/** Its reports are in the problem's unit. */
export function fastPriceStage({ solver, seed }: Experiment, problem: FastProblem): NetworkStage {
  const { steps } = problem.world;
  const { simulate, channels } = simulation(problem);
  const shape = networkShapeOf(solver, channels.inputs, outputCountOf(channels));
  return {
    kind: 'network',
    seed,
    batch: solver.batch,
    weights: initialWeights(shape, seed),
    adam: adamOf(solver),
    steps,
    shape,
    simulate,
    settle: settlement(steps, solver.batch, channels, TUNE.w ?? ownNoiseShare(problem.world)),
  };
}
