/**
 * The fast method's price BSDE. With the outputs' gains gₙ and untraded increments cₙ (view.ts), what is left of the
 * payoff from step n on is Gₙ = H − Σₖ₌ₙ (gₖ + cₖ), and it should equal the value Xₙ.
 *
 * Each step's outputs are fitted by least squares to its own error eₙ = Gₙ − Xₙ, in which the later steps only
 * remove noise. The holdings are fitted to eₙ + w cₙ instead: their own step's untraded increments are correlated with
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
import { drawStart, hasStarted, type Starts } from '../../market/starts.ts';
import { WeightWriter } from '../initial-weights.ts';
import { adamOf } from '../schedule.ts';
import { matricesOf, type NetworkShape, weightCountOf } from '../shapes.ts';
import type { NetworkStage } from '../stage.ts';
import { stepCorrelation } from './grid.ts';
import type { FastProblem } from './problem.ts';
import { type Channels, channelsOf, outputCountOf, viewOf } from './view.ts';

/** A path counts half where this many units are at stake, so that no rare one outweighs its batch. */
export const HIGH_STAKE = 3;

/** The first steps have few states between them, and the shares at time 0 are a result: they count more. */
export const stepWeight = (step: number, steps: number): number =>
  1 + (0.1 * steps) / ((1 + step) * (1 + step));

/** The estimate of ϱ is for small steps, and has no bound. In the roughest markets ϱ is about this. */
const LARGEST_CORRELATION = 0.3;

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

/** Over a range of variances the stakes differ a thousandfold, and the shares matter alike at each. */
export const RANGE_STAKE = 1;

export const stakeWeight = (stake: Real, half: number): Real => div(1, add(1, mul(stake, 1 / (half * half))));

function simulation(problem: FastProblem, starts?: Starts): { simulate: Program; channels: Channels } {
  const { world, unit } = problem;
  const { steps } = world;
  let channels!: Channels;
  const simulate = programOf('single', (kernel) => {
    const state = world.start(kernel);
    const start = starts && drawStart(kernel, world.dynamics, state, starts);
    kernel.loop(0, size(steps), (step) => {
      const write = (name: string, rows: Real[]): void =>
        setRows(kernel.buffer(name, steps, rows.length)(step), rows);
      start?.enter(step);
      const view = viewOf(kernel, problem, state, step, world.dynamics.scheme.realWorld);
      write('inputs', view.inputs);
      write('forecast', [view.forecast]);
      write('weight', [
        start
          ? mul(hasStarted(step, start.first), stakeWeight(view.stake, RANGE_STAKE))
          : stakeWeight(view.stake, HIGH_STAKE),
      ]);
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
 * The share w of cₙ in the holdings' error. All of it gives the best hedge, and none the least noise. Where cₙ and the
 * gains have a correlation ϱ, leaving out the rest costs (1 − w)²ϱ² of the hedging variance. With w = ϱ²/(ϱ² + ϱ₀²)
 * that is at most ϱ₀²/4: 0.5% for a hundred steps or more, and less for fewer.
 */
export function ownNoiseShare({ market, contract, steps }: World): number {
  const correlation = Math.min(stepCorrelation(market, contract.maturity, steps), LARGEST_CORRELATION);
  return 1 / (1 + (2e-4 * Math.min(steps, 100)) / (correlation * correlation));
}

function settlement(steps: number, batch: number, channels: Channels, noiseShare: number): Program {
  const count = outputCountOf(channels);
  const [firstTraded, firstUntraded] = [channels.values, channels.values + channels.traded];
  const byStep = tabulate(steps, (step) => ({ weight: (-2 / batch) * stepWeight(step, steps) }));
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
      const weight = mul(at('weight', 1).get(0), recordAt(byStep, step).weight);
      const slopes = (rows: Real[], by: Real): Real[] => rows.map((row) => mul(row, by));
      setRows(outputs, [
        // A value is of the size of all steps' gains together.
        ...slopes(value.rows, mul(weight, error, datum(1 / steps))),
        ...slopes(gains.rows, mul(weight, add(error, mul(datum(noiseShare), noise.sum)))),
        ...slopes(noise.rows, mul(weight, error)),
      ]);
    });
    single(kernel, 'residual').set(0, left.get());
  });
}

/** The last layer starts at zero: no hedge. */
export function initialWeights(shape: NetworkShape, seed: number): Float32Array {
  const writer = new WeightWriter(weightCountOf(shape), seed, 1);
  for (const [rows, columns] of matricesOf(shape).slice(0, -1)) {
    writer.glorot(rows, columns);
    writer.uniform(rows, -0.5, 0.5);
  }
  return writer.weights;
}

export function networkShapeOf({ layers, width }: Solver, inputs: number, outputs: number): NetworkShape {
  return { inputs, outputs, layers, width };
}

/** Its reports are in the problem's unit. Without `starts`, every path starts from the market's v0. */
export function fastPriceStage(
  { solver, seed }: Experiment,
  problem: FastProblem,
  starts?: Starts,
): NetworkStage {
  const { steps } = problem.world;
  const { simulate, channels } = simulation(problem, starts);
  const shape = networkShapeOf(solver, channels.inputs, outputCountOf(channels));
  // A range is for real prices. The correction for the dates rests on the model's skew within one step, which they need
  // not have, so there the hedge is that of continuous trading.
  const noiseShare = starts ? 0 : ownNoiseShare(problem.world);
  return {
    kind: 'network',
    seed,
    batch: solver.batch,
    weights: initialWeights(shape, seed),
    adam: adamOf(solver),
    steps,
    shape,
    simulate,
    settle: settlement(steps, solver.batch, channels, noiseShare),
  };
}
