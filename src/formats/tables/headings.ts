/** What the headings of a table of assets may be. */
import { quote } from '../../experiment/errors.ts';
import { keyOf, parameters } from '../../experiment/parameters.ts';
import { fold, nearest } from '../../experiment/spelling.ts';

export const NAMES = 'model.names';

/** Beside each parameter's key, path and label. */
const OTHER_SPELLINGS: Record<string, string[]> = {
  [NAMES]: ['name', 'asset', 'asset name', 'ticker', 'symbol', 'stock', 'label'],
  'model.mu': ['μ', 'mu bar', 'bar mu'],
  'model.kappa': ['κ'],
  'model.theta': ['θ'],
  'model.sigma': ['σ', 'vol of vol', 'vol of variance'],
  'model.rho': ['ρ'],
  'model.s0': ['spot', 'price', 'spot price'],
  'model.v0': ['ν0', 'Y0²', 'Y²0'],
  'model.rbar': ['bar r'],
  'claim.weights': ['weight', 'w'],
};

const perAsset = parameters.filter((parameter) => parameter.perAsset);

const spellings = new Map(
  perAsset.flatMap(({ path, label }) =>
    [keyOf(path), path, label, ...(OTHER_SPELLINGS[path] ?? [])].map(
      (spelling) => [fold(spelling), path] as const,
    ),
  ),
);

export const perAssetKeys = perAsset.flatMap(({ path }) => (path === NAMES ? [] : keyOf(path))).join(', ');

/** The path of the parameter that a heading names, in any case, and with or without a unit in brackets. */
export function pathOfHeading(heading: string): string | undefined {
  if (heading.length > 60) return undefined;
  const spelt = heading.replace(/r[\u0304\u0305]/i, 'rbar');
  return spellings.get(fold(spelt)) ?? spellings.get(fold(spelt.replace(/[([].*[)\]]|\bin\s*%/, '')));
}

/** A heading over row numbers, as spreadsheets and data frames write it. */
export function isIndexHeading(heading: string): boolean {
  return /^(|i|n|no|nr|id|row|index|number|unnamed0)$/.test(fold(heading));
}

export function unknownHeadingCause(heading: string): string {
  const folded = fold(heading);
  if (/^(vol|volatility|variance)$/.test(folded)) {
    return `the heading ${quote(heading)} is ambiguous: v0 is the variance today, theta its long-run level, and sigma its volatility`;
  }
  const shared = parameters.find(({ path }) => fold(keyOf(path)) === folded);
  if (shared) return `${shared.path} is not set asset by asset; remove ${quote(heading)} from the table`;
  const meant = nearest(heading, spellings);
  const advice = meant ? `did you mean ${keyOf(meant)}?` : `remove it, or name it one of ${perAssetKeys}`;
  return `the heading ${quote(heading)} is unknown; ${advice}`;
}
