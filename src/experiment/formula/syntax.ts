/** From a formula's text to its syntax tree, by jsep. No name means anything yet. */
import jsep from 'jsep';
import { InputError, type Place, quote } from '../errors.ts';
import { limits } from '../limits.ts';
import type { Binary } from './tree.ts';

export type Syntax = Place &
  (
    | { type: 'number'; value: number }
    | { type: 'name'; name: string }
    | { type: 'call'; callee: Place & { name: string }; operands: Syntax[] }
    | { type: 'operation'; operator: Binary | 'negate'; operands: Syntax[] }
  );

export function refuseAt(place: Place, cause: string): never {
  const { from, to } = place;
  throw new InputError([
    { field: 'claim.formula', cause: `at character ${from + 1}, ${cause}`, place: { from, to } },
  ]);
}

const TYPOGRAPHY: [RegExp, string][] = [
  [/[\u2010-\u2015\u2212]/, '-'],
  [/[×·⋅∙∗]/, '*'],
  [/[÷∕]/, '/'],
  [/[≤⩽≦]/, '<='],
  [/[≥⩾≧]/, '>='],
  [/[\u00ad\u200b-\u200f\u2060]/, ''],
  [/\s/, ' '],
];

/** What the language lacks, and what to write in its place. The first that matches is reported. */
const FOREIGN: [RegExp, string][] = [
  [/\*\*|[²³¹⁰⁴-⁹]+/, 'write a power as x^2'],
  [/=[<>]/, 'write <= or >='],
  [/[!=]=+|<>|≠|(?<![<>])=/, 'the comparisons are <, <=, > and >=, and the formula is the payoff alone'],
  [/&+/, 'multiply conditions for "and"'],
  [/\|+/, 'write abs(x) for a size, and max(a, b) for "or"'],
  [/[?:]/, 'write if(c, a, b)'],
  [/%/, 'write 0.05 for 5%'],
  [/[[\]{}]/, 'brackets are round, and the assets are S1, S2, …'],
  [/;/, 'commas separate a function’s arguments'],
  [/⁺/, 'write max(x, 0)'],
  [/(?<=\d),0\d+/, 'write numbers with a decimal point, and without separators of thousands'],
  [/<<+|>>+|[^\p{Lu}\p{Ll}\p{Lo}\d_₀-₉ .,()<>=+*/^-]/u, 'remove it'],
];

const NO_OPERATOR = 'an operator or a comma is missing; a product needs its *';
const NO_VALUE = 'a value is missing';

type Node = jsep.Expression & Place & { bracketed?: boolean };

/** jsep's operators and hooks are global, so a subclass adapts it without disturbing its other users. */
const Jsep = (jsep as unknown as { Jsep: new (text: string) => Reader }).Jsep;

interface Reader {
  index: number;
  readonly char: string;
  gobbleSpaces(): void;
  gobbleToken(): Node | false;
  gobbleGroup(): Node;
  gobbleExpression(): Node;
  gobbleExpressions(closing?: number): Node[];
  gobbleArguments(closing: number): Node[];
  throwError(message: string): never;
}

class FormulaReader extends Jsep {
  /** Where the brackets that are still open begin. */
  private readonly open: number[] = [];
  private depth = 0;

  constructor(
    text: string,
    private readonly fail: (place: Place, cause: string) => never,
  ) {
    super(text);
  }

  private failAt(from: number, cause: string): never {
    return this.fail({ from, to: from + 1 }, cause);
  }

  /** A signed power, with its place. jsep itself would take −2^2 for (−2)^2. */
  override gobbleToken(): Node {
    this.gobbleSpaces();
    const { index: from, char: sign } = this;
    if (++this.depth > limits.formulaDepth) {
      this.failAt(from, `the formula is nested deeper than the limit of ${limits.formulaDepth}`);
    }
    let node: jsep.Expression;
    if (sign === '-' || sign === '+') {
      this.index++;
      node = { type: 'UnaryExpression', operator: sign, argument: this.gobbleToken() };
    } else {
      const token = super.gobbleToken() || this.failAt(from, NO_VALUE);
      const left = { ...token, from, to: this.index };
      this.gobbleSpaces();
      node = left;
      if (this.char === '^') {
        this.index++;
        node = { type: 'BinaryExpression', operator: '^', left, right: this.gobbleToken() };
      }
    }
    this.depth--;
    return { ...node, from, to: this.index };
  }

