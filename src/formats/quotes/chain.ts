/** A file of option quotes, read by its structure. */
import { plural, refuse } from '../../experiment/errors.ts';
import { readSheet, type Sheet } from '../tables/sheet.ts';
import type { Source } from '../text.ts';
import { unlessRefused } from './calendar.ts';
import { distinct, extent, median } from '../collections.ts';
import { type Entry, has, headingOf, type Layout, numberAt, refuseCell, textOf } from './entries.ts';
import { gridLayout } from './grid.ts';
import type { Role } from './headings.ts';
import { longLayout } from './long-table.ts';
import { type Carry, fractionsIn, readCarries, readSpot } from './market.ts';
import { readMaturities } from './maturities.ts';
import { type Assumption, checkOptions, type Measure, type QuoteOptions } from './options.ts';
import { readSides } from './sides.ts';
import type { Side } from './symbols.ts';
import { onOneUnderlying, rootOf } from './underlyings.ts';

/** One option, in the file's own units. NaN stands for what the file does not give. */
export interface Listing extends Carry {
  /** Tells apart two series of one expiry. */
  root: string;
  /** In years. */
  maturity: number;
  strike: number;
  /** Known for every option that has a price. */
  side?: Side;
  /** A single price is both. */
  bid: number;
  ask: number;
  /** Beside prices, it serves only as a check. */
  volatility: number;
}

export interface Chain {
  name: string;
  /** Which of the listings' fields are to be fitted. */
  measure: Measure;
  listings: Listing[];
  /** Whether the strikes are shares of the spot. */
  isRelative: boolean;
  spot?: number;
  date?: string;
  /** Where the file says so, or its symbols do. */
  isAmerican?: boolean;
  /** The numbers of options that are not among the listings. */
  left: { otherUnderlying: number; otherDate: number };
  warnings: string[];
  assumed: Assumption[];
}

/** Above this median, volatilities are in percent. */
const MOST_VOLATILITY = 3;
const MOST_STRIKE = 1e15;

/** Of the options listed in the United States, only those on indices are European. */
const US_SYMBOL = /\d{6}[CP]\d{8}$|\|\d{8}\|/i;
const EUROPEAN_ROOTS = /^(SPX|XSP|NDX|NQX|XND|RUT|MRUT|RUI|DJX|VIX|XEO|MXEA|MXEF|[CM]BTX|NANOS|SPESG|SPIKE)/;

function readLayout(sheet: Sheet, options: QuoteOptions): Layout {
  const layout = longLayout(sheet) ?? gridLayout(sheet, options);
  if (!layout) {
    refuse(
      sheet.name,
      'holds no option quotes that the lab can find. It needs a table with headings such as expiry, strike, type, ' +
        'bid and ask, or expiry, strike and implied volatility; or a grid of volatilities by strike and maturity',
    );
  }
  if (!layout.entries.length) refuse(sheet.name, 'has headings, but no option below them');
  const { skipped } = layout;
  if (skipped.length) {
    const which =
      skipped.length > 1
        ? `${plural(skipped.length, 'line')}, from line ${skipped[0]} on`
        : `line ${skipped[0]}`;
    sheet.warnings.push(`Left out of ${sheet.name}, for holding numbers but no whole option: ${which}.`);
  }
  return layout;
}

/** Moneyness comes as 0.9, 90 or 90%, or as the distance −0.1 or −10%, or as a logarithm. */
function readStrikes(entries: Entry[], sheet: Sheet): { strikes: number[]; isRelative: boolean } {
  const role = has(entries, 'strike') || entries[0].contract ? 'strike' : 'moneyness';
  const values = entries.map((entry) => {
    const value = numberAt(entry, role, sheet);
    // A symbol's strike is in the right unit, where a column may have thousandths.
    const strike = entry.contract?.strike ?? value;
    return Math.abs(strike) < MOST_STRIKE ? strike : refuseCell(entry, role, 'is not a strike', sheet);
  });
  const hasSigns = textOf(entries[0], role).endsWith('%');
  if (role === 'strike' && !hasSigns) return { strikes: values, isRelative: false };
  const [least, greatest] = extent(values);
  const unit = !hasSigns && Math.max(greatest, -least) > 5 ? 100 : 1;
  const isLogarithm = /log|\bln/i.test(headingOf(entries, role)!);
  const shareOf = (value: number): number => (isLogarithm ? Math.exp(value) : least <= 0 ? 1 + value : value);
  return { strikes: values.map((value) => shareOf(value / unit)), isRelative: true };
}

/** Bids and asks, unless hardly any option has both, as after the close. Undefined if there are no prices. */
function readPrices(
  entries: Entry[],
  sheet: Sheet,
): { bids: number[]; asks: number[]; areTrades: boolean } | undefined {
  const column = (role: Role): number[] => entries.map((entry) => numberAt(entry, role, sheet));
  const positive = (values: number[]): number => values.filter((value) => value > 0).length;
  const [bids, asks] = [column('bid'), column('ask')];
  const quoted = positive(bids.map((bid, at) => Math.min(bid, asks[at])));
  if (quoted < entries.length / 10) {
    for (const role of ['price', 'last'] as const) {
      const prices = column(role);
      if (positive(prices) > 2 * quoted) return { bids: prices, asks: prices, areTrades: role === 'last' };
    }
  }
  return has(entries, 'bid') && has(entries, 'ask') ? { bids, asks, areTrades: false } : undefined;
}

