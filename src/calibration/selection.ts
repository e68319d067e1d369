/** Which prices are worth fitting, and their implied volatilities. */
import type { Listing } from '../formats/quotes/chain.ts';
import { median, nearest } from '../formats/collections.ts';
import { DAYS_A_YEAR, type Measure, type QuoteOptions } from '../formats/quotes/options.ts';
import type { Forward } from './forwards.ts';
import { blackVega, impliedVolatility } from './implied-volatility.ts';
import { midOf } from './parity.ts';
import type { DropReason, Quote } from './surface.ts';
import type { Series } from './units.ts';

export const SELECTION = { minDays: 14, maxDays: 730, deviations: 2.5 } as const;

/** Fewer do not identify the model. */
const WANTED_EXPIRIES = 3;
/** The most that a spread may be worth, as a share of the volatility. */
const WIDEST_SPREAD = 0.5;

export type Drop = (reason: DropReason, count?: number) => void;

function faultOf(
  { maturity, strike, bid, ask, volatility }: Listing,
  measure: Measure,
): DropReason | undefined {
  if (maturity <= 0) return 'expired';
  if (!(strike > 0)) return 'missing';
  if (measure === 'volatilities') return volatility > 0 ? undefined : 'missing';
  if (bid === 0 || (ask > 0 && !(bid > 0))) return 'zeroBid';
  if (!(ask > 0)) return 'missing';
  return bid > ask ? 'crossed' : undefined;
}

/** Those that are alive and quoted. Of prices for the same option, the last counts. */
export function soundListings(listings: Listing[], measure: Measure, drop: Drop): Listing[] {
  const sound = listings.filter((listing) => {
    const fault = faultOf(listing, measure);
    if (fault) drop(fault);
    return !fault;
  });
  if (measure === 'volatilities') return sound;
  const latest = new Map(sound.map((one) => [`${one.root} ${one.maturity} ${one.strike} ${one.side}`, one]));
  drop('duplicate', sound.length - latest.size);
  return [...latest.values()];
}

/** The first and last maturity to keep. Where the defaults leave too few expiries, the nearest others join. */
export function maturityWindow(maturities: number[], { minDays, maxDays }: QuoteOptions): [number, number] {
  const [first, last] = [minDays ?? SELECTION.minDays, maxDays ?? SELECTION.maxDays].map(
    (days) => days / DAYS_A_YEAR,
  );
  const allowed = maturities.filter(
    (one) => (minDays === undefined || one >= first) && (maxDays === undefined || one <= last),
  );
  const wanted = nearest(allowed, WANTED_EXPIRIES, (maturity) =>
    Math.max(first / maturity, maturity / last, 1),
  );
  return [Math.min(first, ...wanted), Math.max(last, ...wanted)];
}

/**
 * The options out of the money, within `deviations` of the forward at the volatility found there. An expiry with
 * only calls or only puts keeps those in the money too. `discount` is that which the prices carry.
 */
export function smileOf(
  series: Series,
  terms: Forward,
  discount: number,
  deviations: number,
  drop: Drop,
): Quote[] {
  const { forward, maturity } = terms;
  const hasBothSides = series.some(({ side }) => side !== series[0].side);
  const priced: { quote: Quote; spread: number }[] = [];
  for (const listing of series) {
    const { strike, side, bid, ask } = listing;
    const isInTheMoney = side === 'call' ? strike < forward : strike >= forward;
    if (isInTheMoney && hasBothSides) {
      drop('inTheMoney');
      continue;
    }
    const timeValue = midOf(listing) / discount - (isInTheMoney ? Math.abs(forward - strike) : 0);
    const market = impliedVolatility({ maturity, strike, forward }, timeValue);
    if (market)
      priced.push({ quote: { ...terms, strike, market, weight: 1 }, spread: (ask - bid) / discount });
    else drop('arbitrage');
  }
  const distanceOf = ({ quote }: { quote: Quote }): number => Math.abs(Math.log(quote.strike / forward));
  const atTheMoney = median(nearest(priced, 3, distanceOf).map(({ quote }) => quote.market));
  return priced.flatMap((option) => {
    const { quote, spread } = option;
    if (distanceOf(option) > deviations * atTheMoney * Math.sqrt(maturity)) drop('far');
    else if (spread > WIDEST_SPREAD * quote.market * blackVega(quote, quote.market)) drop('wide');
    else return [quote];
    return [];
  });
}
