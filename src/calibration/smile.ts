/** From a file of option quotes to a surface of implied volatilities. */
import { plural, refuse } from '../experiment/errors.ts';
import { isoDate, dayNumber } from '../formats/dates.ts';
import { type Chain, type Listing, readChain } from '../formats/quotes/chain.ts';
import { distinct, groupBy, median, nearest } from '../formats/quotes/collections.ts';
import type { QuoteOptions } from '../formats/quotes/options.ts';
import type { Source } from '../formats/text.ts';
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

const RANGES = {
  spot: [1e-8, 1e12],
  rate: [-0.2, 1],
  dividend: [-0.2, 1],
  minDays: [0, 36_500],
  maxDays: [0, 36_500],
  deviations: [0.1, 100],
} as const;

function checkOptions(options: QuoteOptions): void {
  for (const [field, [least, most]] of Object.entries(RANGES)) {
    const value = options[field as keyof typeof RANGES];
    if (value === undefined || (typeof value === 'number' && value >= least && value <= most)) continue;
    const wanted = field === 'spot' ? 'a positive price' : `a number from ${least} to ${most}`;
    refuse(field, `must be ${wanted}, not ${value}${most === 1 ? '; 5% is 0.05' : ''}`);
  }
  for (const field of ['date', 'expiry'] as const) {
    const date = options[field];
    if (
      date !== undefined &&
      !(
        /^\d{4}-\d\d-\d\d$/.test(date) &&
        Number.isFinite(dayNumber(date)) &&
        isoDate(dayNumber(date)) === date
      )
    )
      refuse(field, `must be a date such as 2024-01-31, not ${JSON.stringify(date)}`);
  }
}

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

/**
 * Reads an option chain or a table of implied volatilities, in any usual layout. Where the file lacks something,
 * the InputError's field is the key of `options` that gives it.
 */
export function readSurface(source: Source, options: QuoteOptions = {}): Surface {
  checkOptions(options);
  const chain = readChain(source, options);
  const { name, measure, date, warnings } = chain;
  const counts: Surface['dropped'] = { ...chain.left };
  const drop: Drop = (reason, count = 1) => (counts[reason] = (counts[reason] ?? 0) + count);
  const dropped = (): Surface['dropped'] =>
    Object.fromEntries(
      (Object.keys(DROP_REASONS) as DropReason[])
        .filter((reason) => counts[reason])
        .map((reason) => [reason, counts[reason]]),
    );
  const refuseFew = (count: number): never => {
    const why = droppedText(dropped());
    return refuse(
      name,
      `has too few usable quotes: ${plural(count, 'quote')}, where a fit needs ${FEWEST_QUOTES}${why && `. Left out: ${why}`}`,
    );
  };

  const sound = soundListings(chain.listings, measure, drop).sort(
    (a, b) => a.maturity - b.maturity || a.strike - b.strike,
  );
  if (date && counts.expired === chain.listings.length)
    refuse('date', `all the options of ${name} had expired by ${date}; give the day of the quotes`);
  if (!sound.length) refuseFew(0);
  const expiries = [...groupBy(sound, ({ maturity }) => maturity).values()];
  if (chain.isRelative) chain.spot ??= referenceSpot(chain);
  if (chain.spot !== undefined) alignStrikes(expiries, chain.spot, chain);
  const undiscounted = measure === 'prices' && alignPrices(expiries, chain);
  const { spot, forwards } = findForwards(expiries, chain, options, undiscounted);
  const quotes =
    measure === 'prices'
      ? priceQuotes(expiries, forwards, undiscounted, options, drop)
      : expiries.flatMap((series, at) =>
          series.map(({ strike, volatility }) => ({
            ...forwards[at],
            strike,
            market: volatility,
            weight: 1,
          })),
        );
  if (quotes.length < FEWEST_QUOTES) refuseFew(quotes.length);
  if (measure === 'prices') checkLevel(quotes, sound, chain);
  return {
    spot,
    ...(date && { date }),
    quotes,
    dropped: dropped(),
    warnings,
    assumed: distinct(chain.assumed),
  };
}
