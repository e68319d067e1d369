/** Products of matrices and panels. Each keeps a block of eight vectors in registers. */
import { ROW, VECTOR, add, all, float, get, mad, mul, put, row, spread, total } from './lanes';

/**
 * out[r] = bias[r] + Σₖ M[r, k] · input[k] for one panel, with M[r, k] at `r · rowStep + k · depthStep`.
 * A `bias` of 0 means none.
 */
function product(
  out: usize,
  rows: i32,
  matrix: usize,
  rowStep: i32,
  depthStep: i32,
  input: usize,
  depth: i32,
  bias: usize,
): void {
  const end = row(input, depth);
  for (let r = 0; r < rows; r += 2) {
    // An odd last row is computed twice.
    const s = r + 1 < rows ? r + 1 : r;
    let a0 = bias ? spread(bias, r) : all(0);
    let b0 = bias ? spread(bias, s) : all(0);
    // prettier-ignore
    let a1 = a0, a2 = a0, a3 = a0, b1 = b0, b2 = b0, b3 = b0;
    let upper = float(matrix, r * rowStep);
    let lower = float(matrix, s * rowStep);
    let at = input;
    // prettier-ignore
    do {
      const u = v128.load32_splat(upper), l = v128.load32_splat(lower);
      const x0 = v128.load(at, 0);  a0 = mad(u, x0, a0); b0 = mad(l, x0, b0);
      const x1 = v128.load(at, 16); a1 = mad(u, x1, a1); b1 = mad(l, x1, b1);
      const x2 = v128.load(at, 32); a2 = mad(u, x2, a2); b2 = mad(l, x2, b2);
      const x3 = v128.load(at, 48); a3 = mad(u, x3, a3); b3 = mad(l, x3, b3);
      upper = float(upper, depthStep);
      lower = float(lower, depthStep);
      at += ROW;
    } while (at < end);
    putRow(row(out, r), a0, a1, a2, a3);
    putRow(row(out, s), b0, b1, b2, b3);
  }
}

function putRow(at: usize, x0: v128, x1: v128, x2: v128, x3: v128): void {
  v128.store(at, x0, 0);
  v128.store(at, x1, 16);
  v128.store(at, x2, 32);
  v128.store(at, x3, 48);
}

/** out = M · input + bias, for M of shape [rows, columns]. */
export function multiply(
  out: usize,
  matrix: usize,
  rows: i32,
  columns: i32,
  input: usize,
  bias: usize,
): void {
  product(out, rows, matrix, columns, 1, input, columns, bias);
}

/** out = Mᵀ · input, for M of shape [rows, columns]. */
export function multiplyTransposed(out: usize, matrix: usize, rows: i32, columns: i32, input: usize): void {
  product(out, columns, matrix, 1, columns, input, rows, 0);
}

/** The totals of four vectors, as one. */
function totals(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7));
  const cd = add(f32x4.shuffle(c, d, 0, 4, 1, 5), f32x4.shuffle(c, d, 2, 6, 3, 7));
  return add(f32x4.shuffle(ab, cd, 0, 1, 4, 5), f32x4.shuffle(ab, cd, 2, 3, 6, 7));
}

/** A matrix's gradient: out[r, c] = Σ delta[r] · input[c], over all lanes of all panels. */
export function outer(out: usize, delta: usize, rows: i32, input: usize, columns: i32, panels: i32): void {
  if (columns < 4) return narrowOuter(out, delta, rows, input, columns, panels);
  for (let r = 0; r < rows; r += 2) {
    const s = r + 1 < rows ? r + 1 : r;
    const below = row(0, s - r);
    for (let block = 0; block < columns; block += 4) {
      // A last block that would stick out overlaps the one before.
      const c = block + 4 <= columns ? block : columns - 4;
      // prettier-ignore
      let a0 = all(0), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
      let d = row(delta, r);
      let x = row(input, c);
      for (let panel = 0; panel < panels; panel++) {
        const end = d + ROW;
        // prettier-ignore
        do {
          const u = get(d), l = get(d + below);
          const x0 = v128.load(x, 0);   a0 = mad(u, x0, a0); b0 = mad(l, x0, b0);
          const x1 = v128.load(x, 64);  a1 = mad(u, x1, a1); b1 = mad(l, x1, b1);
          const x2 = v128.load(x, 128); a2 = mad(u, x2, a2); b2 = mad(l, x2, b2);
          const x3 = v128.load(x, 192); a3 = mad(u, x3, a3); b3 = mad(l, x3, b3);
          d += VECTOR;
          x += VECTOR;
        } while (d < end);
        d = row(d, rows - 1);
        x = row(x, columns - 1);
      }
      put(float(out, r * columns + c), totals(a0, a1, a2, a3));
      put(float(out, s * columns + c), totals(b0, b1, b2, b3));
    }
  }
}

function narrowOuter(out: usize, delta: usize, rows: i32, input: usize, columns: i32, panels: i32): void {
  for (let r = 0; r < rows; r++) {
    for (let c = 0; c < columns; c++) {
      let sum = all(0);
      for (let panel = 0; panel < panels; panel++) {
        sum = add(sum, rowProduct(row(delta, panel * rows + r), row(input, panel * columns + c)));
      }
      store<f32>(float(out, r * columns + c), total(sum));
    }
  }
}

/** The lanes of the result add up to the two rows' inner product. */
export function rowProduct(x: usize, y: usize): v128 {
  const front = mad(v128.load(x, 0), v128.load(y, 0), mul(v128.load(x, 16), v128.load(y, 16)));
  return add(front, mad(v128.load(x, 32), v128.load(y, 32), mul(v128.load(x, 48), v128.load(y, 48))));
}

/** A bias's gradient: out[r] = Σ delta[r], over all lanes of all panels. */
export function rowSums(out: usize, delta: usize, rows: i32, panels: i32): void {
  for (let r = 0; r < rows; r++) {
    let sum = all(0);
    for (let panel = 0; panel < panels; panel++) {
      const at = row(delta, panel * rows + r);
      sum = add(
        sum,
        add(add(v128.load(at, 0), v128.load(at, 16)), add(v128.load(at, 32), v128.load(at, 48))),
      );
    }
    store<f32>(float(out, r), total(sum));
  }
}
