/** From a column of closes to one value a day. */
import { plural, type Problem, quote } from '../../experiment/errors.ts';
import { isoDate, weekdayOf } from '../dates.ts';
import { median } from '../collections.ts';
import type { Close } from './closes.ts';
import { namesVolatility } from './headings.ts';
import type { Series } from './types.ts';

/** One asset's rows, in the order of time. */
export interface DatedRows {
  days: number[];
  lines: number[];
  cells: string[][];
}

/** How vendors mark a day without trading. */
const NO_PRICE = /^(|[.-]+|n\/?[ad]|#n\/a.*|nan|null|none)$/i;
/** Beyond this share of repeated dates, they are no slip. */
const MOST_REPEATS = 0.02;

const firstOf = (count: number): string => (count > 1 ? ', the first' : '');

function spacingFault(days: number[]): string | undefined {
  if (days.length < 2) return `has ${plural(days.length, 'day')} with a price, which is no history`;
  const step = median(days.slice(1).map((day, at) => day - days[at]));
  // Among a handful of days, a weekend can be the median.
  if (step <= (days.length > 6 ? 1 : 4)) return undefined;
  const kind = step >= 28 && step <= 33 ? 'monthly' : step === 7 ? 'weekly' : `${step} days apart`;
  return `is not daily: its prices are ${kind}. Download the daily history`;
}

/** Drops the Saturdays and Sundays of a file that fills them with Friday's close. */
function withoutFilledWeekends(rows: number[], days: number[], values: Float64Array): number[] {
  const isWeekend = (row: number): boolean => weekdayOf(days[row]) % 6 === 0;
  const isFilled = rows.every((row, at) => !at || !isWeekend(row) || values[row] === values[rows[at - 1]]);
  return isFilled ? rows.filter((row, at) => !at || !isWeekend(row)) : rows;
}

export function seriesOf(
  close: Close,
  name: string,
  file: string,
  { days, lines, cells }: DatedRows,
): Series {
  const { values, at } = close.column;
  const where = name === stemOf(file) ? file : `${file} (${name})`;
  const warnings = close.remark ? [`${where}: ${close.remark}.`] : [];
  const report = (
    rows: number[],
    what: string,
    detail: (row: number) => string = (row) => isoDate(days[row]),
  ): void => {
    if (!rows.length) return;
    const example = `${firstOf(rows.length)} on line ${lines[rows[0]]} (${detail(rows[0])})`;
    warnings.push(`${where}: left out ${plural(rows.length, 'row')} ${what}${example}.`);
  };

  const [kept, blank, unreadable, repeated, conflicting]: number[][] = [[], [], [], [], []];
  values.forEach((value, row) => {
    const previous = kept.at(-1) ?? -1;
    if (!(value > 0)) (NO_PRICE.test(cells[row][at] ?? '') ? blank : unreadable).push(row);
    else if (days[previous] !== days[row]) kept.push(row);
    else if (values[previous] === value) repeated.push(row);
    else conflicting.push(kept.splice(-1, 1, row)[0]);
  });
  const rows = withoutFilledWeekends(kept, days, values);

  report(unreadable, 'without a positive number for a price', (row) => quote(cells[row][at]));
  report(repeated, 'repeating a date and its price');
  report(conflicting, 'whose date comes again with another price');
  if (rows.length < kept.length)
    warnings.push(`${where}: left out the weekends, which repeat Friday’s close.`);

  let fault: Problem | undefined;
  const spacing = spacingFault(rows.map((row) => days[row]));
  if (conflicting.length > Math.max(1, MOST_REPEATS * kept.length)) {
    const [row] = conflicting;
    const cause = `is not daily: it has several prices for ${isoDate(days[row])} (line ${lines[row]}) and for other days. Give one close a day, and a column of tickers if there are several assets`;
    fault = { field: where, cause };
  } else if (spacing) fault = { field: where, cause: spacing };
  return {
    name,
    days: rows.map((row) => days[row]),
    values: rows.map((row) => values[row]),
    holdsDividends: close.holdsDividends,
    isVolatility: namesVolatility(name),
    isExtra: close.isExtra,
    blankLines: blank.map((row) => lines[row]),
    warnings,
    fault,
  };
}

/** A file's name without its folder and its ending. */
export const stemOf = (file: string): string => file.replace(/^.*[/\\]/, '').replace(/(?<=.)\.\w{1,4}$/, '');
