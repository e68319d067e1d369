/** The steps of a `NetworkStage`. The one network takes all time steps at once, a launch for each layer. */
import { matricesOf } from '../../../bsde/shapes.ts';
import type { NetworkStage } from '../../../bsde/stage.ts';
import { Finish } from '../kernels/matrix.ts';
import { networkReports } from '../kernels/residuals.ts';
import { Bindings, copyAt, roundLengthOf } from './bindings.ts';
import { type Launch, launch, type Layout, type Learner, type Passes } from './layout.ts';
import { planSoap, soapMisfit } from './optimisers.ts';
import { biasOf, multiply, multiplyTransposed, outer } from './products.ts';

/**
 * Layer l maps `levels[l]` to `levels[l + 1]`, and the backward pass puts their gradients in their place. Each time
 * step leaves its own part of the weights' gradient.
 */
function passesThrough(
  { shape, steps }: NetworkStage,
  { weights, count, batch }: Learner,
  levels: number[],
  parts: number,
): Record<'forward' | 'backward', Launch[]> {
  const forward: Launch[] = [];
  const backward: Launch[] = [];
  let offset = 0;
  matricesOf(shape).forEach(([rows, columns], layer) => {
    const [input, out] = levels.slice(layer);
    const stack = { matrix: weights + offset, rows, columns, stride: 0, count: steps, batch };
    const gradients = { ...stack, matrix: parts + offset, stride: count };
    const finish = layer === shape.layers ? Finish.plain : Finish.softsign;
    forward.push(multiply(stack, input, out, biasOf(stack), finish));
    backward.unshift(
      outer(gradients, out, input, biasOf(gradients)),
      ...(layer > 0 ? [multiplyTransposed(stack, out, input, Finish.throughSoftsign)] : []),
    );
    offset += rows * (columns + 1);
  });
  return { forward, backward };
}

export function planNetwork(layout: Layout, stage: NetworkStage, learner: Learner): Passes {
  const { shape, steps, batch } = stage;
  const roundLength = roundLengthOf(stage);
  const bindings = new Bindings(layout, stage, learner.weights);
  const simulate = bindings.load(stage.simulate, roundLength);
  const inputs = bindings.buffer({ name: 'inputs', steps, rows: shape.inputs }, roundLength);
  const outputs = bindings.buffer({ name: 'outputs', steps, rows: shape.outputs }).address;
  const [residuals, faults] = ['residual', 'fault'].map((name) => bindings.row(name, roundLength).address);
  const settle = bindings.load(stage.settle);
  const hidden = Array.from({ length: shape.layers }, () => layout.floats(steps * shape.width * batch));
  const parts = layout.floats(steps * learner.count);
  const update = planSoap(layout, stage, learner, parts);
  return {
    roundLength,
    misfit: soapMisfit(stage),
    round: (round, reports) => [
      simulate(round),
      ...round.flatMap((step, copy) => {
        const levels = [copyAt(inputs, copy), ...hidden, outputs];
        const { forward, backward } = passesThrough(stage, learner, levels, parts);
        return [
          ...forward,
          settle([step], copy),
          ...(step.stepSize === 0 ? [] : [...backward, update(step)]),
        ];
      }),
      launch(networkReports, [round.length], { batch, residuals, faults, reports }),
    ],
  };
}
