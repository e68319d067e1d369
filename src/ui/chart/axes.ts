/** A frame's axes, and the texts around and inside it, for plotly. */
import type { Annotations, LayoutAxis } from 'plotly.js';
import { labelRoom, pixelOf, ROOM, type Frame, type Scale } from './frame.ts';
import { clipped, escapeText, widthOf } from './look.ts';
import { isPlaced } from './ranges.ts';
import type { Axis, ChartSpec, Rule } from './spec.ts';

/** Some of these attributes are newer than plotly's typings. */
type AxisLayout = Partial<LayoutAxis> & Record<string, unknown>;

/** The fullest wording that fits in `room`, in units of the type's size. */
export function axisTitle({ label, symbol, unit }: Axis, room: number): string {
  const typeset = symbol && `<i>${escapeText(symbol).replace(/_(.)/gu, '<sub>$1</sub>')}</i>`;
  const [name, measure] = [escapeText(label), unit && `(${escapeText(unit)})`];
  const wordings = [[name, typeset, measure], [name, typeset], [name], [typeset]].map((parts) =>
    parts.filter(Boolean).join(' '),
  );
  return wordings.find((text) => text && widthOf(text) <= room) ?? clipped(label, room);
}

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
function inkOf({ series, rightY }: ChartSpec, right: boolean, { look }: Frame): string | undefined {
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

/** A text at these pixels: by default, its centre. */
export interface Caption {
  /** In plotly's dialect of HTML. */
  text: string;
  x: number;
  y: number;
  anchor?: 'left' | 'right' | 'center';
  upright?: boolean;
  colour?: string;
}

export function annotationOf(
  { text, x, y, anchor = 'center', upright, colour }: Caption,
  frame: Frame,
): Partial<Annotations> {
  const share = ({ from, to }: Scale, pixel: number): number => (pixel - from) / (to - from);
  return {
    text,
    xref: 'paper',
    yref: 'paper',
    x: share(frame.x, x),
    y: share(frame.y, y),
    xanchor: anchor,
    yanchor: 'middle',
    textangle: upright ? '-90' : '0',
    showarrow: false,
    font: { color: colour },
  };
}

/** Each is centred on its axis, as far as the edges of the drawing allow. */
function axisTitles(spec: ChartSpec, frame: Frame): Caption[] {
  const { x, y, right, colour, em, look } = frame;
  const along = ({ axis, from, to }: Scale, start: number, end: number): [string, number] => {
    const text = axisTitle(axis, (end - start) / em - 0.5);
    const half = (em * widthOf(text)) / 2;
    return [text, Math.min(Math.max((from + to) / 2, start + half), end - half)];
  };
  const upright = (scale: Scale, at: number, ink?: string): Caption => {
    const [text, centre] = along(scale, y.to - ROOM.top * em, y.from + (ROOM.bottom - 1.6) * em);
    return { text, x: at, y: centre, upright: true, colour: ink };
  };
  const [text, centre] = along(x, 0, look.width);
  const outer = right ?? colour;
  return [
    { text, x: centre, y: y.from + (ROOM.bottom - 0.95) * em },
    upright(y, x.from - (labelRoom(y) + 1.5) * em, inkOf(spec, false, frame)),
    ...(outer ? [upright(outer, look.width - em, right && inkOf(spec, true, frame))] : []),
  ];
}

export function visibleRules({ rules = [] }: ChartSpec, frame: Frame): Rule[] {
  return rules.filter(({ axis, at }) => {
    const { range } = frame[axis];
    return isPlaced(frame[axis].axis, at) && at >= range[0] && at <= range[1];
  });
}

/** Each takes the first free place along its rule, inside the frame. One that finds none is left out. */
function ruleLabels(spec: ChartSpec, frame: Frame): Caption[] {
  const { x, y, em } = frame;
  const line = 1.4 * em;
  const placed: (Caption & { half: number })[] = [];
  for (const { axis, at, label } of visibleRules(spec, frame)) {
    if (!label) continue;
    const text = clipped(label, (x.to - x.from) / em - 1);
    const half = em * (widthOf(text) / 2 + 0.25);
    const rule = pixelOf(frame[axis], at);
    const rows = Array.from(
      { length: Math.floor((y.from - y.to) / line) },
      (_, row) => y.to + (row + 0.5) * line,
    );
    const [columns, heights] =
      axis === 'x'
        ? [[rule + half, rule - half, (x.from + x.to) / 2], rows]
        : [
            [x.from + half, x.to - half],
            [rule - line / 2, rule + line / 2],
          ];
    const free = columns
      .flatMap((column) => heights.map((height) => ({ text, half, x: column, y: height })))
      .filter((one) => one.x >= x.from + half && one.x <= x.to - half)
      .filter((one) => one.y >= y.to + line / 2 && one.y <= y.from - line / 2)
      .find((one) =>
        placed.every(
          (other) =>
            Math.abs(one.x - other.x) >= half + other.half || Math.abs(one.y - other.y) >= 0.99 * line,
        ),
      );
    if (free) placed.push(free);
  }
  return placed;
}

export function captionsOf(spec: ChartSpec, frame: Frame): Caption[] {
  const texts = (spec.texts ?? []).map(({ x, y, text, anchor }) => ({
    text: escapeText(text),
    x: pixelOf(frame.x, x),
    y: pixelOf(frame.y, y),
    anchor,
  }));
  return [...(spec.bare ? [] : axisTitles(spec, frame)), ...ruleLabels(spec, frame), ...texts];
}
