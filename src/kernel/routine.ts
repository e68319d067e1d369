/** A kernel in double precision, for one path at a time, with a memory of its own. */
import type { Builder } from './builder.ts';
import { exp, log, sinTurns } from './portable.ts';
import { programOf } from './program.ts';
import { type Binding, frameOf, setArguments } from './wasm/frame.ts';
import { compile, type Run } from './wasm/modules.ts';

const PAGE = 65536;
const BYTES = Float64Array.BYTES_PER_ELEMENT;

export class Routine {
  /** The buffers that the kernel touches, each as [step][row]. */
  readonly buffers: Partial<Record<string, Float64Array>> = {};
  private readonly frame: Int32Array;
  private readonly call: Run;

  constructor(write: (kernel: Builder) => void) {
    const program = programOf('double', write);
    const whenAllocated: ((memory: ArrayBuffer) => void)[] = [];
    let top = 0;
    const take = (bytes: number, use?: (view: Float64Array) => void): Binding => {
      const address = top;
      top += bytes;
      if (use) whenAllocated.push((memory) => use(new Float64Array(memory, address, bytes / BYTES)));
      return { address, step: 0, tile: 0, item: 0 };
    };
    const frame = frameOf(program, {
      table: ({ values }) => take(values!.byteLength, (view) => view.set(values!)).address,
      buffer: ({ name, steps, rows }) => ({
        ...take(steps * rows * BYTES, (view) => (this.buffers[name] = view)),
        step: rows * BYTES,
      }),
      scratch: take,
    });
    const memory = new WebAssembly.Memory({ initial: Math.ceil((top + frame.byteLength) / PAGE) });
    whenAllocated.forEach((use) => use(memory.buffer));
    this.frame = new Int32Array(memory.buffer, top, frame.length);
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
