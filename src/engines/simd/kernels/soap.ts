/** One layer's step of SOAP: see src/bsde/soap.ts. Rows are padded with zeros, which every product keeps. */
import { NEGLIGIBLE, divisorAt, firstMomentAt } from './adam';
import { Learner, SoapLayer } from './jobs';
import { VECTOR, all, div, float, get, mad, max, min, mul, put, spread, total } from './lanes';

function entry(layer: SoapLayer, matrix: usize, r: i32, c: i32): usize {
  return float(matrix, r * layer.stride + c);
}

/** out[rows, columns] = A B, or Aᵀ B, over `depth`. */
function product(
  layer: SoapLayer,
  out: usize,
  a: usize,
  transposed: bool,
  b: usize,
  rows: i32,
  depth: i32,
  columns: i32,
): void {
  const stride = layer.stride;
  for (let r = 0; r < rows; r++) {
    for (let c = 0; c < columns; c += 8) {
      let front = all(0);
      let back = front;
      let factor = float(a, transposed ? r : r * stride);
      let at = float(b, c);
      for (let k = 0; k < depth; k++) {
        front = mad(spread(factor, 0), get(at), front);
        back = mad(spread(factor, 0), get(at + VECTOR), back);
        factor = float(factor, transposed ? stride : 1);
        at = float(at, stride);
      }
      put(entry(layer, out, r, c), front);
      put(entry(layer, out, r, c + 4), back);
    }
  }
}

function transpose(layer: SoapLayer, out: usize, matrix: usize, rows: i32, columns: i32): void {
  memory.fill(out, 0, float(0, columns * layer.stride));
  for (let r = 0; r < rows; r++) {
    for (let c = 0; c < columns; c++)
      store<f32>(entry(layer, out, c, r), load<f32>(entry(layer, matrix, r, c)));
  }
}

/** Blends the product in `scratch` into a covariance. */
function blend(learner: Learner, layer: SoapLayer, covariance: usize, size: i32): void {
  for (let r = 0; r < size; r++) {
    for (let c = 0; c < size; c += 4) {
      const at = entry(layer, covariance, r, c);
      const intake = mul(all(1 - learner.beta2), get(entry(layer, layer.scratch, r, c)));
      const blended = mad(all(learner.beta2), get(at), intake);
      put(at, v128.and(blended, f32x4.gt(f32x4.abs(blended), all(NEGLIGIBLE))));
    }
  }
}

function dot(x: usize, y: usize, size: i32): f32 {
  let sum = all(0);
  for (let at: usize = 0; at < float(0, size); at += VECTOR) sum = mad(get(x + at), get(y + at), sum);
  return total(sum);
}

/** out = a · x + b · y */
function combine(out: usize, a: f32, x: usize, b: f32, y: usize, size: i32): void {
  for (let at: usize = 0; at < float(0, size); at += VECTOR)
    put(out + at, mad(all(a), get(x + at), mul(all(b), get(y + at))));
}

/** Gram and Schmidt's sweep is made twice, since the first can cancel nearly all of a row. */
function renewBasis(layer: SoapLayer, basis: usize, covariance: usize, size: i32): void {
  let trace: f32 = 0;
  for (let r = 0; r < size; r++) trace += load<f32>(entry(layer, covariance, r, r));
  if (!(trace > NEGLIGIBLE)) return;
  product(layer, layer.scratch, basis, false, covariance, size, size, size);
  for (let r = 0; r < size; r++) {
    const own = entry(layer, basis, r, 0);
    combine(own, 1 / trace, entry(layer, layer.scratch, r, 0), layer.ridge, own, size);
    for (let sweep = 0; sweep < 2 * r; sweep++) {
      const earlier = entry(layer, basis, sweep % r, 0);
      combine(own, 1, own, -dot(own, earlier, size), earlier, size);
    }
    combine(own, 1 / sqrt<f32>(dot(own, own, size) + NEGLIGIBLE), own, 0, own, size);
  }
}

/** out = U · matrix · Vᵀ */
function rotate(layer: SoapLayer, out: usize, matrix: usize): void {
  product(layer, layer.scratch, layer.leftBasis, false, matrix, layer.rows, layer.rows, layer.columns);
  product(layer, out, layer.scratch, false, layer.rightTransposed, layer.rows, layer.columns, layer.columns);
}

/** The place of a layer's entry among the weights, where the biases follow the matrix. */
function placeOf(layer: SoapLayer, r: i32, c: i32): i32 {
  const inputs = layer.columns - 1;
  return layer.offset + (c < inputs ? r * inputs + c : layer.rows * inputs + r);
}

export function soap(learner: Learner, layer: SoapLayer, renew: bool): void {
  const rows = layer.rows;
  const columns = layer.columns;
  const gradient = layer.gradient;
  const rotated = layer.rotated;
  for (let r = 0; r < rows; r++) {
    for (let c = 0; c < columns; c++)
      store<f32>(entry(layer, gradient, r, c), load<f32>(float(learner.gradient, placeOf(layer, r, c))));
    for (let c = 0; c < columns; c += 4)
      firstMomentAt(
        entry(layer, layer.firstMoment, r, c),
        all(learner.beta1),
        get(entry(layer, gradient, r, c)),
      );
  }

  transpose(layer, rotated, gradient, rows, columns);
  product(layer, layer.scratch, gradient, false, rotated, rows, columns, rows);
  blend(learner, layer, layer.leftCovariance, rows);
  product(layer, layer.scratch, gradient, true, gradient, columns, rows, columns);
  blend(learner, layer, layer.rightCovariance, columns);
  if (renew) {
    renewBasis(layer, layer.leftBasis, layer.leftCovariance, rows);
    renewBasis(layer, layer.rightBasis, layer.rightCovariance, columns);
    transpose(layer, layer.rightTransposed, layer.rightBasis, columns, columns);
  }

  rotate(layer, gradient, gradient);
  rotate(layer, rotated, layer.firstMoment);
  for (let r = 0; r < rows; r++) {
    for (let c = 0; c < columns; c += 4) {
      const divisor = divisorAt(
        entry(layer, layer.secondMoment, r, c),
        all(learner.beta2),
        all(learner.epsilon),
        get(entry(layer, gradient, r, c)),
      );
      const at = entry(layer, rotated, r, c);
      put(at, min(max(div(get(at), divisor), all(-layer.clip)), all(layer.clip)));
    }
  }
  product(layer, layer.scratch, layer.leftBasis, true, rotated, rows, rows, columns);
  product(layer, rotated, layer.scratch, false, layer.rightBasis, rows, columns, columns);
  for (let r = 0; r < rows; r++) {
    for (let c = 0; c < columns; c++) {
      const at = float(learner.weights, placeOf(layer, r, c));
      store<f32>(at, load<f32>(at) - learner.stepSize * load<f32>(entry(layer, rotated, r, c)));
    }
  }
}
