/** Dimensional analysis of a claim: which of its numbers are money, and must grow when all prices do. */
import { spellingIn } from '../experiment/constants.ts';
import { InputError } from '../experiment/errors.ts';
import { type Formula, formulaOf, partsOf, type Terms } from '../experiment/formula/index.ts';

export interface ClaimUnits {
  /** The constants that are prices, such as a barrier. */
  levels: string[];
  /** As against a count or a percentage, as a digital and a cliquet pay. */
  paysMoney: boolean;
}

/** Operators whose result has the unit of its operands, or of its branches. */
const KEEP_UNIT = ['+', '-', 'max', 'min', 'abs', 'negate', 'if'];
const COMPARISONS = ['<', '<=', '>', '>='];

/** What depends on no price is folded into numbers. These are their values, by their text. */
function numbersOf(terms: Terms): Map<string, number> {
  try {
    return new Map(
      partsOf(formulaOf(terms)).flatMap((part) => (part.kind === 'number' ? [[part.text, part.value]] : [])),
    );
  } catch (error) {
    if (error instanceof InputError) return new Map();
    throw error;
  }
}

const valuesOf = ({ operator, operands }: Formula & { kind: 'apply' }): Formula[] =>
  operator === 'if' ? operands.slice(1) : operands;

/** Undefined if scaling the strike and the levels with the prices may change the claim, as in `max(S1 - 105, 0)`. */
export function unitsOf({ model, claim }: Terms): ClaimUnits | undefined {
  const doubled = numbersOf({ model, claim: { ...claim, strike: 2 * claim.strike } });

  function isMoney(part: Formula): boolean {
    if (part.kind === 'number') return part.value !== 0 && doubled.get(part.text) === 2 * part.value;
    if (part.kind !== 'apply') return 'of' in part ? isMoney(part.of) : true;
    const money = valuesOf(part).map(isMoney);
    if (part.operator === '*') return money[0] !== money[1];
    if (part.operator === '/') return money[0] && !money[1];
    return KEEP_UNIT.includes(part.operator) && money.includes(true);
  }

  const formula = formulaOf({ model, claim });
  const levels = new Set<string>();
  for (const part of partsOf(formula)) {
    if (part.kind === 'number' && !isMoney(part) && doubled.get(part.text) !== part.value) return;
    if (part.kind !== 'apply' || !valuesOf(part).some(isMoney)) continue;
    const { operator } = part;
    const others = valuesOf(part).filter((value) => !isMoney(value));
    if (operator === '*' && others.length) continue;
    // S1 / U may be a return, or a part of the price.
    if (operator === '/' ? others.length : ![...KEEP_UNIT, ...COMPARISONS].includes(operator)) return;
    for (const other of others) {
      if (other.kind === 'number' && other.value === 0) continue;
      const name = spellingIn(claim.constants, other.text);
      if (!name) return;
      levels.add(name);
    }
  }
  return { levels: [...levels], paysMoney: isMoney(formula) };
}
