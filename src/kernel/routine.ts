/** A kernel in double precision, for one path at a time. */
import type { Builder } from './builder.ts';
import { exp, log, sinTurns } from './portable.ts';
import { type Program, programOf } from './program.ts';
import { type Binding, frameOf, setArguments } from './wasm/frame.ts';
import { compile, type Run } from './wasm/modules.ts';
import { blockOf } from './wasm/slab.ts';

const BYTES = Float64Array.BYTES_PER_ELEMENT;

interface Layout {
  tables: { at: number; values: Float64Array }[];
  buffers: { at: number; name: string; count: number }[];
  /** It comes last, and reaches to `end`. */
  frame: Int32Array;
  end: number;
}

function layOut(program: Program, start: number): Layout {
  const tables: Layout['tables'] = [];
  const buffers: Layout['buffers'] = [];
  let top = start;
  const take = (bytes: number): Binding => {
    const address = top;
    top += bytes;
    return { address, step: 0, tile: 0, item: 0 };
  };
  const frame = frameOf(program, {
    table({ values }) {
      tables.push({ at: top, values: values! });
      return take(values!.byteLength).address;
    },
    buffer({ name, steps, rows }) {
      buffers.push({ at: top, name, count: steps * rows });
      return { ...take(steps * rows * BYTES), step: rows * BYTES };
    },
    scratch: take,
  });
  return { tables, buffers, frame, end: top + frame.byteLength };
}

export class Routine {
  /** The buffers that the kernel touches, each as [step][row]. */
  readonly buffers: Partial<Record<string, Float64Array>> = {};
  private readonly frame: Int32Array;
  private readonly call: Run;

  constructor(write: (kernel: Builder) => void) {
    const program = programOf('double', write);
    const { memory, address } = blockOf(layOut(program, 0).end);
    const { frame, tables, buffers, end } = layOut(program, address);
    for (const { at, values } of tables) new Float64Array(memory.buffer, at).set(values);
    for (const { at, name, count } of buffers)
      this.buffers[name] = new Float64Array(memory.buffer, at, count);
    this.frame = new Int32Array(memory.buffer, end - frame.byteLength, frame.length);
    this.frame.set(frame);
    const env = { memory, exp, log, sinTurns };
    this.call = new WebAssembly.Instance(compile(program), { env }).exports.run as Run;
  }

  /** For all later runs. */
  setArguments(key: readonly [number, number], realWorld: boolean): void {
    setArguments(this.frame, key, realWorld);
  }

  run(path: number, item: number): void {
    this.call(this.frame.byteOffset, path, item);
  }
}
