/** Reads a formula, by its structure alone, as a sum of legs that have formulas of their own. */
import {
  evaluatorOf,
  type Formula,
  type FormulaOf,
  meaningOf,
  type Operator,
  partsOf,
  type Terms,
} from '../experiment/formula/index.ts';
import { forEachAsset } from '../market/market.ts';
import {
  absolute,
  type Combination,
  constantOf,
  exceeds,
  extremeOf,
  holding,
  isConstant,
  onlyAsset,
  OUTRIGHT,
  plus,
  product,
  quotient,
  scaled,
  vanillaOn,
} from './combination.ts';
import type { Position, VarianceSwap } from './legs.ts';

/** The operands of `part`, if it applies this operator. */
function operandsOf(part: Formula | undefined, operator: Operator): (Formula | undefined)[] {
  return part?.kind === 'apply' && part.operator === operator ? part.operands : [];
}

const isNumber = (part: Formula | undefined, value: number): boolean =>
  part?.kind === 'number' && part.value === value;

const isComparison = (part: Formula): boolean => part.kind === 'apply' && /^[<>]/.test(part.operator);

class Reader {
  private readonly zero: Combination;
  private readonly weights: Float64Array;

  constructor(
    private readonly terms: Terms,
    private readonly whole: Formula,
    private readonly s0: Float64Array,
  ) {
    this.zero = constantOf(0, s0.length);
    this.weights = forEachAsset(terms.claim.weights, s0.length);
  }

  read(part: Formula): Combination | null {
    const { zero, weights } = this;
    switch (part.kind) {
      case 'number':
        return { ...zero, constant: part.value };
      case 'price':
        return this.price(part.asset, 1);
      case 'basket':
        return { ...zero, weights };
      case 'best':
      case 'worst': {
        if (weights.length > 2) return null;
        const [x, y] = Array.from(weights, (weight, i) => this.price(i, weight));
        return y ? extremeOf(part.kind === 'best' ? 'max' : 'min', x, y) : x;
      }
      case 'apply':
        return this.applied(part);
      case 'fold':
        return this.varianceSwap(part);
      case 'at':
        return this.dated(part);
      case 'previous':
        return null;
    }
  }

  private price(asset: number, weight: number): Combination {
    return { ...this.zero, weights: this.zero.weights.with(asset, weight) };
  }

  /** The asset whose plain price `part` is. */
  private assetOf(part: Formula | undefined): number | undefined {
    const x = part && this.read(part);
    const asset = x?.constant === 0 ? onlyAsset(x) : undefined;
    return asset !== undefined && x?.weights[asset] === 1 ? asset : undefined;
  }

  private applied({ operator, operands }: FormulaOf<'apply'>): Combination | null {
    if (operator === 'exp') return this.geometricAverage(operands[0]);
    const read = operands.map((operand) => this.read(operand));
    if (!read.every((operand) => operand !== null)) return null;
    const [x, y, z] = read;
    switch (operator) {
      case 'negate':
        return scaled(x, -1);
      case 'abs':
        return absolute(x);
      case '+':
      case '-':
        return plus(x, y, operator === '+' ? 1 : -1);
      case '*':
        return product(x, y);
      case '/':
        return quotient(x, y);
      case 'max':
      case 'min':
        return extremeOf(operator, x, y);
      case '>':
      case '>=':
        return exceeds(x, y, operator === '>');
      case '<':
      case '<=':
        return exceeds(y, x, operator === '<');
      case 'if': {
        const change = isComparison(operands[0]) ? product(x, plus(y, z, -1)) : null;
        return change && plus(z, change);
      }
      case '^':
      case 'log':
      case 'sqrt':
        return null;
    }
  }

  private dated(part: FormulaOf<'at'>): Combination | null {
    const { time, of } = part;
    if (time === this.terms.claim.maturity) return this.read(of);
    if (time === 0) return { ...this.zero, constant: evaluatorOf(this.terms, part)(() => this.s0) };
    const asset = this.assetOf(of);
    return asset === undefined ? null : holding(this.zero, { kind: 'past-price', asset, time });
  }

