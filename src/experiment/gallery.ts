/** Named claims, each one line of the formula language. */
import { valueForAsset, withParameter } from './parameters.ts';
import type { Claim, Constants, Experiment, ExperimentInput } from './types.ts';

export interface NamedClaim {
  id: string;
  label: string;
  /** One sentence on what it pays. */
  description: string;
  formula: string;
  constants?: Constants;
  /** Constants that are prices, as multiples of the first asset's price today. */
  levels?: Constants;
  fixings?: number;
  /** The fewest assets on which it is what its name says. */
  assets?: number;
}

export const gallery: readonly NamedClaim[] = [
  {
    id: 'asian',
    label: 'Asian call',
    description: 'A call on the average price over the fixings.',
    formula: 'max(average(S1) - K, 0)',
    fixings: 12,
  },
  {
    id: 'barrier',
    label: 'Barrier call',
    description: 'Up and out: a call that is void once a fixing reaches U.',
    formula: '(highest(S1) < U) * max(S1 - K, 0)',
    levels: { U: 1.35 },
  },
  {
    id: 'lookback',
    label: 'Lookback put',
    description: 'The right to sell at the highest fixing.',
    formula: 'highest(S1) - S1',
  },
  {
    id: 'best-of',
    label: 'Best-of call',
    description: 'A call on whichever asset ends highest.',
    formula: 'max(best - K, 0)',
    assets: 2,
  },
  {
    id: 'worst-of',
    label: 'Worst-of put',
    description: 'A put on whichever asset ends lowest.',
    formula: 'max(K - worst, 0)',
    assets: 2,
  },
  {
    id: 'forward-start',
    label: 'Forward start',
    description: 'A call whose strike is the price part of the way to maturity.',
    formula: 'max(S1 - at(start * T, S1), 0)',
    constants: { start: 0.5 },
  },
  {
    id: 'cliquet',
    label: 'Cliquet',
    description: 'The sum of each period’s gain in per cent, none counting for more than the cap.',
    formula: 'total(min(max(100 * (S1 / previous(S1) - 1), 0), cap))',
    constants: { cap: 5 },
    fixings: 4,
  },
  {
    id: 'variance-swap',
    label: 'Variance swap',
    description: 'The floating leg: the realised variance a year, in squared points of volatility.',
    formula: '10000 * total(log(S1 / previous(S1))^2) / T',
  },
  {
    id: 'reverse-convertible',
    label: 'Reverse convertible',
    description: 'Repays K and a coupon, less the worst asset’s loss if a fixing fell below L.',
    formula: 'K * (1 + coupon * T) - (lowest(worst) < L) * max(K - worst, 0)',
    constants: { coupon: 0.08 },
    levels: { L: 0.7 },
    fixings: 25,
  },
];

export function namedClaimOf({ formula }: Pick<Claim, 'formula'> = {}): NamedClaim | undefined {
  return gallery.find((named) => named.formula === formula);
}

/** `input` with this claim's formula, constants and fixings. Its market, strike and maturity stay. */
export function withNamedClaim(
  input: ExperimentInput,
  { formula, constants, levels = {}, fixings }: NamedClaim,
  { model }: Experiment,
): ExperimentInput {
  const spot = valueForAsset(model.s0, 0);
  const prices = Object.entries(levels).map(([name, level]) => [name, Number((level * spot).toPrecision(3))]);
  const all: Constants = { ...Object.fromEntries(prices), ...constants };
  const fields = {
    payoff: undefined,
    formula,
    constants: Object.keys(all).length ? all : undefined,
    fixings,
  };
  return Object.entries(fields).reduce(
    (next, [key, value]) => withParameter(next, `claim.${key}`, value),
    input,
  );
}

/** What running text calls the claim: "call", "Asian call", "barrier call" or "formula". */
export function claimName(claim: Claim): string {
  const label = namedClaimOf(claim)?.label;
  return label?.replace(/^(?!Asian)./, (letter) => letter.toLowerCase()) ?? claim.payoff;
}
