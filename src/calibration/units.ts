/** Strikes and prices in the unit of the spot. Files have thousandths, cents, moneyness, and prices in coins. */
import { refuse } from '../experiment/errors.ts';
import type { Chain, Listing } from '../formats/quotes/chain.ts';
import { extent, median, nearest } from '../formats/collections.ts';
import { discountOf, forwardOf, midOf, type Pair, pairsOf } from './parity.ts';

/** The options of one maturity. */
export type Series = Listing[];

export const rounded = (value: number): number => Number(value.toPrecision(6));

function scaleStrikes(expiries: Series[], scale: (strike: number) => number): void {
  for (const series of expiries)
    for (const listing of series) listing.strike = Number(scale(listing.strike).toPrecision(14));
}

function scalePrices(series: Series, factor: number): void {
  for (const listing of series) {
    listing.bid *= factor;
    listing.ask *= factor;
  }
}

function divideStrikes(expiries: Series[], divisor: number, warnings: string[]): void {
  scaleStrikes(expiries, (strike) => strike / divisor);
  warnings.push(`The strikes were divided by ${divisor.toLocaleString('en')}, to match the other prices.`);
}

/** Brings the strikes to the spot's unit, in place. Refuses a spot that no usual unit explains. */
export function alignStrikes(
  expiries: Series[],
  spot: number,
  { name, measure, isRelative, warnings }: Chain,
): void {
  if (isRelative) return scaleStrikes(expiries, (share) => share * spot);
  const strikes = expiries.flat().map(({ strike }) => strike);
  const [lowest, highest] = extent(strikes);
  const power = Math.round(Math.log10(median(strikes) / spot));
  const isNear = spot >= lowest / 1.5 && spot <= highest * 1.5;
  if (isNear && power < 2) return;
  const money = [1, 100].find((level) => lowest < level && level < highest && highest <= 4 * level);
  if (money && measure === 'volatilities') {
    warnings.push(
      `The strikes ${lowest} to ${highest} were read as moneyness: ${money} stands for the spot.`,
    );
    return scaleStrikes(expiries, (share) => (share * spot) / money);
  }
  if (power === 2 || power === 3) return divideStrikes(expiries, 10 ** power, warnings);
  if (power)
    refuse(
      'spot',
      `${spot} is far from the strikes of ${name}, which run from ${lowest} to ${highest}; give the underlying's price`,
    );
}

/** In coins, C − P = 1 − K/F. */
function toCurrency(expiries: Series[], spot: number | undefined, warnings: string[]): void {
  const forwards = expiries.map((series) => {
    const near = nearest(pairsOf(series), 5, ({ difference }) => difference);
    const implied = median(near.map(({ strike, difference }) => strike / (1 - difference)));
    return implied || median(series.map(({ forward }) => forward));
  });
  expiries.forEach((series, at) => scalePrices(series, forwards[at] || (spot ?? median(forwards))));
  warnings.push(
    'The prices are in units of the underlying, and were converted at the forward of each expiry.',
  );
}

/** Without pairs, by an option near the money that would have a volatility below 0.5%. */
function isTooCheap(series: Series, spot: number): boolean {
  const [option] = nearest(series, 1, ({ strike }) => strike - spot);
  const usual = (volatility: number): number => 0.4 * volatility * Math.sqrt(option.maturity);
  const isNear = Math.abs(option.strike / spot - 1) < usual(0.25);
  return isNear && midOf(option) < Math.min(1, spot * usual(0.005)) && midOf(option) > usual(0.05);
}

/**
 * Brings prices and strikes to one unit, in place, by the slope of C − P, which must be near −1.
 * Returns whether the prices were in units of the underlying: they are undiscounted then.
 */
export function alignPrices(expiries: Series[], { name, spot, warnings }: Chain): boolean {
  const pairs = expiries
    .map(pairsOf)
    .reduce((most: Pair[], next) => (next.length > most.length ? next : most), []);
  const slope = discountOf(pairs)?.value;
  if (slope !== undefined && slope > 0.3 && slope < 1.5) return false;
  const inCoins =
    slope === undefined
      ? spot !== undefined &&
        expiries.filter((series) => isTooCheap(series, spot)).length > expiries.length / 2
      : Math.abs(slope * forwardOf(pairs, slope) - 1) < 0.1;
  if (inCoins) toCurrency(expiries, spot, warnings);
  if (inCoins || slope === undefined) return inCoins;
  if (slope < 0)
    refuse(name, 'has calls that get dearer as the strike rises; calls and puts seem to be swapped');
  const power = Math.round(Math.log10(slope));
  if (!(Math.abs(slope / 10 ** power - 0.9) < 0.2))
    refuse(
      name,
      `has prices that do not obey put–call parity: C − P falls by ${rounded(slope)} for each unit of strike, not by about 1`,
    );
  if (power < 0 && spot === undefined) {
    divideStrikes(expiries, 10 ** -power, warnings);
  } else {
    for (const series of expiries) scalePrices(series, 10 ** -power);
    warnings.push(`The prices were multiplied by ${rounded(10 ** -power)}, to match the strikes.`);
  }
  return false;
}
