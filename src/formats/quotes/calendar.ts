/** The dates of one file, which settle each other's order of day and month. */
import { InputError } from '../../experiment/errors.ts';
import { DATE_ORDER_FIELD, type DateOrder, dayNumber, readDates, weekdayOf } from '../dates.ts';
import { monthOf } from '../months.ts';
import { distinct } from '../collections.ts';

export const FRIDAY = 5;

type Dates = (string | undefined)[];

/** The year and month of a contract: Dec 24, DEC2024, 2024-12, 202412 or 12/2024. */
export function monthIn(text: string): [number, number] | undefined {
  const [, word, short] = /^(\p{L}{3,9})\.?[ '-]*((?:20)?\d\d)$/u.exec(text) ?? [];
  if (word) return monthOf(word) ? [2000 + (Number(short) % 100), monthOf(word)!] : undefined;
  const parts =
    /^(?<year>20\d\d)[-/]?(?<month>0[1-9]|1[0-2])$/.exec(text) ??
    /^(?<month>0?[1-9]|1[0-2])\/(?<year>20\d\d)$/.exec(text);
  return parts ? [Number(parts.groups!.year), Number(parts.groups!.month)] : undefined;
}

export function thirdFriday(year: number, month: number): number {
  const fifteenth = dayNumber(`${year}-${String(month).padStart(2, '0')}-15`);
  return fifteenth + ((FRIDAY + 7 - weekdayOf(fifteenth)) % 7);
}

/** Expiries fall on Fridays, or over the years on one day of the month. */
function areRegular(dates: Dates): boolean {
  const known = distinct(dates.filter((date) => date !== undefined));
  const kinds = (from: number, to: number): number =>
    distinct(known.map((date) => date.slice(from, to))).length;
  const onFridays = known.every((date) => weekdayOf(dayNumber(date)) === FRIDAY);
  return known.length > 2 && (onFridays || (kinds(8, 10) === 1 && kinds(0, 4) > 1));
}

export class Calendar {
  /** `others` gives all the dates of the file, and is called only where some leave their order open. */
  constructor(
    private readonly others: () => string[],
    private readonly warnings: string[],
    private readonly order?: DateOrder,
  ) {}

  /** Day numbers, and NaN for what is no date. */
  days(texts: string[], field: string, areExpiries = false): number[] {
    return this.dates(texts, field, areExpiries).map((date) => (date ? dayNumber(date) : NaN));
  }

  private dates(texts: string[], field: string, areExpiries: boolean): Dates {
    const read = (all: string[], order = this.order): Dates =>
      readDates(all, field, { order, serials: true });
    try {
      return read(texts);
    } catch (doubt) {
      if (!(doubt instanceof InputError && doubt.problems[0].field === DATE_ORDER_FIELD)) throw doubt;
      const settled = unlessRefused(() => read([...texts, ...this.others()]).slice(0, texts.length));
      if (settled) return settled;
      const regular = areExpiries ? [read(texts, 'dmy'), read(texts, 'mdy')].filter(areRegular) : [];
      if (regular.length !== 1) throw doubt;
      const last = regular[0].findLastIndex(Boolean);
      this.warnings.push(
        `The expiries do not show the order of day and month. They were read so that they fall regularly: ${texts[last]} as ${regular[0][last]}.`,
      );
      return regular[0];
    }
  }
}

export function unlessRefused<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
