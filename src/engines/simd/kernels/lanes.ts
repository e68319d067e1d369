/**
 * Arithmetic on four float32 lanes. Only operations that IEEE 754 rounds exactly, so that every machine
 * gets the same bits. The build inlines each function that returns a `v128`.
 *
 * Data lies in rows of 16 floats, one for each path of a tile. A panel is some rows, one for each feature.
 */
export const LANES: i32 = 16;
export const ROW: usize = 64;
export const VECTOR: usize = 16;

export function row(panel: usize, index: i32): usize {
  return panel + <usize>index * ROW;
}
export function float(array: usize, index: i32): usize {
  return array + <usize>index * 4;
}

export function get(at: usize): v128 {
  return v128.load(at);
}
export function put(at: usize, x: v128): void {
  v128.store(at, x);
}
export function all(x: f32): v128 {
  return f32x4.splat(x);
}
/** One float of an array, in all lanes. */
export function spread(array: usize, index: i32): v128 {
  return v128.load32_splat(array + <usize>index * 4);
}

export function add(x: v128, y: v128): v128 {
  return f32x4.add(x, y);
}
export function sub(x: v128, y: v128): v128 {
  return f32x4.sub(x, y);
}
export function mul(x: v128, y: v128): v128 {
  return f32x4.mul(x, y);
}
export function div(x: v128, y: v128): v128 {
  return f32x4.div(x, y);
}
/** x · y + z, rounded twice. */
export function mad(x: v128, y: v128, z: v128): v128 {
  return add(mul(x, y), z);
}
export function max(x: v128, y: v128): v128 {
  return f32x4.pmax(x, y);
}
export function min(x: v128, y: v128): v128 {
  return f32x4.pmin(x, y);
}
export function abs(x: v128): v128 {
  return f32x4.abs(x);
}
export function sqrt(x: v128): v128 {
  return f32x4.sqrt(x);
}

export function total(x: v128): f32 {
  const pairs = add(x, f32x4.shuffle(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function fillRow(at: usize, x: v128): void {
  for (let lane: usize = 0; lane < ROW; lane += VECTOR) put(at + lane, x);
}
