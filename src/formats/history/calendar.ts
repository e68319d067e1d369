/** The trading day of each row. */
import { type DateOptions, dayNumber, hourOf, readDates, weekdayOf } from '../dates.ts';

const [SUNDAY, MONDAY, FRIDAY, SATURDAY] = [0, 1, 5, 6];
const NOON = 12;
/** A Unix time, or a time with its zone. Any other is the exchange's own, which may well trade on Sundays. */
const INSTANT = /^-?\d{8}|:\d\d(\.\d+)? ?(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)$/;

/**
 * A time in another zone than the exchange's can lie across midnight: Monday in Tokyo begins on Sunday in UTC.
 * A week from Sunday to Thursday by late hours, or from Tuesday to Saturday by early ones, gives that away.
 */
function onExchangeDays(days: number[], texts: string[]): number[] {
  if (!days.some((day) => weekdayOf(day) % 6 === 0)) return days;
  const hours = texts.map((text) => (INSTANT.test(text) ? (hourOf(text) ?? NaN) : NaN));
  const shifts = [
    { by: 1, applies: (hour: number) => hour >= NOON, from: SUNDAY, never: FRIDAY },
    { by: -1, applies: (hour: number) => hour > 0 && hour < NOON, from: SATURDAY, never: MONDAY },
  ];
  for (const { by, applies, from, never } of shifts) {
    const weekdays = new Set(days.filter((_, row) => applies(hours[row])).map(weekdayOf));
    if (weekdays.has(from) && !weekdays.has(never) && !weekdays.has(SATURDAY - from)) {
      return days.map((day, row) => (applies(hours[row]) ? day + by : day));
    }
  }
  return days;
}

/** Days since 1970, and NaN for a cell without a date. */
export function daysOf(texts: string[], name: string, options: DateOptions): number[] {
  // A history lies in the past, so that 50 is 1950.
  const lastYear = new Date().getUTCFullYear() + 1;
  const dates = readDates(texts, name, { lastYear, ...options });
  return onExchangeDays(
    dates.map((iso) => (iso ? dayNumber(iso) : NaN)),
    texts,
  );
}
