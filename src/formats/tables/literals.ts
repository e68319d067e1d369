/** Values as programs write them: arrays in brackets, and names with their values. */
import { lineAt } from '../text.ts';
import { type Cell, cellOf, transpose } from './cells.ts';

/** A prompt, an assignment and calls such as `np.array(`, up to the first bracket. */
const ARRAY_START = /^ *(?:>+ )?(?:[\w.]{1,60} ?(?:=|<-) ?)?(?:[\w.]{1,60}\(\s*){0,3}(?=[[{])/m;
/** A transposition, and what closes the calls. */
const ARRAY_END = /^(?:,\s*\w+=(?:[\w.':]+|\([\d, ]+\))|\s*\))*(\.?'|\.T)?[;,]?\s*$/;
const ARRAY_BODY = /^(?:[\d\s[\]{},;.e+\-−…]|nan|inf)*$/i;
const R_MATRIX = /^ *(?:[\w.]{1,60} ?(?:=|<-) ?)?(?:matrix|structure)\(\s*c\(([^()]*)\)/m;

const hasNumbers = (text: string): boolean => /^[\s[]*-?\d|\d\.\d/m.test(text);

/** The numbers of `body`, in rows that end wherever `rowEnd` stands. */
function numberRows(body: string, firstLine: number, rowEnd: RegExp): Cell[][] {
  const rows: Cell[][] = [[]];
  let line = firstLine;
  for (const [token] of body.matchAll(/\.\.\. *\n|[\n;\]}]|[^\s[\]{},;]+/g)) {
    if (rowEnd.test(token)) rows.push([]);
    else if (!/[\n;\]}]/.test(token)) rows.at(-1)!.push(cellOf(token, line));
    if (token.endsWith('\n')) line++;
  }
  return rows.filter((row) => row.length);
}

/** R fills a matrix column by column, unless it is told otherwise. */
function rMatrixRows(text: string): Cell[][] | undefined {
  const match = R_MATRIX.exec(text);
  if (!match || !ARRAY_BODY.test(match[1])) return undefined;
  const cells = numberRows(match[1], lineAt(text, match.index), /;/).flat();
  const size = Math.sqrt(cells.length);
  if (!Number.isInteger(size)) return [cells];
  const runs = Array.from({ length: size }, (_, at) => cells.slice(at * size, (at + 1) * size));
  const rows = /byrow ?= ?T/.test(text) ? runs : transpose(runs);
  const names = /dimnames ?= ?list\(\s*c\(([^()]*)\)/i.exec(text)?.[1].match(/"[^"]*"/g);
  return names?.length === size ? rows.map((row, at) => [cellOf(names[at], row[0].line), ...row]) : rows;
}

/** The names on the line before `line`, which may be a comment or a list itself. */
function wordsAbove(source: string, line: number): Cell[] {
  const text = source.split('\n', line)[line - 2] ?? '';
  return /[=:]/.test(text) ? [] : (text.match(/[^\s,#%'"[\]]+/g) ?? []).map((word) => cellOf(word, line - 1));
}

/** An array of numpy, PyTorch, JSON, MATLAB or R, if the text holds nothing else. */
export function arrayRows(source: string): Cell[][] | undefined {
  const text = source.replace(/(^| )[%#].*/gm, '').replace(/np\.float\d+\(([^()]*)\)/g, '$1');
  const start = ARRAY_START.exec(text);
  if (!start) return rMatrixRows(text);
  const from = start.index + start[0].length;
  const to = Math.max(text.lastIndexOf(']'), text.lastIndexOf('}')) + 1;
  const body = text.slice(from, to);
  const end = ARRAY_END.exec(text.slice(to));
  if (!end || !/\d/.test(body) || !ARRAY_BODY.test(body) || hasNumbers(text.slice(0, start.index)))
    return undefined;
  // In nested brackets a long row is wrapped, and … is an omission. In MATLAB it continues the line.
  const isNested = /^.\s*[[{]/.test(body);
  const rows = numberRows(
    isNested ? body.replaceAll('...', '…') : body,
    lineAt(text, from),
    isNested ? /[\]}]/ : /^[\n;]$/,
  );
  const array = end[1] && rows.every((row) => row.length === rows[0].length) ? transpose(rows) : rows;
  const headings = wordsAbove(source, lineAt(text, start.index));
  return headings.length === array[0].length ? [headings, ...array] : array;
}

const SCALAR = String.raw`"[^"\n]*"|'[^'\n]*'|[+\-−]?\.?\d(?:[\d.]|e[+-]?\d)*%?(?=[\s,;)\]}]|$)`;
/** A name, and then a value, a list of values, or the brace that opens its own record. */
const FIELD = new RegExp(
  String.raw`(?:["']([^"'\n]{1,60})["']|(?<![\p{L}\p{N}_.])([\p{L}\p{N}][\p{L}\p{N}\p{M}_. ()-]{0,60}?)) *(?:[:=]|<-)\s*` +
    String.raw`(?:(${SCALAR})|(?:c\(|(?:array\()?\[)([^()[\]{}]*)[)\]]|(\{))`,
  'gu',
);

/** `kappa = 2`, a dictionary or several, a struct or a list, as a row of names over a row for each record. */
export function recordRows(source: string): Cell[][] | undefined {
  if (!/[:=$]|<-/.test(source) || source.includes('\t')) return undefined;
  const text = source
    .replace(/(^| )[%#] .*/gm, '')
    .replace(/np\.float\d+\(([^()]*)\)/g, '$1')
    .replace(/^\$(\S+)\n\[1\](.*)/gm, '$1 =\n[$2]')
    .replace(/(?<![\w.])[\w.]{1,40}\((?=\s*\w+ ?=)/g, ' ');
  if (/\d/.test(text.replace(FIELD, ''))) return undefined;

  const headings = new Map<string, Cell>();
  const records: Map<string, Cell>[] = [];
  let [first, line, seen] = [0, 1, 0];
  for (const { 1: quoted, 2: bare, 3: value, 4: list, 5: brace, index } of text.matchAll(FIELD)) {
    line += lineAt(text.slice(seen), index - seen) - 1;
    seen = index;
    const key = brace ? '' : (quoted ?? bare);
    if (brace && !quoted) continue;
    const values = brace ? [quoted] : value ? [value] : (list.match(/"[^"]*"|'[^']*'|[^\s,;]+/g) ?? []);
    if (
      brace ||
      records[first]?.has(key) ||
      /\}\s*,?\s*\{\s*$/.test(text.slice(Math.max(0, index - 40), index))
    )
      first = records.length;
    if (!headings.has(key)) headings.set(key, cellOf(key, line));
    values.forEach((one, at) =>
      (records[first + at] ??= new Map()).set(key, cellOf(one.replace(/^'(.*)'$/, '$1'), line)),
    );
  }
  const filled = records.filter((record) => record.size > 1 || !record.has(''));
  if (!filled.length || [...headings.keys()].filter(Boolean).length < 2) return undefined;
  const cells = (record: Map<string, Cell>): Cell[] =>
    [...headings].map(([key, heading]) => record.get(key) ?? cellOf('', heading.line));
  return [headings, ...filled].map(cells);
}
