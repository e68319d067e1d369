/** What looks wrong in a history of prices. It is reported, and never mended. */
import { plural } from '../experiment/errors.ts';
import { isoDate, weekdayOf } from '../formats/dates.ts';
import { median } from '../formats/collections.ts';
import type { Series } from '../formats/history/types.ts';
import { TRADING_DAYS } from './history.ts';
import { logReturns } from './variance.ts';

/** In calendar days from one close to the next. Easter and Christmas make up to six. */
const LEAST_GAP = 7;
const MOST_LISTED = 3;

function listed(items: string[]): string {
  const more = items.length > MOST_LISTED ? `, and ${items.length - MOST_LISTED} more` : '';
  return items.slice(0, MOST_LISTED).join(', ') + more;
}

export function blankWarnings(series: Series[]): string[] {
  const counts = series.flatMap(({ name, blankLines: { length, 0: line } }) =>
    length ? `${length} of ${name} (${length > 1 ? 'from' : 'on'} line ${line})` : [],
  );
  return counts.length ? [`Days without a price, such as holidays, were left out: ${listed(counts)}.`] : [];
}

export function calendarWarnings(days: number[]): string[] {
  const length = (at: number): number => days[at] - days[at - 1];
  const gaps = [...days.keys()].filter((at) => length(at) >= LEAST_GAP).sort((a, b) => length(b) - length(a));
  const spans = gaps.map((at) => `${isoDate(days[at - 1])} to ${isoDate(days[at])}`);
  const warnings = gaps.length
    ? [
        `The prices have ${plural(gaps.length, 'gap')} of a week or more: ${listed(spans)}. A gap counts as one trading day.`,
      ]
    : [];
  if (days.filter((day) => weekdayOf(day) % 6 === 0).length > days.length / 4) {
    warnings.push(
      `The prices include weekends. Each day counts as 1/${TRADING_DAYS} of a year, so windows are shorter than the maturity, and volatilities lower than by the calendar.`,
    );
  }
  return warnings;
}

/** New shares for an old one. 5-for-4 is not among them: 19 October 1987 looked just like it. */
const SPLITS = [1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100];
/** The days on either side that show what a usual move is. */
const NEIGHBOURS = 20;
/** A split stands out from those by this factor, and the day's own move hides at most so much of its ratio. */
const SPLIT = { standsOut: 12, slack: 0.06 };
/** Any other jump is reported from this factor on, where it stands out twice as much. */
const LEAST_JUMP = Math.log(1.8);

function kindOf(move: number, usual: number): string | undefined {
  if (Math.abs(move) < SPLIT.standsOut * usual) return undefined;
  const miss = (ratio: number): number => Math.abs(Math.abs(move) - Math.log(ratio));
  const ratio = SPLITS.reduce((best, next) => (miss(next) < miss(best) ? next : best));
  const slack = Math.min(SPLIT.slack, 0.02 + 3 * usual);
  if (miss(ratio) <= slack && (move < 0 || Number.isInteger(ratio))) {
    const [more, fewer] = Number.isInteger(ratio) ? [ratio, 1] : [2 * ratio, 2];
    return move < 0 ? `a ${more}-for-${fewer} split` : `a 1-for-${more} reverse split`;
  }
  return Math.abs(move) > Math.max(LEAST_JUMP, 2 * SPLIT.standsOut * usual)
    ? 'a split or an error'
    : undefined;
}

export function jumpWarnings(name: string, days: number[], prices: ArrayLike<number>): string[] {
  const moves = logReturns(prices);
  const jumps: string[] = [];
  for (let day = 1; day < moves.length; day++) {
    if (Math.abs(moves[day]) < Math.log(SPLITS[0]) - SPLIT.slack) continue;
    const around = [...moves.subarray(Math.max(1, day - NEIGHBOURS), day + NEIGHBOURS + 1)].map(Math.abs);
    const kind = kindOf(moves[day], median(around));
    if (!kind) continue;
    const isUndone = Math.abs(moves[day] + moves[day + 1]) < Math.abs(moves[day]) / 4;
    const [from, to] = [prices[day - 1], prices[day]].map((price) => Number(price.toPrecision(6)));
    jumps.push(`from ${from} to ${to} on ${isoDate(days[day])} (like ${isUndone ? 'a wrong price' : kind})`);
    if (isUndone) day++;
  }
  if (!jumps.length) return [];
  return [
    `${name} jumps ${listed(jumps)}. The hedge takes a jump as real: use adjusted closes if it is not.`,
  ];
}
