/** The words of the formula language, and the names that a user may add to them. */
import { quote } from '../errors.ts';
import { limits } from '../limits.ts';

/** How each function is called. Its arguments are counted from this, and `…` allows more. */
export const signatures = {
  max: 'max(a, b, …)',
  min: 'min(a, b, …)',
  abs: 'abs(x)',
  exp: 'exp(x)',
  log: 'log(x)',
  sqrt: 'sqrt(x)',
  if: 'if(c, a, b)',
  average: 'average(x)',
  highest: 'highest(x)',
  lowest: 'lowest(x)',
  total: 'total(x)',
  previous: 'previous(x)',
  at: 'at(t, x)',
} as const;

export type FunctionName = keyof typeof signatures;

/** Beside `S1`, `S2` and so on. */
export const variables = {
  B: 'the weighted sum of the prices',
  best: 'the largest weighted price',
  worst: 'the smallest weighted price',
  K: 'the strike',
  T: 'the maturity',
  m: 'the number of assets',
} as const;

/** What other languages and term sheets say, for suggestions only. */
export const synonyms: readonly (readonly [string, string])[] = Object.entries({
  S1: 'S spot price ST',
  K: 'strike',
  T: 'maturity',
  B: 'basket',
  average: 'mean avg',
  total: 'sum',
  highest: 'sup',
  lowest: 'inf',
  log: 'ln',
  previous: 'lag',
}).flatMap(([word, others]) => others.split(' ').map((other) => [other, word] as const));

/** Names are the same in any letter case, and `S₁` is `S1`. */
export function nameKey(name: string): string {
  return name.normalize('NFKC').toLowerCase();
}

export function isFunction(key: string): key is FunctionName {
  return Object.hasOwn(signatures, key);
}

/** The asset that `S7` names, counted from 0. */
export function assetNamed(key: string): number | undefined {
  return /^s[1-9]\d*$/.test(key) ? Number(key.slice(1)) - 1 : undefined;
}

/** A letter, then letters, digits and underscores. Superscripts are no part of a name: `x²` is a slip for `x^2`. */
export const NAME = /[\p{Lu}\p{Ll}\p{Lo}][\p{Lu}\p{Ll}\p{Lo}\d_₀-₉]*/u;

function builtInMeaning(key: string): string | undefined {
  if (isFunction(key)) return 'a function';
  if (assetNamed(key) !== undefined) return 'an asset’s price';
  return Object.entries(variables).find(([name]) => nameKey(name) === key)?.[1];
}

/** Why a constant cannot have this name, if it cannot. */
export function constantNameFault(name: string): string | undefined {
  if (name.length > limits.constantName) return `a name has at most ${limits.constantName} characters`;
  if (NAME.exec(name)?.[0] !== name) {
    return `${quote(name)} is not a name: start with a letter, and go on with letters, digits or _`;
  }
  const taken = builtInMeaning(nameKey(name));
  return taken && `in a formula ${name} is ${taken}, in any letter case; choose another name`;
}
