/** What each operator means in float64. NaN stands for "undefined", and every operator passes it on. */
import { exp, log } from '../../kernel/portable.ts';
import type { Binary, Unary } from './tree.ts';

export const defined = (value: number): number => (Number.isFinite(value) ? value : NaN);

/** A negative number has whole powers only, and 0⁰ is 1. */
export function power(base: number, exponent: number): number {
  if (Number.isNaN(base)) return NaN;
  if (exponent === 0.5) return Math.sqrt(base);
  if (!Number.isInteger(exponent)) return exp(exponent * log(base));
  let product = 1;
  for (let left = Math.abs(exponent), square = base; left > 0; left = Math.floor(left / 2)) {
    if (left % 2) product *= square;
    square *= square;
  }
  return exponent < 0 ? 1 / product : product;
}

export const unary: Readonly<Record<Unary, (x: number) => number>> = {
  negate: (x) => -x,
  abs: Math.abs,
  exp: (x) => defined(exp(x)),
  log: (x) => defined(log(x)),
  sqrt: Math.sqrt,
};

export const binary: Readonly<Record<Binary, (x: number, y: number) => number>> = {
  '+': (x, y) => defined(x + y),
  '-': (x, y) => defined(x - y),
  '*': (x, y) => defined(x * y),
  '/': (x, y) => defined(x / y),
  '^': (x, y) => defined(power(x, y)),
  max: Math.max,
  min: Math.min,
  '<': (x, y) => (x < y ? 1 : x >= y ? 0 : NaN),
  '<=': (x, y) => (x <= y ? 1 : x > y ? 0 : NaN),
  '>': (x, y) => (x > y ? 1 : x <= y ? 0 : NaN),
  '>=': (x, y) => (x >= y ? 1 : x < y ? 0 : NaN),
};

export const isUnary = (operator: string): operator is Unary => Object.hasOwn(unary, operator);
