/** Text as a grid of cells, in whichever notation it is written. */
import { refuse } from '../../experiment/errors.ts';
import { limits } from '../../experiment/limits.ts';
import { alignedRows } from './aligned.ts';
import { type Cell, cellOf, type Grid, isNumber, NOTATION } from './cells.ts';
import { checkWhole, printingWarnings, withoutColours, withoutConsole, withSeriesName } from './console.ts';
import { checkQuotes, DECLARED_SEPARATOR, delimitedRows, type Split } from './delimited.ts';
import { arrayRows, recordRows } from './literals.ts';
import { latexRows, markdownRows } from './markup.ts';

/** Earlier ones win a tie, since a comma may be a decimal mark. A space stands for any run of spaces. */
const SEPARATORS = ['\t', ';', ',', '|', ' '];
const ROWS_SAMPLED = 30;
/** Room for titles, labels and notes around the data. */
const MARGIN = 100;
const LONGEST_LINE = limits.assets * limits.textLength;
const MOST_WORDS = 2 * limits.mixedAssets ** 2;

function split(text: string, separator: string, most: number): Split {
  return separator === ' ' ? { rows: alignedRows(text) } : delimitedRows(text, separator, most);
}

/** The separator under which the reader finds most structure, and then most digits fall into numbers. */
export function guessSeparator(text: string, structure: (rows: Cell[][]) => number): string {
  const sample = text.replace(/\n+/g, '\n').split('\n', ROWS_SAMPLED).join('\n').slice(0, LONGEST_LINE);
  const candidates = SEPARATORS.filter((separator) => separator !== ' ' || !/\t|;(?! *$)/m.test(sample));
  const scored = candidates.map((separator) => {
    const { rows } = split(sample, separator, ROWS_SAMPLED);
    const numbers = rows.flat().filter(isNumber);
    const digits = numbers.reduce((sum, cell) => sum + cell.text.replace(/\D/g, '').length, 0);
    return { separator, structure: structure(rows), digits };
  });
  return scored.sort((a, b) => b.structure - a.structure || b.digits - a.digits)[0].separator;
}

function rectangular(rows: Cell[][]): Grid {
  const filled: boolean[] = [];
  for (const row of rows) row.forEach((cell, column) => (filled[column] ||= cell.text !== ''));
  const columns = filled.flatMap((isFilled, column) => (isFilled ? [column] : []));
  return rows.map((row) => {
    const blank = cellOf('', row[0].line);
    return columns.map((column) => row[column] ?? blank);
  });
}

export interface GridOptions {
  name: string;
  /** The most assets that the table may hold, either way. */
  assets: number;
  /** How well the first rows fit what the reader expects; the more the better. */
  structure: (rows: Cell[][]) => number;
}

function isOversized(text: string): boolean {
  const word = /[^\s,;&|]+/g;
  let words = 0;
  while (words <= MOST_WORDS && word.test(text)) words++;
  return words > MOST_WORDS || text.split('\n', 2 ** 21).some((line) => line.length > LONGEST_LINE);
}

/** The rows of a notation that declares itself. */
function notatedRows(printed: string, source: string, name: string): Cell[][] | undefined {
  return (
    latexRows(source, name) ??
    markdownRows(printed) ??
    recordRows(printed) ??
    arrayRows(printed) ??
    arrayRows(source)
  );
}

export function readGrid(
  source: string,
  { name, assets, structure }: GridOptions,
): { grid: Grid; separator: string; warnings: string[] } {
  const tooLarge = (): never => refuse(name, `is too large: the limit is ${assets} assets`);
  if (isOversized(source)) tooLarge();
  const text = withoutColours(source);
  const declared = DECLARED_SEPARATOR.exec(text);
  const body = withoutConsole(text.slice(declared?.[0].length));
  const notated = declared ? undefined : notatedRows(body, text, name);
  const separator = notated ? NOTATION : (declared?.[1] ?? guessSeparator(body, structure));
  const { rows, brokenLine } = notated ? { rows: notated } : split(body, separator, assets + MARGIN);
  checkWhole(text, rows, name);
  checkQuotes(brokenLine, name);
  if (!rows.length) refuse(name, 'is empty');
  const isTooWide = (row: Cell[]): boolean => row.slice(assets + MARGIN).some((cell) => cell.text);
  if (rows.length >= assets + MARGIN || rows.some(isTooWide)) tooLarge();
  return { grid: rectangular(withSeriesName(text, rows)), separator, warnings: printingWarnings(text, name) };
}
