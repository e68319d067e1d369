/**
 * Each risk is the least, over a capital w, of the mean of a function of one path's loss (Ben-Tal and Teboulle's
 * optimised certainty equivalent). So w is learned with the hedge, and no path needs to know of another.
 *
 *     mean-variance         (loss − w)²
 *     entropic              w + (exp(a (loss − w)) − 1) / a
 *     expected shortfall    w + (loss − w)⁺ / (1 − level)
 */
import type { Experiment } from '../../experiment/types.ts';
// prettier-ignore
import {
  add, datum, div, exp, indicator, less, min, mul, neg, polynomial, type Real, select, square, sub,
} from '../../kernel/expression.ts';

export interface Objective {
  /** The path's part in the estimate of the price. */
  estimate: Real;
  byLoss: Real;
  byCapital: Real;
}

/** Beyond this the exponential goes on along its tangent, so that one path cannot wreck the training. */
const LARGEST_EXPONENT = 7;

/** Losses and capital are in `unit`. */
export function objectiveOf(
  { criterion, risk }: Experiment,
  unit: number,
  loss: Real,
  capital: Real,
): Objective {
  const excess = sub(loss, capital);
  switch (criterion) {
    case 'mean-variance':
    case 'local-risk':
      return { estimate: loss, byLoss: mul(2, excess), byCapital: mul(-2, excess) };
    case 'entropic': {
      const aversion = datum(risk.aversion * unit);
      const exponent = mul(aversion, excess);
      const capped = min(exponent, LARGEST_EXPONENT);
      const slope = exp(capped);
      const growth = select(
        less(square(capped), 1e-4),
        mul(capped, polynomial(capped, [1, 1 / 2, 1 / 6])),
        sub(slope, 1),
      );
      const estimate = add(capital, div(add(growth, mul(slope, sub(exponent, capped))), aversion));
      return { estimate, byLoss: slope, byCapital: neg(growth) };
    }
    case 'expected-shortfall': {
      const slope = mul(indicator(less(0, excess)), datum(1 / (1 - risk.level)));
      return { estimate: add(capital, mul(slope, excess)), byLoss: slope, byCapital: sub(1, slope) };
    }
  }
}
