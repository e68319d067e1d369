/**
 * The values that a path kernel computes with. An expression is an immutable node, and a plain number or boolean
 * stands for a constant that is printed into the code. What can change with a slider enters as `datum`, `size` or
 * `Records` instead, so that the code stays the same.
 */

/** An `index` is the same on all paths; the others differ from path to path. A `word` has 32 bits. */
export type Type = 'real' | 'mask' | 'word' | 'index';

export type Elementary = 'exp' | 'log' | 'sinTurns';

// prettier-ignore
export type Operation =
  | 'add' | 'sub' | 'mul' | 'div' | 'min' | 'max' | 'neg' | 'abs' | 'sqrt' | 'round'
  | 'less' | 'atMost' | 'equal' | 'and' | 'or' | 'xor' | 'not' | 'select'
  | 'shiftLeft' | 'shiftRight' | 'shiftSigned' | 'spread' | 'toReal' | 'toBits' | 'fromBits';

/** What a launch sets: the stream's key, 1 under the real-world measure, and which part of the work this is. */
export type Argument = 'key0' | 'key1' | 'realWorld' | 'item';

/** Rows of numbers that all paths read. Those without `values` are the weights in training. */
export interface Records<Field extends string = string> {
  fields: readonly Field[];
  values?: Float64Array;
}

export type Expr<T extends Type = Type> = { type: T; operands: readonly Expr[] } & (
  | { op: Operation | Elementary | 'path' }
  | { op: 'constant' | 'datum' | 'size'; value: number }
  | { op: 'argument'; name: Argument }
  | { op: 'lookUp'; records: Records; field: number }
  /** A value that a statement of a program gives: a loop's counter, or what was read from a place. */
  | { op: 'given' }
);

export type Real = Expr<'real'> | number;
export type Mask = Expr<'mask'> | boolean;
export type Word = Expr<'word'> | number;
export type Index = Expr<'index'> | number;

/** Constants are few, since they are part of the code. */
const constants: Record<Type, Map<number, Expr>> = {
  real: new Map(),
  mask: new Map(),
  word: new Map(),
  index: new Map(),
};

export function expressionOf<T extends Type>(type: T, given: Expr<T> | number | boolean): Expr<T> {
  if (typeof given === 'object') return given;
  const value = Number(given);
  if (!constants[type].has(value)) constants[type].set(value, { op: 'constant', type, operands: [], value });
  return constants[type].get(value) as Expr<T>;
}

function operation<T extends Type, Of extends Type>(
  op: Operation | Elementary,
  type: T,
  of: Of,
  ...operands: (Expr<Of> | number | boolean)[]
): Expr<T> {
  return { op, type, operands: operands.map((operand) => expressionOf(of, operand)) };
}

const real = (op: Operation | Elementary, ...operands: Real[]): Expr<'real'> =>
  operation(op, 'real', 'real', ...operands);

export const datum = (value: number): Real => ({ op: 'datum', type: 'real', operands: [], value });
export const size = (value: number): Index => ({ op: 'size', type: 'index', operands: [], value });
export const argument = (name: Argument): Index => ({ op: 'argument', type: 'index', operands: [], name });
/** The path's number in its stream. */
export const PATH: Word = { op: 'path', type: 'word', operands: [] };

export function add(...terms: Real[]): Real {
  return terms.reduce((x, y) => (x === 0 ? y : y === 0 ? x : real('add', x, y)), 0);
}

export function mul(...factors: Real[]): Real {
  if (factors.includes(0)) return 0;
  return factors.reduce((x, y) => (x === 1 ? y : y === 1 ? x : real('mul', x, y)), 1);
}

