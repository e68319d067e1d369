/** A frame's columns, with their headings and numbers, and the tickers of a long table. */
import { quote, refuse } from '../../experiment/errors.ts';
import { groupBy } from '../collections.ts';
import { numberOf, type Sheet } from '../tables/sheet.ts';
import { type Frame, isData, isNumeral, spread, usualWidth } from './frame.ts';
import { roleOf, subjectOf } from './headings.ts';
import type { Column } from './types.ts';

const MOST_HEADING_ROWS = 3;
const CURRENCY = /^[A-Z]{3} |^[A-Z]{1,2}(?=\$)| ?(?:[A-Z]{3}|zł|kr\.?|Kč|円|元|원)$/;

const filled = (row: string[]): number => row.findLastIndex(Boolean) + 1;

/** The rows just above the dates that name columns. A title fills only its first cell. */
export function headingRows({ head, rows, dateColumns }: Frame): string[][] {
  const width = usualWidth(rows);

  const named = head.filter((row) => !isData(row) && (filled(row) > 1 || (width === 2 && head.length === 1)));
  // R gives its row names no heading, and so writes one cell too few.
  const lacksCorner = (row: string[]): boolean =>
    row.length === width - 1 &&
    rows.some((body) => body[width - 1]) &&
    (dateColumns[0]
      ? roleOf(row[dateColumns[0] - 1] ?? '') === 'date'
      : row.length > 1
        ? isPriceWord(row[0])
        : roleOf(row[0]) !== 'date');
  const last = named.slice(-MOST_HEADING_ROWS).map((row) => (lacksCorner(row) ? ['', ...row] : row));
  const widest = Math.max(...last.map((row) => row.length));
  return last.filter((row) => row.length >= Math.min(width, widest) && filled(row) > 1);
}

function isPriceWord(text: string): boolean {
  return ['open', 'close', 'adjusted'].includes(roleOf(text)!);
}

/** A number with a bare comma in it takes two cells, and moves the rest of its row under the wrong headings. */
export function checkWidths({ rows, lines }: Frame, headings: string[][], { name, separator }: Sheet): void {
  const named = Math.max(0, ...headings.map(filled));
  // Other separators split no numbers, so there a last column may go without a heading.
  const width = named && ', '.includes(separator) ? named : Math.max(named, usualWidth(rows));
  const spilt = rows.findIndex(
    (row) => row.length > width && row.slice(width).some((text) => isNumeral(text)),
  );
  if (spilt < 0) return;
  const advice = separator === ',' ? '; if a number has a comma in it, separate the cells by semicolons' : '';
  const others = width === named ? 'headings' : 'cells in the other rows';
  refuse(
    `${name}, line ${lines[spilt]}`,
    `${quote(rows[spilt][filled(rows[spilt]) - 1])} lies beyond the ${width} ${others}${advice}`,
  );
}

export type Heading = Pick<Column, 'heading' | 'role' | 'subject'>;

/** One row gives the roles, and the others the assets, as in pandas. A merged cell spans the blanks after it. */
export function headingsOf(rows: string[][], width: number): Heading[] {
  const roles = (row: string[]): number => row.slice(1).filter(roleOf).length;
  const most = Math.max(...rows.map(roles));
  const main = rows.findLast((row) => roles(row) === most);
  // A row that says the same of every column, such as a currency, tells no assets apart.
  const others = rows.filter(
    (row) => row !== main && (roleOf(row[0]) === 'ticker' || new Set(row.slice(1).filter(Boolean)).size > 1),
  );
  const spanned = (row: string[], at: number): string =>
    row[at] || (row.slice(1, at).findLast(Boolean) ?? '');
  return Array.from({ length: width }, (_, at) => {
    const own = main && (others.length ? spanned(main, at) : (main[at] ?? ''));
    const labels = at ? others.map((row) => spanned(row, at)) : [];
    return {
      heading: [...labels, own].filter(Boolean).join(' '),
      role: roleOf(own ?? ''),
      subject: [...labels, subjectOf(own ?? '')].filter(Boolean).join(' '),
    };
  });
}

function priceIn(text: string | undefined, sheet: Sheet): number {
  const value = numberOf(text, sheet);
  return text && Number.isNaN(value) ? numberOf(text.replace(CURRENCY, ''), sheet) : value;
}

/** Those of the columns at `places` that hold numbers. */
export function columnsOf(rows: string[][], places: number[], headings: Heading[], sheet: Sheet): Column[] {
  return places.flatMap((at) => {
    // A volume of 1,250 must not raise the question of the decimal mark.
    const reader = headings[at].role === 'volume' ? { ...sheet, decimal: '.' as const } : sheet;
    const values = new Float64Array(rows.length).map((_, row) => priceIn(rows[row][at], reader));
    return values.some(Number.isFinite) ? [{ at, ...headings[at], values }] : [];
  });
}

/** The column that tells the assets of a long table apart: by its heading, or as the one that makes the dates unique. */
export function tickerColumn(
  rows: string[][],
  days: number[],
  places: number[],
  headings: Heading[],
): number | undefined {
  const isNamed = (at: number): boolean => headings[at].role === 'ticker' && rows.some((row) => row[at]);
  const dates = new Set(days).size;
  if (dates > 0.9 * rows.length) {
    return places.find((at) => isNamed(at) && new Set(rows.map((row) => row[at])).size < rows.length / 2);
  }
  const isLabel = (text = ''): boolean => text !== '' && !isNumeral(text) && !/\d:\d\d/.test(text);
  const candidates = [
    ...places.filter(isNamed),
    ...places.filter((at) => spread(rows).every((row) => isLabel(row[at]))),
  ];
  return candidates.find((at) => {
    const seen = groupRows(rows, at).map(([, members]) => new Set(members.map((row) => days[row])).size);
    return seen.reduce((sum, count) => sum + count, 0) > 0.9 * rows.length;
  });
}

/** The rows, by number, for each text in a column. */
export function groupRows(rows: string[][], column: number): [string, number[]][] {
  return [...groupBy(rows.keys(), (row) => rows[row][column] ?? '')];
}
