import { i32, kernel, sumKernel, wgsl } from './kernel.ts';

/** What a product does with an entry before it stores it. */
export const Finish = {
  plain: 0,
  softsign: 1,
  /** The output holds a softsign's value, and takes the gradient in its argument. */
  throughSoftsign: 2,
} as const;

/**
 * out[n] = left[n] · right[n] + bias[n], for a stack of matrices with any strides. A workgroup takes 32 × 32
 * entries, through shared memory, and each of its threads keeps 4 × 4 of them in registers. `sums`, if given, gets
 * the sums of the left matrix's rows, which are a bias's gradient where the product is its matrix's.
 */
export const product = kernel(
  'product',
  [32, 32],
  {
    ...i32('rows', 'columns', 'depth', 'out', 'outStack', 'bias', 'sums', 'finish'),
    ...i32('left', 'leftStack', 'leftRow', 'leftDepth', 'right', 'rightStack', 'rightColumn', 'rightDepth'),
  },
  wgsl`
    const SLAB = 16;
    var<workgroup> lefts: array<array<vec4f, 8>, SLAB>;
    var<workgroup> rights: array<array<vec4f, 8>, SLAB>;

    // Four neighbouring rows or columns at the depth k, with zeros beyond the matrix.
    fn quad(start: i32, first: i32, count: i32, stride: i32, k: i32, depthStride: i32) -> vec4f {
      let wanted = first + vec4i(0, 1, 2, 3);
      let at = start + min(wanted, vec4i(count - 1)) * stride + min(k, u.depth - 1) * depthStride;
      let values = vec4f(memory[at.x], memory[at.y], memory[at.z], memory[at.w]);
      return select(vec4f(), values, (wanted < vec4i(count)) & vec4<bool>(k < u.depth));
    }

    fn storeEntry(n: i32, row: i32, column: i32, sum: f32) {
      let at = u.out + n * u.outStack + row * u.columns + column;
      var value = sum;
      if (u.bias != 0) { value += memory[u.bias + n * u.leftStack + row]; }
      if (u.finish == ${Finish.softsign}) { value /= 1.0 + abs(value); }
      if (u.finish == ${Finish.throughSoftsign}) {
        let rest = 1.0 - abs(memory[at]);
        value *= rest * rest;
      }
      memory[at] = value;
    }

    fn main(index: i32) {
      let x = i32(localIndex % 8);
      let y = i32(localIndex / 8);
      let corner = 32 * vec2i(workgroupId.xy);
      let n = i32(workgroupId.z);
      let left = u.left + n * u.leftStack;
      let right = u.right + n * u.rightStack;
      var sums = mat4x4f();
      var rowSums = vec4f();
      for (var slab = 0; slab < u.depth; slab += SLAB) {
        for (var k = y; k < SLAB; k += 8) {
          lefts[k][x] = quad(left, corner.y + 4 * x, u.rows, u.leftRow, slab + k, u.leftDepth);
          rights[k][x] = quad(right, corner.x + 4 * x, u.columns, u.rightColumn, slab + k, u.rightDepth);
        }
        workgroupBarrier();
        for (var k = 0; k < SLAB; k++) {
          let a = lefts[k][y];
          let b = rights[k][x];
          sums += mat4x4f(a.x * b, a.y * b, a.z * b, a.w * b);
          rowSums += a;
        }
        workgroupBarrier();
      }
      let first = corner + 4 * vec2i(x, y);
      for (var r = 0; r < min(4, u.rows - first.y); r++) {
        for (var c = 0; c < min(4, u.columns - first.x); c++) { storeEntry(n, first.y + r, first.x + c, sums[r][c]); }
        if (u.sums != 0 && first.x == 0) { memory[u.sums + n * u.outStack + first.y + r] = rowSums[r]; }
      }
    }
  `,
);

/** Sums over the paths. */
export const rowSums = sumKernel(
  'rowSums',
  i32('input', 'out'),
  wgsl`
    fn run(row: i32, y: i32, lane: i32) {
      var part = 0.0;
      for (var path = lane; path < u.batch; path += LANES) { part += memory[u.input + row * u.batch + path]; }
      let sum = total(part);
      if (lane == 0) { memory[u.out + row] = sum; }
    }
  `,
);
