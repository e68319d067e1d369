/** The day of the quotes, and from it each option's time to expiry. */
import { quote, refuse } from '../../experiment/errors.ts';
import { dayNumber, isDate, isoDate, weekdayOf } from '../dates.ts';
import type { Sheet } from '../tables/sheet.ts';
import { Calendar, FRIDAY, unlessRefused } from './calendar.ts';
import { distinct, extent, median } from '../collections.ts';
import { type Entry, has, headingOf, refuseCell, textOf } from './entries.ts';
import { type Context, type Expiry, readColumn, readExpiries } from './expiries.ts';
import type { Role } from './headings.ts';
import { datesInName, type NotedDate, notedDates } from './notes.ts';
import { type Assumption, DAYS_A_YEAR, type QuoteOptions } from './options.ts';

export interface Maturities {
  /** In ISO form. A table by days to expiry needs none. */
  date?: string;
  /** In years, for each entry; undefined for one quoted on another day. */
  years: (number | undefined)[];
  assumed: Assumption[];
}

/** The dates outside the table. */
interface Noted {
  inNotes: NotedDate[];
  inName: NotedDate[];
}

/** Each entry's day in a column, or NaN. */
function daysIn(entries: Entry[], role: Role, { calendar }: Context): number[] {
  const texts = distinct(entries.map((entry) => textOf(entry, role)));
  const days = calendar.days(texts, quote(headingOf(entries, role) ?? ''));
  const byText = new Map(texts.map((text, at) => [text, days[at]]));
  return entries.map((entry) => byText.get(textOf(entry, role))!);
}

/** The one expiry of a table that names none: given, called so, or else the last date in the file's name. */
function soleExpiry({ inNotes, inName }: Noted, { sheet, calendar, options, assumed }: Context): number {
  if (options.expiry) return dayNumber(options.expiry);
  const called = [...inNotes, ...inName].filter(({ label }) => label === 'expiry');
  const candidates = called.length ? called.slice(0, 1) : inName.filter(({ label }) => !label);
  const day = extent(
    calendar.days(
      candidates.map(({ text }) => text),
      sheet.name,
    ),
  )[1];
  if (day === -Infinity || (!called.length && options.date && day <= dayNumber(options.date)))
    refuse('expiry', `${sheet.name} does not say when its options expire; give the expiry, as in 2024-06-21`);
  if (called.length) return day;
  sheet.warnings.push(`The expiry was taken from the file's name: ${isoDate(day)}.`);
  assumed.push('expiry');
  return day;
}

/** A column called just "date" holds the days of the quotes, unless each option has its own: that of its last trade. */
function quoteDays(entries: Entry[], expiries: Expiry[], context: Context): number[] | undefined {
  if (has(entries, 'date')) return daysIn(entries, 'date', context);
  if (!has(entries, 'stamp')) return undefined;
  const days = daysIn(entries, 'stamp', context);
  if (distinct(days).length === 1 || expiries[0].day === undefined) return days;
  const options = entries.map((entry, at) => {
    const fields = (['symbol', 'strike', 'type'] as const).map((role) => textOf(entry, role));
    return `${expiries[at].day} ${entry.wing.isLeft} ${fields}`;
  });
  return distinct(options).length < 0.9 * entries.length ? days : undefined;
}

function chosenDay(days: number[], { sheet, options, assumed }: Context): number {
  const known = distinct(days.filter((day) => !Number.isNaN(day)));
  const [first, last] = extent(known);
  const span = `${sheet.name} has quotes of ${known.length} days, from ${isoDate(first)} to ${isoDate(last)}`;
  if (known.length > 1 && !options.date) {
    sheet.warnings.push(`${span}. The last was used.`);
    assumed.push('date');
  }
  if (known.length === 1 || !options.date) return last;
  return known.includes(dayNumber(options.date))
    ? dayNumber(options.date)
    : refuse('date', `${span}, but none of ${options.date}`);
}

const sinceFriday = (day: number): number => (weekdayOf(day) + 7 - FRIDAY) % 7;
const isWeekend = (day: number): boolean => [1, 2].includes(sinceFriday(day));

