/** The parts of an iteration of a `NetworkStage`. A tile goes from its paths to its gradient in one task. */
import { follow } from './env';
import { Learner, Network, NetworkJob, SoapLayer } from './jobs';
import { LANES, VECTOR, add, float, get, put, row } from './lanes';
import { backward, forward } from './network';
import { soap } from './soap';

/** The paths that fill up the last tile are no part of the batch. */
function dropPadding(net: Network, tile: i32, paths: i32): void {
  const count = net.panels * net.outputs;
  for (let r = tile * count; r < (tile + 1) * count; r++) {
    for (let lane = paths; lane < LANES; lane++) store<f32>(float(row(net.outputRows, r), lane), 0);
  }
}

export function networkTask(job: NetworkJob, tile: i32): void {
  const learner = changetype<Learner>(job.learner);
  const net = changetype<Network>(job.network);
  follow(0, job.simulate, tile, 0);
  forward(net, tile);
  follow(1, job.settle, tile, 0);
  if (learner.stepSize == 0) return;
  if ((tile + 1) * LANES > learner.batch) dropPadding(net, tile, learner.batch - tile * LANES);
  backward(net, tile, float(job.gradients, tile * job.weightCount), row(job.scratch, tile * net.width));
}

/** Adds the tiles' gradients in their order, whichever threads made them, and takes SOAP's step. */
export function updateNetwork(job: NetworkJob, learner: Learner, renew: bool): void {
  const gradient = learner.gradient;
  const end = float(0, job.weightCount);
  memory.fill(gradient, 0, end);
  for (let tile = 0; tile < learner.tiles; tile++) {
    const part = float(job.gradients, tile * job.weightCount);
    for (let at: usize = 0; at < end; at += VECTOR)
      put(gradient + at, add(get(gradient + at), get(part + at)));
  }
  for (let layer = 0; layer <= changetype<Network>(job.network).layers; layer++) {
    soap(learner, changetype<SoapLayer>(load<usize>(float(job.soap, layer))), renew);
  }
}
