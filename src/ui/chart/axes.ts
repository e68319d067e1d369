/** A frame's axes, for plotly. */
import type { LayoutAxis } from 'plotly.js';
import type { Frame, Scale } from './frame.ts';
import { isPlaced } from './ranges.ts';
import type { ChartSpec, Rule } from './spec.ts';

/** Some of these attributes are newer than plotly's typings. */
type AxisLayout = Partial<LayoutAxis> & Record<string, unknown>;

export function tickLayout({ ticks }: Scale): { tickmode: 'array'; tickvals: number[]; ticktext: string[] } {
  return {
    tickmode: 'array',
    tickvals: ticks.map(({ value }) => value),
    ticktext: ticks.map(({ text }) => text),
  };
}

/** Dates are plain numbers to plotly, as the ticks are chosen here. */
function axisLayout(scale: Scale, { look: { token }, em }: Frame): AxisLayout {
  const { axis, range } = scale;
  return {
    type: axis.log ? 'log' : 'linear',
    range: axis.log ? range.map(Math.log10) : [...range],
    autorange: false,
    ...tickLayout(scale),
    ticks: '',
    tickangle: 0,
    tickfont: { size: em },
    ticklabeloverflow: 'allow',
    gridcolor: token('grid'),
    linecolor: token('line-strong'),
    zerolinecolor: token('line-strong'),
    fixedrange: true,
  };
}

export function horizontalAxis(frame: Frame): AxisLayout {
  const ticks = {
    ticks: 'outside',
    ticklen: 0.45 * frame.em,
    tickcolor: frame.look.token('line-strong'),
  } as const;
  return { ...axisLayout(frame.x, frame), ...ticks, showgrid: false, zeroline: false, showline: true };
}

/** Two vertical axes take their series' colours. One without a series has nothing to label. */
export function inkOf({ series, rightY }: ChartSpec, right: boolean, { look }: Frame): string | undefined {
  const meaning = rightY ? series.find((one) => Boolean(one.right) === right)?.meaning : 'ink-soft';
  return meaning && look.token(meaning);
}

export function verticalAxis(spec: ChartSpec, right: boolean, frame: Frame): AxisLayout {
  const color = inkOf(spec, right, frame);
  return {
    ...axisLayout(right ? frame.right! : frame.y, frame),
    showticklabels: color !== undefined,
    color,
    ...(right && { overlaying: 'y', side: 'right', showgrid: false }),
    ticklabelstandoff: Math.round(0.3 * frame.em),
  };
}

export function visibleRules({ rules = [] }: ChartSpec, frame: Frame): Rule[] {
  return rules.filter(({ axis, at }) => {
    const { range } = frame[axis];
    return isPlaced(frame[axis].axis, at) && at >= range[0] && at <= range[1];
  });
}
