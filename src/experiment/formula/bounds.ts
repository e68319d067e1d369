/** What a formula can pay at least and at most, by interval arithmetic over all positive prices. */
import { exp, log } from '../../kernel/portable.ts';
import { fixingAt, type Schedule } from './fixings.ts';
import { power } from './operators.ts';
import { formulaOf, type Terms } from './parse.ts';
import { type Formula, type FormulaOf, meaningOf } from './tree.ts';

/** Either may be infinite. They hold up to rounding, wherever the payoff is defined, and need not be attained. */
export interface Bounds {
  lower: number;
  upper: number;
}

const ANY: Bounds = { lower: -Infinity, upper: Infinity };

/** A NaN, as from ∞ − ∞, bounds nothing. */
function hull(...values: number[]): Bounds {
  return values.some(Number.isNaN) ? ANY : { lower: Math.min(...values) + 0, upper: Math.max(...values) + 0 };
}

const monotone = (f: (x: number) => number, x: Bounds): Bounds => hull(f(x.lower), f(x.upper));
const clamp = (x: Bounds, lower: number, upper = Infinity): Bounds =>
  monotone((end) => Math.min(upper, Math.max(lower, end)), x);
const size = (x: Bounds): Bounds => hull(Math.max(x.lower, -x.upper, 0), Math.max(-x.lower, x.upper));

function product(x: Bounds, y: Bounds): Bounds {
  const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);
  return hull(...[x.lower, x.upper].flatMap((a) => [times(a, y.lower), times(a, y.upper)]));
}

function reciprocal({ lower, upper }: Bounds): Bounds {
  if (lower >= 0) return hull(1 / upper, 1 / lower);
  return upper <= 0 ? hull(-1 / Math.abs(upper), 1 / lower) : ANY;
}

function raised(base: Bounds, exponent: Bounds): Bounds {
  const n = exponent.lower === exponent.upper ? exponent.lower : undefined;
  if (n !== undefined && Number.isInteger(n)) {
    const whole = monotone((x) => power(x, Math.abs(n)), n % 2 ? base : size(base));
    return n < 0 ? reciprocal(whole) : whole;
  }
  if (n === undefined && base.lower < 0) return ANY;
  return monotone(exp, product(exponent, monotone(log, clamp(base, 0))));
}

/** The operands of nested `max` or `min`. */
function candidates(part: Formula, operator: 'max' | 'min'): Formula[] {
  if (part.kind !== 'apply' || part.operator !== operator) return [part];
  return part.operands.flatMap((operand) => candidates(operand, operator));
}

/** Whether `part` lies between the lowest and the highest of `x` over the fixings. */
function isAmong(part: Formula, x: Formula, schedule: Schedule): boolean {
  const isFixing = part.kind === 'at' && Boolean(fixingAt(schedule, part.time));
  const inner = isFixing || (part.kind === 'fold' && part.fold !== 'total') ? part.of : part;
  return meaningOf(inner) === meaningOf(x);
}

/** Whether x ≥ y on every path, for a reason that intervals miss because both read the same prices. */
function dominates(x: Formula, y: Formula, schedule: Schedule): boolean {
  const [highs, lows] = [candidates(x, 'max'), candidates(y, 'min')];
  const isAbove = (high: Formula, low: Formula): boolean =>
    (high.kind === 'best' && low.kind === 'worst') ||
    (high.kind === 'fold' && high.fold === 'highest' && isAmong(low, high.of, schedule)) ||
    (low.kind === 'fold' && low.fold === 'lowest' && isAmong(high, low.of, schedule));
  if (highs.some((high) => lows.some((low) => isAbove(high, low)))) return true;
  if (highs.length + lows.length === 2) return false;
  const meanings = new Set(highs.map(meaningOf));
  return lows.some((low) => meanings.has(meaningOf(low)));
}

function applied({ operator, operands }: FormulaOf<'apply'>, [x, y, z]: Bounds[], claim: Schedule): Bounds {
  const [first, second] = operands;
  /** Keeps a difference on its side of 0, or a ratio on its side of 1. */
  const ordered = (bounds: Bounds, even: number): Bounds => {
    if (dominates(first, second, claim)) return clamp(bounds, even);
    return dominates(second, first, claim) ? clamp(bounds, -Infinity, even) : bounds;
  };
  switch (operator) {
    case 'negate':
      return hull(-x.lower, -x.upper);
    case 'abs':
      return size(x);
    case 'exp':
      return monotone(exp, x);
    case 'log':
      return monotone(log, clamp(x, 0));
    case 'sqrt':
      return monotone(Math.sqrt, clamp(x, 0));
    case '+':
      return hull(x.lower + y.lower, x.upper + y.upper);
    case '-':
      return ordered(hull(x.lower - y.upper, x.upper - y.lower), 0);
    case '*':
      return product(x, y);
    case '/':
      return y.lower >= 0 ? ordered(product(x, reciprocal(y)), 1) : product(x, reciprocal(y));
    case '^':
      return raised(x, y);
    case 'max':
    case 'min':
      return hull(Math[operator](x.lower, y.lower), Math[operator](x.upper, y.upper));
    case 'if':
      return hull(y.lower, y.upper, z.lower, z.upper);
    case '<':
    case '<=':
    case '>':
    case '>=':
      return hull(0, 1);
  }
}

/** The bounds of the undiscounted payoff, or of a part of its formula. */
export function boundsOf(terms: Terms, formula = formulaOf(terms)): Bounds {
  const { claim } = terms;
  const weights = [claim.weights].flat();
  const [least, most] = [Math.min(...weights), Math.max(...weights)];
  const signed = (negative: boolean, positive: boolean): Bounds =>
    hull(negative ? -Infinity : 0, positive ? Infinity : 0);
  const bounds = (part: Formula): Bounds => {
    switch (part.kind) {
      case 'number':
        return hull(part.value);
      case 'price':
        return signed(false, true);
      case 'basket':
        return signed(least < 0, most > 0);
      case 'best':
        return signed(most < 0, most > 0);
      case 'worst':
        return signed(least < 0, least > 0);
      case 'apply':
        return applied(part, part.operands.map(bounds), claim);
      case 'fold':
        return product(bounds(part.of), hull(part.fold === 'total' ? claim.fixings : 1));
      case 'previous':
      case 'at':
        return bounds(part.of);
    }
  };
  return bounds(formula);
}
