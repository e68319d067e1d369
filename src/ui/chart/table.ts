import { toCsv } from '../../formats/csv.ts';
import { finiteOrNull, type Axis, type ChartSpec } from './spec.ts';
import { formatDate } from './ticks.ts';

type Row = (string | number | null)[];

const heading = ({ label, unit }: Axis): string => (unit ? `${label} (${unit})` : label);

const placed = ({ date }: Axis, value: number | null): Row[0] =>
  date && value !== null ? formatDate(value) : value;

/** One row a point, under a header. */
export function tableOf(spec: ChartSpec): Row[] {
  const { heatMap, series } = spec;
  const header: Row = ['Series', heading(spec.x), heading(spec.y)];
  const withErrors = series.some(({ error }) => error);
  if (withErrors) header.push('Error bar');
  const rows = series.flatMap(({ name, x, y, error, stale }) => {
    const label = stale ? `${name} (older settings)` : name;
    const [xs, ys, errors] = [x, y, error ?? []].map(finiteOrNull);
    return ys.map((value, at): Row => [
      label,
      placed(spec.x, xs[at]),
      value,
      ...(withErrors ? [errors[at] ?? null] : []),
    ]);
  });
  if (!heatMap) return [header, ...rows];
  const cells = heatMap.z.flatMap((line, j) =>
    finiteOrNull(line).map((value, i): Row => [
      heatMap.value.label + (heatMap.stale ? ' (older settings)' : ''),
      heatMap.x[i],
      heatMap.y[j],
      ...(withErrors ? [null] : []),
      value,
    ]),
  );
  return [[...header, heading(heatMap.value)], ...cells, ...rows.map((row) => [...row, null])];
}

export function csvOf(spec: ChartSpec): Blob {
  const text = toCsv(tableOf(spec));
  // Excel takes a file for UTF-8 only if it starts with a byte-order mark.
  return new Blob([/[^\p{ASCII}]/u.test(text) ? '\ufeff' : '', text], { type: 'text/csv' });
}
