/** Lays a stage out in a machine's memory, as kernels/jobs.ts describes. */
import { matricesOf, type NetworkShape, type PaperShape, roundUp } from '../../bsde/shapes.ts';
import { renewsBases, SOAP } from '../../bsde/soap.ts';
import {
  type CurveStage,
  type NetworkStage,
  normBlend,
  type PaperStage,
  type Stage,
  type Step,
} from '../../bsde/stage.ts';
import { LANES } from '../../kernel/wasm/frame.ts';
import { type Bindings, ROW_BYTES, tilesOf } from './bindings.ts';
import type { Machine } from './machine.ts';

/** A machine with a stage's `Learner` and its weights in it. */
export interface Site {
  machine: Machine;
  bindings: Bindings;
  learner: number;
  weights: number;
}

/** Runs the iteration that the learner has begun. */
export type Iterate = (step: Step) => void;

export function placeNetwork(
  machine: Machine,
  shape: NetworkShape,
  rooms: { weights: number; panels: number; tiles: number; inputRows: number; outputRows: number },
): number {
  const hiddenRows = machine.rows(rooms.tiles * rooms.panels * shape.layers * shape.width);
  return machine.struct('Network', { ...shape, ...rooms, hiddenRows });
}

/** With one room for activations, time steps must take turns. */
export function placePaperNetwork(machine: Machine, shape: PaperShape, batch: number, rooms: number): number {
  const tiles = tilesOf(batch);
  const features = shape.inputs + shape.layers * shape.width;
  const rows = tiles * (shape.inputs + shape.outputs) + (2 * tiles + 1) * features;
  return machine.struct('PaperNetwork', {
    ...shape,
    tiles,
    mask: machine.copy(new Float32Array(tiles * LANES).fill(1, 0, batch)),
    activations: machine.rows(rooms * rows),
    activationStride: rooms > 1 ? ROW_BYTES * rows : 0,
  });
}

function placeSoap(machine: Machine, shape: NetworkShape): number {
  let next = 0;
  const layers = matricesOf(shape).map(([rows, inputs]) => {
    const [offset, columns] = [next, inputs + 1];
    next += rows * columns;
    const stride = roundUp(Math.max(rows, columns), 8);
    const zeros = (count: number): number => machine.floats(count * stride);
    const identity = (size: number): number =>
      machine.copy(new Float32Array(size * stride).map((_, at) => Number(at % (stride + 1) === 0)));
    return machine.struct('SoapLayer', {
      ...SOAP,
      offset,
      rows,
      columns,
      stride,
      firstMoment: zeros(rows),
      secondMoment: zeros(rows),
      leftCovariance: zeros(rows),
      rightCovariance: zeros(columns),
      leftBasis: identity(rows),
      rightBasis: identity(columns),
      rightTransposed: identity(columns),
      gradient: zeros(rows),
      rotated: zeros(stride),
      scratch: zeros(stride),
    });
  });
  return machine.copy(Int32Array.from(layers));
}

function placeNetworkStage({ machine, bindings, learner, weights }: Site, stage: NetworkStage): Iterate {
  const { shape, steps } = stage;
  const { tiles } = bindings;
  const ends = (name: 'inputs' | 'outputs'): number =>
    bindings.buffer({ name, steps, rows: shape[name] }).address;
  const rooms = { weights, panels: steps, tiles, inputRows: ends('inputs'), outputRows: ends('outputs') };
  const job = machine.struct('NetworkJob', {
    learner,
    network: placeNetwork(machine, shape, rooms),
    simulate: bindings.load(stage.simulate),
    settle: bindings.load(stage.settle),
    residuals: bindings.row('residual'),
    weightCount: stage.weights.length,
    gradients: machine.floats(tiles * stage.weights.length),
    scratch: machine.rows(tiles * shape.width),
    soap: placeSoap(machine, shape),
  });
  return ({ iteration }) => machine.kernels.iterateNetwork(job, Number(renewsBases(iteration)));
}

function placeCurves({ machine, bindings, learner }: Site, stage: CurveStage): Iterate {
  const curves = stage.units.length;
  const job = machine.struct('CurveJob', {
    learner,
    simulate: bindings.load(stage.simulate),
    curves,
    knots: stage.knots,
    units: machine.copy(stage.units),
    multiplicities: machine.copy(stage.multiplicities),
    residuals: bindings.row('residual'),
    derivatives: bindings.buffer({ name: 'derivatives', steps: 1, rows: stage.knots }).address,
    reports: machine.rows(curves),
  });
  return () => machine.kernels.iterateCurves(job);
}

function placePaper({ machine, bindings, learner }: Site, stage: PaperStage): Iterate {
  const { steps, shape } = stage;
  const { tiles } = bindings;
  const network = placePaperNetwork(machine, shape, stage.batch, steps);
  const [address, next] = [0, 1].map((step) => machine.kernels.inputsOf(network, step));
  bindings.bind('inputs', { address, step: next - address, tile: shape.inputs * ROW_BYTES });
  const increments = machine.rows(steps * tiles * shape.outputs);
  const tile = shape.outputs * ROW_BYTES;
  bindings.bind('increments', { address: increments, step: tiles * tile, tile });
  const job = machine.struct('PaperJob', {
    ...stage,
    learner,
    network,
    simulate: bindings.load(stage.simulate),
    riccati: Number(stage.riccati),
    tilt: stage.tilt ? machine.copy(stage.tilt) : 0,
    increments,
    gains: machine.rows(steps * tiles),
    residuals: bindings.row('target'),
    normBlend: 1,
  });
  return ({ iteration }) => machine.kernels.iteratePaper(job, normBlend(stage, iteration));
}

export function placeStage(site: Site, stage: Stage): Iterate {
  switch (stage.kind) {
    case 'network':
      return placeNetworkStage(site, stage);
    case 'curves':
      return placeCurves(site, stage);
    case 'paper':
      return placePaper(site, stage);
  }
}
