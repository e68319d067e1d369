/** Tells prices, volumes and a day's open, high, low and close by their values. Columns come in the order of time. */
import { median } from '../collections.ts';
import { spread } from './frame.ts';
import type { Column } from './types.ts';

const SAMPLED = 400;
/** Pairs of columns are tried, and no vendor's bar has more. */
const MOST_COLUMNS = 24;
/** Vendors' highs and lows have their slips. */
const NEARLY_ALWAYS = 0.95;

const share = (rows: number[], holds: (row: number) => boolean): number =>
  rows.filter(holds).length / rows.length;
const mean = (rows: number[], of: (row: number) => number): number =>
  rows.reduce((sum, row) => sum + of(row), 0) / rows.length;
const distance = (a: number, b: number): number => Math.abs(Math.log(a / b));

/** A sample of the rows on which, and on the next, all of these columns are positive. */
function sampleOf(columns: Column[]): number[] {
  const rows = [...columns[0].values.keys()];
  const isWhole = (row: number): boolean =>
    columns.every(({ values }) => values[row] > 0 && values[row + 1] > 0);
  return spread(rows.filter(isWhole), SAMPLED);
}

/** Not a return or a change, nor a volume, a row number, or a column of zeros like that of dividends. */
export function holdsPrices(column: Column): boolean {
  const { values } = column;
  const given = values.filter(Number.isFinite);
  if (given.filter((value) => value > 0).length < 0.8 * given.length) return false;
  const rows = sampleOf([column]);
  if (!rows.length || !given.every(Number.isInteger)) return true;
  const counts =
    rows.length > 3 && share(rows, (row) => Math.abs(values[row + 1] - values[row]) === 1) > NEARLY_ALWAYS;
  // Whole prices are large only in currencies like the won, and move less than volumes do.
  const restless = values[rows[0]] > 1e6 ? 0.025 : 0.05;
  return !counts && median(rows.map((row) => distance(values[row + 1], values[row]))) < restless;
}

export const liesBetween = (
  column: Column,
  low: Column,
  high: Column,
  rows = sampleOf([column, low, high]),
): boolean =>
  !(
    share(rows, (row) => low.values[row] <= column.values[row] && column.values[row] <= high.values[row]) <
    NEARLY_ALWAYS
  );

/** Whether two columns make the same moves, as a close and its adjusted close do on all but a few days. */
function movesWith(a: Column, b: Column, rows: number[]): boolean {
  const growth = ({ values }: Column, row: number): number => values[row + 1] / values[row];
  const apart = median(rows.map((row) => distance(growth(a, row), growth(b, row))));
  return apart <= 0.05 * median(rows.map((row) => distance(growth(a, row), 1)));
}

export interface Bar {
  close: Column;
  adjusted?: Column;
  /** All of its columns. */
  columns: Column[];
}

/** The columns between a high and a low, if some pair holds others so, and as narrowly as a day's range does. */
function rangeOf(columns: Column[], rows: number[]): { bounds: Column[]; inner: Column[] } | undefined {
  const ranges = columns.flatMap((high) =>
    columns.flatMap((low) => {
      const width = mean(rows, (row) => Math.log(high.values[row] / low.values[row]));
      const move = mean(rows, (row) => distance(high.values[row + 1], high.values[row]));
      if (!(width > 0 && width < 5 * move)) return [];
      const inner = columns.filter(
        (column) => column !== high && column !== low && liesBetween(column, low, high, rows),
      );
      return inner.length ? [{ bounds: [low, high], inner }] : [];
    }),
  );
  return ranges.sort((a, b) => b.inner.length - a.inner.length)[0];
}

/** A close is near the next open, with only a night between them. An open is two days' trading from the next close. */
function closeAmong(inner: Column[], rows: number[]): Column | undefined {
  if (inner.every((column) => movesWith(column, inner[0], rows))) return inner[0];
  const night = (close: Column, open: Column): number =>
    mean(rows, (row) => distance(open.values[row + 1], close.values[row]));
  const [[close, open]] = inner
    .flatMap((a) => inner.filter((b) => b !== a).map((b) => [a, b]))
    .sort((a, b) => night(a[0], a[1]) - night(b[0], b[1]));
  return night(close, open) < 0.9 * night(open, close) ? close : undefined;
}

/** Undefined unless the columns plainly hold one asset's bars. */
export function barOf(given: Column[]): Bar | undefined {
  const count = ({ values }: Column): number => values.filter((value) => value > 0).length;
  const longest = Math.max(...given.map(count));
  const columns = given.filter((column) => 2 * count(column) > longest);
  if (columns.length < 3 || columns.length > MOST_COLUMNS) return undefined;
  const rows = sampleOf(columns);
  const range = rows.length >= 4 ? rangeOf(columns, rows) : undefined;
  const found = range && closeAmong(range.inner, rows);
  if (!found) return undefined;
  const [first, last] = [rows[0], rows.at(-1)! + 1];
  // A market capitalisation moves with the close too, but is of another size.
  const twins = columns.filter(
    (column) =>
      !range.bounds.includes(column) &&
      column.values[last] < 2 * found.values[last] &&
      movesWith(column, found, rows),
  );
  // An adjusted close leaves the day's range or, as it holds the dividends, at least grows faster.
  const gain = ({ values }: Column): number => values[last] / values[first];
  const best =
    twins.find((twin) => !range.inner.includes(twin)) ?? twins.toSorted((a, b) => gain(b) - gain(a))[0];
  const close = twins.find((twin) => twin !== best && range.inner.includes(twin));
  const isAdjusted = close && rows.some((row) => close.values[row] !== best.values[row]);
  return {
    ...(isAdjusted ? { close, adjusted: best } : { close: found }),
    columns: [...range.bounds, ...range.inner, ...twins],
  };
}
