/** The parts of an iteration of the paper's method, one time step a task: see src/bsde/paper/stage.ts. */
import { adam } from './adam';
import { Learner, PaperJob, PaperNetwork } from './jobs';
import { LANES, ROW, VECTOR, all, fillRow, float, get, mad, mul, put, row, spread } from './lanes';
import { rowSums } from './matrix';
import { backwardPaper, forwardPaper, offsetOf, outputsOf } from './paper-network';

function incrementsOf(job: PaperJob, step: i32): usize {
  const net = changetype<PaperNetwork>(job.network);
  return row(job.increments, step * net.tiles * net.outputs);
}

/** What turns the outputs into the control: the networks' are divided by the number of assets. */
function outputScale(net: PaperNetwork, step: i32): f32 {
  return step == 0 ? 1 : <f32>2 / <f32>net.outputs;
}

/** Leaves a step's outputs: the free vector at step 0, a network's later. */
function control(net: PaperNetwork, weights: usize, step: i32, batch: i32, blend: f32): usize {
  const outputs = outputsOf(net, step);
  if (step > 0) forwardPaper(net, weights, step, batch, blend);
  else
    for (let r = 0; r < net.tiles * net.outputs; r++)
      fillRow(row(outputs, r), spread(weights, 1 + (r % net.outputs)));
  return outputs;
}

/** ΔB − (Λ₂/L) Δt is the increment under the variance optimal measure. */
function tiltIncrements(job: PaperJob, net: PaperNetwork, step: i32): void {
  const outputs = control(net, job.tilt, step, 0, 0);
  const increments = incrementsOf(job, step);
  const scale = all(-job.dt * outputScale(net, step));
  for (let tile = 0; tile < net.tiles; tile++) {
    const end = row(0, (tile + 1) * net.outputs);
    for (let at = end - row(0, net.outputs / 2); at < end; at += VECTOR) {
      put(increments + at, mad(scale, get(outputs + at), get(increments + at)));
    }
  }
}

/** Leaves the step's gain, and in place of the increments its derivatives in the control. */
export function paperForwardTask(job: PaperJob, step: i32): void {
  const learner = changetype<Learner>(job.learner);
  const net = changetype<PaperNetwork>(job.network);
  if (job.tilt) tiltIncrements(job, net, step);
  const outputs = control(net, learner.weights, step, learner.batch, job.normBlend);
  const increments = incrementsOf(job, step);
  const scale = all(outputScale(net, step));
  const count = net.outputs;
  const curvature: f32 = job.riccati ? job.dt / 2 : 0;
  for (let tile = 0; tile < net.tiles; tile++) {
    for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
      let gain = all(0);
      for (let r = 0; r < count; r++) {
        const at = row(lane, tile * count + r);
        const z = mul(scale, get(outputs + at));
        const halfCurvature = all(2 * r < count ? curvature : -curvature);
        const increment = mad(halfCurvature, z, get(increments + at));
        gain = mad(z, increment, gain);
        put(increments + at, mad(halfCurvature, z, increment));
      }
      put(row(job.gains, step * net.tiles + tile) + lane, gain);
    }
  }
}

/** The mean squared residual, linear beyond a bound. Also gives y its gradient. */
export function paperLoss(job: PaperJob, learner: Learner, steps: i32): void {
  const paths = learner.tiles * LANES;
  const y = <f64>load<f32>(learner.weights);
  let loss: f64 = 0;
  let byStart: f64 = 0;
  for (let path = 0; path < paths; path++) {
    let residual = <f64>load<f32>(float(job.residuals, path)) - y;
    for (let step = 0; step < steps; step++) residual -= load<f32>(float(job.gains, step * paths + path));
    if (path >= learner.batch) residual = 0;
    const clipped = min<f64>(max<f64>(residual, -job.linearLossFrom), job.linearLossFrom);
    const slope = (-2 * clipped) / learner.batch;
    loss += clipped * (2 * residual - clipped);
    byStart += slope;
    store<f32>(float(job.residuals, path), <f32>slope);
  }
  store<f32>(learner.gradient, <f32>byStart);
  store<f64>(learner.report, loss / learner.batch);
  store<f64>(learner.report, y, 8);
}

/** A step's weights take their update at once, while they are in the cache. */
export function paperBackwardTask(job: PaperJob, step: i32): void {
  const learner = changetype<Learner>(job.learner);
  const net = changetype<PaperNetwork>(job.network);
  const outputs = outputsOf(net, step);
  const derivatives = incrementsOf(job, step);
  for (let tile = 0; tile < net.tiles; tile++) {
    const end = row(0, (tile + 1) * net.outputs);
    for (let lane: usize = 0; lane < ROW; lane += VECTOR) {
      const slope = mul(all(outputScale(net, step)), get(row(job.residuals, tile) + lane));
      for (let at = row(lane, tile * net.outputs); at < end; at += ROW)
        put(outputs + at, mul(slope, get(derivatives + at)));
    }
  }
  if (step == 0) {
    rowSums(float(learner.gradient, 1), outputs, net.outputs, net.tiles);
    adam(learner, 0, net.head);
  } else {
    backwardPaper(net, learner.weights, learner.gradient, step, learner.batch);
    adam(learner, offsetOf(net, step), net.trainable);
  }
}
