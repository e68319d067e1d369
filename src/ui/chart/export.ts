import { toCsv } from '../../formats/csv.ts';
import { download } from '../download.ts';
import { figureOf } from './figure.ts';
import { frameOf } from './frame.ts';
import { escapeText, lookOf } from './look.ts';
import { loadPlotly } from './plotly.ts';
import { finiteOrNull, legendOf, type Axis, type ChartSpec } from './spec.ts';

export type Format = 'png' | 'svg' | 'csv';

type Row = (string | number | null)[];

const heading = ({ label, unit }: Axis): string => (unit ? `${label} (${unit})` : label);

/** One row a point, under a header. */
export function tableOf(spec: ChartSpec): Row[] {
  const { heatMap, series } = spec;
  const header: Row = ['Series', heading(spec.x), heading(spec.y)];
  const withErrors = series.some(({ error }) => error);
  if (withErrors) header.push('Error bar');
  const rows = series.flatMap(({ name, x, y, error }) => {
    const [xs, ys, errors] = [x, y, error ?? []].map(finiteOrNull);
    return ys.map((value, at): Row => [name, xs[at], value, ...(withErrors ? [errors[at] ?? null] : [])]);
  });
  if (!heatMap) return [header, ...rows];
  const cells = heatMap.z.flatMap((line, j) =>
    finiteOrNull(line).map((value, i): Row => [
      heatMap.value.label,
      heatMap.x[i],
      heatMap.y[j],
      ...(withErrors ? [null] : []),
      value,
    ]),
  );
  return [[...header, heading(heatMap.value)], ...cells, ...rows.map((row) => [...row, null])];
}

function csvOf(spec: ChartSpec): Blob {
  const text = toCsv(tableOf(spec));
  // Excel takes a file for UTF-8 only if it starts with a byte-order mark.
  return new Blob([/[^\p{ASCII}]/u.test(text) ? '\ufeff' : '', text], { type: 'text/csv' });
}

async function imageOf(spec: ChartSpec, format: 'png' | 'svg'): Promise<Blob> {
  const plotly = await loadPlotly(spec.heatMap !== undefined);
  const { data, layout } = figureOf(
    spec,
    frameOf(spec, lookOf(document.documentElement, 960, 540, 15), 50, 50),
  );
  const listed = new Set(legendOf(spec).values());
  const figure = {
    data: data.map((trace, at) => ({ ...trace, visible: true, showlegend: listed.has(spec.series[at]) })),
    layout: {
      ...layout,
      title: { text: escapeText(spec.title), x: 0.02 },
      showlegend: true,
      legend: { orientation: 'h', y: -0.2 } as const,
    },
  };
  const address = await plotly.toImage(figure, {
    format,
    width: 960,
    height: 540,
    scale: format === 'png' ? 2 : 1,
  });
  return (await fetch(address)).blob();
}

export async function exportChart(spec: ChartSpec, format: Format): Promise<void> {
  const content = format === 'csv' ? csvOf(spec) : await imageOf(spec, format);
  download(`hedgelab-${spec.id}.${format}`, content);
}
