/** The steps of a `PaperStage`. The networks of all time steps run as stacks, one launch a layer. */
import { matricesOf } from '../../../bsde/shapes.ts';
import { normBlend, type PaperStage, type Step } from '../../../bsde/stage.ts';
import { normalise, normaliseBackward } from '../kernels/batch-norm.ts';
import { outputGradients } from '../kernels/learning.ts';
import { rowSums } from '../kernels/matrix.ts';
import { paperGains, paperLoss, paperResiduals } from '../kernels/paper.ts';
import { REPORT_FLOATS } from '../kernels/residuals.ts';
import { Bindings, copyAt, roundLengthOf } from './bindings.ts';
import { type Launch, launch, type Layout, type Learner, NONE, type Passes } from './layout.ts';
import { planAdam } from './optimisers.ts';
import { biasOf, multiply, multiplyTransposed, outer, type Stack } from './products.ts';

interface Layer {
  /** The matrices among the weights, or among the gradients, that start at `base`. */
  stackAt(base: number): Stack;
  /** Where the first network's γ and its running mean stand among the weights. */
  scales: number;
  running: number;
  /** What comes into the layer and what leaves it. The backward pass puts their gradients in their place. */
  values: number;
  results: number;
  /** The uniforms of its normalisation. */
  norm: Record<
    'rows' | 'batch' | 'stride' | 'normEpsilon' | 'rectify' | 'standards' | 'activations' | 'gains',
    number
  >;
}

/** Two rooms take turns to hold what passes between the layers. The first layer's values are each batch's own. */
function placeLayers(layout: Layout, { shape, steps, batch }: PaperStage): Layer[] {
  const { stride, normEpsilon } = shape;
  const count = steps - 1;
  const rooms = [0, 1].map(() => layout.floats(count * shape.width * batch));
  let next = { scales: shape.head, running: shape.head + shape.trainable };
  return matricesOf(shape).map(([rows, columns], layer) => {
    const { scales, running } = next;
    next = { scales: scales + (2 + rows) * columns, running: running + 2 * columns };
    return {
      stackAt: (base) => ({ matrix: base + scales + 2 * columns, rows, columns, stride, count, batch }),
      scales,
      running,
      values: layer === 0 ? NONE : rooms[layer % 2],
      results: rooms[(layer + 1) % 2],
      norm: {
        rows: columns,
        batch,
        stride,
        normEpsilon,
        rectify: Number(layer > 0),
        standards: layout.floats(count * columns * batch),
        activations: layout.floats(count * columns * batch),
        gains: layout.floats(count * columns),
      },
    };
  });
}

function forwardLayers(layers: Layer[], weights: number, outputs: number, blend: number): Launch[] {
  return layers.flatMap(({ stackAt, scales, running, values, results, norm }, layer) => {
    const stack = stackAt(weights);
    const places = { values, scales: weights + scales, running: weights + running };
    return [
      launch(normalise, [norm.rows, stack.count], { ...norm, ...places, blend }),
      layer === layers.length - 1
        ? multiply(stack, norm.activations, outputs, biasOf(stack))
        : multiply(stack, norm.activations, results),
    ];
  });
}

/** The first layer's gradient in its inputs is of no use, and lands on them once they have served. */
function backwardLayers(layers: Layer[], { weights, gradient }: Learner, outputs: number): Launch[] {
  const byLayer = layers.map(({ stackAt, scales, values, results, norm }, layer) => {
    const last = layer === layers.length - 1;
    const delta = last ? outputs : results;
    const gradients = stackAt(gradient);
    const places = { deltas: values, scaleGradients: gradient + scales };
    return [
      outer(gradients, delta, norm.activations, last ? biasOf(gradients) : NONE),
      multiplyTransposed(stackAt(weights), delta, values),
      launch(normaliseBackward, [norm.rows, gradients.count], { ...norm, ...places }),
    ];
  });
  return byLayer.reverse().flat();
}

export function planPaper(layout: Layout, stage: PaperStage, learner: Learner): Passes {
  const { steps, shape, batch, dt, linearLossFrom } = stage;
  const roundLength = roundLengthOf(stage);
  const bindings = new Bindings(layout, stage, learner.weights);
  const simulate = bindings.load(stage.simulate, roundLength);
  const simulated = [
    bindings.buffer({ name: 'inputs', steps, rows: shape.inputs }),
    bindings.buffer({ name: 'increments', steps, rows: shape.outputs }),
    bindings.row('target'),
    bindings.row('fault'),
  ];
  const perStep = (rows: number): number => layout.floats(steps * rows * batch);
  const at = {
    outputs: perStep(shape.outputs),
    tilt: stage.tilt ? layout.copy(stage.tilt) : NONE,
    tiltOutputs: stage.tilt ? perStep(shape.outputs) : NONE,
    gains: perStep(1),
    slopes: layout.floats(batch),
  };
  const settings = { steps, dt, linearLossFrom, assets: shape.outputs / 2, riccati: Number(stage.riccati) };
  const placed = steps > 1 ? placeLayers(layout, stage) : [];
  const update = planAdam(layout, stage, learner);

  const iteration = (step: Step, copy: number, report: number): Launch[] => {
    const [inputs, increments, residuals, faults] = simulated.map((buffer) => copyAt(buffer, copy));
    const values = { ...learner, ...at, ...settings, increments, residuals, faults, report };
    // Step 0 has no network, so the networks' arrays start a step in.
    const layers = placed.map((layer, l) =>
      l ? layer : { ...layer, values: inputs + shape.inputs * batch },
    );
    const later = shape.outputs * batch;
    const rows = shape.outputs;
    return [
      ...(stage.tilt ? forwardLayers(layers, at.tilt, at.tiltOutputs + later, 0) : []),
      ...forwardLayers(layers, learner.weights, at.outputs + later, normBlend(stage, step.iteration)),
      launch(paperGains, [batch, steps], values),
      launch(paperResiduals, [batch], values),
      launch(paperLoss, [1], values),
      launch(outputGradients, [batch, rows, steps], { ...values, rows, derivatives: increments }),
      launch(rowSums, [rows], { batch, input: at.outputs, out: learner.gradient + 1 }),
      ...backwardLayers(layers, learner, at.outputs + later),
      update(step),
    ];
  };
  return {
    roundLength,
    round: (round, reports) => [
      simulate(round),
      ...round.flatMap((step, copy) => iteration(step, copy, reports + REPORT_FLOATS * copy)),
    ],
  };
}
