/** A sweep as rows for `toCsv`. */
import type { CsvCell } from '../formats/csv.ts';
import type { SweepPoint, SweepStart } from './sweep.ts';

type Column = [heading: string, cell: (point: SweepPoint) => CsvCell];

function columnsOf({ axes, assets }: SweepStart): Column[] {
  const shares = Array.from({ length: assets }, (_, asset): Column[] => {
    const suffix = assets === 1 ? '' : `[${asset}]`;
    return [
      [`shares${suffix}`, ({ solved }) => solved?.shares[asset]],
      [`exactShares${suffix}`, ({ exact }) => exact?.shares?.[asset]],
    ];
  });
  return [
    ...axes.map(({ field }, at): Column => [field, ({ values }) => values[at]]),
    ['criterion', ({ criterion }) => criterion],
    ['price', ({ solved }) => solved?.price],
    ['standardError', ({ solved }) => solved?.standardError],
    ['exactPrice', ({ exact }) => exact?.price],
    ['opportunity', ({ solved }) => solved?.opportunity],
    ['exactOpportunity', ({ exact }) => exact?.opportunity],
    ['hedgingErrorMean', ({ solved }) => solved?.hedgingError.mean],
    ['hedgingErrorVariance', ({ solved }) => solved?.hedgingError.variance],
    ['unhedgeable', ({ exact }) => exact?.unhedgeable],
    ...shares.flat(),
    ['status', ({ solved, failure }) => failure?.kind ?? (solved ? 'solved' : 'untrained')],
    ['doubts', ({ solved }) => solved?.doubts.join(' ')],
  ];
}

/** The headings, then a row for each point. */
export function sweepTable(start: SweepStart, points: SweepPoint[]): CsvCell[][] {
  const columns = columnsOf(start);
  return [
    columns.map(([heading]) => heading),
    ...points.map((point) => columns.map(([, cell]) => cell(point))),
  ];
}
