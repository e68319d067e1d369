/** From a formula's text to its tree: names are resolved, constants folded and the rules of tree.ts enforced. */
import { InputError, type Place, plural, quote, refuse } from '../errors.ts';
import { limits } from '../limits.ts';
import { nearest } from '../spelling.ts';
import type { BuiltInPayoff, Claim, Model } from '../types.ts';
import { fixingAt, fixingDate } from './fixings.ts';
import { assetNamed, isFunction, nameKey, signatures, synonyms, variables } from './language.ts';
import { binary, isUnary, unary } from './operators.ts';
import { refuseAt, type Syntax, syntaxOf } from './syntax.ts';
import { type Binary, type Fold, type Formula, meaningOf, partsOf, type Unary } from './tree.ts';

/** The part of an experiment that says what is paid. */
export interface Terms {
  model: Pick<Model, 'assets'>;
  claim: Claim;
}

export const builtInFormulas: Readonly<Record<BuiltInPayoff, string>> = {
  call: 'max(B - m * K, 0)',
  put: 'max(m * K - B, 0)',
  straddle: 'abs(B - m * K)',
  digital: 'B > m * K',
};

export function formulaText({ payoff, formula = '' }: Pick<Claim, 'payoff' | 'formula'>): string {
  return payoff === 'formula' ? formula : builtInFormulas[payoff];
}

/** Where a part stands. */
interface Scope {
  /** The innermost path function or `at` around it. */
  within?: Fold | 'at';
  /** The first date on which it is read. */
  firstRead: number;
  /** Inside the branch that a constant `if` does not take, so that its value does not matter. */
  untaken?: boolean;
}

type Call = Syntax & { type: 'call' };

const shortly = (date: number): number => Number(date.toPrecision(10));

class Resolver {
  private readonly numbers: Map<string, number>;

  constructor(
    private readonly source: string,
    private readonly terms: Terms,
  ) {
    const { strike, maturity, constants } = terms.claim;
    const named = Object.entries({ ...constants, K: strike, T: maturity, m: terms.model.assets });
    this.numbers = new Map(named.map(([name, value]) => [nameKey(name), value]));
  }

  resolve(node: Syntax, scope: Scope): Formula {
    switch (node.type) {
      case 'number':
        return this.number(node, node.value, scope);
      case 'name':
        return this.variable(node, scope);
      case 'operation':
        return this.apply(node, node.operator, this.each(node.operands, scope), scope);
      case 'call':
        return this.call(node, scope);
    }
  }

  private each(nodes: Syntax[], scope: Scope): Formula[] {
    return nodes.map((node) => this.resolve(node, scope));
  }

  private text({ from, to }: Place): string {
    return this.source.slice(from, to);
  }

  private number(place: Place, value: number, { untaken }: Scope): Formula {
    const text = this.text(place);
    if (!untaken && !Number.isFinite(value)) refuseAt(place, `${quote(text)} is not a finite number`);
    // Adding 0 turns −0 into 0, which is what it would be after a trip through JSON.
    return { text, kind: 'number', value: value + 0 };
  }

  private apply(place: Place, operator: Unary | Binary, operands: Formula[], scope: Scope): Formula {
    const values = operands.flatMap((operand) => (operand.kind === 'number' ? [operand.value] : []));
    if (values.length < operands.length) return { text: this.text(place), kind: 'apply', operator, operands };
    const [x, y] = values;
    return this.number(place, isUnary(operator) ? unary[operator](x) : binary[operator](x, y), scope);
  }

  private variable(node: Place & { name: string }, scope: Scope): Formula {
    const [key, text] = [nameKey(node.name), this.text(node)];
    const value = this.numbers.get(key);
    if (value !== undefined) return this.number(node, value, scope);
    if (key === 'b') return { text, kind: 'basket' };
    if (key === 'best' || key === 'worst') return { text, kind: key };
    if (isFunction(key)) refuseAt(node, `${key} is a function: write ${signatures[key]}`);
    const asset = assetNamed(key) ?? this.refuseUnknown(node, false);
    const { assets } = this.terms.model;
    if (asset >= assets) {
      refuseAt(node, `there is no ${quote(node.name)}: the market has ${plural(assets, 'asset')}`);
    }
    return { text, kind: 'price', asset };
  }

  private refuseUnknown(node: Place & { name: string }, called: boolean): never {
    const unknown = `${quote(node.name)} is not a known ${called ? 'function' : 'name'}`;
    const key = nameKey(node.name);
    if (key === 's0' && !called) refuseAt(node, `${unknown}; today’s price is at(0, S1)`);
    const names = [...Object.keys(this.terms.claim.constants ?? {}), ...Object.keys(variables), 'S1'];
    const words = called ? Object.keys(signatures) : names;
    const others = synonyms.filter(([, word]) => words.includes(word));
    const meant = nearest(key, [...words.map((word) => [word, word] as const), ...others]);
    if (meant) refuseAt(node, `${unknown}; did you mean ${meant}?`);
    const advice = called ? `the functions are ${words.join(', ')}` : 'give it a value in claim.constants';
    return refuseAt(node, `${unknown}; ${advice}`);
  }

