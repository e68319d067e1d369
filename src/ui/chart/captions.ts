/** The texts around and inside a frame. As plotly's annotations they would take a quarter of each drawing. */
import { inkOf, visibleRules } from './axes.ts';
import { labelRoom, pixelOf, ROOM, type Frame, type Scale } from './frame.ts';
import { clipped, escapeText, widthOf } from './look.ts';
import type { Axis, ChartSpec } from './spec.ts';

/** A title shrinks to this share of the type's size before it is cut short. */
const SMALLEST = 0.7;

/** The fullest wording that fits in `room`, in units of the type's size. */
function axisTitle({ label, symbol, unit }: Axis, room: number): string {
  const typeset = symbol && `<i>${escapeText(symbol).replace(/_(.)/gu, '<sub>$1</sub>')}</i>`;
  const [name, measure] = [escapeText(label), unit && `(${escapeText(unit)})`];
  const wordings = [[name, typeset, measure], [name, typeset], [name], [typeset]].map((parts) =>
    parts.filter(Boolean).join(' '),
  );
  return wordings.find((text) => text && widthOf(text) <= room) ?? clipped(label, room / SMALLEST);
}

/** A text at these pixels: by default, its centre. */
interface Caption {
  /** In plotly's dialect of HTML. */
  text: string;
  x: number;
  y: number;
  anchor?: 'left' | 'right' | 'center';
  /** As a share of the type's size. */
  size?: number;
  upright?: boolean;
  colour?: string;
}

/** Each is centred on its axis, as far as the edges of the drawing allow. */
function axisTitles(spec: ChartSpec, frame: Frame): Caption[] {
  const { x, y, right, colour, em, look } = frame;
  const along = (
    { axis, from, to }: Scale,
    start: number,
    end: number,
  ): [Pick<Caption, 'text' | 'size'>, number] => {
    const room = (end - start) / em - 0.5;
    const text = axisTitle(axis, room);
    const size = Math.min(1, room / widthOf(text));
    const half = (size * em * widthOf(text)) / 2;
    return [{ text, size }, Math.min(Math.max((from + to) / 2, start + half), end - half)];
  };
  const upright = (scale: Scale, at: number, ink?: string): Caption => {
    const [title, centre] = along(scale, y.to - ROOM.top * em, y.from + (ROOM.bottom - 1.6) * em);
    return { ...title, x: at, y: centre, upright: true, colour: ink };
  };
  const [title, centre] = along(x, 0, look.width);
  const outer = right ?? colour;
  return [
    { ...title, x: centre, y: y.from + (ROOM.bottom - 0.95) * em },
    upright(y, x.from - (labelRoom(y) + 1.5) * em, inkOf(spec, false, frame)),
    ...(outer ? [upright(outer, look.width - em, right && inkOf(spec, true, frame))] : []),
  ];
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

function captionsOf(spec: ChartSpec, frame: Frame): Caption[] {
  const texts = (spec.texts ?? []).map(({ x, y, text, anchor }) => ({
    text: escapeText(text),
    x: pixelOf(frame.x, x),
    y: pixelOf(frame.y, y),
    anchor,
  }));
  return [...(spec.bare ? [] : axisTitles(spec, frame)), ...ruleLabels(spec, frame), ...texts];
}

const anchors = { left: 'start', center: 'middle', right: 'end' };

function svgOf(
  { text, x, y, anchor = 'center', size = 1, upright, colour }: Caption,
  { em, look }: Frame,
): string {
  const content = text
    .replaceAll('<i>', '<tspan font-style="italic">')
    .replaceAll('<sub>', '<tspan font-size="70%" dy="0.3em">')
    // Only a character can lift the line again.
    .replaceAll('</sub>', '</tspan><tspan dy="-0.21em">\u200b</tspan>')
    .replaceAll('</i>', '</tspan>');
  const place = `translate(${x.toFixed(1)} ${y.toFixed(1)}) rotate(${upright ? -90 : 0})`;
  const style = `font-size="${size * em}" fill="${colour ?? look.token('ink-soft')}" text-anchor="${anchors[anchor]}"`;
  return `<text transform="${place}" y="${0.35 * size * em}" ${style}>${content}</text>`;
}

/** As SVG markup, in which all of the spec's text is escaped. */
export function captionMarkup(spec: ChartSpec, frame: Frame): string {
  return captionsOf(spec, frame)
    .map((caption) => svgOf(caption, frame))
    .join('');
}
