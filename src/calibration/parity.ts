/** Put–call parity: across the strikes K of one expiry, C − P = D·(F − K) gives the discount D and the forward F. */
import type { Listing } from '../formats/quotes/chain.ts';
import { groupBy, median, nearest, evenly } from '../formats/collections.ts';
import { meanOf } from '../study/analysis/statistics.ts';

/** A call and a put of one strike, at the middle of their quotes. */
export interface Pair {
  strike: number;
  /** C − P */
  difference: number;
  /** The cheaper of the two. */
  timeValue: number;
  /** The mean of their spreads. */
  spread: number;
}

export interface Estimate {
  value: number;
  /** Its standard error. */
  error: number;
}

const MOST_PAIRS = 40;
const FEWEST_PAIRS = 3;
const PAIRS_FOR_FORWARD = 7;
/** Pairs count as near the money up to this many standard deviations. */
const REACH = 2.5;

export const midOf = ({ bid, ask }: Listing): number => (bid + ask) / 2;

/** Of the options of one expiry, by strike. */
export function pairsOf(listings: Listing[]): Pair[] {
  const pairs: Pair[] = [];
  for (const options of groupBy(listings, ({ root, strike }) => `${root} ${strike}`).values()) {
    const [call, put] = ['call', 'put'].map((wanted) => options.find(({ side }) => side === wanted));
    if (!call || !put) continue;
    pairs.push({
      strike: call.strike,
      difference: midOf(call) - midOf(put),
      timeValue: Math.min(midOf(call), midOf(put)),
      spread: (call.ask - call.bid + put.ask - put.bid) / 2,
    });
  }
  return pairs.sort((a, b) => a.strike - b.strike);
}

/** Minus the slope of C − P, by Theil and Sen's median, which a few stale quotes do not move. */
export function discountOf(all: Pair[]): Estimate | undefined {
  const pairs = evenly(all, MOST_PAIRS);
  if (new Set(pairs.map(({ strike }) => strike)).size < FEWEST_PAIRS) return undefined;
  const slopes = pairs.flatMap((a) =>
    pairs
      .filter((b) => b.strike > a.strike)
      .map((b) => (a.difference - b.difference) / (b.strike - a.strike)),
  );
  const value = median(slopes);
  const levels = pairs.map(({ strike, difference }) => difference + value * strike);
  const level = median(levels);
  const misses = levels.map((one) => Math.abs(one - level));
  // Among few pairs the median miss can be zero by chance. And smooth quotes are no surer than their spreads allow.
  const scatter =
    pairs.length < 8 ? Math.hypot(...misses) / Math.sqrt(pairs.length - 2) : 1.48 * median(misses);
  const noise = Math.max(scatter, median(pairs.map(({ spread }) => spread)) / 10);
  const centre = meanOf(pairs.map(({ strike }) => strike));
  return { value, error: noise / Math.hypot(...pairs.map(({ strike }) => strike - centre)) };
}

/** The median of what the pairs nearest to the money give. */
export function forwardOf(pairs: Pair[], discount: number): number {
  const implied = ({ strike, difference }: Pair): number => strike + difference / discount;
  const rough = median(pairs.map(implied));
  return median(nearest(pairs, PAIRS_FOR_FORWARD, ({ strike }) => strike - rough).map(implied));
}

export interface Flanks {
  below: Pair[];
  above: Pair[];
  /** All those well below the money, where an American put is as good as European. */
  low: Pair[];
}

/** The pairs near the money, on either side of it. */
export function flanksOf(pairs: Pair[]): Flanks {
  const forward = forwardOf(pairs, 1);
  const closest = nearest(pairs, PAIRS_FOR_FORWARD, ({ strike }) => strike - forward);
  // An option at the money is worth 0.4 of the underlying's standard deviation.
  const deviation = median(closest.slice(0, 3).map(({ timeValue }) => timeValue)) / 0.4;
  const near = pairs.filter(
    (pair) => Math.abs(pair.strike - forward) <= REACH * deviation || closest.includes(pair),
  );
  return {
    below: near.filter(({ strike }) => strike <= forward),
    above: near.filter(({ strike }) => strike > forward),
    low: pairs.filter(({ strike }) => strike < forward - (REACH * deviation) / 2),
  };
}

/**
 * Whether C − P bends at the money, as it does where the option in the money may be exercised early.
 * Undefined if there are too few pairs to tell.
 */
export function isBent({ below, above }: Flanks, maturity: number): boolean | undefined {
  if (Math.min(below.length, above.length) < 2 * FEWEST_PAIRS) return undefined;
  const [low, high] = [discountOf(below), discountOf(above)];
  if (!low || !high) return undefined;
  const bend = Math.abs(high.value - low.value);
  // Early exercise makes the line steeper, to a slope beyond −1.
  const isSteep = Math.max(low.value - 3 * low.error, high.value - 3 * high.error) > 1;
  return isSteep && bend > Math.max(4 * Math.hypot(low.error, high.error), 0.005 * maturity);
}
