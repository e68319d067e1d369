/** The geometry of a chart. plotly could find it too, but only by drawing and measuring again and again. */
import { TYPE_SIZE, widthOf, type Look } from './look.ts';
import { rangeOf, rangesOf } from './ranges.ts';
import type { Axis, ChartSpec, HeatMap, Series } from './spec.ts';
import { fractionOf, ticksOf, type Range, type Tick } from './ticks.ts';

export interface Scale {
  axis: Axis;
  range: Range;
  ticks: Tick[];
  /** The pixels of the range's two ends, from the top left. */
  from: number;
  to: number;
}

export interface Frame {
  look: Look;
  /** The type's size, in pixels. */
  em: number;
  margin: Record<'l' | 'r' | 't' | 'b', number>;
  x: Scale;
  y: Scale;
  right?: Scale;
  /** Of a heat map. */
  colour?: Scale;
}

/** In units of the type's size. */
export const ROOM = { top: 0.9, bottom: 3.7, title: 2.5, side: 1.4, colourBar: 2 };

export function pixelOf({ axis, range, from, to }: Scale, value: number): number {
  return from + (to - from) * fractionOf(axis, range, value);
}

export const verticalOf = (frame: Frame, { right }: Series): Scale => (right && frame.right) || frame.y;

/** Of the widest label, in units of the type's size. Short ones get the same room, so that charts line up. */
export const labelRoom = ({ ticks }: Scale): number =>
  Math.max(2.3, ...ticks.map(({ text }) => widthOf(text)));

function colourRange({ value, z, signed }: HeatMap): Range {
  const [low, high] = rangeOf(value, z, false);
  const size = Math.max(-low, high);
  return signed ? [-size, size] : [low, high];
}

export function frameOf(spec: ChartSpec, look: Look): Frame {
  const em = TYPE_SIZE * look.scale;
  const ranges = rangesOf(spec);
  const [t, b] = [Math.ceil(ROOM.top * em), Math.ceil((spec.bare ? ROOM.top : ROOM.bottom) * em)];
  const vertical = (axis: Axis, range: Range): Scale => {
    const [from, to] = [look.height - b, t];
    return { axis, range, from, to, ticks: ticksOf(axis, range, (from - to) / em, 'vertical') };
  };
  const y = vertical(spec.y, ranges.y);
  const right = spec.rightY && vertical(spec.rightY, ranges.right!);
  const colour = spec.heatMap && vertical(spec.heatMap.value, colourRange(spec.heatMap));
  const beside = (scale?: Scale): number => (scale ? labelRoom(scale) + ROOM.title : ROOM.side);
  const l = Math.ceil(em * beside(spec.bare ? undefined : y));
  const across = (r: number): Scale => {
    const [from, to] = [l, look.width - r];
    const ticks = ticksOf(spec.x, ranges.x, (to - from) / em, 'horizontal');
    return { axis: spec.x, range: ranges.x, from, to, ticks };
  };
  const overhangs = (x: Scale, { value, text }: Tick): boolean =>
    Math.abs(pixelOf(x, value) - look.width / 2) + (em * widthOf(text)) / 2 > look.width / 2;
  let r = Math.ceil(em * (beside(right ?? colour) + (colour ? ROOM.colourBar : 0)));
  let x = across(r);
  const last = x.ticks.at(-1);
  if (last && overhangs(x, last)) x = across((r = Math.max(r, Math.ceil((em * widthOf(last.text)) / 2))));
  const ticks = x.ticks.filter((tick) => !overhangs(x, tick));
  return { look, em, margin: { l, r, t, b }, x: { ...x, ticks }, y, right, colour };
}
