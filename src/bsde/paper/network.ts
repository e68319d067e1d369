/**
 * The weights of the paper's method for one BSDE, in one array:
 *
 *     y, the control at time zero [2m], padding                       `head` floats
 *     for each time step from 1 on:                                   `stride` floats
 *         for each layer: γ [in], β [in], the matrix [out][in]
 *         the output's bias [2m], padding                             `trainable` floats so far
 *         for each layer: the running mean [in] and variance [in], padding
 *
 * A layer normalises, applies the ReLU (except to the inputs) and multiplies. The output is divided by m.
 */
import type { Solver } from '../../experiment/types.ts';
import { WeightWriter } from '../initial-weights.ts';
import { matricesOf, type PaperShape, roundUp } from '../shapes.ts';

export function paperShape(
  inputs: number,
  assets: number,
  { layers, width, normEpsilon }: Solver,
): PaperShape {
  const outputs = 2 * assets;
  const matrices = matricesOf({ inputs, outputs, layers, width });
  const trainable = roundUp(
    matrices.reduce((sum, [rows, columns]) => sum + columns * (2 + rows), outputs),
    4,
  );
  const stride = trainable + roundUp(2 * (inputs + layers * width), 4);
  return { inputs, outputs, layers, width, normEpsilon, head: roundUp(1 + outputs, 4), stride, trainable };
}

export const paperWeightCount = (shape: PaperShape, steps: number): number =>
  shape.head + (steps - 1) * shape.stride;

/**
 * The authors' start, with y uniform in `range`. The Riccati equation's controls start at zero instead:
 * its driver is quadratic in them, so a random start can push y far off before they have shrunk.
 */
export function initialPaperWeights(
  shape: PaperShape,
  steps: number,
  seed: number,
  riccati: boolean,
  range: readonly [number, number],
): Float32Array {
  const writer = new WeightWriter(paperWeightCount(shape, steps), seed, riccati ? 0 : 1);
  const matrices = matricesOf(shape);
  writer.uniform(1, ...range);
  if (!riccati) writer.uniform(shape.outputs, -0.1, 0.1);
  for (let offset = shape.head; offset < writer.weights.length; offset += shape.stride) {
    writer.moveTo(offset);
    matrices.forEach(([rows, columns], layer) => {
      writer.uniform(columns, 0.1, 0.5);
      writer.normal(columns, 0.1);
      if (layer < shape.layers || !riccati) writer.glorot(rows, columns);
    });
    writer.moveTo(offset + shape.trainable);
    for (const [, columns] of matrices) {
      writer.constant(columns, 0);
      writer.constant(columns, 1);
    }
  }
  return writer.weights;
}
