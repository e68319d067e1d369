/** Figures and tables for people. Programs take --json or --csv, which keep every digit. */
import { criteria } from '../experiment/criteria.ts';
import type { Experiment } from '../experiment/types.ts';
import type { Figures } from '../study/series.ts';
import { plural } from '../experiment/errors.ts';

export const ABSENT = '-';
const SHARES_SHOWN = 8;

export function figure(value: number | null | undefined, digits = 6): string {
  if (value === null || value === undefined) return ABSENT;
  if (value === 0) return '0';
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e15) return value.toExponential(Math.min(digits, 3) - 1);
  return size >= 10 ** digits ? value.toFixed(0) : value.toPrecision(digits);
}

export function estimate(value: number, standardError: number | null): string {
  return standardError ? `${figure(value)} ± ${figure(standardError, 2)}` : figure(value);
}

export function relativeError(value: number | undefined, truth: number | null | undefined): string {
  // Against a price of next to nothing, a percentage only alarms.
  if (value === undefined || !truth || Math.abs(value) > 1000 * Math.abs(truth)) return ABSENT;
  const percent = 100 * (value / truth - 1);
  return `${percent < 0 ? '' : '+'}${percent.toFixed(3)}%`;
}

export function duration(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function shareList(shares: number[], names?: string[]): string {
  const shown = shares
    .slice(0, SHARES_SHOWN)
    .map((share, asset) => `${names?.[asset] ?? ''} ${figure(share)}`.trim());
  return [
    ...shown,
    ...(shares.length > SHARES_SHOWN ? [`and ${shares.length - SHARES_SHOWN} more`] : []),
  ].join(', ');
}

export function headline({ title, criterion, claim, model }: Experiment): string {
  const constants = Object.entries(claim.constants ?? {}).map(([name, value]) => `${name} = ${value}`);
  const given = constants.length ? ` with ${constants.join(', ')}` : '';
  const claimed = claim.formula?.trim().replace(/\s+/g, ' ').concat(given) ?? `a ${claim.payoff}`;
  const subject = `${criteria[criterion].title} of ${claimed} on ${plural(model.assets, 'asset')}`;
  return title ? `${title}\n${subject}` : subject;
}

export function columns(rows: string[][], align: 'left' | 'right'): string {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at]?.length ?? 0)));
  const pad = (cell: string, at: number): string =>
    align === 'left' ? cell.padEnd(widths[at]) : cell.padStart(widths[at]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** A price in a table of runs, marked if its run is in doubt. */
export function solvedPrice({ price, standardError, doubts }: Figures): string {
  return estimate(price, standardError) + (doubts.length ? ' ?' : '');
}

/** The line under such a table that explains the mark, if there is one. */
export function doubtLegend(rows: { solved?: Figures }[]): string[] {
  return rows.some(({ solved }) => solved?.doubts.length) ? ['? In doubt: see the warnings.'] : [];
}