  /** exp(average(log(S))), given the exponent. */
  private geometricAverage(exponent: Formula): Combination | null {
    if (exponent.kind !== 'fold' || exponent.fold !== 'average') return null;
    const asset = this.assetOf(operandsOf(exponent.of, 'log')[0]);
    if (asset === undefined) return null;
    // A path remembers an average once, under its first spelling.
    const { text } = partsOf(this.whole).find((part) => meaningOf(part) === meaningOf(exponent))!;
    return holding(this.zero, { kind: 'geometric-asian', asset, memory: text, ...OUTRIGHT });
  }

  /** The asset, if the two parts are S and previous(S). */
  private successive([now, before]: (Formula | undefined)[]): number | undefined {
    const asset = this.assetOf(now);
    return before?.kind === 'previous' && this.assetOf(before.of) === asset ? asset : undefined;
  }

  private returnOf(part: Formula | undefined): Omit<VarianceSwap, 'kind'> | null {
    const [left, right] = operandsOf(part, '-');
    const [above, below] = operandsOf(part, '/');
    const change = operandsOf(above, '-');
    const ratio = (of?: Formula): number | undefined => this.successive(operandsOf(of, '/'));
    const log =
      ratio(operandsOf(part, 'log')[0]) ?? this.successive([left, right].map((x) => operandsOf(x, 'log')[0]));
    if (log !== undefined) return { asset: log, returns: 'log' };
    const relative =
      this.successive(change) === this.successive([change[0], below]) ? this.successive(change) : undefined;
    const simple = isNumber(right, 1) ? ratio(left) : relative;
    return simple === undefined ? null : { asset: simple, returns: 'simple' };
  }

  private varianceSwap({ fold, of }: FormulaOf<'fold'>): Combination | null {
    const [base, exponent] = operandsOf(of, '^');
    const found = isNumber(exponent, 2) ? this.returnOf(base) : null;
    if (!found || (fold !== 'total' && fold !== 'average')) return null;
    const amount = fold === 'total' ? 1 : 1 / this.terms.claim.fixings;
    return holding(this.zero, { kind: 'variance-swap', ...found }, amount);
  }

  /** The larger of two prices is the second plus an exchange option, which has a formula in more markets. */
  unpacked(whole: Combination): Combination {
    return whole.positions.reduce<Combination>(
      (sum, { amount, leg }) => {
        if (leg.kind !== 'rainbow' || leg.strike > 0) return plus(sum, holding(sum, leg), amount);
        const [x, y] = leg.assets.map((asset, k) => this.price(asset, leg.weights[k]));
        const exchange = holding(sum, vanillaOn(plus(x, y, -1), 'call'));
        return plus(sum, leg.extreme === 'max' ? plus(y, exchange) : plus(x, exchange, -1), amount);
      },
      { ...whole, positions: [] },
    );
  }
}

/** The legs of a claim, or null if it is no sum of such. `s0` gives `at(0, x)` its value. */
export function recognise(terms: Terms, formula: Formula, s0: Float64Array): Position[] | null {
  const reader = new Reader(terms, formula, s0);
  const read = reader.read(formula);
  if (!read) return null;
  const { positions, ...rest } = reader.unpacked(read);
  const linear = { ...rest, positions: [] };
  if (!isConstant(linear) || linear.constant !== 0)
    positions.push({ amount: 1, leg: vanillaOn(linear, 'forward') });
  const isLeg = (position: (typeof positions)[number]): position is Position =>
    position.leg.kind !== 'past-price';
  const isFinite = (value: unknown): boolean =>
    typeof value === 'object'
      ? Object.values(value!).every(isFinite)
      : typeof value !== 'number' || Number.isFinite(value);
  return positions.every(isLeg) && isFinite(positions) ? positions : null;
}
