/** CSV, TSV and pasted cells as a grid, whatever the separator. */
import Papa from 'papaparse';
import { refuse } from '../../experiment/errors.ts';
import { limits } from '../../experiment/limits.ts';
import { type DecimalMark, type Readings, readingsOf, settle } from '../numbers.ts';

export interface Cell {
  /** Trimmed. */
  text: string;
  /** Its line in the source, from 1. */
  line: number;
  readings: Readings;
}

/** Rows of equal length, with no empty row or column. */
export type Grid = Cell[][];

/** Earlier ones win a tie, since a comma may be a decimal mark. A space stands for any run of spaces. */
const SEPARATORS = ['\t', ';', ',', '|', ' '];
const ROWS_SAMPLED = 30;
/** Room for titles, labels and notes around the data. */
const MARGIN = 100;
const LONGEST_LINE = limits.assets * limits.textLength;

export function isNumber({ readings }: Cell): boolean {
  return '.' in readings || ',' in readings;
}

export function isText(cell: Cell): boolean {
  return cell.text !== '' && !isNumber(cell);
}

export function transpose(grid: Grid): Grid {
  return (grid[0] ?? []).map((_, column) => grid.map((row) => row[column]));
}

function cellOf(raw: string, line: number): Cell {
  const text = raw
    .replace(/[\u200b\ufeff]/g, '')
    .trim()
    .replace(/^=?"(.*)"$/s, '$1');
  // A comma at the end is a separator that was not split on.
  return { text, line, readings: text.endsWith(',') ? {} : readingsOf(text) };
}

interface Split {
  rows: Cell[][];
  /** The first line with an unbalanced quote. */
  brokenLine?: number;
}

/** The first `most` rows that are neither empty nor comments. */
function split(text: string, separator: string, most: number): Split {
  const result: Split = { rows: [] };
  let line = 1;
  const source = separator === ' ' ? text.replace(/ +/g, ' ').replace(/^ | $/gm, '') : text;
  Papa.parse<string[]>(source, {
    delimiter: separator,
    newline: '\n',
    step: ({ data, errors }, parser) => {
      const joined = data.join('');
      if (errors.length) result.brokenLine ??= line;
      const isComment = /^#+\s/.test(joined) && joined === data[0];
      if (joined.trim() && !isComment) result.rows.push(data.map((raw) => cellOf(raw, line)));
      line += joined.split('\n').length;
      if (result.rows.length >= most) parser.abort();
    },
  });
  return result;
}

/** The separator under which the reader finds most structure, and then most digits fall into numbers. */
function guessSeparator(text: string, structure: (rows: Cell[][]) => number): string {
  const sample = text.slice(0, LONGEST_LINE);
  const candidates = SEPARATORS.filter((separator) => separator !== ' ' || !/[\t;]/.test(sample));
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

export function readGrid(
  text: string,
  { name, assets, structure }: GridOptions,
): { grid: Grid; separator: string } {
  const tooLarge = (): never => refuse(name, `is too large: the limit is ${assets} assets`);
  if (text.split('\n', 2 ** 21).some((line) => line.length > LONGEST_LINE)) tooLarge();
  // Excel's own way to name the separator.
  const declared = /^"?sep=([^"\n])"?.*/i.exec(text);
  const body = text.slice(declared?.[0].length);
  const separator = declared?.[1] ?? guessSeparator(body, structure);
  const { rows, brokenLine } = split(body, separator, assets + MARGIN);
  if (brokenLine)
    refuse(`${name}, line ${brokenLine}`, 'a quotation mark is not closed, or stands inside a cell');
  if (!rows.length) refuse(name, 'is empty');
  const isTooWide = (row: Cell[]): boolean => row.slice(assets + MARGIN).some((cell) => cell.text);
  if (rows.length >= assets + MARGIN || rows.some(isTooWide)) tooLarge();
  return { grid: rectangular(rows), separator };
}

/** The decimal mark that the unambiguous cells agree on. Without any, commas between cells imply a point. */
export function decimalMarkOf(cells: Cell[], separator: string): DecimalMark | undefined {
  const shown = (mark: DecimalMark, other: DecimalMark): boolean =>
    cells.some(({ readings }) => mark in readings && !(other in readings));
  const [point, comma] = [shown('.', ','), shown(',', '.')];
  if (point !== comma) return point ? '.' : ',';
  const anyComma = cells.some(({ text }) => text.includes(','));
  return separator === ',' && !anyComma ? '.' : undefined;
}

export function numberIn(cell: Cell, field: string, mark: DecimalMark | undefined): number {
  return settle(cell.text, cell.readings, field, mark);
}

/** Whether the cells count 0, 1, 2… or 1, 2, 3…, as row numbers do. */
export function isCounting(cells: Cell[]): boolean {
  return [0, 1].some((first) => cells.every(({ text }, at) => text === String(first + at)));
}
