/** Long delimited files, such as option chains and price histories. Cells stay text until they are asked for. */
import { quote, refuse } from '../../experiment/errors.ts';
import { isDate } from '../dates.ts';
import { type DecimalMark, readingsOf } from '../numbers.ts';
import { decodeText, type Source, type TextOptions } from '../text.ts';
import { alignedRows } from './aligned.ts';
import { type Cell, cellOf, cellText, decimalMarkOf, isNumber } from './cells.ts';
import { checkQuotes, DECLARED_SEPARATOR, visitRows } from './delimited.ts';
import { guessSeparator } from './grid.ts';

/** A file's size is limited too, by `limits.fileBytes`. */
export const SHEET_LIMITS = { rows: 1_000_000, columns: 10_000 } as const;

/** The field of the InputError that asks for the decimal mark. */
export const DECIMAL_FIELD = 'decimal';

export interface SheetOptions extends TextOptions {
  /** Settles numbers such as 1.250 where no other cell does. */
  decimal?: DecimalMark;
}

export interface Sheet {
  name: string;
  /** Trimmed cells. Rows differ in length as in the file; empty ones and comments are left out. */
  rows: string[][];
  /** Each row's line in the file, from 1. */
  lines: number[];
  separator: string;
  /** Absent if the file does not show it. */
  decimal?: DecimalMark;
  warnings: string[];
}

const SAMPLE = { characters: 100_000, cells: 1000 };

/** Under the right separator, most digits fall into numbers and dates. */
function digitsUnderstood(rows: Cell[][]): number {
  return rows
    .flat()
    .filter((cell) => isNumber(cell) || isDate(cell.text))
    .reduce((sum, { text }) => sum + text.replace(/\D/g, '').length, 0);
}

/** Cells with a point or a comma, from rows all over the file. */
function markedCells(rows: string[][]): Cell[] {
  const stride = Math.ceil((rows.length * rows.at(-1)!.length) / SAMPLE.cells);
  const cells: Cell[] = [];
  for (let at = rows.length - 1; at >= 0; at -= stride) {
    for (const text of rows[at]) if (/\d[.,]\d/.test(text)) cells.push(cellOf(text, 0));
  }
  return cells.filter(isNumber);
}

/** Reads any encoding that `decodeText` does, with tabs, semicolons, commas, bars or aligned columns. */
export function readSheet(source: Source, options: SheetOptions = {}): Sheet {
  const { name = 'file' } = options;
  const { text, warnings } = decodeText(source, { ...options, name });
  const declared = DECLARED_SEPARATOR.exec(text);
  const body = text.slice(declared?.[0].length);
  const separator = declared?.[1] ?? guessSeparator(body.slice(0, SAMPLE.characters), digitsUnderstood);
  const rows: string[][] = [];
  const lines: number[] = [];
  const add = (cells: string[], line: number): void => {
    if (cells.length > SHEET_LIMITS.columns)
      refuse(name, `is too wide: the limit is ${SHEET_LIMITS.columns.toLocaleString('en')} columns`);
    if (rows.length === SHEET_LIMITS.rows)
      refuse(name, `is too long: the limit is ${SHEET_LIMITS.rows.toLocaleString('en')} rows`);
    rows.push(cells.map(cellText));
    lines.push(line);
  };
  if (separator === ' ') {
    for (const row of alignedRows(body))
      add(
        row.map((cell) => cell.text),
        row[0].line,
      );
  } else {
    checkQuotes(visitRows(body, separator, Infinity, add), name);
  }
  if (!rows.length) refuse(name, 'is empty');
  const decimal = options.decimal ?? decimalMarkOf(markedCells(rows), separator);
  return { name, rows, lines, separator, decimal, warnings };
}

const PLAIN = { '.': /^-?\d+(\.\d+)?$/, ',': /^-?\d+(,\d+)?$/ };

/**
 * The number in a cell, in any style that `readingsOf` knows; 5% is 0.05. NaN if the cell is absent or holds
 * none. Throws an InputError for DECIMAL_FIELD at a number like 1,250 in a file that does not show its mark.
 */
export function numberOf(
  text: string | undefined,
  { name, decimal }: Pick<Sheet, 'name' | 'decimal'>,
): number {
  if (!text) return NaN;
  if (decimal && text.length < 300 && PLAIN[decimal].test(text)) {
    return Number(decimal === '.' ? text : text.replace(',', '.'));
  }
  const readings = readingsOf(text);
  const { '.': byPoint, ',': byComma } = readings;
  if (byPoint === undefined || byComma === undefined || byPoint === byComma) return byPoint ?? byComma ?? NaN;
  if (decimal) return readings[decimal]!;
  const cause = `${quote(text)} in ${name} may be ${byPoint} or ${byComma}`;
  return refuse(DECIMAL_FIELD, `${cause}; say whether the decimal mark is a point or a comma`);
}