/** From the notes, the file's name or the latest trade. Outside trading days, a download shows Friday's quotes. */
function notedDay(entries: Entry[], expiries: Expiry[], noted: Noted, context: Context): number {
  const { sheet, calendar } = context;
  const lastExpiry = extent(expiries.map(({ day }) => day ?? NaN))[1];
  const dayAmong = (dates: NotedDate[]): number | undefined => {
    const texts = ['date', undefined].flatMap((kind) =>
      dates.filter(({ label }) => label === kind).map(({ text }) => text),
    );
    return calendar.days(texts, sheet.name).find((day) => day < lastExpiry);
  };
  const taken = (day: number, source: string): number => {
    sheet.warnings.push(`The day of the quotes was taken as ${isoDate(day)}, ${source}.`);
    context.assumed.push('date');
    return day;
  };
  const stated = dayAmong(noted.inNotes);
  if (stated !== undefined) {
    if (isWeekend(stated)) return taken(stated - sinceFriday(stated), `the Friday before the file's date`);
    const isCalled = noted.inNotes.some(({ label }) => label === 'date');
    return isCalled ? stated : taken(stated, 'from the text around the table');
  }
  const named = dayAmong(noted.inName);
  const trades = has(entries, 'traded') ? 'traded' : 'stamp';
  const [, latest] = extent(named === undefined || isWeekend(named) ? daysIn(entries, trades, context) : []);
  if (latest > -Infinity && latest < lastExpiry) return taken(latest, 'that of the latest trade');
  if (named !== undefined) return taken(named, `from the file's name`);
  return refuse(
    'date',
    `${sheet.name} does not say on which day its options were quoted; give the date, as in 2024-01-05`,
  );
}

/** The times to expiry that the file gives beside its dates, one for each expiry. */
function statedTerms(
  entries: Entry[],
  expiries: Expiry[],
  context: Context,
): Map<number, number> | undefined {
  const column = unlessRefused(() => readColumn(entries, 'term', context));
  const terms = new Map<number, number>();
  expiries.forEach(({ day, years }, at) => {
    const term = years ?? column?.get(textOf(entries[at], 'term'))?.years;
    if (day !== undefined && term !== undefined && !terms.has(day)) terms.set(day, term);
  });
  return expiries.every(({ day }) => terms.has(day!)) ? terms : undefined;
}

function contextOf(entries: Entry[], noted: Noted, sheet: Sheet, options: QuoteOptions): Context {
  const inColumns = (): string[] =>
    (['expiry', 'date', 'stamp', 'traded'] as const).flatMap((role) =>
      distinct(entries.map((entry) => textOf(entry, role))),
    );
  const all = (): string[] =>
    [...inColumns(), ...[...noted.inNotes, ...noted.inName].map(({ text }) => text)].filter((text) =>
      isDate(text),
    );
  return { sheet, options, assumed: [], calendar: new Calendar(all, sheet.warnings, options.dateOrder) };
}

export function readMaturities(
  entries: Entry[],
  notes: string[][],
  sheet: Sheet,
  options: QuoteOptions,
): Maturities {
  const noted = { inNotes: notes.flatMap(notedDates), inName: datesInName(sheet.name) };
  const context = contextOf(entries, noted, sheet, options);
  const listed = readExpiries(entries, has(entries, 'expiry') ? 'expiry' : 'term', context);
  const sole = listed ? undefined : { day: soleExpiry(noted, context) };
  const expiries = listed ?? entries.map((): Expiry => sole!);
  if (listed && options.expiry)
    sheet.warnings.push(`${sheet.name} has its own expiries, so the one given was not used.`);

  const days = quoteDays(entries, expiries, context);
  // Rows without a day belong to the only one there is. Among several, they cannot be placed.
  const undated = days?.findIndex(Number.isNaN) ?? -1;
  if (undated >= 0 && distinct(days!).length !== 2)
    refuseCell(entries[undated], has(entries, 'date') ? 'date' : 'stamp', 'is not a date', sheet);
  const chosen = days && chosenDay(days, context);
  let today = options.date ? dayNumber(options.date) : chosen;
  if (chosen !== undefined && today !== chosen)
    sheet.warnings.push(
      `${sheet.name} is dated ${isoDate(chosen)}, but the date given, ${options.date}, was used.`,
    );

  const terms = today === undefined ? statedTerms(entries, expiries, context) : undefined;
  if (terms) today = Math.round(median([...terms].map(([day, years]) => day - years * DAYS_A_YEAR)));
  if (expiries.some(({ day }) => day !== undefined)) today ??= notedDay(entries, expiries, noted, context);
  const years = expiries.map(({ day, years }, at) => {
    if (days && days[at] !== chosen && !Number.isNaN(days[at])) return undefined;
    return day === undefined ? years : (terms?.get(day) ?? (day - today!) / DAYS_A_YEAR);
  });
  return { date: today === undefined ? undefined : isoDate(today), years, assumed: context.assumed };
}
