/** Trained networks for evaluation, which always runs on the CPU, whichever engine trained them. */
import type { Network } from '../../bsde/policy.ts';
import type { NetworkShape, PaperShape } from '../../bsde/shapes.ts';
import { LANES } from '../../kernel/wasm/frame.ts';
import { placeNetwork, placePaperNetwork } from './layout.ts';
import type { Machine } from './machine.ts';

/** A window that is opened anew when the memory has grown. */
function windowOn(machine: Machine, address: number, rows: number): () => Float32Array {
  let view = machine.view(address, rows * LANES);
  return () => (view.length ? view : (view = machine.view(address, rows * LANES)));
}

function networkOf(
  inputs: () => Float32Array,
  outputs: () => Float32Array,
  forward: (step: number) => void,
): Network {
  return {
    get inputs() {
      return inputs();
    },
    evaluate(step) {
      forward(step);
      return outputs();
    },
  };
}

export function fastNetwork(machine: Machine, shape: NetworkShape, weights: Float32Array): Network {
  const [inputRows, outputRows] = [machine.rows(shape.inputs), machine.rows(shape.outputs)];
  const rooms = { weights: machine.copy(weights), panels: 1, tiles: 1, inputRows, outputRows };
  const network = placeNetwork(machine, shape, rooms);
  return networkOf(
    windowOn(machine, inputRows, shape.inputs),
    windowOn(machine, outputRows, shape.outputs),
    () => machine.kernels.forward(network, 0),
  );
}

export function paperNetwork(machine: Machine, shape: PaperShape, weights: Float32Array): Network {
  const { kernels } = machine;
  const address = machine.copy(weights);
  const network = placePaperNetwork(machine, shape, LANES, 1);
  return networkOf(
    windowOn(machine, kernels.inputsOf(network, 0), shape.inputs),
    windowOn(machine, kernels.outputsOf(network, 0), shape.outputs),
    (step) => kernels.forwardPaper(network, address, step, LANES, 0),
  );
}
