/** A formula's value on a whole path, in float64 and straight from its definition. It keeps no running state. */
import { valueForAsset } from '../parameters.ts';
import { fixingDate } from './fixings.ts';
import { binary, isUnary, unary } from './operators.ts';
import { formulaOf, type Terms } from './parse.ts';
import { type Formula, partsOf } from './tree.ts';

/** The assets' prices on a date, in money of that day. `index` is the date's place in `[0, ...datesOf(terms)]`. */
export type PricePath = (date: number, index: number) => ArrayLike<number>;

export function hasPathFunction(formula: Formula): boolean {
  return partsOf(formula).some(({ kind }) => kind === 'fold');
}

/** The dates after time 0 on which the claim looks at the market, in order. The last is the maturity. */
export function datesOf(terms: Terms, formula = formulaOf(terms)): number[] {
  const { claim } = terms;
  const count = hasPathFunction(formula) ? claim.fixings : 0;
  const fixings = Array.from({ length: count }, (_, k) => fixingDate(claim, k + 1));
  const named = partsOf(formula).flatMap((part) => (part.kind === 'at' && part.time > 0 ? part.time : []));
  return [...new Set([...fixings, ...named, claim.maturity])].sort((a, b) => a - b);
}

/** A part's value on the date with this index. */
type Reading = (path: PricePath, index: number) => number;

const ACCUMULATE = { average: '+', total: '+', highest: 'max', lowest: 'min' } as const;
const COMBINE = { basket: '+', best: 'max', worst: 'min' } as const;

/** What the claim pays at maturity on a path, undiscounted; NaN where that is undefined. */
export function evaluatorOf(terms: Terms, formula = formulaOf(terms)): (path: PricePath) => number {
  const { model, claim } = terms;
  const weights = Float64Array.from({ length: model.assets }, (_, i) => valueForAsset(claim.weights, i));
  const dates = [0, ...datesOf(terms, formula)];
  const indices = new Map(dates.map((date, index) => [date, index]));
  const fixings = Array.from({ length: claim.fixings + 1 }, (_, k) => indices.get(fixingDate(claim, k)) ?? 0);
  const fixingBefore = new Int32Array(dates.length);
  for (let k = 1; k < fixings.length; k++) fixingBefore[fixings[k]] = fixings[k - 1];

  const reading = (part: Formula): Reading => {
    switch (part.kind) {
      case 'number':
        return () => part.value;
      case 'price':
        return (path, index) => path(dates[index], index)[part.asset];
      case 'basket':
      case 'best':
      case 'worst': {
        const combine = binary[COMBINE[part.kind]];
        return (path, index) => {
          const prices = path(dates[index], index);
          let value = weights[0] * prices[0];
          for (let i = 1; i < weights.length; i++) value = combine(value, weights[i] * prices[i]);
          return value;
        };
      }
      case 'apply': {
        const [x, y, z] = part.operands.map(reading);
        if (part.operator === 'if') {
          return (path, index) => {
            const condition = x(path, index);
            return Number.isNaN(condition) ? NaN : (condition ? y : z)(path, index);
          };
        }
        if (isUnary(part.operator)) {
          const operate = unary[part.operator];
          return (path, index) => operate(x(path, index));
        }
        const operate = binary[part.operator];
        return (path, index) => operate(x(path, index), y(path, index));
      }
      case 'fold': {
        const [x, accumulate] = [reading(part.of), binary[ACCUMULATE[part.fold]]];
        return (path) => {
          let value = x(path, fixings[1]);
          for (let k = 2; k < fixings.length; k++) value = accumulate(value, x(path, fixings[k]));
          return part.fold === 'average' ? value / claim.fixings : value;
        };
      }
      case 'previous': {
        const x = reading(part.of);
        return (path, index) => x(path, fixingBefore[index]);
      }
      case 'at': {
        const [x, index] = [reading(part.of), indices.get(part.time)!];
        return (path) => x(path, index);
      }
    }
  };
  const payoff = reading(formula);
  return (path) => payoff(path, dates.length - 1);
}
