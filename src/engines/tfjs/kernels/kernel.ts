/**
 * What all kernels share. They work on one array of floats, `memory`, and read the uniforms that they declare as
 * `u.name`. Sizes and addresses are uniforms too, so one compiled kernel serves every experiment.
 *
 * Batches lie as [step][row][path]. Neighbouring threads take neighbouring paths, so their reads coalesce.
 */

/** The threads in a workgroup. */
export const THREADS = 64;

type Scalar = 'i32' | 'f32';

/** The type of each uniform: a scalar, or an array of so many `vec4i`. */
export type Uniforms = Readonly<Record<string, Scalar | { vectors: number }>>;

/** Addresses count floats. An array may be given in part, and ends in zeros. */
export type Values<Declared extends Uniforms = Uniforms> = {
  readonly [Name in keyof Declared]: ValueOf<Declared[Name]>;
};
type ValueOf<Type> = Type extends Scalar ? number : readonly number[][];

const ofType =
  <Type extends Scalar>(type: Type) =>
  <Name extends string>(...names: Name[]): Record<Name, Type> =>
    Object.fromEntries(names.map((name) => [name, type])) as Record<Name, Type>;

export const i32 = ofType('i32');
export const f32 = ofType('f32');

export interface Kernel<Declared extends Uniforms = Uniforms> {
  name: string;
  /** How many items a workgroup takes, along x and along y. */
  covers: readonly [number, number];
  uniforms: Declared;
  /** The uniforms as the fields of a WGSL struct. */
  declarations: string;
  /** Ready for TensorFlow.js, which declares `result` and `uniforms`, and calls `main`. */
  source: string;
}

/** WGSL whose comments do not reach the compiler. */
export function wgsl(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw(parts, ...values).replace(/\/\/.*/g, '');
}

export function kernel<Declared extends Uniforms>(
  name: string,
  covers: Kernel['covers'],
  uniforms: Declared,
  code: string,
): Kernel<Declared> {
  const fields = Object.entries(uniforms).map(
    ([field, type]) => `${field}: ${typeof type === 'string' ? type : `array<vec4i, ${type.vectors}>`},`,
  );
  return {
    name,
    covers,
    uniforms,
    declarations: fields.join(' '),
    source: code.replace(/\bu\./g, 'uniforms.').replace(/\bmemory\[/g, 'result['),
  };
}

const BATCH = i32('batch');

const cells = wgsl`
  // The address of an entry in an array of shape [step][rows][path].
  fn cell(start: i32, rows: i32, n: i32, row: i32, path: i32) -> i32 {
    return start + (n * rows + row) * u.batch + path;
  }
`;

/** A thread for each path, and each y and z. The code defines `fn run(path: i32, y: i32, z: i32)`. */
export function pathKernel<Declared extends Uniforms>(
  name: string,
  uniforms: Declared,
  code: string,
): Kernel<Declared & typeof BATCH> {
  const main = wgsl`
    fn main(index: i32) {
      let id = vec3i(globalId);
      if (id.x < u.batch) { run(id.x, id.y, id.z); }
    }
  `;
  return kernel(name, [THREADS, 1], { ...uniforms, ...BATCH }, cells + code + main);
}

/**
 * A workgroup for each x and y, whose threads share a sum. The code defines `fn run(x: i32, y: i32, lane: i32)`.
 * Sums are taken in a fixed order, without atomics, so a device repeats its own results.
 */
export function sumKernel<Declared extends Uniforms>(
  name: string,
  uniforms: Declared,
  code: string,
): Kernel<Declared & typeof BATCH> {
  const main = wgsl`
    const LANES = ${THREADS};
    var<workgroup> parts: array<vec2f, LANES>;
    var<workgroup> eighths: array<vec2f, 8>;

    // Two sums over the workgroup, for each of its threads.
    fn totals(first: f32, second: f32) -> vec2f {
      let lane = i32(localIndex);
      parts[lane] = vec2f(first, second);
      workgroupBarrier();
      if (lane < 8) {
        var eighth = vec2f();
        for (var k = lane; k < LANES; k += 8) { eighth += parts[k]; }
        eighths[lane] = eighth;
      }
      workgroupBarrier();
      var sum = vec2f();
      for (var k = 0; k < 8; k++) { sum += eighths[k]; }
      return sum;
    }

    fn total(part: f32) -> f32 { return totals(part, 0.0).x; }

    fn main(index: i32) { run(i32(workgroupId.x), i32(workgroupId.y), i32(localIndex)); }
  `;
  return kernel(name, [1, 1], { ...uniforms, ...BATCH }, cells + code + main);
}
