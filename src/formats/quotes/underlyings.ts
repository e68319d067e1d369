/** Which options of a file are on the one underlying that is wanted. */
import { quote, refuse } from '../../experiment/errors.ts';
import { distinct } from '../collections.ts';
import { type Entry, textOf } from './entries.ts';

const NAMES_SHOWN = 6;

const plain = (name: string): string =>
  name
    .normalize('NFKC')
    .trim()
    .replace(/^[$^.]|\.$/g, '')
    .toUpperCase();

export const rootOf = (entry: Entry): string => plain(entry.contract?.root ?? textOf(entry, 'root'));

/** Weekly, quarterly and afternoon-settled series add letters to the root, and adjusted ones a digit. */
function familyOf(root: string, roots: Set<string>): string {
  const base = root.replace(/(?<=.{3})(W|Q|PM?)$|\d$/, '');
  return roots.has(base) ? base : root;
}

export function onOneUnderlying(entries: Entry[], name: string, wanted?: string): Entry[] {
  const roots = new Set(entries.map(rootOf));
  const named = entries.map((entry) => plain(textOf(entry, 'underlying')));
  // A column with a different text in most rows names the options, in some form of its own.
  const isUseful = distinct(named).length <= entries.length / 2 && named.every(Boolean);
  const names = isUseful ? named : entries.map(rootOf);
  const known = new Set(names);
  const listed = distinct([...known].map((one) => familyOf(one, known))).filter(Boolean);
  const shown =
    listed.slice(0, NAMES_SHOWN).map(quote).join(', ') + (listed.length > NAMES_SHOWN ? ' and more' : '');
  const chosen = wanted && listed.length ? wanted.split(',').map(plain) : listed;
  if (!wanted && listed.length > 1) refuse('underlying', `${name} has options on ${shown}; say which to fit`);
  const absent = chosen.find((one) => !known.has(one));
  if (absent !== undefined)
    refuse('underlying', `${name} has no options on ${quote(absent)}, only on ${shown}`);
  const isChosen = (one: string): boolean =>
    chosen.includes(one) || chosen.includes(familyOf(one, known)) || (!one && listed.length < 2);
  const isAdjusted = (root: string): boolean =>
    /\d$/.test(root) && roots.has(root.slice(0, -1)) && !chosen.includes(root);
  return entries.filter((entry, at) => isChosen(names[at]) && !isAdjusted(rootOf(entry)));
}
