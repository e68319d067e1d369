/** The launches that update the weights, with their state in a layout. */
import { matricesOf } from '../../../bsde/shapes.ts';
import { renewsBases, SOAP } from '../../../bsde/soap.ts';
import type { NetworkStage, Stage, Step } from '../../../bsde/stage.ts';
import { THREADS } from '../kernels/kernel.ts';
import { adam } from '../kernels/learning.ts';
import { LONGEST_SIDE, soap, SOAP_MATRICES } from '../kernels/soap.ts';
import { type Launch, launch, type Layout, type Learner } from './layout.ts';

export type Update = (step: Step) => Launch;

/** Enough to fill any GPU. With more weights than this, each thread takes several. */
const MOST_ADAM_THREADS = 1 << 20;

export function planAdam(layout: Layout, stage: Stage, learner: Learner): Update {
  const { count } = learner;
  const moments = { firstMoments: layout.floats(count), secondMoments: layout.floats(count) };
  return ({ stepSize }) =>
    launch(adam, [Math.min(count, MOST_ADAM_THREADS)], { ...learner, ...stage.adam, ...moments, stepSize });
}

/** About the products of two square matrices that a step with new bases comes to. */
const SOAP_PRODUCTS = 16;

const sideOf = ({ shape }: NetworkStage): number =>
  Math.max(...matricesOf(shape).flatMap(([rows, columns]) => [rows, columns + 1]));

export function soapMisfit(stage: NetworkStage): string | undefined {
  const nodes = sideOf(stage) - 1;
  if (nodes >= LONGEST_SIDE)
    return `This network has a layer of ${nodes} nodes, and the GPU's optimiser takes ${LONGEST_SIDE - 1}.`;
}

/** `parts` holds each time step's part of the gradient. */
export function planSoap(layout: Layout, stage: NetworkStage, learner: Learner, parts: number): Update {
  const { shape, steps } = stage;
  const side = sideOf(stage);
  const layers = shape.layers + 1;
  const square = side * side;
  const start = new Float32Array(layers * SOAP_MATRICES.length * square);
  for (let layer = 0; layer < layers; layer++) {
    for (const basis of ['U', 'V'] as const) {
      const corner = (layer * SOAP_MATRICES.length + SOAP_MATRICES.indexOf(basis)) * square;
      for (let r = 0; r < side; r++) start[corner + r * (side + 1)] = 1;
    }
  }
  const values = {
    ...learner,
    ...stage.adam,
    ...SOAP,
    ...shape,
    parts,
    steps,
    side,
    state: layout.copy(start),
  };
  const each = (square * (steps + SOAP_PRODUCTS * side)) / THREADS;
  return ({ stepSize, iteration }) =>
    launch(soap, [layers * THREADS], { ...values, stepSize, renew: Number(renewsBases(iteration)) }, each);
}
