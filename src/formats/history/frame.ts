/** Where in a sheet the dates, the headings and the rows of a history stand. */
import { refuse } from '../../experiment/errors.ts';
import { fold } from '../../experiment/spelling.ts';
import { dayNumber, isDate, readDates, weekdayOf } from '../dates.ts';
import { readingsOf } from '../numbers.ts';
import { median } from '../collections.ts';
import type { Sheet } from '../tables/sheet.ts';
import { roleOf } from './headings.ts';

export interface Frame {
  /** The columns with the dates. Each of several begins a table of its own, as Bloomberg's add-in sets them. */
  dateColumns: number[];
  /** The dates are Excel's serials or Unix times. */
  serials: boolean;
  /** The rows above the first date. */
  head: string[][];
  rows: string[][];
  lines: number[];
}

const SAMPLED = 60;
const HEAD_ROWS = 30;

export const isNumeral = (text = ''): boolean => Object.keys(readingsOf(text)).length > 0;

/** A heading may be a whole number, as tickers in Tokyo are, but has no decimals. */
export const isData = (row: string[]): boolean =>
  row.some((text) => /\d[.,]\d/.test(text) && isNumeral(text));

/** A few items from all over a list. */
export function spread<T>(items: readonly T[], count = SAMPLED): T[] {
  const stride = Math.max(1, items.length / count);
  return Array.from({ length: Math.min(count, items.length) }, (_, at) => items[Math.floor(at * stride)]);
}

export const widthOf = (rows: string[][]): number =>
  rows.reduce((most, row) => Math.max(most, row.length), 0);

export function usualWidth(rows: string[][]): number {
  return Math.ceil(median(spread(rows).map((row) => row.length)));
}

const cellsAt = (rows: string[][], column: number): string[] =>
  rows.map((row) => row[column]).filter(Boolean);

function textDateColumns(rows: string[][]): number[] {
  const sample = spread(rows);
  const found = Array.from({ length: widthOf(sample) }, (_, at) => {
    const cells = cellsAt(sample, at);
    const dates = cells.filter((text) => isDate(text));
    return { at, variety: 3 * dates.length >= cells.length ? new Set(dates).size : 0, count: dates.length };
  }).filter(({ variety }) => variety);
  const most = Math.max(...found.map(({ variety }) => variety));
  // One that repeats itself, such as the day of the download, dates nothing.
  return found
    .filter(({ variety, count }) => 2 * variety > most || (variety > 2 && variety === count))
    .map(({ at }) => at);
}

/** Any number can be a serial. A column of them needs a heading that says so, or weekends, or the steps of a clock. */
function holdsSerials(rows: string[][], column: number): boolean {
  const cells = cellsAt(rows.slice(0, HEAD_ROWS + SAMPLED), column);
  const serials = cells.filter((text) => isNumeral(text) && isDate(text, { serials: true }));
  if (2 * serials.length < cells.length || !serials.length) return false;
  if (cells.some((text) => roleOf(text) === 'date')) return true;
  const days = readDates(serials, '', { serials: true }).map((iso) => dayNumber(iso!));
  const steps = days.slice(1).map((day, at) => Math.abs(day - days[at]));
  const isDaily = steps.filter((step) => step === 1).length > 0.6 * steps.length;
  return (
    isDaily && (Number(serials[0]) > 1e7 || (days.length > 7 && days.every((day) => weekdayOf(day) % 6)))
  );
}

/** Dates that run along a row, turned to run down a column. */
function upright(sheet: Sheet): Sheet {
  const across = sheet.rows.slice(0, HEAD_ROWS).findIndex((row) => {
    const sample = spread(row);
    return row.length > 4 && new Set(sample.filter((text) => isDate(text))).size > 0.7 * sample.length;
  });
  if (across < 0) return sheet;
  const rows = sheet.rows[across].map((_, at) => sheet.rows.slice(across).map((row) => row[at] ?? ''));
  return { ...sheet, rows, lines: rows.map(() => sheet.lines[across]) };
}

/** Columns headed year, month and day, joined into one. */
function withJoinedDates(sheet: Sheet): Sheet {
  const places = (row: string[]): number[] =>
    ['year', 'month', 'day'].map((part) => row.map(fold).indexOf(part));
  const head = sheet.rows.slice(0, HEAD_ROWS).find((row) => !places(row).includes(-1));
  if (!head) return sheet;
  const parts = places(head);
  const joined = (row: string[]): string[] => [
    row === head ? 'Date' : parts.map((at) => row[at]).join('-'),
    ...row.filter((_, at) => !parts.includes(at)),
  ];
  return { ...sheet, rows: sheet.rows.map(joined) };
}

/** Undefined if no column holds dates. */
export function findFrame(given: Sheet): Frame | undefined {
  let sheet = upright(given);
  if (!textDateColumns(sheet.rows).length) sheet = withJoinedDates(sheet);
  const { rows, lines } = sheet;
  const written = textDateColumns(rows);
  const counted = Array.from({ length: usualWidth(rows) }, (_, at) => at).filter(
    // Beside written dates, only a first column can be the true ones, as against a date in a title.
    (at) => (!written.length || (at === 0 && cellsAt(rows, written[0]).length < 3)) && holdsSerials(rows, at),
  );
  const serials = counted.length > 0;
  const dateColumns = serials ? counted : written;
  const isDated = (row: string[]): boolean => dateColumns.some((at) => isDate(row[at] ?? '', { serials }));
  const first = rows.findIndex(isDated);
  if (first < 0) return undefined;
  // A title may hold a date too. Then the headings are still to come.
  const isHeadings = (row: string[]): boolean =>
    !isDated(row) && row.filter(Boolean).length > 1 && !row.some((text) => isNumeral(text));
  const late = rows.slice(first, first + 4).findIndex(isHeadings);
  const isTitled =
    late > 0 && !rows.slice(first, first + late).some((row) => row.some((text) => isNumeral(text)));
  const start = isTitled ? rows.findIndex((row, at) => at > first + late && isDated(row)) : first;
  if (start < 0) return undefined;
  return {
    dateColumns,
    serials,
    head: rows.slice(0, start),
    rows: rows.slice(start),
    lines: lines.slice(start),
  };
}

export function frameOf(sheet: Sheet): Frame {
  return (
    findFrame(sheet) ??
    refuse(
      sheet.name,
      'has no column of dates; a history is a table with a date and a closing price in each row',
    )
  );
}
