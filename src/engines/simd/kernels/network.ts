/** A softsign network on the panels of one tile: see `NetworkShape` in src/bsde/shapes.ts. */
import { Network } from './jobs';
import { VECTOR, abs, add, all, div, float, get, mul, put, row, sub } from './lanes';
import { multiply, multiplyTransposed, outer, rowSums } from './matrix';

/** Layer l maps level l to level l + 1. Level 0 is the inputs and the last is the outputs. */
function size(net: Network, level: i32): i32 {
  return level == 0 ? net.inputs : level > net.layers ? net.outputs : net.width;
}

function values(net: Network, tile: i32, level: i32, panel: i32): usize {
  if (level == 0) return row(net.inputRows, (tile * net.panels + panel) * net.inputs);
  if (level > net.layers) return row(net.outputRows, (tile * net.panels + panel) * net.outputs);
  return row(net.hiddenRows, ((tile * net.layers + level - 1) * net.panels + panel) * net.width);
}

function offset(net: Network, layer: i32): i32 {
  return layer == 0 ? 0 : net.width * (net.inputs + 1 + (layer - 1) * (net.width + 1));
}

export function forward(net: Network, tile: i32): void {
  const one = all(1);
  for (let panel = 0; panel < net.panels; panel++) {
    for (let layer = 0; layer <= net.layers; layer++) {
      const rows = size(net, layer + 1);
      const columns = size(net, layer);
      const matrix = float(net.weights, offset(net, layer));
      const out = values(net, tile, layer + 1, panel);
      multiply(out, matrix, rows, columns, values(net, tile, layer, panel), float(matrix, rows * columns));
      if (layer == net.layers) break;
      for (let at = out; at < row(out, rows); at += VECTOR) put(at, div(get(at), add(one, abs(get(at)))));
    }
  }
}

/** Takes the outputs' gradients in their place. `scratch` has `width` rows. */
export function backward(net: Network, tile: i32, gradient: usize, scratch: usize): void {
  const one = all(1);
  for (let layer = net.layers; layer >= 0; layer--) {
    const rows = size(net, layer + 1);
    const columns = size(net, layer);
    const out = float(gradient, offset(net, layer));
    outer(out, values(net, tile, layer + 1, 0), rows, values(net, tile, layer, 0), columns, net.panels);
    rowSums(float(out, rows * columns), values(net, tile, layer + 1, 0), rows, net.panels);
    if (layer == 0) break;
    const matrix = float(net.weights, offset(net, layer));
    for (let panel = 0; panel < net.panels; panel++) {
      multiplyTransposed(scratch, matrix, rows, columns, values(net, tile, layer + 1, panel));
      const hidden = values(net, tile, layer, panel);
      for (let at: usize = 0; at < row(0, columns); at += VECTOR) {
        const rest = sub(one, abs(get(hidden + at)));
        put(hidden + at, mul(get(scratch + at), mul(rest, rest)));
      }
    }
  }
}
