/** The forward and the discount factor of each expiry: by parity where both sides are quoted, else as given. */
import { plural, refuse } from '../experiment/errors.ts';
import type { Chain } from '../formats/quotes/chain.ts';
import { median } from '../formats/collections.ts';
import { DAYS_A_YEAR, type QuoteOptions } from '../formats/quotes/options.ts';
import { discountOf, type Estimate, flanksOf, forwardOf, isBent, type Pair, pairsOf } from './parity.ts';
import type { Quote } from './surface.ts';
import { rounded, type Series } from './units.ts';

export type Forward = Pick<Quote, 'maturity' | 'forward' | 'discount'>;

/** How far the rates of neighbouring expiries may be expected to differ. */
const RATE_STEP = 0.005;
/** A rate with a larger error says nothing, and one this far from the others' comes from bad quotes. */
const RATE_DOUBT = 0.03;
/** Over less time, in years, the growth of the forwards is mostly noise. */
const SHORTEST_GROWTH = 0.03;
/** Of a forward over the spot, and of a discount factor. */
const MOST_LOG_GROWTH = 10;

const percent = (rate: number): string => `${Number((100 * rate).toFixed(2))}%`;
const given = (series: Series, field: 'forward' | 'rate' | 'dividend'): number =>
  median(series.map((listing) => listing[field]));

/** An expiry while its forward is worked out. NaN stands for what is not known yet. */
interface Draft {
  series: Series;
  maturity: number;
  /** Those that tell the forward, and those that tell the rate. */
  pairs: Pair[];
  ratePairs: Pair[];
  rate: number;
  forward: number;
}

function parityRate({ ratePairs, maturity }: Draft): Estimate | undefined {
  const discount = discountOf(ratePairs);
  if (!discount) return undefined;
  const rate = {
    value: -Math.log(discount.value) / maturity,
    error: discount.error / discount.value / maturity,
  };
  return rate.error < RATE_DOUBT && rate.value > -RATE_DOUBT && rate.value < 1 ? rate : undefined;
}

/** Short expiries tell the rate badly, so each leans on the next longer one, as far as its own error demands. */
function parityRates(drafts: Draft[]): number[] {
  const estimates = drafts.map(parityRate);
  const known = estimates.filter((rate) => rate !== undefined).sort((a, b) => a.error - b.error);
  const typical = median(known.slice(0, Math.ceil(known.length / 2)).map(({ value }) => value));
  const rates: number[] = [];
  for (let at = drafts.length - 1, rate = typical; at >= 0; at--) {
    const own = estimates[at];
    if (own && Math.abs(own.value - typical) < RATE_DOUBT)
      rate += (own.value - rate) / (1 + (own.error / RATE_STEP) ** 2);
    rates[at] = rate;
  }
  return rates;
}

/** With no other word on the rate: the growth of the forwards, as if there were no dividends, or else zero. */
function assumedRate(drafts: Draft[], { spot, warnings, assumed }: Chain): number {
  const points = drafts
    .map(({ series, maturity, pairs }) => [maturity, forwardOf(pairs, 1) || given(series, 'forward')])
    .filter(([, forward]) => forward > 0);
  const [start, end] = [points.length > 1 ? points[0] : [0, spot ?? NaN], points.at(-1) ?? [0, NaN]];
  const growth = Math.log(end[1] / start[1]) / (end[0] - start[0]);
  const rate = end[0] - start[0] > SHORTEST_GROWTH && growth > 0 ? growth : 0;
  const source = rate ? ', at which the forwards grow' : '';
  warnings.push(
    `The quotes do not tell the interest rate, so it was taken as ${percent(rate)}${source}. Give it if you know it.`,
  );
  assumed.push('rate');
  return rate;
}

/** Fills the gaps in `values`: linear in the maturity between known ones, and flat beyond them. */
function interpolated(drafts: Draft[], values: number[]): number[] {
  const known = [...values.keys()].filter((at) => !Number.isNaN(values[at]));
  let next = 0;
  return values.map((value, at) => {
    if (known[next] === at) next++;
    if (!Number.isNaN(value) || !known.length) return value;
    const [before, after] = [known[next - 1] ?? known[next], known[next] ?? known[next - 1]];
    const span = drafts[after].maturity - drafts[before].maturity;
    const share = span && (drafts[at].maturity - drafts[before].maturity) / span;
    return values[before] + share * (values[after] - values[before]);
  });
}

