/** Daily price histories, read by their structure: one asset or many, wide or long, in either order of dates. */
import { plural, quote, refuse } from '../../experiment/errors.ts';
import { limits } from '../../experiment/limits.ts';
import type { DateOrder } from '../dates.ts';
import { readSheet, type Sheet, type SheetOptions } from '../tables/sheet.ts';
import type { Source } from '../text.ts';
import { daysOf } from './calendar.ts';
import { closesOf } from './closes.ts';
import {
  checkWidths,
  columnsOf,
  groupRows,
  type Heading,
  headingRows,
  headingsOf,
  tickerColumn,
} from './columns.ts';
import { type Frame, frameOf, isData, isNumeral, usualWidth } from './frame.ts';
import { speaksOfOptions } from './headings.ts';
import { seriesOf, stemOf } from './series.ts';
import type { PriceFile, Series } from './types.ts';

export interface PriceFileOptions extends SheetOptions {
  /** Settles dates such as 01/02/2024 where no other date of the file does. */
  dateOrder?: DateOrder;
}

/** The rows within which an option chain has its headings. */
const CHAIN_HEAD = 4;

/** A column of dates, with the columns that it dates. */
interface Block {
  dateColumn: number;
  days: number[];
  places: number[];
}

/** A second column of dates begins a block of its own, unless it gives the same days or stands right beside the first. */
function blocksOf(frame: Frame, width: number, { name }: Sheet, order?: DateOrder): Block[] {
  const { dateColumns, rows, serials } = frame;
  const starts = dateColumns
    .filter((at) => !dateColumns.includes(at - 1))
    .map((at) => ({
      dateColumn: at,
      days: daysOf(
        rows.map((row) => row[at] ?? ''),
        name,
        { order, serials },
      ),
    }))
    .filter(({ days }, at, all) => !at || days.some((day, row) => !Object.is(day, all[at - 1].days[row])));
  const places = [...Array(width).keys()].filter((at) => !dateColumns.includes(at));
  const owner = (place: number): number =>
    Math.max(
      0,
      starts.findLastIndex(({ dateColumn }) => dateColumn < place),
    );
  return starts.map((start, at) => ({ ...start, places: places.filter((place) => owner(place) === at) }));
}

/** The rows, by number, that have a date and all their cells. Those others that hold numbers are reported. */
function soundRows(frame: Frame, { dateColumn, days, places }: Block, { name, warnings }: Sheet): number[] {
  const { rows, lines } = frame;
  const width = usualWidth(rows);
  // Where a row lacks a cell there is no telling which, unless the file drops empty cells at the end as a habit.
  const isRagged = rows.filter((row) => row.length < width).length > Math.max(2, rows.length / 50);
  const isSound = (row: number): boolean =>
    !Number.isNaN(days[row]) && (isRagged || rows[row].length >= width);
  const all = [...rows.keys()];
  const lost = all.filter((row) => !isSound(row) && places.some((at) => isNumeral(rows[row][at])));
  if (lost.length) {
    const [row] = lost;
    const cause = Number.isNaN(days[row])
      ? `${quote(rows[row][dateColumn] ?? '')} is no date`
      : 'lacks a cell';
    const example = `line ${lines[row]}${Number.isNaN(days[row]) ? ':' : ''} ${cause}`;
    if (lost.length > Math.max(5, rows.length / 10))
      refuse(name, `${lost.length} rows cannot be read; ${example}`);
    warnings.push(`${name}: left out ${plural(lost.length, 'row')} that cannot be read; ${example}.`);
  }
  return all.filter(isSound);
}

function seriesIn(block: Block, frame: Frame, headings: Heading[], sheet: Sheet): Series[] {
  const sound = soundRows(frame, block, sheet).sort((a, b) => block.days[a] - block.days[b]);
  const [cells, days] = [sound.map((row) => frame.rows[row]), sound.map((row) => block.days[row])];
  const tickerAt = tickerColumn(cells, days, block.places, headings);
  const places = block.places.filter((at) => at !== tickerAt);
  const groups = tickerAt === undefined ? [['', [...cells.keys()]] as const] : groupRows(cells, tickerAt);
  if (groups.length > 4 * limits.assets)
    refuse(sheet.name, `has too many tickers: the limit is ${4 * limits.assets}`);
  return groups.flatMap(([ticker, members]) => {
    const rows = {
      days: members.map((row) => days[row]),
      lines: members.map((row) => frame.lines[sound[row]]),
      cells: members.map((row) => cells[row]),
    };
    const closes = closesOf(columnsOf(rows.cells, places, headings, sheet));
    const isAlone = (isExtra: boolean): boolean =>
      !isExtra && closes.filter((close) => !close.isExtra).length === 1;
    return closes.map((close) => {
      const own = close.name || close.column.heading || `column ${close.column.at + 1}`;
      const name = isAlone(close.isExtra)
        ? ticker || close.name || stemOf(sheet.name)
        : `${ticker} ${own}`.trim();
      return seriesOf(close, name, sheet.name, rows);
    });
  });
}

/** Throws an InputError for a file that holds no history, or that needs `dateOrder` or `decimal`. */
export function readPriceFile(source: Source, options: PriceFileOptions = {}): PriceFile {
  const sheet = readSheet(source, { ...options, name: options.name ?? 'prices' });
  const { name, warnings } = sheet;
  if (sheet.rows.slice(0, CHAIN_HEAD).some(speaksOfOptions))
    refuse(name, 'holds option quotes, and not a history of prices');
  const frame = frameOf(sheet);
  const rows = headingRows(frame);

  checkWidths(frame, rows, sheet);
  const stray = frame.head.findLastIndex((row) => !rows.includes(row) && isData(row));
  if (stray >= 0) warnings.push(`${name}: line ${sheet.lines[stray]} has no date, and was left out.`);
  const width = Math.max(usualWidth(frame.rows), ...rows.map((row) => row.length));
  const headings = headingsOf(rows, width);
  const series = blocksOf(frame, width, sheet, options.dateOrder).flatMap((block) =>
    seriesIn(block, frame, headings, sheet),
  );
  if (!series.length) refuse(name, 'has dates, but no column of prices; returns and volumes do not serve');
  return { name, series, warnings };
}
