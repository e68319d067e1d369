/** The paper's method, with all time steps' networks as stacked batched products. */
import * as tf from '@tensorflow/tfjs';
import { paperWorld } from '../../src/bsde/paper/stage.ts';
import { matricesOf, type PaperShape } from '../../src/bsde/shapes.ts';
import type { PaperStage, Step } from '../../src/bsde/stage.ts';
import { Simulator, Snapshot } from '../../src/claim/simulator.ts';
import type { Experiment } from '../../src/experiment/types.ts';
import { hasRandomRate, marketOf } from '../../src/market/market.ts';
import { columnReader, differentiate, keyOf, type Peer } from './peer.ts';

/** A time step is the first axis throughout, and a path the second. */
export interface PaperBatch {
  /** [N − 1, batch, inputs] */
  inputs: tf.Tensor;
  /** ΔW, ΔB, φ Δt and |φ|² Δt, with φ = μ √v: [N, batch, m] each */
  dW: tf.Tensor;
  dB: tf.Tensor;
  drift: tf.Tensor;
  tradeOff: tf.Tensor;
  payoffs: tf.Tensor;
}

export interface Moments {
  mean: tf.Tensor;
  variance: tf.Tensor;
}

export interface PaperWeights {
  y: tf.Tensor;
  start: tf.Tensor;
  /** Absent where there is one time step. */
  networks?: {
    layers: { gamma: tf.Tensor; beta: tf.Tensor; matrix: tf.Tensor }[];
    bias: tf.Tensor;
    running: Moments[];
  };
}

export function unpack(packed: tf.Tensor, shape: PaperShape): PaperWeights {
  const head = { y: packed.slice(0, 1), start: packed.slice(1, shape.outputs) };
  if (packed.size === shape.head) return head;
  const stacked = packed.slice(shape.head).reshape([-1, shape.stride]);
  const trainable = columnReader(stacked);
  const statistics = columnReader(stacked, shape.trainable);
  const layers = matricesOf(shape).map(([rows, columns]) => ({
    gamma: trainable(1, columns),
    beta: trainable(1, columns),
    matrix: trainable(rows, columns),
  }));
  const running = matricesOf(shape).map(([, columns]) => ({
    mean: statistics(1, columns),
    variance: statistics(1, columns),
  }));
  return { ...head, networks: { layers, bias: trainable(1, shape.outputs), running } };
}

export function paperBatch(experiment: Experiment, { inputs: count }: PaperShape, step: Step): PaperBatch {
  const { steps, batch, varianceFloor } = experiment.solver;
  const market = marketOf(experiment);
  const { assets, mu, rate } = market;
  const world = paperWorld(experiment, market);
  const [simulator, state] = [new Simulator(world), new Snapshot(world)];
  const inputs = new Float32Array(steps * batch * count);
  const [dW, dB, drift, tradeOff] = [0, 1, 2, 3].map(() => new Float32Array(steps * batch * assets));
  const payoffs = Float32Array.from({ length: batch }, (_, path) => {
    simulator.reset(state);
    for (let n = 0; n < steps; n++) {
      const row = n * batch + path;
      const linked = hasRandomRate(market)
        ? [state.discount * Math.exp(rate * world.timeline.timeAt(n))]
        : [];
      inputs.set([...state.spot, ...state.variance, ...linked, ...state.memory], row * count);
      const volatilities = state.variance.map((variance) => Math.sqrt(Math.max(variance, varianceFloor)));
      simulator.advance(state, keyOf(experiment.seed, step), path, n);
      volatilities.forEach((volatility, j) => {
        dW[row * assets + j] = state.spotShock[j] / volatility;
        dB[row * assets + j] = state.ownShock[j] / volatility;
        drift[row * assets + j] = (mu[j] * state.clock[j]) / volatility;
        tradeOff[row * assets + j] = mu[j] * mu[j] * state.clock[j];
      });
    }
    return simulator.payoff(state).value;
  });
  return {
    inputs: tf.tensor(inputs.slice(batch * count), [steps - 1, batch, count]),
    dW: tf.tensor(dW, [steps, batch, assets]),
    dB: tf.tensor(dB, [steps, batch, assets]),
    drift: tf.tensor(drift, [steps, batch, assets]),
    tradeOff: tf.tensor(tradeOff, [steps, batch, assets]),
    payoffs: tf.tensor(payoffs),
  };
}

