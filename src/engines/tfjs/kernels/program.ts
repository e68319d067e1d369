/** A stage's `Program` as a kernel. Its sizes and addresses stand in the memory, as its frame. */
import type { Program } from '../../../kernel/program.ts';
import { printWgsl } from '../../../kernel/wgsl.ts';
import { i32, type Kernel, pathKernel, wgsl } from './kernel.ts';

/** The batches that one launch can simulate. */
export const MOST_BATCHES = 32;

/** Each of the `streams` is (key0, key1, realWorld), for one z. The launch works on the copies from `first` on. */
const UNIFORMS = { ...i32('frame', 'first', 'batch'), streams: { vectors: MOST_BATCHES } };

export type ProgramKernel = Kernel<typeof UNIFORMS>;

/** Where a buffer or scratch rows lie, as [copy][step][row][path]. Each stride is in floats. */
export interface Binding {
  address: number;
  /** 0 where one copy serves all. */
  copy: number;
  step: number;
}

const BINDING = ['address', 'copy', 'step'] as const;

/** The bits of a small integer are a subnormal float, which a GPU may read as zero. With this added they are not. */
const BIAS = 2 ** 30;

/** The program's sizes, its tables' addresses, and the bindings of all its places but the variables. */
export function frameOf({ sizes }: Program, tables: number[], bindings: Binding[]): Float32Array {
  const words = [...sizes, ...tables, ...bindings.flatMap((binding) => BINDING.map((name) => binding[name]))];
  return new Float32Array(Int32Array.from(words, (word) => word + BIAS).buffer);
}

/** A thread for each path, each item as y, and each batch as z. */
export function programKernel(program: Program): ProgramKernel {
  let next = program.sizes.length;
  const tables = program.tables.map((_, table) => `let table${table} = frameWord(${next++});`);
  const places = program.places.flatMap(({ kind }, place) => {
    if (kind === 'variable') return [];
    const [address, copy, step] = BINDING.map(() => `frameWord(${next++})`);
    return `let start${place} = ${address} + copy * ${copy} + path; let stride${place} = ${step};`;
  });
  const body = printWgsl(program, {
    size: (slot) => `frameWord(${slot})`,
    table: (table) => `table${table}`,
    row: (place, step, row) => `start${place} + ${step} * stride${place} + ${row} * u.batch`,
  });
  return pathKernel(
    'program',
    UNIFORMS,
    wgsl`
      fn frameWord(slot: i32) -> i32 { return bitcast<i32>(memory[u.frame + slot]) - ${BIAS}; }

      fn run(path: i32, item: i32, z: i32) {
        let key0 = u.streams[z].x;
        let key1 = u.streams[z].y;
        let realWorld = u.streams[z].z;
        let copy = u.first + z * i32(numWorkgroups.y) + item;
        ${[...tables, ...places, body].join('\n')}
      }
    `,
  );
}
