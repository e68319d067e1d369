/** As much of WebAssembly's binary format as a module with one function needs. */

export const ValueType = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;

export const Op = {
  block: 0x02,
  loop: 0x03,
  end: 0x0b,
  branch: 0x0c,
  branchIf: 0x0d,
  call: 0x10,
  get: 0x20,
  set: 0x21,
  load: 0x28,
  constant: 0x41,
  atLeast: 0x4e,
  add: 0x6a,
  mul: 0x6c,
} as const;

/** The type of a block that leaves nothing. */
export const VOID = 0x40;

/** LEB128 */
export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

export function signed(value: number): number[] {
  const word = value | 0;
  return word >= -64 && word < 64 ? [word & 0x7f] : [(word & 0x7f) | 0x80, ...signed(word >> 7)];
}

/** Little-endian, as every machine that runs WebAssembly is. */
export const bytesOf = (values: ArrayBufferView): number[] => [...new Uint8Array(values.buffer)];

/** Arrays' own `flat` would take a tenth of the time that a kernel needs to be made. */
function list(items: number[][]): number[] {
  const bytes = unsigned(items.length);
  for (const item of items) for (const byte of item) bytes.push(byte);
  return bytes;
}

const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const name = (text: string): number[] => sized(Array.from(text, (char) => char.charCodeAt(0)));
const section = (id: number, items: number[][]): number[] => [id].concat(sized(list(items)));

export interface Module {
  sharedMemory: boolean;
  /** Functions from f64 to f64, imported from `env` like the memory. */
  imports: readonly string[];
  /** The function `run` takes this many i32. */
  parameters: number;
  locals: number[];
  code: number[];
}

export function encode({ sharedMemory, imports, parameters, locals, code }: Module): Uint8Array<ArrayBuffer> {
  const { i32, f64 } = ValueType;
  const limits = sharedMemory ? [3, 1, ...unsigned(65536)] : [0, 1];
  const body = unsigned(locals.length);
  for (const type of locals) body.push(1, type);
  return new Uint8Array(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [
        [0x60, ...sized(Array<number>(parameters).fill(i32)), 0],
        [0x60, 1, f64, 1, f64],
      ]),
      section(2, [
        [...name('env'), ...name('memory'), 2, ...limits],
        ...imports.map((each) => [...name('env'), ...name(each), 0, 1]),
      ]),
      section(3, [[0]]),
      section(7, [[...name('run'), 0, imports.length]]),
      section(10, [sized(body.concat(code, Op.end))]),
    ),
  );
}
