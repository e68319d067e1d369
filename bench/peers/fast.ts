/** The fast method's two losses. */
import * as tf from '@tensorflow/tfjs';
import { gridOf } from '../../src/bsde/fast/grid.ts';
import { HIGH_STAKE, ownNoiseShare, stepWeight } from '../../src/bsde/fast/price.ts';
import { type FastProblem, fastProblemOf } from '../../src/bsde/fast/problem.ts';
import { groupFactors, learnedSlopes } from '../../src/bsde/fast/riccati.ts';
import { type Channels, channelsOf, viewOf } from '../../src/bsde/fast/view.ts';
import { matricesOf, type NetworkShape } from '../../src/bsde/shapes.ts';
import type { CurveStage, NetworkStage, StageBase, Step } from '../../src/bsde/stage.ts';
import type { Experiment } from '../../src/experiment/types.ts';
import { type Builder, setRows } from '../../src/kernel/builder.ts';
import { type Real, size } from '../../src/kernel/expression.ts';
import { Routine } from '../../src/kernel/routine.ts';
import { hittingTimeScheme } from '../../src/market/hitting-time.ts';
import { marketOf } from '../../src/market/market.ts';
import { Timeline } from '../../src/market/timeline.ts';
import { columnReader, differentiate, keyOf, type Peer } from './peer.ts';

/** The mean and the unbiased variance along the last axis. */
function sampleMoments(residuals: tf.Tensor): { mean: tf.Tensor; variance: tf.Tensor } {
  const count = residuals.shape.at(-1)!;
  const { mean, variance } = tf.moments(residuals, -1);
  return { mean, variance: variance.mul(count / (count - 1)) };
}

/** The same numbers, through which no gradient flows. */
const frozen = (values: tf.Tensor): tf.Tensor => tf.tensor(values.dataSync(), values.shape);

/** A buffer of a routine, for each path of a step's batch. */
function batchOf(routine: Routine, name: string, { seed, batch }: StageBase, step: Step): tf.Tensor {
  routine.setArguments(keyOf(seed, step), step.realWorld);
  return tf.tensor(
    Array.from({ length: batch }, (_, path) => {
      routine.run(path, 0);
      return [...routine.buffers[name]!];
    }),
  );
}

function network(packed: tf.Tensor, shape: NetworkShape, inputs: tf.Tensor): tf.Tensor {
  const read = columnReader(packed.reshape([1, -1]));
  return matricesOf(shape).reduce((values, [rows, columns], layer) => {
    const sums = tf.matMul(values, read(rows, columns).squeeze([0]), false, true).add(read(rows));
    return layer < shape.layers ? sums.div(sums.abs().add(1)) : sums;
  }, inputs);
}

function observe(kernel: Builder, problem: FastProblem): Channels {
  const { world } = problem;
  const state = world.start(kernel);
  let channels!: Channels;
  kernel.loop(0, size(world.steps), (step) => {
    const write = (name: string, rows: Real[]): void =>
      setRows(kernel.buffer(name, world.steps, rows.length)(step), rows);
    const view = viewOf(kernel, problem, state, step, world.dynamics.scheme.realWorld);
    const news = view.newsOf(world.advance(kernel, state, step));
    write('inputs', view.inputs);
    write('forecast', [view.forecast]);
    write('stake', [view.stake]);
    write('basis', [...view.values, ...view.gains(news), ...view.untraded.map((of) => of(news))]);
    channels = channelsOf(view);
  });
  kernel.buffer('payoff', 1, 1)(0).set(0, world.ledger.payoff(kernel, state).value);
  return channels;
}

export function fastPricePeer(experiment: Experiment, stage: NetworkStage): Peer {
  const { batch, steps, shape } = stage;
  const problem = fastProblemOf(experiment, marketOf(experiment));
  let channels!: Channels;
  const routine = new Routine((kernel) => (channels = observe(kernel, problem)));
  return (weights, step) =>
    differentiate(weights, (packed) => {
      const [inputs, forecast, stake, basis, payoff] = ['inputs', 'forecast', 'stake', 'basis', 'payoff'].map(
        (name) => batchOf(routine, name, stage, step),
      );
      const outputs = network(packed, shape, inputs.reshape([batch * steps, -1]));
      const products = outputs.mul(basis.reshape(outputs.shape));
      // Each is [path, step].
      const [value, gain, noise] = tf
        .split(products, [channels.values, channels.traded, channels.untraded], 1)
        .map((part) => part.sum(1).reshape([batch, steps]));
      const left = payoff.div(problem.unit).sub(frozen(gain.add(noise)).cumsum(1, false, true));
      const error = left.sub(forecast).sub(frozen(value));
      /** An error's square, as a function of one of its parts alone. */
      const squareBy = (part: tf.Tensor, of: tf.Tensor): tf.Tensor => of.sub(part.sub(frozen(part))).square();
      const squares = tf.addN([
        squareBy(value, error).div(steps),
        squareBy(gain, error.add(frozen(noise).mul(ownNoiseShare(problem.world)))),
        squareBy(noise, error),
      ]);
      const { mean, variance } = sampleMoments(left.slice([0, 0], [batch, 1]).flatten());
      const objective = squares
        .div(stake.div(HIGH_STAKE ** 2).add(1))
        .mul(Array.from({ length: steps }, (_, step) => stepWeight(step, steps)))
        .sum(1)
        .mean();
      return { objective, loss: variance, estimate: mean };
    });
}

export function fastRiccatiPeer(experiment: Experiment, stage: CurveStage): Peer {
  const market = marketOf(experiment);
  const grid = gridOf(experiment, market);
  const { leaders, sizes } = groupFactors(market);
  const [steps, groups] = [grid.steps * grid.substeps, leaders.assets];
  const scheme = hittingTimeScheme(leaders, new Timeline({ ...grid, steps, substeps: 1 }));
  // U and Z: [step][group]
  const routine = new Routine((kernel) => {
    const [clocks, shocks] = ['clock', 'shock'].map((name) => kernel.buffer(name, steps, groups));
    leaders.v0.forEach((v0, group) => {
      const variance = kernel.variable(v0);
      kernel.loop(0, steps, (step) => {
        const { clock, varianceShock } = scheme.moveFactor(kernel, step, group, variance);
        clocks(step).set(group, clock);
        shocks(step).set(group, varianceShock);
      });
    });
  });
  // χ is linear in the weights: row k is what evaluation makes of a 1 at weight k.
  const curves = Array.from(stage.weights, (_, k) => [
    ...learnedSlopes(leaders, grid, new Float32Array(stage.weights.length).fill(1, k, k + 1)),
  ]);
  return (weights, step) =>
    differentiate(weights, (packed) => {
      const [clock, shock] = ['clock', 'shock'].map((name) =>
        batchOf(routine, name, stage, step).transpose().reshape([steps, groups, stage.batch]),
      );
      const [mu, sigma, rho] = [leaders.mu, leaders.sigma, leaders.rho].map((values) =>
        tf.tensor([...values], [groups, 1]),
      );
      const psi = tf.matMul(packed.reshape([1, -1]), curves).reshape([steps, groups, 1]);
      const loading = psi.mul(sigma);
      const curvature = rho.square().sub(0.5).mul(loading.square());
      const driver = mu.square().add(mu.mul(rho).mul(loading).mul(2)).add(curvature);
      const { mean, variance } = sampleMoments(driver.mul(clock).add(loading.mul(shock)).sum(0).neg());
      return {
        objective: variance.div(tf.square(stage.units)).sum(),
        loss: variance.mul([...sizes]).sum(),
        estimate: mean.mul([...sizes]).sum(),
      };
    });
}
