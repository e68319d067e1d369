/**
 * A peer is a stage's loss in plain TensorFlow.js, on paths in double precision. It shares nothing with an engine.
 * The tests hold those paths to a plain simulator and to the formulas' plain evaluator.
 */
import * as tf from '@tensorflow/tfjs';
import type { Report, Step } from '../../src/bsde/stage.ts';
import { type Key, streamKey } from '../../src/market/random.ts';

// Among other things, this keeps it from advertising its native binding.
tf.enableProdMode();

export interface Answer extends Omit<Report, 'fault'> {
  /** By autodiff, laid out as the weights. */
  gradient: Float32Array;
}

export type Peer = (weights: Float32Array, step: Step) => Answer;

interface Terms {
  /** What is differentiated. */
  objective: tf.Tensor;
  loss: tf.Tensor;
  estimate: tf.Tensor;
}

export function differentiate(weights: Float32Array, terms: (packed: tf.Tensor1D) => Terms): Answer {
  const report = { loss: NaN, estimate: NaN };
  const objectiveOf = (packed: tf.Tensor): tf.Tensor => {
    const { objective, loss, estimate } = terms(packed as tf.Tensor1D);
    report.loss = loss.dataSync()[0];
    report.estimate = estimate.dataSync()[0];
    return objective;
  };
  const gradient = tf.tidy(() => tf.grad(objectiveOf)(tf.tensor1d(weights)).dataSync<'float32'>());
  return { ...report, gradient };
}

/** Hands out the columns of a matrix from left to right. */
export function columnReader(matrix: tf.Tensor, first = 0): (...shape: number[]) => tf.Tensor {
  let next = first;
  return (...shape) => {
    const count = tf.util.sizeFromShape(shape);
    next += count;
    return matrix.slice([0, next - count], [-1, count]).reshape([matrix.shape[0], ...shape]);
  };
}

export const keyOf = (seed: number, { purpose, iteration }: Step): Key => streamKey(seed, purpose, iteration);
