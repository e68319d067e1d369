/** Gives a stage's path kernels their tables and buffers in a machine's memory. */
import type { Records } from '../../kernel/expression.ts';
import type { Buffer, Program } from '../../kernel/program.ts';
import { WEIGHTS } from '../../kernel/records.ts';
import { type Binding, frameOf, LANES, setArguments } from '../../kernel/wasm/frame.ts';
import type { Key } from '../../market/random.ts';
import type { Machine } from './machine.ts';

export const ROW_BYTES = 4 * LANES;

export const tilesOf = (batch: number): number => Math.ceil(batch / LANES);

export class Bindings {
  private readonly tables = new Map<Records, number>();
  private readonly buffers = new Map<string, Binding>();
  private readonly frames: number[] = [];

  /** A kernel is called for each of `tiles` tiles and `items` items. */
  constructor(
    private readonly machine: Machine,
    weights: number,
    readonly tiles: number,
    private readonly items = 1,
  ) {
    this.tables.set(WEIGHTS, weights);
  }

  /** Puts a buffer where other kernels expect it. */
  bind(name: string, binding: Omit<Binding, 'item'>): void {
    this.buffers.set(name, { ...binding, item: 0 });
  }

  /** Where a buffer lies: as [item][tile][step][row], unless it was bound. */
  buffer({ name, steps, rows }: Omit<Buffer, 'kind'>): Binding {
    if (!this.buffers.has(name)) {
      const [step, tile] = [rows * ROW_BYTES, steps * rows * ROW_BYTES];
      const address = this.machine.rows(this.items * this.tiles * steps * rows);
      this.buffers.set(name, { address, step, tile, item: this.tiles * tile });
    }
    return this.buffers.get(name)!;
  }

  /** The address of a buffer with one row for each tile. */
  row(name: string): number {
    return this.buffer({ name, steps: 1, rows: 1 }).address;
  }

  /** Makes the program the machine's next path kernel, and returns the address of its frame. */
  load(program: Program): number {
    const { machine, tables, tiles, items } = this;
    const frame = frameOf(program, {
      table(records) {
        if (!tables.has(records)) tables.set(records, machine.copy(records.values!));
        return tables.get(records)!;
      },
      buffer: (buffer) => this.buffer(buffer),
      scratch(bytes) {
        const tile = ROW_BYTES * Math.ceil(bytes / ROW_BYTES);
        return { address: machine.floats((items * tiles * tile) / 4), step: 0, tile, item: tiles * tile };
      },
    });
    machine.addPathKernel(program);
    this.frames.push(machine.copy(frame));
    return this.frames.at(-1)!;
  }

  setArguments(key: Key, realWorld: boolean): void {
    for (const frame of this.frames) setArguments(this.machine.words(frame, 3), key, realWorld);
  }
}
