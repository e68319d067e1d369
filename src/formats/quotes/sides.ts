/** Which options are calls and which are puts. */
import { readingsOf } from '../numbers.ts';
import { groupBy } from '../collections.ts';
import { type Entry, textOf } from './entries.ts';
import { type Side, sideOf } from './symbols.ts';

interface Point {
  maturity: number;
  strike: number;
  /** NaN if there is none. */
  price: number;
}

function statedSide(entry: Entry, twin: Entry | undefined): Side | undefined {
  const { wing, contract } = entry;
  if (wing.side) return wing.side;
  // One symbol or type for both halves of a row says nothing of either.
  const isOwn = (role: 'symbol' | 'type'): boolean => !twin || textOf(twin, role) !== textOf(entry, role);
  if (contract && isOwn('symbol')) return contract.side;
  const type = isOwn('type') ? textOf(entry, 'type') : '';
  // Of the codes, only a sign is beyond doubt: 1 and 0 are used both ways.
  if (!sideOf(type) && readingsOf(type)['.'] === -1) return 'put';
  return sideOf(type);
}

/** From 1 if prices always fall as the strike rises, as those of calls do, to −1 if they always rise. */
function fall(points: Point[]): number {
  let [sum, count] = [0, 0];
  const priced = points.filter(({ price }) => price > 0);
  for (const smile of groupBy(priced, ({ maturity }) => maturity).values()) {
    smile.sort((a, b) => a.strike - b.strike);
    for (let at = 1; at < smile.length; at++) {
      const step = Math.sign(smile[at - 1].price - smile[at].price);
      sum += smile[at].strike > smile[at - 1].strike ? step : 0;
      count += Math.abs(step);
    }
  }
  return count && sum / count;
}

/** As the file says, or else as the prices of a wing, a section or a code for the type show. */
export function readSides(entries: Entry[], points: Point[]): (Side | undefined)[] {
  const sides = entries.map((entry, at) => {
    const twin = entry.wing.isLeft === undefined ? undefined : entries[at + (entry.wing.isLeft ? 1 : -1)];
    return statedSide(entry, twin?.line === entry.line ? twin : undefined);
  });
  if (sides.every(Boolean)) return sides;
  const blocks = groupBy(entries.keys(), (at) =>
    entries[at].wing.isLeft === undefined ? entries[at].section : entries[at].wing,
  );
  for (const block of blocks.values()) {
    for (const group of groupBy(block, (at) => textOf(entries[at], 'type')).values()) {
      const trend = fall(group.map((at) => points[at]));
      if (Math.abs(trend) > 0.6) for (const at of group) sides[at] ??= trend > 0 ? 'call' : 'put';
    }
  }
  return sides;
}
