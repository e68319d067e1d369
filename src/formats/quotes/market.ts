/** What a chain says of its underlying: the spot, forwards, rates and dividends. */
import type { Sheet } from '../tables/sheet.ts';
import { extent, median, nearest } from '../collections.ts';
import { type Entry, has, headingOf, numberAt, textOf } from './entries.ts';
import type { Role } from './headings.ts';
import { notedNumber, tickerPrice } from './notes.ts';

/** NaN for what the file does not give. */
export interface Carry {
  forward: number;
  rate: number;
  dividend: number;
}

/**
 * A column of rates or volatilities as fractions. Without percent signs they are in percent if their median is
 * above `most`, or above a third of that under a heading that says so.
 */
export function fractionsIn(entries: Entry[], role: Role, most: number, sheet: Sheet): number[] {
  const values = entries.map((entry) => numberAt(entry, role, sheet));
  if (!has(entries, role)) return values;
  const isBare = entries.map((entry) => !/[%％]/.test(textOf(entry, role)));
  const size = median(values.map((value, at) => (isBare[at] && value ? Math.abs(value) : NaN)));
  const isCalledPercent = /\p{L}.*%|%.*\p{L}|pct|percent/iu.test(headingOf(entries, role)!);
  const inPercent = size > (isCalledPercent ? most / 3 : most);
  return inPercent ? values.map((value, at) => (isBare[at] ? value / 100 : value)) : values;
}

const MOST_RATE = 0.25;

export function readCarries(entries: Entry[], years: number[], notes: string[][], sheet: Sheet): Carry[] {
  const [rates, dividends] = (['rate', 'dividend'] as const).map((role) => {
    if (has(entries, role)) return fractionsIn(entries, role, MOST_RATE, sheet);
    const noted = notedNumber(notes, [role], sheet);
    return entries.map(() => (Math.abs(noted) > MOST_RATE ? noted / 100 : noted));
  });
  // Beside a spot, the underlying's price is that of each expiry's future.
  const forward = !has(entries, 'forward') && has(entries, 'spot') ? 'level' : 'forward';
  return entries.map((entry, at) => {
    const discount = numberAt(entry, 'discount', sheet);
    const rate = discount > 0 ? -Math.log(discount) / years[at] : rates[at];
    return { forward: numberAt(entry, forward, sheet) || NaN, rate, dividend: dividends[at] };
  });
}

/** Some vendors give only each strike's distance from the spot, in percent and with either sign. Two strikes tell it. */
function spotFromDistances(entries: Entry[], strikes: number[], sheet: Sheet): number {
  if (!has(entries, 'strike') || !entries.some((entry) => textOf(entry, 'moneyness').endsWith('%')))
    return NaN;
  const distances = new Map(entries.map((entry, at) => [strikes[at], numberAt(entry, 'moneyness', sheet)]));
  const known = [...distances].filter(([, distance]) => Math.abs(distance) < 0.5);
  const [first = [], second = []] = nearest(known, 2, ([, distance]) => distance).map(
    ([strike, distance]) => [strike / (1 + distance), strike / (1 - distance)],
  );
  return first.find((spot) => second.some((other) => Math.abs(spot / other - 1) < 2e-4)) ?? NaN;
}

/** From a column, at the first expiry, or from the notes. */
export function readSpot(
  entries: Entry[],
  years: number[],
  strikes: number[],
  notes: string[][],
  sheet: Sheet,
): number | undefined {
  const [first] = extent(years);
  const front = entries.filter((_, at) => years[at] === first);
  const inColumn = (role: Role): number => median(front.map((entry) => numberAt(entry, role, sheet) || NaN));
  const [lowest, highest] = extent(strikes);
  const amongStrikes = (price: number): number => (price > lowest / 2 && price < 2 * highest ? price : NaN);
  const sources = [
    () => inColumn('spot'),
    () => inColumn('level'),
    () => (inColumn('levelBid') + inColumn('levelAsk')) / 2,
    () => notedNumber(notes, ['spot', 'level'], sheet),
    () => amongStrikes(notedNumber(notes, ['last', 'price'], sheet)),
    () => amongStrikes(tickerPrice(notes, sheet)),
    () => spotFromDistances(entries, strikes, sheet),
  ];
  for (const source of sources) {
    const spot = source();
    if (spot > 0) return spot;
  }
}
