/** A claim's formula once it is read: names are resolved, and what depends on no price is one number. */

export type Comparison = '<' | '<=' | '>' | '>=';
export type Unary = 'negate' | 'abs' | 'exp' | 'log' | 'sqrt';
export type Binary = '+' | '-' | '*' | '/' | '^' | 'max' | 'min' | Comparison;
/** `if` takes three operands, and its second where the first is not zero. */
export type Operator = Unary | Binary | 'if';
export type Fold = 'average' | 'total' | 'highest' | 'lowest';

/**
 * A value is undefined if an operation gives no finite number, or if an operand is undefined. Only `if` overlooks
 * one: the branch that it does not take.
 *
 * No `fold` stands inside a `fold` or an `at`, and `previous` stands only inside a `fold`, with no `at` between.
 * At time 0, `previous(x)` is x. An inner `at` is never later than the first date on which it is read.
 */
export type Formula = {
  /** As the user wrote it, for messages and labels. */
  text: string;
} & (
  | { kind: 'number'; value: number }
  /** Counted from 0. Prices are in money of their own day. */
  | { kind: 'price'; asset: number }
  /** The sum, the largest and the smallest of weightᵢ·Sᵢ. */
  | { kind: 'basket' | 'best' | 'worst' }
  | { kind: 'apply'; operator: Operator; operands: Formula[] }
  | { kind: 'fold'; fold: Fold; of: Formula }
  | { kind: 'previous'; of: Formula }
  | { kind: 'at'; time: number; of: Formula }
);

export type FormulaOf<Kind extends Formula['kind']> = Formula & { kind: Kind };

export function childrenOf(formula: Formula): Formula[] {
  if (formula.kind === 'apply') return formula.operands;
  return 'of' in formula ? [formula.of] : [];
}

/** The formula and all its parts, each after its own parts. */
export function partsOf(formula: Formula): Formula[] {
  const parts: Formula[] = [];
  const visit = (part: Formula): void => {
    childrenOf(part).forEach(visit);
    parts.push(part);
  };
  visit(formula);
  return parts;
}

/** Without it, asking each part of a long sum takes seconds. */
const meanings = new WeakMap<Formula, string>();

/** The same for formulas that mean the same, however they are spelt. */
export function meaningOf(formula: Formula): string {
  if (!meanings.has(formula)) {
    const own = Object.entries(formula).filter(([key, value]) => key !== 'text' && typeof value !== 'object');
    meanings.set(formula, `${own.map(([, value]) => value)}(${childrenOf(formula).map(meaningOf)})`);
  }
  return meanings.get(formula)!;
}
