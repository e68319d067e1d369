/** A frame tells a Wasm kernel where its data lies: a list of 32-bit words, which host and printer count alike. */
import type { Argument, Records } from '../expression.ts';
import type { Buffer, Program } from '../program.ts';
import { dialects } from './dialects.ts';

/** The paths of a tile, which one call takes in single precision. A buffer's row has a float for each. */
export const LANES = 16;

/** The arguments that lead a frame. `item` is a parameter of the call instead. */
export const FRAME_ARGUMENTS = ['key0', 'key1', 'realWorld'] as const satisfies Argument[];

export function setArguments(frame: Int32Array, key: readonly [number, number], realWorld: boolean): void {
  frame[0] = key[0];
  frame[1] = key[1];
  frame[2] = Number(realWorld);
}

/** Where a place begins, and the bytes from one step, one tile and one item to the next. */
export const STRIDES = ['address', 'step', 'tile', 'item'] as const;
export type Binding = Record<(typeof STRIDES)[number], number>;

export function slotsOf({ sizes, tables }: Program): Record<'sizes' | 'tables' | 'places', number> {
  const first = FRAME_ARGUMENTS.length;
  return { sizes: first, tables: first + sizes.length, places: first + sizes.length + tables.length };
}

export interface Host {
  /** The address of a table's values, in the program's precision. */
  table(records: Records): number;
  buffer(buffer: Buffer): Binding;
  /** Room for this many bytes for each call that can run at once. */
  scratch(bytes: number): Binding;
}

export function frameOf(program: Program, host: Host): Int32Array {
  const { copies, valueBytes } = dialects[program.precision];
  const places = program.places.flatMap((place) => {
    if (place.kind === 'variable') return STRIDES.map(() => 0);
    const binding =
      place.kind === 'buffer' ? host.buffer(place) : host.scratch(place.rows * copies * valueBytes);
    return STRIDES.map((stride) => binding[stride]);
  });
  const tables = program.tables.map((records) => host.table(records));
  return Int32Array.from([...FRAME_ARGUMENTS.map(() => 0), ...program.sizes, ...tables, ...places]);
}
