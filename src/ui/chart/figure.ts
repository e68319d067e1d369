import type { Annotations, Data, Layout, ScatterData, Shape } from 'plotly.js';
import { axisTitle, horizontalAxis, verticalAxis, verticalRoom } from './axes.ts';
import { escapeText, type Look } from './look.ts';
import { finiteOrNull, legendOf } from './spec.ts';
import type { ChartSpec, HeatMap, Rule, Series } from './spec.ts';

export interface Figure {
  data: Data[];
  layout: Partial<Layout>;
}

const marks = {
  line: { mode: 'lines', shape: 'linear' },
  steps: { mode: 'lines', shape: 'hv' },
  histogram: { mode: 'lines', shape: 'hvh' },
  points: { mode: 'markers', shape: 'linear' },
  'line+points': { mode: 'lines+markers', shape: 'linear' },
} as const;

function seriesTrace(series: Series, inLegend: boolean, { token, scale }: Look): Partial<ScatterData> {
  const color = token(series.meaning);
  const { mode, shape } = marks[series.mark ?? 'line'];
  const width = (series.reference || series.faint ? 1.2 : 2.2) * scale * Number(token('stroke'));
  return {
    type: 'scatter',
    mode: series.y.length === 1 ? 'markers' : mode,
    name: escapeText(series.legend || series.name),
    showlegend: inLegend,
    yaxis: series.right ? 'y2' : 'y',
    x: finiteOrNull(series.x),
    y: finiteOrNull(series.y),
    opacity: series.faint ? 0.5 : 1,
    line: {
      color,
      width,
      shape,
      dash: (series.reference ? `${2.5 * width}px,${3.3 * width}px` : 'solid') as 'solid',
    },
    marker: { color, size: 7 * scale, symbol: series.reference ? 'circle-open' : 'circle' },
    ...(series.mark === 'histogram' && { fill: 'tozeroy', fillcolor: `${color}1f` }),
    ...(series.shaded && { fill: 'tonexty', fillcolor: `${color}40` }),
    ...(series.error && {
      error_y: { type: 'data', array: finiteOrNull(series.error), color, thickness: scale, width: 3 * scale },
    }),
    hovertemplate: `${escapeText(series.name)}<br>%{x:.4~g}, <b>%{y:.6~g}</b><extra></extra>`,
  };
}

function heatMapTrace({ value, x, y, z, signed }: HeatMap, { token, scale }: Look): Data {
  const around = [token('price'), token('surface-sunken'), token('shares')];
  return {
    type: 'heatmap',
    x,
    y,
    z: z.map(finiteOrNull),
    hoverongaps: false,
    ...(value.range && value.range[0] < value.range[1] && { zmin: value.range[0], zmax: value.range[1] }),
    ...(signed
      ? { zmid: 0, colorscale: around.map((color, at) => [at / 2, color]) }
      : { colorscale: 'Viridis' }),
    colorbar: {
      title: { text: axisTitle(value), side: 'right', font: { size: 11 * scale } },
      thickness: 10 * scale,
      outlinewidth: 0,
      exponentformat: 'power',
    },
    hovertemplate: '%{x:.4~g}, %{y:.4~g}: <b>%{z:.6~g}</b><extra></extra>',
  } as Data;
}

function ruleShape({ axis, at, meaning = 'reference' }: Rule, { token, scale }: Look): Partial<Shape> {
  const across =
    axis === 'x'
      ? { x0: at, x1: at, yref: 'paper', y0: 0, y1: 1 }
      : { y0: at, y1: at, xref: 'paper', x0: 0, x1: 1 };
  return {
    type: 'line',
    line: { color: token(meaning), width: scale, dash: 'dot' },
    ...(across as Partial<Shape>),
  };
}

function ruleLabel({ axis, at, label = '' }: Rule, spec: ChartSpec): Partial<Annotations> {
  const position = spec[axis].log ? Math.log10(at) : at;
  const place: Partial<Annotations> =
    axis === 'x'
      ? { x: position, xanchor: 'left', yref: 'paper', y: 1, yanchor: 'top' }
      : { y: position, yanchor: 'bottom', xref: 'paper', x: 0, xanchor: 'left' };
  return { text: escapeText(label), showarrow: false, ...place };
}

/** The figure as the page shows it. Title and legend are in the HTML around it. */
export function figureOf(spec: ChartSpec, look: Look): Figure {
  const { token, scale } = look;
  const listed = new Set(legendOf(spec).values());
  const rules = spec.rules?.filter(({ at }) => Number.isFinite(at)) ?? [];
  return {
    data: [
      ...(spec.heatMap ? [heatMapTrace(spec.heatMap, look)] : []),
      ...spec.series.map((series) => seriesTrace(series, listed.has(series), look)),
      // plotly cannot lay a second axis over one that no trace uses.
      ...(spec.rightY && spec.series.every(({ right }) => right)
        ? [{ x: [], y: [], showlegend: false }]
        : []),
    ],
    layout: {
      font: { family: token('font'), size: 11 * scale, color: token('ink-soft') },
      paper_bgcolor: token('surface'),
      plot_bgcolor: token('surface'),
      margin: {
        l: verticalRoom(spec, false, look),
        r: spec.rightY ? verticalRoom(spec, true, look) : 16 * scale,
        t: 8 * scale,
        b: 42 * scale,
      },
      xaxis: horizontalAxis(spec, look),
      yaxis: verticalAxis(spec, false, look),
      ...(spec.rightY && { yaxis2: verticalAxis(spec, true, look) }),
      shapes: rules.map((rule) => ruleShape(rule, look)),
      annotations: rules.filter(({ label }) => label).map((rule) => ruleLabel(rule, spec)),
      showlegend: false,
      hovermode: 'closest',
      hoverlabel: {
        bgcolor: token('surface'),
        bordercolor: token('line-strong'),
        font: { color: token('ink') },
      },
      dragmode: false,
    },
  };
}

/** The figure as a file must hold it, with its title and legend. */
export function standaloneFigureOf(spec: ChartSpec, look: Look): Figure {
  const { data, layout } = figureOf(spec, look);
  return {
    data,
    layout: {
      ...layout,
      title: {
        text: escapeText(spec.title),
        x: 0.02,
        font: { size: 15 * look.scale, color: look.token('ink') },
      },
      margin: { ...layout.margin, t: 44 * look.scale, b: 80 * look.scale },
      showlegend: legendOf(spec).size > 0,
      legend: { orientation: 'h', yref: 'container', y: 0, yanchor: 'bottom' } as Layout['legend'],
    },
  };
}
