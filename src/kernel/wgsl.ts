/**
 * Prints a program in single precision as the body of a WGSL function that follows one path. It works on one array
 * of floats, `memory`, and expects `path` and each `Argument` as an i32 of that name.
 *
 * Every value gets a `let`, constants too. So no operation is a const-expression, in which an overflow or a division
 * by zero would be an error of the whole shader.
 */
import type { Operation, Type } from './expression.ts';
import type { Block, Program, Value } from './program.ts';

/** The layout of the memory, which is the engine's. Each gives an i32 expression in WGSL. */
export interface Surroundings {
  size(slot: number): string;
  /** A table's address. */
  table(table: number): string;
  /** The address of this path's float in a buffer or in scratch rows. */
  row(place: number, step: string, row: string): string;
}

const TYPES: Record<Type, string> = { real: 'f32', mask: 'bool', word: 'i32', index: 'i32' };

const infix =
  (sign: string) =>
  (x: string, y: string): string =>
    `${x} ${sign} ${y}`;

const call =
  (name: string) =>
  (...operands: string[]): string =>
    `${name}(${operands.join(', ')})`;

export const OPERATIONS: Record<Operation, (...operands: string[]) => string> = {
  add: infix('+'),
  sub: infix('-'),
  mul: infix('*'),
  div: infix('/'),
  min: call('min'),
  max: call('max'),
  neg: (x) => `-${x}`,
  abs: call('abs'),
  sqrt: call('sqrt'),
  round: call('round'),
  less: infix('<'),
  atMost: infix('<='),
  equal: infix('=='),
  and: infix('&'),
  or: infix('|'),
  xor: infix('^'),
  not: (x) => `!${x}`,
  select: (ifTrue, ifFalse, condition) => `select(${ifFalse}, ${ifTrue}, ${condition})`,
  shiftLeft: (x, bits) => `${x} << u32(${bits})`,
  shiftRight: (x, bits) => `bitcast<i32>(bitcast<u32>(${x}) >> u32(${bits}))`,
  shiftSigned: (x, bits) => `${x} >> u32(${bits})`,
  spread: (x) => x,
  toReal: call('f32'),
  toBits: call('bitcast<i32>'),
  fromBits: call('bitcast<f32>'),
};

const LARGEST_FLOAT = 3.4028234663852886e38;

/** WGSL has no infinity, and takes the largest float for it here. */
function literal(type: Type, value: number): string {
  if (type === 'mask') return String(Boolean(value));
  if (type !== 'real') return `i32(${value | 0})`;
  return `f32(${Math.fround(Math.min(Math.max(value, -LARGEST_FLOAT), LARGEST_FLOAT)).toExponential()})`;
}

const nameOf = ({ id }: Value): string => `v${id}`;

export function printWgsl(program: Program, surroundings: Surroundings): string {
  const target = (place: number, step: Value, row: Value): string =>
    program.places[place].kind === 'variable'
      ? `place${place}`
      : `memory[${surroundings.row(place, nameOf(step), nameOf(row))}]`;

  function expression(value: Value): string {
    const { type, operands } = value;
    switch (value.op) {
      case 'constant':
        return literal(type, value.value);
      case 'size':
        return surroundings.size(value.slot);
      case 'argument':
        return value.name;
      case 'path':
        return 'path';
      case 'lookUp': {
        const offset = `${nameOf(operands[0])} * ${value.width} + ${value.field}`;
        return `${TYPES[type]}(memory[${surroundings.table(value.table)} + ${offset}])`;
      }
      case 'read':
        return target(value.place, operands[0], operands[1]);
      default:
        return OPERATIONS[value.op as Operation](...operands.map(nameOf));
    }
  }

  function lines({ instructions }: Block): string[] {
    return instructions.flatMap((each) => {
      if (each.kind === 'value') return `let ${nameOf(each.value)} = ${expression(each.value)};`;
      if (each.kind === 'write') return `${target(each.place, each.step, each.row)} = ${nameOf(each.value)};`;
      const [counter, from, to] = [each.counter, each.from, each.to].map(nameOf);
      return [`for (var ${counter} = ${from}; ${counter} < ${to}; ${counter}++) {`, ...lines(each.body), '}'];
    });
  }

  const variables = program.places.flatMap(({ kind }, place) =>
    kind === 'variable' ? `var place${place}: f32;` : [],
  );
  return [...variables, ...lines(program.body)].join('\n');
}
