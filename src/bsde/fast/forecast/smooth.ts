/** Forecasts of the operators that have no kink: their values at the operands' forecasts, and their derivatives. */
import { apply } from '../../../claim/operators.ts';
import type { FormulaOf } from '../../../experiment/formula/tree.ts';
// prettier-ignore
import {
  abs, and, atMost, div, equal, indicator, less, log, type Mask, max, min, mul, neg, not, or, type Real, select,
} from '../../../kernel/expression.ts';
import { chain, difference, type Forecast, known, weighted } from './linear.ts';

export type Smooth = '+' | '-' | '*' | '/' | '^' | 'negate' | 'exp' | 'log' | 'sqrt' | 'if';

/** Below this a divisor counts as zero. */
const TINY = 1e-18;

export function either(condition: Mask, then: Forecast, otherwise: Forecast): Forecast {
  return {
    ...chain(
      select(condition, then.value, otherwise.value),
      [indicator(condition), then],
      [indicator(not(condition)), otherwise],
    ),
    open: or(and(condition, then.open), and(not(condition), otherwise.open)),
  };
}

/** A factor that is zero for good settles the product: that is how a claim is knocked out. */
export function productOf(x: Forecast, y: Forecast): Forecast {
  const product = chain(mul(x.value, y.value), [y.value, x], [x.value, y]);
  const lives = ({ value, open }: Forecast): Mask => or(open, not(equal(value, 0)));
  return { ...product, open: and(product.open, lives(x), lives(y)) };
}

/** A condition's forecast is mostly a chance, and then this is the mean of the branches. */
function mixture(condition: Forecast, then: Forecast, otherwise: Forecast): Forecast {
  const size = abs(condition.value);
  const slope = select(less(size, 1), select(less(condition.value, 0), -1, 1), 0);
  const chance = chain(select(condition.open, min(size, 1), indicator(less(0, size))), [slope, condition]);
  return weighted([1, productOf(chance, then)], [1, productOf(difference(known(1), chance), otherwise)]);
}

const over = (x: Real, y: Real): Real => {
  const vanishes = atMost(abs(y), TINY);
  return select(vanishes, 0, div(x, select(vanishes, 1, y)));
};

/** A forecast can leave an operator's domain where no path does. It is then taken as 0. */
export function smoothly(formula: FormulaOf<'apply'>, operator: Smooth, operands: Forecast[]): Forecast {
  const [x, y, z] = operands;
  const { value: anywhere, defined } = apply(
    formula,
    operands.map((operand) => operand.value),
  );
  const value = select(defined, anywhere, 0);
  switch (operator) {
    case '+':
      return weighted([1, x], [1, y]);
    case '-':
      return difference(x, y);
    case 'negate':
      return weighted([-1, x]);
    case '*':
      return productOf(x, y);
    case 'if':
      return mixture(x, y, z);
    case '/':
      return chain(value, [over(1, y.value), x], [neg(over(value, y.value)), y]);
    case '^':
      return chain(value, [mul(y.value, over(value, x.value)), x], [mul(value, log(max(x.value, TINY))), y]);
    case 'exp':
      return chain(value, [value, x]);
    case 'log':
      return chain(value, [over(1, max(x.value, 0)), x]);
    case 'sqrt':
      return chain(value, [over(0.5, value), x]);
  }
}
