import type { Data, Layout, ScatterData, Shape } from 'plotly.js';
import { horizontalAxis, tickLayout, verticalAxis, visibleRules } from './axes.ts';
import type { Frame } from './frame.ts';
import { escapeText, type Look } from './look.ts';
import { colourOf, finiteOrNull } from './spec.ts';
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
  cloud: { mode: 'markers', shape: 'linear' },
  'line+points': { mode: 'lines+markers', shape: 'linear' },
} as const;

/** plotly gives the group that draws a trace the class `trace` + its uid. */
const uidOf = (index: number): string => `-${index}`;
export const traceSelector = (index: number): string => `.trace${uidOf(index)}`;

function seriesTrace(series: Series, index: number, { token, scale }: Look): Partial<ScatterData> {
  const color = token(colourOf(series));
  const { mode, shape } = marks[series.mark ?? 'line'];
  const width = (series.reference ? 1.4 : series.faint ? 1.2 : 2.2) * scale * Number(token('stroke'));
  const isCloud = series.mark === 'cloud';
  return {
    type: 'scatter',
    ...{ uid: uidOf(index) },
    // The page paints clouds itself.
    visible: !isCloud,
    mode: series.y.length === 1 ? 'markers' : mode,
    name: escapeText(series.legend || series.name),
    yaxis: series.right ? 'y2' : 'y',
    x: finiteOrNull(series.x),
    y: finiteOrNull(series.y),
    opacity: series.opacity ?? (series.faint && !isCloud ? 0.5 : 1),
    line: {
      color,
      width,
      shape,
      dash: (series.reference ? `${2.5 * width}px,${2.8 * width}px` : 'solid') as 'solid',
    },
    marker: { color, size: 7 * scale, symbol: series.reference ? 'circle-open' : 'circle' },
    cliponaxis: false,
    ...(series.mark === 'histogram' && { fill: 'tozeroy', fillcolor: `${color}1f` }),
    ...(series.shaded && { fill: 'tonexty', fillcolor: `${color}40` }),
    ...(series.error && {
      error_y: { type: 'data', array: finiteOrNull(series.error), color, thickness: scale, width: 3 * scale },
    }),
  };
}

function heatMapTrace({ x, y, z, signed }: HeatMap, { look: { token }, colour, em }: Frame): Data {
  const around = [token('price'), token('surface-sunken'), token('shares')];
  return {
    type: 'heatmap',
    x,
    y,
    z: z.map(finiteOrNull),
    zmin: colour!.range[0],
    zmax: colour!.range[1],
    colorscale: signed ? around.map((color, at) => [at / 2, color]) : 'Viridis',
    colorbar: {
      ...tickLayout(colour!),
      tickfont: { size: em },
      ticklabeloverflow: 'allow',
      x: 1,
      xpad: em,
      ypad: 0,
      thickness: 0.9 * em,
      outlinewidth: 0,
    },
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

/** plotly's part of a chart: all but its title, legend, captions and clouds. */
export function figureOf(spec: ChartSpec, frame: Frame): Figure {
  const { look, em, margin } = frame;
  const { token, width, height } = look;
  const isLeftEmpty = spec.series.every(({ right, mark, y }) => right || mark === 'cloud' || y.length === 0);
  return {
    data: [
      ...(spec.heatMap ? [heatMapTrace(spec.heatMap, frame)] : []),
      ...spec.series.map((series, index) => seriesTrace(series, index, look)),
      // plotly cannot lay a second axis over one that no trace uses.
      ...(spec.rightY && isLeftEmpty ? [{ x: [], y: [], showlegend: false }] : []),
    ],
    layout: {
      width,
      height,
      font: { family: token('font'), size: em, color: token('ink-soft') },
      paper_bgcolor: token('surface'),
      plot_bgcolor: token('surface'),
      margin: { ...margin, ...{ autoexpand: false } },
      xaxis: { ...horizontalAxis(frame), visible: !spec.bare },
      yaxis: { ...verticalAxis(spec, false, frame), visible: !spec.bare },
      ...(spec.rightY && { yaxis2: verticalAxis(spec, true, frame) }),
      shapes: visibleRules(spec, frame).map((rule) => ruleShape(rule, look)),
      showlegend: false,
    },
  };
}
