/**
 * Batch normalisation of one feature, whose rows lie `stride` bytes apart, one in each tile's panel.
 * A row's four vectors are written out, since a loop over them would cost as much as their arithmetic.
 */
import { PaperNetwork } from './jobs';
import { ROW, add, all, get, mad, max, mul, put, row, sub, total } from './lanes';
import { rowProduct } from './matrix';

export function batchMean(net: PaperNetwork, x: usize, stride: usize, batch: i32): f32 {
  const end = row(net.mask, net.tiles);
  let sum = all(0);
  for (let mask = net.mask; mask < end; mask += ROW, x += stride) sum = add(sum, rowProduct(x, mask));
  return total(sum) / <f32>batch;
}

function centreAt(x: usize, mask: usize, mean: v128): v128 {
  const centred = mul(sub(get(x), mean), get(mask));
  put(x, centred);
  return mul(centred, centred);
}

/** Subtracts `mean` in place, zeroes the padding, and returns the sum of squares. */
export function centreFeature(net: PaperNetwork, x: usize, stride: usize, mean: f32): f32 {
  const end = row(net.mask, net.tiles);
  let sum = all(0);
  for (let mask = net.mask; mask < end; mask += ROW, x += stride) {
    const front = add(centreAt(x, mask, all(mean)), centreAt(x + 16, mask + 16, all(mean)));
    const back = add(centreAt(x + 32, mask + 32, all(mean)), centreAt(x + 48, mask + 48, all(mean)));
    sum = add(sum, add(front, back));
  }
  return total(sum);
}

function activation(centred: usize, gain: f32, shift: f32, floor: f32): v128 {
  return max(mad(all(gain), get(centred), all(shift)), all(floor));
}

/** out = max(gain · centred + shift, floor). A floor of 0 is the ReLU. */
export function activate(
  out: usize,
  centred: usize,
  stride: usize,
  tiles: i32,
  gain: f32,
  shift: f32,
  floor: f32,
): void {
  for (let at: usize = 0; at < <usize>tiles * stride; at += stride) {
    put(out + at, activation(centred + at, gain, shift, floor));
    put(out + at + 16, activation(centred + at + 16, gain, shift, floor));
    put(out + at + 32, activation(centred + at + 32, gain, shift, floor));
    put(out + at + 48, activation(centred + at + 48, gain, shift, floor));
  }
}

function gateAt(delta: usize, centred: usize, gain: f32, shift: f32, floor: f32): v128 {
  const open = f32x4.gt(mad(all(gain), get(centred), all(shift)), all(floor));
  const passed = v128.and(get(delta), open);
  put(delta, passed);
  return passed;
}

/** Zeroes the gradient where `activate` gave its floor, and returns its sum, which is β's gradient. */
export function gate(
  delta: usize,
  centred: usize,
  stride: usize,
  tiles: i32,
  gain: f32,
  shift: f32,
  floor: f32,
): f32 {
  let sum = all(0);
  for (let at: usize = 0; at < <usize>tiles * stride; at += stride) {
    let part = gateAt(delta + at, centred + at, gain, shift, floor);
    part = add(part, gateAt(delta + at + 16, centred + at + 16, gain, shift, floor));
    part = add(part, gateAt(delta + at + 32, centred + at + 32, gain, shift, floor));
    part = add(part, gateAt(delta + at + 48, centred + at + 48, gain, shift, floor));
    sum = add(sum, part);
  }
  return total(sum);
}

export function featureProduct(x: usize, y: usize, stride: usize, tiles: i32): f32 {
  let sum = all(0);
  for (let at: usize = 0; at < <usize>tiles * stride; at += stride)
    sum = add(sum, rowProduct(x + at, y + at));
  return total(sum);
}

function projection(delta: usize, centred: usize, mask: usize, gain: f32, mean: f32, slope: f32): v128 {
  const explained = mad(all(slope), get(centred), mul(all(mean), get(mask)));
  return mul(all(gain), sub(get(delta), explained));
}

/** delta = gain · (delta − mean − slope · centred): the gradient through the batch's own statistics. */
export function project(
  net: PaperNetwork,
  delta: usize,
  centred: usize,
  stride: usize,
  gain: f32,
  mean: f32,
  slope: f32,
): void {
  const end = row(net.mask, net.tiles);
  for (let mask = net.mask; mask < end; mask += ROW, delta += stride, centred += stride) {
    put(delta, projection(delta, centred, mask, gain, mean, slope));
    put(delta + 16, projection(delta + 16, centred + 16, mask + 16, gain, mean, slope));
    put(delta + 32, projection(delta + 32, centred + 32, mask + 32, gain, mean, slope));
    put(delta + 48, projection(delta + 48, centred + 48, mask + 48, gain, mean, slope));
  }
}