  /** jsep lets a space stand for a comma. */
  override gobbleExpression(): Node {
    const node = super.gobbleExpression();
    if (!['', ',', ')'].includes(this.char)) this.failAt(this.index, NO_OPERATOR);
    return node;
  }

  /** A formula, or what is in brackets, is one expression and no list. */
  override gobbleExpressions(closing?: number): Node[] {
    const node = this.gobbleExpression();
    if (this.char === ',') {
      this.failAt(this.index, 'a comma stands only between a function’s arguments; decimals take a point');
    }
    if (this.char === ')' && !closing) this.failAt(this.index, 'this bracket closes nothing');
    return [node];
  }

  override gobbleGroup(): Node {
    this.open.push(this.index);
    const node = super.gobbleGroup();
    this.open.pop();
    return { ...node, bracketed: true };
  }

  override gobbleArguments(closing: number): Node[] {
    this.open.push(this.index - 1);
    const nodes = super.gobbleArguments(closing);
    this.open.pop();
    return nodes;
  }

  override throwError(message: string): never {
    if (/^(Unclosed \(|Expected \))/.test(message)) {
      this.failAt(this.open.at(-1)!, 'this bracket is never closed');
    }
    if (message.startsWith('Unexpected token')) this.failAt(this.index - 1, NO_VALUE);
    return this.failAt(this.index, message.startsWith('Variable') ? NO_OPERATOR : 'a number is misspelt');
  }
}

/** The text in plain signs, and for each of its characters the place of the one it came from. */
function plainOf(text: string): { plain: string; origins: number[] } {
  const pieces = text.split('').map((sign) => TYPOGRAPHY.find(([signs]) => signs.test(sign))?.[1] ?? sign);
  const origins = pieces.flatMap((piece, at) => Array<number>(piece.length).fill(at));
  return { plain: pieces.join(''), origins };
}

const isComparison = (node: Node): boolean =>
  node.type === 'BinaryExpression' && /[<>]/.test(`${node.operator}`);

/** Throws an InputError with the place of the first fault. Places count in `text` as it was given. */
export function syntaxOf(text: string): Syntax {
  const { plain, origins } = plainOf(text);
  const original = ({ from, to }: Place): Place => {
    const last = from + Math.max(0, plain.slice(from, to).trimEnd().length - 1);
    return { from: origins[from] ?? text.length, to: (origins[last] ?? text.length - 1) + 1 };
  };
  const fail = (place: Place, cause: string): never => refuseAt(original(place), cause);

  for (const [pattern, advice] of FOREIGN) {
    const found = pattern.exec(plain);
    if (!found) continue;
    const place = { from: found.index, to: found.index + found[0].length };
    fail(place, `${quote(found[0])} has no meaning here: ${advice}`);
  }

  const convert = (node: Node): Syntax => {
    if (node.type === 'BinaryExpression') {
      const sides = [node.left, node.right] as Node[];
      const operands = sides.map(convert);
      const place = node.bracketed ? original(node) : { from: operands[0].from, to: operands[1].to };
      if (isComparison(node) && isComparison(sides[0]) && !sides[0].bracketed) {
        refuseAt(place, 'comparisons cannot be chained; write (a < b) * (b < c)');
      }
      return { ...place, type: 'operation', operator: node.operator as Binary, operands };
    }
    const place = original(node);
    if (node.type === 'UnaryExpression') {
      const operand = convert(node.argument as Node);
      if (node.operator === '+') return { ...operand, ...place };
      return { ...place, type: 'operation', operator: 'negate', operands: [operand] };
    }
    if (node.type === 'CallExpression') {
      const name = nameOf(node.callee as Node) ?? refuseAt(place, NO_OPERATOR);
      const from = plain.indexOf(name, node.from);
      const callee = { ...original({ from, to: from + name.length }), name };
      return { ...place, type: 'call', callee, operands: (node.arguments as Node[]).map(convert) };
    }
    if (typeof node.value === 'number') return { ...place, type: 'number', value: node.value };
    return {
      ...place,
      type: 'name',
      name: nameOf(node) ?? refuseAt(place, 'a point stands only in a number'),
    };
  };
  return convert(new FormulaReader(plain, fail).gobbleExpressions()[0]);
}

/** JavaScript's keywords, which jsep tells apart, are names like any other. */
function nameOf(node: Node): string | undefined {
  if (node.type === 'ThisExpression') return 'this';
  if (node.type === 'Literal' && typeof node.value !== 'number') return node.raw as string;
  return node.type === 'Identifier' ? (node.name as string) : undefined;
}