export const neg = (x: Real): Real => (typeof x === 'number' ? 0 - x : real('neg', x));
export const sub = (x: Real, y: Real): Real => (y === 0 ? x : x === 0 ? neg(y) : real('sub', x, y));
export const div = (x: Real, y: Real): Real => (x === 0 || y === 1 ? x : real('div', x, y));
export const min = (x: Real, y: Real): Real => real('min', x, y);
export const max = (x: Real, y: Real): Real => real('max', x, y);
export const abs = (x: Real): Real => (typeof x === 'number' ? Math.abs(x) : real('abs', x));
export const sqrt = (x: Real): Real => real('sqrt', x);
export const round = (x: Real): Real => real('round', x);
export const square = (x: Real): Real => mul(x, x);
export const clamp = (x: Real, low: Real, high: Real): Real => min(max(x, low), high);
/** In single precision it saturates at e^±80. */
export const exp = (x: Real): Real => (x === 0 ? 1 : real('exp', x));
/** For positive numbers that are not subnormal. */
export const log = (x: Real): Real => real('log', x);
/** sin(2π · turns), for |turns| ≤ ¼. */
export const sinTurns = (turns: Real): Real => real('sinTurns', turns);

/** c₀ + c₁x + c₂x² + …, by Horner's rule. */
export function polynomial(x: Real, coefficients: readonly number[]): Real {
  return coefficients.reduceRight<Real>((higher, coefficient) => add(mul(higher, x), coefficient), 0);
}

export const less = (x: Real, y: Real): Mask => operation('less', 'mask', 'real', x, y);
export const atMost = (x: Real, y: Real): Mask => operation('atMost', 'mask', 'real', x, y);
export const equal = (x: Real, y: Real): Mask => operation('equal', 'mask', 'real', x, y);
export const not = (x: Mask): Mask => (typeof x === 'boolean' ? !x : operation('not', 'mask', 'mask', x));

export function and(...masks: Mask[]): Mask {
  if (masks.includes(false)) return false;
  return masks.reduce(
    (x, y) => (x === true ? y : y === true ? x : operation('and', 'mask', 'mask', x, y)),
    true,
  );
}

export function or(...masks: Mask[]): Mask {
  if (masks.includes(true)) return true;
  return masks.reduce(
    (x, y) => (x === false ? y : y === false ? x : operation('or', 'mask', 'mask', x, y)),
    false,
  );
}

export function select(condition: Mask, ifTrue: Real, ifFalse: Real): Real {
  if (typeof condition === 'boolean') return condition ? ifTrue : ifFalse;
  if (ifTrue === ifFalse) return ifTrue;
  const operands = [expressionOf('real', ifTrue), expressionOf('real', ifFalse), condition];
  return { op: 'select', type: 'real', operands };
}

export const indicator = (condition: Mask): Real => select(condition, 1, 0);

export function plus(x: Index, y: Index): Index {
  if (typeof x === 'number' && typeof y === 'number') return x + y;
  return x === 0 ? y : y === 0 ? x : operation('add', 'index', 'index', x, y);
}

export function times(x: Index, y: Index): Index {
  if (typeof x === 'number' && typeof y === 'number') return x * y;
  if (x === 0 || y === 0) return 0;
  return x === 1 ? y : y === 1 ? x : operation('mul', 'index', 'index', x, y);
}

const onWords =
  (op: Operation) =>
  (x: Word, y: Word): Word =>
    operation(op, 'word', 'word', x, y);

const shift =
  (op: Operation) =>
  (x: Word, bits: number): Word => ({
    op,
    type: 'word',
    operands: [expressionOf('word', x), expressionOf('index', bits)],
  });

/** Arithmetic modulo 2³². `toBits` and `fromBits` exist in single precision only. */
export const words = {
  add: onWords('add'),
  sub: onWords('sub'),
  and: onWords('and'),
  or: onWords('or'),
  xor: onWords('xor'),
  shiftLeft: shift('shiftLeft'),
  shiftRight: shift('shiftRight'),
  shiftSigned: shift('shiftSigned'),
  of: (index: Index): Word =>
    typeof index === 'number' ? index : operation('spread', 'word', 'index', index),
  /** Takes the word as signed. */
  toReal: (x: Word): Real => (typeof x === 'number' ? x : operation('toReal', 'real', 'word', x)),
  toBits: (x: Real): Word => operation('toBits', 'word', 'real', x),
  fromBits: (x: Word): Real => operation('fromBits', 'real', 'word', x),
};

export const realOf = (index: Index): Real => words.toReal(words.of(index));