  private call(node: Call, scope: Scope): Formula {
    const { callee, operands } = node;
    const name = nameKey(callee.name);
    if (!isFunction(name)) {
      const isValue = this.numbers.has(name) || /^(b|best|worst|s\d+)$/.test(name);
      if (isValue) refuseAt(callee, `${quote(callee.name)} is not a function; a product needs its *`);
      this.refuseUnknown(callee, true);
    }
    const parameters = signatures[name].split(',').length;
    const isOpen = signatures[name].includes('…');
    if (isOpen ? operands.length < parameters - 1 : operands.length !== parameters) {
      const wanted = isOpen ? `${parameters - 1} or more arguments` : plural(parameters, 'argument');
      const advice = isOpen ? `; over time, write ${name === 'max' ? 'highest' : 'lowest'}(x)` : '';
      refuseAt(node, `${signatures[name]} takes ${wanted}, not ${operands.length}${advice}`);
    }
    switch (name) {
      case 'max':
      case 'min':
        return this.each(operands, scope).reduce((x, y) => this.apply(node, name, [x, y], scope));
      case 'abs':
      case 'exp':
      case 'log':
      case 'sqrt':
        return this.apply(node, name, this.each(operands, scope), scope);
      case 'if':
        return this.choice(node, scope);
      case 'previous':
        return this.previous(node, scope);
      case 'at':
        return this.at(node, scope);
      default:
        return this.fold(node, name, scope);
    }
  }

  private choice(node: Call, scope: Scope): Formula {
    const [first, ...branches] = node.operands;
    const condition = this.resolve(first, scope);
    if (condition.kind !== 'number') {
      const operands = [condition, ...this.each(branches, scope)];
      return { text: this.text(node), kind: 'apply', operator: 'if', operands };
    }
    const taken = condition.value ? 0 : 1;
    const resolved = branches.map((branch, at) =>
      this.resolve(branch, at === taken ? scope : { ...scope, untaken: true }),
    );
    return resolved[taken];
  }

  private fold(node: Call, fold: Fold, scope: Scope): Formula {
    if (scope.within) {
      const cause = `${fold} cannot stand inside ${scope.within}: it could mean all fixings, or those so far`;
      refuseAt(node.callee, cause);
    }
    const { claim } = this.terms;
    const of = this.resolve(node.operands[0], { ...scope, within: fold, firstRead: fixingDate(claim, 1) });
    if (of.kind !== 'number') return { text: this.text(node), kind: 'fold', fold, of };
    return this.number(node, fold === 'total' ? claim.fixings * of.value : of.value, scope);
  }

  private previous(node: Call, scope: Scope): Formula {
    if (!scope.within || scope.within === 'at') {
      const where = scope.within ? ', with no at between' : '';
      refuseAt(node.callee, `previous stands only inside average, highest, lowest or total${where}`);
    }
    const of = this.resolve(node.operands[0], { ...scope, firstRead: 0 });
    return of.kind === 'number' ? of : { text: this.text(node), kind: 'previous', of };
  }

  private at(node: Call, scope: Scope): Formula {
    const { claim } = this.terms;
    const [when, what] = node.operands;
    const date = this.resolve(when, scope);
    if (date.kind !== 'number') refuseAt(when, 'the date in at(t, x) must be a constant, and comes first');
    const fixing = fixingAt(claim, date.value);
    const time = fixing === undefined ? date.value : fixingDate(claim, fixing);
    if (!scope.untaken && (time < 0 || time > claim.maturity)) {
      refuseAt(when, `the date must lie from 0 to the maturity, ${claim.maturity}, not ${shortly(time)}`);
    }
    if (!scope.untaken && time > scope.firstRead) {
      const read = `this part of ${scope.within} is first read at ${shortly(scope.firstRead)}`;
      refuseAt(when, `the date ${shortly(time)} would look into the future: ${read}`);
    }
    const of = this.resolve(what, { ...scope, within: 'at', firstRead: time });
    return of.kind === 'number' ? of : { text: this.text(node), kind: 'at', time, of };
  }
}

/** What the claim pays. Throws an InputError that names the place and the cause. */
export function formulaOf(terms: Terms): Formula {
  const source = formulaText(terms.claim);
  if (source.length > limits.formulaLength) {
    refuse('claim.formula', `has ${source.length} characters; the limit is ${limits.formulaLength}`);
  }
  if (!source.trim()) refuse('claim.formula', 'is missing; write what the claim pays, as in max(S1 - K, 0)');
  const formula = new Resolver(source, terms).resolve(syntaxOf(source), { firstRead: terms.claim.maturity });
  const cells = new Set(partsOf(formula).flatMap((part) => ('of' in part ? meaningOf(part) : []))).size;
  if (cells > limits.formulaState) {
    const counted = 'one for each different path function, previous and at';
    refuse(
      'claim.formula',
      `must remember ${cells} numbers, ${counted}; the limit is ${limits.formulaState}`,
    );
  }
  return formula;
}

/** What `pick` finds in a formula's text, each name once and as first spelt. Nothing if it cannot be read. */
function wordsIn(source: string, pick: (node: Syntax) => string | false): string[] {
  const within = (node: Syntax): Syntax[] => [
    node,
    ...('operands' in node ? node.operands.flatMap(within) : []),
  ];
  try {
    const nodes = source.length > limits.formulaLength ? [] : within(syntaxOf(source));
    const words = nodes.flatMap((node) => pick(node) || []);
    const keys = words.map(nameKey);
    return words.filter((_, at) => keys.indexOf(keys[at]) === at);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The names that a formula's text reads as values, known or not. */
export const namesIn = (source: string): string[] =>
  wordsIn(source, (node) => node.type === 'name' && node.name);

/** The functions that a formula's text calls, known or not. */
export const callsIn = (source: string): string[] =>
  wordsIn(source, (node) => node.type === 'call' && node.callee.name);
