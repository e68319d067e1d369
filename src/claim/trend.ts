import type { Formula } from '../experiment/formula/tree.ts';
import type { Contract } from './contract.ts';

/** Which way a value can still move as fixings come in: up (1), down (−1), not at all (0), or either (NaN). */
export type Trend = number;

const together = (x: Trend, y: Trend): Trend => (x === 0 ? y : y === 0 || x === y ? x : NaN);

/** 1 if it is never negative, and −1 if never positive. */
function signOf(contract: Contract, formula: Formula): number {
  const { lower, upper } = contract.boundsOf(formula);
  return lower >= 0 ? 1 : upper <= 0 ? -1 : NaN;
}

/** A comparison between sides with a trend is decided for good once they have crossed: that is a barrier. */
export function trendOf(contract: Contract, formula: Formula): Trend {
  switch (formula.kind) {
    case 'number':
      return 0;
    case 'at':
      return formula.time === 0 ? 0 : NaN;
    case 'fold':
      return formula.fold === 'highest' ? 1 : formula.fold === 'lowest' ? -1 : signOf(contract, formula.of);
    case 'price':
    case 'basket':
    case 'best':
    case 'worst':
    case 'previous':
      return NaN;
    case 'apply':
      break;
  }
  const [x, y] = formula.operands.map((operand) => trendOf(contract, operand));
  const scaled = (trend: Trend, by: number): Trend =>
    trend === 0 ? 0 : trend * signOf(contract, formula.operands[by]);
  switch (formula.operator) {
    case '+':
    case 'max':
    case 'min':
      return together(x, y);
    case '-':
    case '>':
    case '>=':
      return together(x, -y);
    case '<':
    case '<=':
      return together(-x, y);
    case '*':
      return y === 0 ? scaled(x, 1) : x === 0 ? scaled(y, 0) : NaN;
    case '/':
      return y === 0 ? scaled(x, 1) : NaN;
    case 'negate':
      return -x;
    case 'exp':
    case 'log':
    case 'sqrt':
      return x;
    case 'abs':
    case '^':
    case 'if':
      return formula.operands.every((operand) => trendOf(contract, operand) === 0) ? 0 : NaN;
  }
}
