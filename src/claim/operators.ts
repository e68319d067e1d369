/**
 * A formula's operators in a kernel. A GPU need not have NaN, so an operator gives some finite number outside its
 * domain, and says apart whether it was inside.
 */
import type { Formula, Operator } from '../experiment/formula/tree.ts';
// prettier-ignore
import {
  abs, add, and, atMost, div, equal, exp, indicator, less, log, type Mask, max, min, mul, neg, not, or, type Real,
  round, select, sqrt, square, sub,
} from '../kernel/expression.ts';

export interface Outcome {
  value: Real;
  defined: Mask;
}

/** What single precision can hold, with room for a few sums. */
export const LARGEST = 1e34;
const LARGEST_EXPONENT = 78;
const SMALLEST = 1e-37;

/** Whole powers up to this are products. */
const MOST_FACTORS = 16;

const always = (value: Real): Outcome => ({ value, defined: true });

/** An overflow must be caught where it happens: a root, a logarithm or a comparison would hide it. */
const inRange = (value: Real): Outcome => ({ value, defined: less(abs(value), LARGEST) });

function quotient(x: Real, y: Real): Outcome {
  const zero = equal(y, 0);
  return { value: div(x, select(zero, 1, y)), defined: not(zero) };
}

function exponential(x: Real): Outcome {
  return { value: exp(min(x, LARGEST_EXPONENT)), defined: less(x, LARGEST_EXPONENT) };
}

function wholePower(base: Real, exponent: number): Outcome {
  if (exponent < 0) return quotient(1, wholePower(base, -exponent).value);
  if (exponent < 2) return always(exponent ? base : 1);
  return always(mul(square(wholePower(base, exponent >> 1).value), exponent % 2 ? base : 1));
}

/** A negative number has whole powers only, and 0⁰ is 1. */
function power(base: Real, exponent: Real): Outcome {
  const magnitude = exponential(mul(exponent, log(max(abs(base), SMALLEST))));
  const isWhole = (x: Real): Mask => equal(round(x), x);
  const [negative, zero] = [less(base, 0), equal(base, 0)];
  const signed = select(
    and(negative, not(isWhole(mul(0.5, exponent)))),
    neg(magnitude.value),
    magnitude.value,
  );
  return {
    value: select(zero, indicator(equal(exponent, 0)), signed),
    defined: or(
      and(zero, atMost(0, exponent)),
      and(not(zero), magnitude.defined, or(not(negative), isWhole(exponent))),
    ),
  };
}

const OPERATORS: Record<Operator, (...operands: Real[]) => Outcome> = {
  '+': (x, y) => always(add(x, y)),
  '-': (x, y) => always(sub(x, y)),
  '*': (x, y) => always(mul(x, y)),
  '/': quotient,
  '^': power,
  max: (x, y) => always(max(x, y)),
  min: (x, y) => always(min(x, y)),
  '<': (x, y) => always(indicator(less(x, y))),
  '<=': (x, y) => always(indicator(atMost(x, y))),
  '>': (x, y) => always(indicator(less(y, x))),
  '>=': (x, y) => always(indicator(atMost(y, x))),
  negate: (x) => always(neg(x)),
  abs: (x) => always(abs(x)),
  exp: exponential,
  log: (x) => ({ value: log(max(x, SMALLEST)), defined: less(0, x) }),
  sqrt: (x) => ({ value: sqrt(max(x, 0)), defined: atMost(0, x) }),
  if: (condition, then, otherwise) => always(select(equal(condition, 0), otherwise, then)),
};

/** The exponent of a power that is taken as a product. */
export function wholeExponentOf(formula: Formula): number | undefined {
  if (formula.kind !== 'apply' || formula.operator !== '^') return undefined;
  const [, exponent] = formula.operands;
  const isSmall = exponent.kind === 'number' && Math.abs(exponent.value) <= MOST_FACTORS;
  return isSmall && Number.isInteger(exponent.value) ? exponent.value : undefined;
}

/** A constant or a comparison only scales what it multiplies. */
const isScale = (factor: Formula): boolean =>
  factor.kind === 'number' || (factor.kind === 'apply' && /^[<>]/.test(factor.operator));

/** Whether its operator has a domain, or can overflow. */
export function isPartial({ operator, operands }: Formula & { kind: 'apply' }): boolean {
  return operator === '*' ? !operands.some(isScale) : ['/', '^', 'exp', 'log', 'sqrt'].includes(operator);
}

export function apply(formula: Formula & { kind: 'apply' }, operands: Real[]): Outcome {
  const exponent = wholeExponentOf(formula);
  if (exponent !== undefined) {
    const outcome = wholePower(operands[0], exponent);
    return exponent > 1 ? inRange(outcome.value) : outcome;
  }
  const outcome = OPERATORS[formula.operator](...operands);
  return formula.operator === '*' && isPartial(formula) ? inRange(outcome.value) : outcome;
}
