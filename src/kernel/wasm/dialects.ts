/** The instructions of each precision: four paths at once in single, and one path in double. */
import type { Elementary, Operation, Type } from '../expression.ts';
import type { Precision } from '../program.ts';
import { bytesOf, Op, signed, unsigned, ValueType } from './encoding.ts';

type Opcodes = Partial<Record<Operation | Elementary, number[]>>;

export interface Dialect {
  types: Record<Type, number>;
  /** By the type of the first operand. */
  opcodes: Record<Type, Opcodes>;
  imports: readonly Elementary[];
  constant(type: Type, value: number): number[];
  /** One path's steps wait for each other, so a kernel works on this many values side by side. */
  copies: number;
  /** The bytes of a table's entry, and of one value. */
  entryBytes: number;
  valueBytes: number;
  /** Each is followed by an alignment and an offset. */
  load: number[];
  store: number[];
  lookUp: Record<'real' | 'index', number[]>;
  /** Turns an entry that was looked up into an index. */
  truncate: number[];
}

const simd = (code: number): number[] => [0xfd, ...unsigned(code)];
const i32 = (value: number): number[] => [Op.constant, ...signed(value)];

/** Wasm's own `min` and `max` on vectors are slow, for the sake of NaN. These are `pmin` and `pmax`. */
// prettier-ignore
const single: Dialect = {
  types: { real: ValueType.v128, mask: ValueType.v128, word: ValueType.v128, index: ValueType.i32 },
  opcodes: {
    real: {
      add: simd(0xe4), sub: simd(0xe5), mul: simd(0xe6), div: simd(0xe7), min: simd(0xea), max: simd(0xeb),
      abs: simd(0xe0), neg: simd(0xe1), sqrt: simd(0xe3), round: simd(0x6a),
      equal: simd(0x41), less: simd(0x43), atMost: simd(0x45), select: simd(0x52), toBits: [],
    },
    mask: { not: simd(0x4d), and: simd(0x4e), or: simd(0x50) },
    word: {
      add: simd(0xae), sub: simd(0xb1), and: simd(0x4e), or: simd(0x50), xor: simd(0x51),
      toReal: simd(0xfa), fromBits: [],
      shiftLeft: simd(0xab), shiftSigned: simd(0xac), shiftRight: simd(0xad),
    },
    index: { add: [Op.add], mul: [Op.mul], spread: simd(0x11) },
  },
  imports: [],
  constant(type, value) {
    if (type === 'index') return i32(value);
    return [...simd(0x0c), ...bytesOf(new (type === 'real' ? Float32Array : Int32Array)(4).fill(value))];
  },
  copies: 2,
  entryBytes: 4,
  valueBytes: 16,
  load: simd(0x00),
  store: simd(0x0b),
  lookUp: { real: simd(0x09), index: [0x2a] },
  truncate: [0xa8],
};

// prettier-ignore
const double: Dialect = {
  types: { real: ValueType.f64, mask: ValueType.i32, word: ValueType.i32, index: ValueType.i32 },
  opcodes: {
    real: {
      add: [0xa0], sub: [0xa1], mul: [0xa2], div: [0xa3], min: [0xa4], max: [0xa5],
      abs: [0x99], neg: [0x9a], sqrt: [0x9f], round: [0x9e],
      equal: [0x61], less: [0x63], atMost: [0x65], select: [0x1b],
      exp: [Op.call, 0], log: [Op.call, 1], sinTurns: [Op.call, 2],
    },
    mask: { not: [0x45], and: [0x71], or: [0x72] },
    word: {
      add: [Op.add], sub: [0x6b], and: [0x71], or: [0x72], xor: [0x73], toReal: [0xb7],
      shiftLeft: [0x74], shiftSigned: [0x75], shiftRight: [0x76],
    },
    index: { add: [Op.add], mul: [Op.mul], spread: [] },
  },
  imports: ['exp', 'log', 'sinTurns'],
  constant: (type, value) => (type === 'real' ? [0x44, ...bytesOf(Float64Array.of(value))] : i32(value)),
  copies: 1,
  entryBytes: 8,
  valueBytes: 8,
  load: [0x2b],
  store: [0x39],
  lookUp: { real: [0x2b], index: [0x2b] },
  truncate: [0xaa],
};

export const dialects: Record<Precision, Dialect> = { single, double };

/** Turns the number of a vector's first path into those of all four. */
export const NUMBER_LANES = [
  ...simd(0x11),
  ...simd(0x0c),
  ...bytesOf(Int32Array.of(0, 1, 2, 3)),
  ...simd(0xae),
];
