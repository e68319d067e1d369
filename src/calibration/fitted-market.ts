/** From a fit, which knows only the pricing measure, to the market of an experiment. */
import { refuse, refuseAny } from '../experiment/errors.ts';
import { valueProblems } from '../experiment/fields.ts';
import { defaultOf, type NumericParameter, parameterAt } from '../experiment/parameters.ts';
import type { Heston } from './heston.ts';
import type { Quote } from './surface.ts';

/** What a fit says of its market. The quotes are in the order of their maturities. */
export interface PricedMarket {
  spot: number;
  pricing: Heston;
  quotes: Pick<Quote, 'maturity' | 'forward' | 'discount'>[];
}

/** The fields of `model` that a fit sets, for one asset. */
export type FittedModel = Heston & Record<'mu' | 's0' | 'rate' | 'dividend', number>;

const mostOf = (path: string): number => (parameterAt(path) as NumericParameter).range.max;

export function checkPremium(mu: number): void {
  refuseAny(valueProblems(parameterAt('model.mu'), mu).map(({ cause }) => ({ field: 'mu', cause })));
}

/** The value of ρσμ at which θ reaches its limit, just before κ turns negative. */
function mostShift({ kappa, theta }: Heston): number {
  return kappa * (1 - theta / mostOf('model.theta'));
}

/** The default μ, or 0 if that would take away more than half of the mean reversion. */
export function defaultPremium(pricing: Heston): number {
  const mu = defaultOf({}, 'model.mu') as number;
  return pricing.rho * pricing.sigma * mu < mostShift(pricing) / 2 ? mu : 0;
}

/** Under the minimal measure κ* = κ + ρσμ and κ*θ* = κθ, and all else is as in the real world. */
export function realWorldOf(pricing: Heston, mu: number): Heston {
  checkPremium(mu);
  const coupling = pricing.rho * pricing.sigma;
  const kappa = pricing.kappa - coupling * mu;
  const above = kappa > mostOf('model.kappa');
  if (above || coupling * mu >= mostShift(pricing)) {
    const limit = (above ? pricing.kappa - mostOf('model.kappa') : mostShift(pricing)) / coupling;
    const outcome = above
      ? 'more than the lab allows'
      : 'so the variance would not return to any usable level';
    refuse(
      'mu',
      `at ${mu}, the real-world mean reversion κ = κ* − ρσμ would be ${kappa.toPrecision(3)}, ${outcome}; ` +
        `for this fit, take a μ ${mu > limit ? 'below' : 'above'} ${limit.toPrecision(3)}`,
    );
  }
  return { ...pricing, kappa, theta: (pricing.kappa * pricing.theta) / kappa };
}

/** The constant rate that gives `logGrowth`, which is linear between expiries. Beyond them the rate stays. */
function rateTo(
  maturity: number,
  quotes: PricedMarket['quotes'],
  logGrowth: (quote: PricedMarket['quotes'][number]) => number,
): number {
  const later = quotes.find((quote) => quote.maturity >= maturity) ?? quotes.at(-1)!;
  const earlier = quotes.findLast((quote) => quote.maturity < maturity);
  if (!earlier || later.maturity <= maturity) return logGrowth(later) / later.maturity;
  const share = (maturity - earlier.maturity) / (later.maturity - earlier.maturity);
  return ((1 - share) * logGrowth(earlier) + share * logGrowth(later)) / maturity;
}

/**
 * The market whose local-risk prices at `maturity` are the fit's. If the rate is given, the dividend still gives the
 * forward. Where no allowed dividend does, as with a stale spot just before expiry, the spot gives way.
 */
export function fittedModel(
  fit: PricedMarket,
  mu: number,
  maturity: number,
  givenRate?: number,
): FittedModel {
  const { spot, pricing, quotes } = fit;
  const rate = givenRate ?? rateTo(maturity, quotes, ({ discount }) => -Math.log(discount));
  const gap = rate - rateTo(maturity, quotes, ({ forward }) => Math.log(forward / spot));
  const fits = Math.abs(gap) <= mostOf('model.dividend');
  return {
    mu,
    ...realWorldOf(pricing, mu),
    s0: fits ? spot : spot * Math.exp(-gap * maturity),
    rate,
    dividend: fits && Math.abs(gap * maturity) > 1e-13 ? gap : 0,
  };
}