/** The column of volatilities, or those of the bid and the ask. */
function volatilityRoles(entries: Entry[]): Role[] | undefined {
  const isPriced = (['bid', 'price', 'last'] as const).some((role) => has(entries, role));
  const choices: Role[][] = [
    ['volatility'],
    ['bidVolatility', 'askVolatility'],
    ...(isPriced ? [] : [['vol' as const]]),
  ];
  return choices.find((roles) => roles.every((role) => has(entries, role)));
}

function readVolatilities(entries: Entry[], roles: Role[], sheet: Sheet): number[] {
  const [low, high = low] = roles.map((role) => fractionsIn(entries, role, MOST_VOLATILITY, sheet));
  return low.map((value, at) => (value > 0 && high[at] > 0 ? (value + high[at]) / 2 : NaN));
}

function isAmerican(entries: Entry[]): boolean | undefined {
  const styles = distinct(entries.map((entry) => textOf(entry, 'style')[0]?.toUpperCase()));
  if (styles.includes('A') || styles.includes('E')) return styles.includes('A');
  const named = entries.find(({ contract }) => contract);
  if (named && US_SYMBOL.test(textOf(named, 'symbol')) && !EUROPEAN_ROOTS.test(rootOf(named))) return true;
}

const pointCount = (listings: Listing[]): number =>
  distinct(listings.map(({ maturity, strike }) => `${maturity} ${strike}`)).length;

/**
 * Fills in the listings' prices or volatilities. Prices come first, since a vendor's volatilities rest on forwards
 * that it does not show. A table that shows them, and has one option to a strike, has been prepared for a fit.
 */
function readValues(entries: Entry[], listings: Listing[], sheet: Sheet, use?: Measure): Measure {
  const roles = volatilityRoles(entries);
  const isPrepared = roles && has(entries, 'forward') && pointCount(listings) === listings.length;
  const prices =
    (use ?? (isPrepared ? 'volatilities' : 'prices')) === 'prices' ? readPrices(entries, sheet) : undefined;
  if (prices) {
    const { bids, asks, areTrades } = prices;
    const points = listings.map(({ maturity, strike }, at) => ({ maturity, strike, price: asks[at] }));
    const sides = readSides(entries, points);
    const unknown = sides.findIndex((side, at) => !side && asks[at] > 0);
    if (unknown < 0) {
      const stated = roles && unlessRefused(() => readVolatilities(entries, roles, sheet));
      listings.forEach((listing, at) =>
        Object.assign(listing, {
          side: sides[at],
          bid: bids[at],
          ask: asks[at],
          volatility: stated?.[at] ?? NaN,
        }),
      );
      if (areTrades)
        sheet.warnings.push(
          'For want of bids and asks, the last prices were used. They may be from different times.',
        );
      return 'prices';
    }
    if (use || !roles || sides.some(Boolean))
      refuse(
        `${sheet.name}, line ${entries[unknown].line}`,
        'does not show whether its option is a call or a put; add a column "type"',
      );
  }
  if (use === 'prices' || !roles)
    refuse(sheet.name, `has no ${use ?? 'prices, and no implied volatilities'}`);
  const volatilities = readVolatilities(entries, roles, sheet);
  const typical = median(volatilities);
  if (typical > 2 * MOST_VOLATILITY)
    refuse(sheet.name, `has volatilities around ${Math.round(100 * typical)}%, which cannot be right`);
  if (listings.length > 3 * pointCount(listings))
    sheet.warnings.push(
      'The table repeats its strikes and maturities many times. If it covers several days, head their column "quote date".',
    );
  listings.forEach((listing, at) => (listing.volatility = volatilities[at]));
  return 'volatilities';
}

/** Throws an InputError whose field is a key of the options where the file lacks that, and else names the file. */
export function readChain(source: Source, options: QuoteOptions = {}): Chain {
  checkOptions(options);
  const sheet = readSheet(source, options);
  const { entries: all, notes } = readLayout(sheet, options);
  const chosen = onOneUnderlying(all, sheet.name, options.underlying);
  const { date, years: everyYears, assumed } = readMaturities(chosen, notes, sheet, options);
  const entries = chosen.filter((_, at) => everyYears[at] !== undefined);
  const years = everyYears.filter((maturity) => maturity !== undefined);
  const { strikes, isRelative } = readStrikes(entries, sheet);
  const listings = readCarries(entries, years, notes, sheet).map(
    ({ forward, rate, dividend }, at): Listing => ({
      root: rootOf(entries[at]),
      maturity: years[at],
      strike: strikes[at],
      side: undefined,
      bid: NaN,
      ask: NaN,
      volatility: NaN,
      forward,
      rate,
      dividend,
    }),
  );
  return {
    name: sheet.name,
    measure: readValues(entries, listings, sheet, options.use),
    listings,
    isRelative,
    spot: options.spot ?? readSpot(entries, years, strikes, notes, sheet),
    date,
    isAmerican: isAmerican(entries),
    left: { otherUnderlying: all.length - chosen.length, otherDate: chosen.length - entries.length },
    warnings: sheet.warnings,
    assumed,
  };
}
