/**
 * What the host lays out in memory for the kernels. Every field takes four bytes, and a `usize` is an address.
 * The build reads these classes and gives the host their types and field order.
 * src/bsde/stage.ts says what each job does; m is the number of assets.
 */

/** Weights with Adam's state, and the iteration at hand. */
@unmanaged
export class Learner {
  weights: usize;
  gradient: usize;
  firstMoment: usize;
  secondMoment: usize;
  beta1: f32;
  beta2: f32;
  epsilon: f32;
  batch: i32;
  tiles: i32;
  /** 0 leaves the weights alone. */
  stepSize: f32;
  /** Two float64 for the host: the loss and the estimate of y. */
  report: usize;
}

/** A network with room for the values of each tile. The backward pass overwrites them with their gradients. */
@unmanaged
export class Network {
  weights: usize;
  inputs: i32;
  outputs: i32;
  layers: i32;
  width: i32;
  /** One for each time step in training; a single one in a walk. */
  panels: i32;
  /** [tile][panel][inputs] rows */
  inputRows: usize;
  /** [tile][layer][panel][width] rows */
  hiddenRows: usize;
  /** [tile][panel][outputs] rows */
  outputRows: usize;
}

/** One layer's state for SOAP: see src/bsde/soap.ts. Each matrix has `stride` floats to a row. */
@unmanaged
export class SoapLayer {
  /** Where the layer's weights begin. */
  offset: i32;
  rows: i32;
  /** With the bias. */
  columns: i32;
  stride: i32;
  clip: f32;
  ridge: f32;
  firstMoment: usize;
  secondMoment: usize;
  leftCovariance: usize;
  rightCovariance: usize;
  leftBasis: usize;
  rightBasis: usize;
  rightTransposed: usize;
  gradient: usize;
  rotated: usize;
  scratch: usize;
}

@unmanaged
export class NetworkJob {
  learner: usize;
  network: usize;
  /** The frames of the two path kernels. */
  simulate: usize;
  settle: usize;
  /** One row for each tile. */
  residuals: usize;
  weightCount: i32;
  /** [tile][weightCount] floats */
  gradients: usize;
  /** [tile][width] rows */
  scratch: usize;
  /** The address of each layer's `SoapLayer`. */
  soap: usize;
}

@unmanaged
export class CurveJob {
  learner: usize;
  simulate: usize;
  curves: i32;
  knots: i32;
  units: usize;
  multiplicities: usize;
  /** [curve][tile] rows: the residuals, then the loss's derivatives in them. */
  residuals: usize;
  /** [curve][tile][knot] rows */
  derivatives: usize;
  /** A row for each curve, which begins with its report. */
  reports: usize;
}

/** The shape of the paper's networks, with room for the activations of one or of each. */
@unmanaged
export class PaperNetwork {
  inputs: i32;
  outputs: i32;
  layers: i32;
  width: i32;
  /** Counts of floats: before the first network, in each, and trainable in each. */
  head: i32;
  stride: i32;
  trainable: i32;
  normEpsilon: f32;
  tiles: i32;
  /** One row for each tile: 1 for a path of the batch, 0 for padding. */
  mask: usize;
  activations: usize;
  /** In bytes; 0 where all time steps share one room. */
  activationStride: i32;
}

@unmanaged
export class PaperJob {
  learner: usize;
  network: usize;
  simulate: usize;
  steps: i32;
  dt: f32;
  linearLossFrom: f32;
  /** 1 for the Riccati equation, 0 for a price. */
  riccati: i32;
  /** The trained Riccati networks that tilt a mean-variance price, or 0. */
  tilt: usize;
  /** [step][tile][2m] rows */
  increments: usize;
  /** [step][tile] rows: what each step adds to the BSDE. */
  gains: usize;
  /** One row for each tile: the targets, then the loss's derivatives in the BSDE's end. */
  residuals: usize;
  /** The batch's share in the running statistics, in the iteration at hand. */
  normBlend: f32;
}
