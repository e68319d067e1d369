/**
 * Dates as vendors and spreadsheets write them. A date is the day as written, whatever time and zone follow it,
 * and a Unix time is a day in UTC: nothing depends on the machine's zone.
 */
import { quote, refuse } from '../experiment/errors.ts';
import { monthOf } from './months.ts';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** The field of the InputError that asks for the order of day and month. */
export const DATE_ORDER_FIELD = 'dateOrder';

export interface DateOptions {
  /** Settles dates such as 01/02/03. */
  order?: DateOrder;
  /** Whether plain numbers count too: Excel's serials, and Unix times in seconds down to nanoseconds. */
  serials?: boolean;
  /** The last year that two digits may stand for; 2068 by default, as in POSIX. */
  lastYear?: number;
}

const DAY_MS = 86_400_000;
/** 1 January 1970 as Excel counts. */
const EXCEL_EPOCH = 25_569;
const YEARS = { first: 1700, last: 2200 };

/** Days since 1 January 1970. */
export function dayNumber(iso: string): number {
  return Date.parse(iso) / DAY_MS;
}

export function isoDate(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** 0 for Sunday to 6 for Saturday. */
export function weekdayOf(day: number): number {
  return (((day + 4) % 7) + 7) % 7;
}

/** A date's three numbers. Without an order of its own, that of its column applies. */
interface Written {
  numbers: number[];
  order?: DateOrder;
  /** With its fraction. */
  hour?: number;
}

const ISO = /^(\d{4})-(\d\d)-(\d\d)$/;
const COMPACT = /^(1[7-9]\d\d|2[01]\d\d)(\d\d)(\d\d)(?:[t ]?(\d\d)(\d\d)(?:\d\d)?z?|\.0)?$/;
const TIME =
  /(?:t|[\s,@_-]+(?:at |um |à )?)(?:[上下]午|오[전후])? ?(\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?(?:([ap])\.?m\b\.?)? ?(?:[a-z]{1,5}\b)? ?(?:[+-]\d\d(?::?\d\d)?)?(?: ?[([].*[)\]])?(?= \d{4}$|$)/;
/** An optional weekday, three numbers with like separators or CJK units, and an optional weekday. */
const NUMERIC =
  /^(?:\p{L}{2,}\.?,? )?(\d{1,4})(?: ?([-/.]) ?(\d\d?) ?\2 ?|[年년] ?(\d\d?)[月월] ?)(\d{1,4})[日일.]?(?: ?\(\p{L}+\)| \p{L}+)?$/u;
const NAMED = /^[\p{L}\d\s,./'-]+$/u;
const SERIAL = /^-?\d+(?:[.,]\d+)?(?:e\+?\d+)?$/;

function fromSerial(value: number): Written | undefined {
  const size = Math.abs(value);
  if (size < 1e7 && (value < 367 || value > 110_000)) return undefined;
  // Seconds reach the year 2128 at 5e9, where milliseconds have hardly left 1970.
  const perSecond = [1, 1e3, 1e6, 1e9].find((unit) => size < 5e9 * unit);
  if (!perSecond) return undefined;
  const days = size < 1e7 ? value - EXCEL_EPOCH : value / perSecond / 86_400;
  const numbers = isoDate(Math.floor(days)).split('-').map(Number);
  return { numbers, order: 'ymd', hour: 24 * (days - Math.floor(days)) };
}

/** "Fri Jan 05 2024", "5-Jan-24", "05JAN2024", "mar., 5 de marzo de 2024" */
function fromMonthName(text: string): Written | undefined {
  const digits = text.match(/\d+/g);
  if (digits?.length !== 2 || !NAMED.test(text)) return undefined;
  const words = text.match(/\p{L}{3,}/gu) ?? [];
  if (words.length > 3) return undefined;
  // The last one, since "mar" in front is a Tuesday.
  const word = words.findLast(monthOf);
  if (!word) return undefined;
  const [day, year] = digits[0].length === 4 ? [digits[1], digits[0]] : digits;
  if (day.length > 2 || year.length % 2) return undefined;
  return { numbers: [Number(year), monthOf(word)!, Number(day)], order: 'ymd' };
}

function fromNumbers(text: string): Written | undefined {
  const [, first, , middle, cjkMonth, last] = NUMERIC.exec(text) ?? [];
  if (!first || first.length === 3 || last.length === 3) return undefined;
  const order = first.length === 4 || cjkMonth ? 'ymd' : undefined;
  if (!order && last.length === 1) return undefined;
  return { numbers: [first, middle ?? cjkMonth, last].map(Number), order };
}

function written(raw: string, serials = false): Written | undefined {
  const iso = ISO.exec(raw);
  if (iso) return { numbers: [+iso[1], +iso[2], +iso[3]], order: 'ymd' };
  if (raw.length < 3 || raw.length > 80) return undefined;
  const text = raw
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/\p{Cf}|^'/gu, '')
    .trim();
  const compact = COMPACT.exec(text);
  if (compact && +compact[2] <= 12 && +compact[3] <= 31) {
    return { numbers: compact.slice(1, 4).map(Number), order: 'ymd' };
  }
  if (SERIAL.test(text)) return serials ? fromSerial(Number(text.replace(',', '.'))) : undefined;
  const time = TIME.exec(text);
  const date = time ? text.replace(time[0], '') : text;
  const found = fromNumbers(date) ?? (/^\d{8}$/.test(date) ? written(date) : fromMonthName(date));
  if (found && time) {
    found.hour = (time[3] ? (+time[1] % 12) + (time[3] === 'p' ? 12 : 0) : +time[1]) + +time[2] / 60;
  }
  return found;
}

/** Undefined if the calendar has no such day. */
function inOrder({ numbers, order: own }: Written, order: DateOrder, lastYear = 2068): string | undefined {
  const places = own ?? order;
  const given = numbers[places.indexOf('y')];
  const month = numbers[places.indexOf('m')];
  const day = numbers[places.indexOf('d')];
  const year = given < 100 ? lastYear - ((lastYear - given) % 100) : given;
  if (year < YEARS.first || year > YEARS.last || month < 1 || month > 12 || day < 1) return undefined;
  if (day > 28 && Date.UTC(year, month - 1, day) >= Date.UTC(year, month, 1)) return undefined;
  return `${year}-${month < 10 ? '0' : ''}${month}-${day < 10 ? '0' : ''}${day}`;
}

/** Whether the text is a date in some order of day and month. */
export function isDate(text: string, { serials }: DateOptions = {}): boolean {
  const date = written(text, serials);
  return date !== undefined && DATE_ORDERS.some((order) => inOrder(date, order));
}

/** The time of day that comes with a date, in hours, as written. */
export function hourOf(text: string): number | undefined {
  return written(text, true)?.hour;
}

interface Open {
  text: string;
  date: Written;
}

/** The one order in which all of these dates exist. */
function settleOrder(open: Open[], field: string, lastYear?: number): DateOrder {
  const misfit = (order: DateOrder): Open | undefined => open.find(({ date }) => !inOrder(date, order));
  let orders = DATE_ORDERS.filter((order) => !misfit(order));
  if (!orders.length) {
    const [a, b] = [misfit('mdy')!, misfit('dmy')!].map(({ text }) => quote(text));
    refuse(field, `${a} and ${b} have day and month in different orders; write all dates alike`);
  }
  if (orders.length > 1 && orders.includes('ymd')) {
    // Two digits in front are seldom a year. Down a column, the year is what changes least.
    const changes = (place: number): number =>
      open.filter(({ date }, at) => at && date.numbers[place] !== open[at - 1].date.numbers[place]).length;
    if (changes(2) > 5 * (changes(0) + 1)) return 'ymd';
    if (changes(2) <= changes(0)) orders = orders.filter((order) => order !== 'ymd');
  }
  const readings = ({ date }: Open): Set<string | undefined> =>
    new Set(orders.map((order) => inOrder(date, order, lastYear)));
  const doubtful = orders.length > 1 && open.find((entry) => readings(entry).size > 1);
  if (!doubtful) return orders[0];
  const choices = orders.map((order) => `${inOrder(doubtful.date, order, lastYear)} (${order})`).join(' or ');
  return refuse(DATE_ORDER_FIELD, `${quote(doubtful.text)} in ${field} may be ${choices}; say which`);
}

/**
 * A column of dates as ISO dates, and undefined for a cell that is none. The whole column settles the order of
 * day and month. Where it cannot, this throws an InputError for DATE_ORDER_FIELD; `field` names the column.
 */
export function readDates(
  texts: readonly string[],
  field: string,
  { order, serials, lastYear }: DateOptions = {},
): (string | undefined)[] {
  const dates: (Written | undefined)[] = [];
  const open: Open[] = [];
  texts.forEach((text, at) => {
    const isRepeat = at > 0 && text === texts[at - 1];
    const date = isRepeat ? dates[at - 1] : written(text, serials);
    dates.push(date);
    if (date && !date.order && !isRepeat && DATE_ORDERS.some((any) => inOrder(date, any))) {
      open.push({ text, date });
    }
  });
  // An order given for one file must not upset another, which settles its own.
  const settled = order && open.every(({ date }) => inOrder(date, order)) ? order : undefined;
  const chosen = settled ?? settleOrder(open, field, lastYear);
  return dates.map((date) => date && inOrder(date, chosen, lastYear));
}

/** One date as an ISO date. Throws an InputError for `field` if it is none, or as `readDates` does. */
export function parseDate(text: string, field = 'date', options: DateOptions = {}): string {
  return (
    readDates([text], field, options)[0] ?? refuse(field, `${quote(text)} is not a date like 2024-01-31`)
  );
}