/** Z: [N, batch, 2m]. `momentsOf` gives what a layer's values are normalised by. */
function controls(
  { start, networks }: PaperWeights,
  inputs: tf.Tensor,
  { normEpsilon, outputs }: PaperShape,
  momentsOf: (values: tf.Tensor, layer: number) => Moments,
): tf.Tensor {
  const first = tf.zeros([1, inputs.shape[1]!, outputs]).add(start);
  if (!networks) return first;
  const last = networks.layers.reduce((values, { gamma, beta, matrix }, layer) => {
    const { mean, variance } = momentsOf(values, layer);
    const gain = gamma.mul(variance.add(normEpsilon).rsqrt());
    const normalised = values.sub(mean).mul(gain).add(beta);
    return tf.matMul(layer === 0 ? normalised : normalised.relu(), matrix, false, true);
  }, inputs);
  return tf.concat([first, last.add(networks.bias).div(outputs / 2)]);
}

const batchMoments = (values: tf.Tensor): Moments => tf.moments(values, 1, true);

function residuals(stage: PaperStage, weights: PaperWeights, batch: PaperBatch): tf.Tensor {
  const { dt, shape } = stage;
  const { inputs, dW, drift, tradeOff } = batch;
  const overTime = (terms: tf.Tensor): tf.Tensor => terms.sum(2).sum(0);
  const [z1, z2] = tf.split(controls(weights, inputs, shape, batchMoments), 2, 2);
  let dB = batch.dB;
  if (stage.riccati) {
    const driver = tradeOff.add(drift.mul(z1).mul(2)).add(
      z1
        .square()
        .sub(z2.square())
        .mul(dt / 2),
    );
    return overTime(driver.add(z1.mul(dW)).add(z2.mul(dB)))
      .add(weights.y)
      .neg();
  }
  if (stage.tilt) {
    const tilt = unpack(tf.tensor(stage.tilt), shape);
    const lambda = controls(tilt, inputs, shape, (_, layer) => tilt.networks!.running[layer]);
    dB = dB.sub(tf.split(lambda, 2, 2)[1].mul(dt));
  }
  return batch.payoffs.sub(weights.y).sub(overTime(z1.mul(dW.add(drift)).add(z2.mul(dB))));
}

export function paperLoss(stage: PaperStage, weights: PaperWeights, batch: PaperBatch): tf.Scalar {
  const size = residuals(stage, weights, batch).abs();
  const excess = size.sub(stage.linearLossFrom).relu();
  const within = size.minimum(stage.linearLossFrom);
  return within
    .square()
    .add(excess.mul(2 * stage.linearLossFrom))
    .mean();
}

export function paperPeer(experiment: Experiment, stage: PaperStage): Peer {
  return (weights, step) =>
    differentiate(weights, (packed) => {
      const unpacked = unpack(packed, stage.shape);
      const loss = paperLoss(stage, unpacked, paperBatch(experiment, stage.shape, step));
      return { objective: loss, loss, estimate: unpacked.y };
    });
}

/** A batch's means and variances, in the order in which the weights keep the running ones: [N − 1][…] */
export function batchStatistics(
  experiment: Experiment,
  { shape }: PaperStage,
  weights: Float32Array,
  step: Step,
): number[][] {
  return tf.tidy(() => {
    const seen: tf.Tensor[] = [];
    controls(
      unpack(tf.tensor(weights), shape),
      paperBatch(experiment, shape, step).inputs,
      shape,
      (values) => {
        const moments = batchMoments(values);
        seen.push(moments.mean, moments.variance);
        return moments;
      },
    );
    return tf.concat(seen, 2).squeeze([1]).arraySync() as number[][];
  });
}
