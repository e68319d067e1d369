/** When each option expires: on a day, or after a time. */
import { quote, refuse } from '../../experiment/errors.ts';
import { dayNumber } from '../dates.ts';
import { numberOf, type Sheet } from '../tables/sheet.ts';
import { type Calendar, monthIn, thirdFriday } from './calendar.ts';
import { distinct, extent } from '../collections.ts';
import { type Entry, has, headingOf, refuseCell, type Section, textOf } from './entries.ts';
import { type Role, tenorOf } from './headings.ts';
import { notedDates } from './notes.ts';
import { type Assumption, DAYS_A_YEAR, type QuoteOptions } from './options.ts';

/** A day number, a time in years, or both. */
export interface Expiry {
  day?: number;
  years?: number;
}

export interface Context {
  sheet: Sheet;
  calendar: Calendar;
  options: QuoteOptions;
  assumed: Assumption[];
}

/** By the unit's initial. */
const PER_YEAR: Record<string, number> = { d: DAYS_A_YEAR, w: DAYS_A_YEAR / 7, m: 12, y: 1 };
const UNIT_WORDS = { d: /day|dt[em]\b|tage/i, w: /week/i, m: /months/i, y: /year|yrs|yte/i };

/** Larger numbers are dates. */
const MOST_DAYS = 20_000;
const MOST_YEARS = 30;

function unitOf(counts: number[], heading: string, { sheet, options }: Context): string {
  const named =
    options.timeUnit?.[0] ?? Object.entries(UNIT_WORDS).find(([, word]) => word.test(heading))?.[0];
  if (named) return named;
  const isLong = extent(counts)[1] > MOST_YEARS;
  if (!counts.every(Number.isInteger)) return isLong ? 'd' : 'y';
  const mayBeMonths = counts.includes(12) && counts.every((count) => count < 12 || count % 3 === 0);
  if (isLong && !mayBeMonths) return 'd';
  return refuse(
    'timeUnit',
    `the maturities ${counts.slice(0, 5).join(', ')} in ${sheet.name} may be days, months or years; say which`,
  );
}

/** The meaning of each text in a column of dates, contract months, tenors or plain numbers. */
export function readColumn(entries: Entry[], role: Role, context: Context): Map<string, Expiry> {
  const { sheet, calendar } = context;
  const heading = headingOf(entries, role) ?? '';
  const texts = distinct(entries.map((entry) => textOf(entry, role)));
  const numbers = texts.map((text) => numberOf(text, sheet));
  const counts = numbers.filter((count) => count < MOST_DAYS);
  const unit = counts.length ? unitOf(counts, heading, context) : '';
  const asDate = (text: string, at: number): string =>
    numbers[at] < MOST_DAYS || monthIn(text) ? '' : text.replace(/^\d{6}$/, '20$&');
  const days = calendar.days(texts.map(asDate), heading ? quote(heading) : 'the expiries', true);
  const meanings = new Map<string, Expiry>();
  texts.forEach((text, at) => {
    const tenor = numbers[at] < MOST_DAYS ? ([numbers[at], unit] as const) : tenorOf(text);
    if (tenor) meanings.set(text, { years: tenor[0] / PER_YEAR[tenor[1]] });
    else if (!Number.isNaN(days[at])) meanings.set(text, { day: days[at] });
  });
  return meanings;
}

/** Titles between the rows may each name the expiry of what follows. Above the first rows, the last date does. */
function readTitles(entries: Entry[], { calendar }: Context): Map<Section, Expiry> {
  const sections = distinct(entries.map(({ section }) => section));
  const dates = sections.map(({ titles }) =>
    titles.flatMap(notedDates).findLast(({ label }) => label !== 'date'),
  );
  const expiries = new Map<Section, Expiry>();
  if (!dates.some((date, at) => date && (at || date.days !== undefined))) return expiries;
  const days = calendar.days(
    dates.map((date) => date?.text ?? ''),
    'the titles',
    true,
  );
  let current: Expiry | undefined;
  dates.forEach((date, at) => {
    if (date)
      current = { day: days[at], years: date.days === undefined ? undefined : date.days / DAYS_A_YEAR };
    if (current) expiries.set(sections[at], current);
  });
  return expiries;
}

/**
 * From the symbol, the column `role` or the section's title, whichever first gives one.
 * Undefined if the table names no expiry at all.
 */
export function readExpiries(entries: Entry[], role: Role, context: Context): Expiry[] | undefined {
  const { sheet } = context;
  const unnamed = entries.filter(({ contract }) => !contract);
  const column = readColumn(unnamed, role, context);
  const titles = readTitles(unnamed, context);
  if (unnamed.length === entries.length && !has(entries, role) && !titles.size) return undefined;
  // Merged cells leave the expiry on the first of its rows alone.
  const isMerged = unnamed.filter((entry) => !textOf(entry, role)).length > unnamed.length / 2;
  let [text, month] = ['', ''];
  const expiries = entries.map((entry): Expiry => {
    if (entry.contract) return { day: dayNumber(entry.contract.expiry) };
    text = textOf(entry, role) || (isMerged ? text : '');
    const [own, titled] = [column.get(text), titles.get(entry.section)];
    if (own && own.day !== titled?.day) return own;
    if (titled ?? own) return (titled ?? own)!;
    month = text;
    return { day: thirdFriday(...(monthIn(text) ?? refuseCell(entry, role, 'is not an expiry', sheet))) };
  });
  if (month)
    sheet.warnings.push(
      `Expiries such as ${quote(month)} name only a month, and were taken as its third Friday.`,
    );
  return expiries;
}
