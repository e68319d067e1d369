/** From a file of option quotes to a surface of implied volatilities. */
import { plural, refuse } from '../experiment/errors.ts';
import { type Chain, type Listing, readChain } from '../formats/quotes/chain.ts';
import { distinct, median, nearest } from '../formats/collections.ts';
import type { QuoteOptions } from '../formats/quotes/options.ts';
import type { Source } from '../formats/text.ts';
import { byExpiry } from './expiries.ts';
import { findForwards, type Forward } from './forwards.ts';
import { type Drop, maturityWindow, SELECTION, smileOf, soundListings } from './selection.ts';
import { DROP_REASONS, droppedText, type DropReason, type Quote, type Surface } from './surface.ts';
import { alignPrices, alignStrikes, type Series } from './units.ts';

/** One for each parameter. */
const FEWEST_QUOTES = 5;
/** For volatilities by moneyness, which need no other. */
const NOMINAL_SPOT = 100;
/** Vendors' conventions, such as counting only trading days, change a volatility by less than this share. */
const LEVEL_DOUBT = 0.25;

/** The spot that strikes in moneyness refer to. */
function referenceSpot({ name, measure, listings, warnings, assumed }: Chain): number {
  if (measure === 'prices' || listings.some(({ forward }) => forward > 0))
    refuse(
      'spot',
      `${name} has its strikes as shares of the underlying's price, but not that price; give the spot`,
    );
  warnings.push(`${name} has its strikes as shares of the spot, which was taken as ${NOMINAL_SPOT}.`);
  assumed.push('spot');
  return NOMINAL_SPOT;
}

function priceQuotes(
  expiries: Series[],
  forwards: Forward[],
  undiscounted: boolean,
  options: QuoteOptions,
  drop: Drop,
): Quote[] {
  const [first, last] = maturityWindow(
    forwards.map(({ maturity }) => maturity),
    options,
  );
  return forwards.flatMap((terms, at) => {
    const series = expiries[at];
    if (terms.maturity >= first && terms.maturity <= last)
      return smileOf(
        series,
        terms,
        undiscounted ? 1 : terms.discount,
        options.deviations ?? SELECTION.deviations,
        drop,
      );
    drop(terms.maturity < first ? 'tooShort' : 'tooLong', series.length);
    return [];
  });
}

function volatilityQuotes(expiries: Series[], forwards: Forward[]): Quote[] {
  return expiries.flatMap((series, at) =>
    series.map(({ strike, volatility }) => ({ ...forwards[at], strike, market: volatility, weight: 1 })),
  );
}

/** A wrong date shows in the first expiry's volatility at the money, where the file gives its own beside the prices. */
function checkLevel(quotes: Quote[], listings: Listing[], { warnings, assumed }: Chain): void {
  const { maturity, forward } = quotes[0];
  const central = <Option extends { maturity: number; strike: number }>(options: Option[]): Option[] =>
    nearest(
      options.filter((option) => option.maturity === maturity),
      4,
      ({ strike }) => strike - forward,
    );
  const found = median(central(quotes).map(({ market }) => market));
  const stated = median(central(listings).map(({ volatility }) => volatility));
  if (!(Math.abs(Math.log(found / stated)) > LEVEL_DOUBT)) return;
  const [ours, theirs] = [found, stated].map((volatility) => `${(100 * volatility).toFixed(1)}%`);
  warnings.push(
    `The prices give a volatility of ${ours} at the money, where the file says ${theirs}. Check the day of the quotes and the expiry.`,
  );
  assumed.push('date');
}

function inOrder(counts: Surface['dropped']): Surface['dropped'] {
  const reasons = (Object.keys(DROP_REASONS) as DropReason[]).filter((reason) => counts[reason]);
  return Object.fromEntries(reasons.map((reason) => [reason, counts[reason]]));
}

function refuseFew(name: string, count: number, counts: Surface['dropped']): never {
  const why = droppedText(inOrder(counts));
  const few = `has too few usable quotes: ${plural(count, 'quote')}, where a fit needs ${FEWEST_QUOTES}`;
  return refuse(name, why ? `${few}. Left out: ${why}` : few);
}

/**
 * Reads an option chain or a table of implied volatilities, in any usual layout. Where the file lacks something,
 * the InputError's field is the key of `options` that gives it.
 */
export function readSurface(source: Source, options: QuoteOptions = {}): Surface {
  const chain = readChain(source, options);
  const { name, measure, listings, date, warnings } = chain;
  const counts: Surface['dropped'] = { ...chain.left };
  const drop: Drop = (reason, count = 1) => (counts[reason] = (counts[reason] ?? 0) + count);

  const sound = soundListings(listings, measure, drop);
  if (date && counts.expired === listings.length)
    refuse('date', `all the options of ${name} had expired by ${date}; give the day of the quotes`);
  if (!sound.length) refuseFew(name, 0, counts);
  const expiries = byExpiry(sound.sort((a, b) => a.maturity - b.maturity || a.strike - b.strike));

  if (chain.isRelative) chain.spot ??= referenceSpot(chain);
  if (chain.spot !== undefined) alignStrikes(expiries, chain.spot, chain);
  const undiscounted = measure === 'prices' && alignPrices(expiries, chain);
  const { spot, forwards } = findForwards(expiries, chain, options, undiscounted);

  const quotes =
    measure === 'prices'
      ? priceQuotes(expiries, forwards, undiscounted, options, drop)
      : volatilityQuotes(expiries, forwards);
  if (quotes.length < FEWEST_QUOTES) refuseFew(name, quotes.length, counts);
  if (measure === 'prices') checkLevel(quotes, sound, chain);
  const assumed = distinct(chain.assumed);
  return { spot, ...(date && { date }), quotes, dropped: inOrder(counts), warnings, assumed };
}