function spotOf(drafts: Draft[], { name, spot, warnings, assumed }: Chain): number {
  const first = drafts.find(({ forward }) => forward > 0);
  if (!first)
    return (
      spot ??
      refuse(
        'spot',
        `${name} does not give the underlying's price, and its quotes do not tell it; give the spot`,
      )
    );
  const implied = first.forward * Math.exp(-first.rate * first.maturity);
  if (spot === undefined) {
    warnings.push(
      `${name} gives no spot, so it was taken as ${rounded(implied)}, the first forward discounted.`,
    );
    assumed.push('spot');
    return implied;
  }
  if (Math.abs(Math.log(implied / spot)) > 0.007 + 0.1 * first.maturity) {
    assumed.push('spot');
    warnings.push(
      `The spot ${spot} is far from the first forward, ${rounded(first.forward)}. They may be from different times: check the spot and the date.`,
    );
  }
  return spot;
}

/** With American options, parity holds best below the money, where the put is not worth exercising. */
function draftsOf(expiries: Series[], chain: Chain): { drafts: Draft[]; isAmerican: boolean } {
  const flanks = expiries.map((series) => flanksOf(pairsOf(series)));
  const verdicts = flanks
    .map((pairs, at) => isBent(pairs, expiries[at][0].maturity))
    .filter((bent) => bent !== undefined);
  const bends = verdicts.filter(Boolean).length > verdicts.length / 2;
  const isAmerican = chain.measure === 'prices' && (chain.isAmerican ?? bends);
  if (isAmerican) {
    const sign = bends ? 'put–call parity bends in the money' : 'the file or its symbols say so';
    chain.warnings.push(
      `These options look American: ${sign}. They are fitted as European, which overstates the volatility where early exercise is worth something.`,
    );
  }
  const drafts = expiries.map((series, at): Draft => {
    const { below, above, low } = flanks[at];
    const pairs = isAmerican && below.length ? below : [...below, ...above];
    return {
      series,
      maturity: series[0].maturity,
      pairs,
      ratePairs: isAmerican ? low : pairs,
      rate: NaN,
      forward: NaN,
    };
  });
  return { drafts, isAmerican };
}

function checkForward({ maturity, forward, discount }: Forward, spot: number, { name }: Chain): void {
  if ([forward / spot, discount].every((factor) => Math.abs(Math.log(factor)) < MOST_LOG_GROWTH)) return;
  const expiry = `the expiry ${plural(Math.round(maturity * DAYS_A_YEAR), 'day')} away`;
  refuse(
    name,
    `gives ${expiry} a forward or a discount factor that cannot be right; check its maturities, rates and forwards`,
  );
}

/** `expiries` are in order. Prices that are `undiscounted` tell nothing of the rate. */
export function findForwards(
  expiries: Series[],
  chain: Chain,
  options: QuoteOptions,
  undiscounted: boolean,
): { spot: number; forwards: Forward[] } {
  const { drafts, isAmerican } = draftsOf(expiries, chain);
  const stated = interpolated(
    drafts,
    expiries.map((series) => given(series, 'rate')),
  );
  const implied = undiscounted ? [] : parityRates(drafts);
  let guess: number | undefined;
  drafts.forEach((draft, at) => {
    // A dividend makes calls worth exercising too, and then the slope gives a rate that is too low.
    const candidates = isAmerican
      ? [stated[at], implied[at] > 0 ? implied[at] : NaN]
      : [implied[at], stated[at]];
    draft.rate = options.rate ?? candidates.find(Number.isFinite) ?? (guess ??= assumedRate(drafts, chain));
    const byParity = forwardOf(draft.pairs, undiscounted ? 1 : Math.exp(-draft.rate * draft.maturity));
    draft.forward = [byParity, given(draft.series, 'forward')].find((forward) => forward > 0) ?? NaN;
  });
  const spot = spotOf(drafts, chain);
  const growths = interpolated(
    drafts,
    drafts.map(({ forward, maturity }) => Math.log(forward / spot) / maturity),
  );
  const dividends = expiries.map((series) => options.dividend ?? given(series, 'dividend'));
  if (chain.measure === 'prices' && Number.isNaN(growths[0]) && Number.isNaN(dividends[0])) {
    chain.assumed.push('dividend');
    chain.warnings.push(
      'No strike has both a call and a put, so the forwards come from the spot and the rate, with no dividends.',
    );
  }
  const forwards = drafts.map(({ maturity, rate, forward }, at) => {
    const growth = Number.isNaN(growths[at]) ? rate - (dividends[at] || 0) : growths[at];
    return {
      maturity,
      forward: forward || spot * Math.exp(growth * maturity),
      discount: Math.exp(-rate * maturity),
    };
  });
  for (const terms of forwards) checkForward(terms, spot, chain);
  return { spot, forwards };
}
