/** What lies under the pointer. */
import { formatNumber } from '../format.ts';
import { pixelOf, verticalOf, type Frame, type Scale } from './frame.ts';
import { isPlaced } from './ranges.ts';
import { isDotted, type Axis, type ChartSpec, type HeatMap, type Point, type Series } from './spec.ts';
import { formatDate } from './ticks.ts';

type Pixel = [x: number, y: number];

export interface Reading {
  pixel: Pixel;
  name: string;
  /** Where it is on the axes, and its value. */
  place: string;
  value: string;
  /** A heat map's cell has none. */
  point?: Point;
}

/** In units of the type's size: how near the pointer must come. */
const REACH = 2;

const written = ({ date }: Axis, value: number, digits: number): string =>
  date ? formatDate(value) : formatNumber(value, digits).replace(/(\.\d*[1-9])0+$|\.0+$/, '$1');

const isWithin = ({ from, to }: Scale, pixel: number): boolean =>
  Math.abs(pixel - (from + to) / 2) <= Math.abs(to - from) / 2 + 0.5;

function pixelAt(frame: Frame, series: Series, index: number): Pixel | undefined {
  const [x, y, vertical] = [series.x[index], series.y[index], verticalOf(frame, series)];
  if (!isPlaced(frame.x.axis, x) || !isPlaced(vertical.axis, y)) return;
  const pixel: Pixel = [pixelOf(frame.x, x), pixelOf(vertical, y)];
  return isWithin(frame.x, pixel[0]) && isWithin(vertical, pixel[1]) ? pixel : undefined;
}

/** Undefined for a gap, and for a point outside the frame. */
export function readingOf(frame: Frame, point: Point): Reading | undefined {
  const { series, index } = point;
  const pixel = pixelAt(frame, series, index);
  return (
    pixel && {
      pixel,
      point,
      name: series.labels?.[index] ?? series.name,
      place: written(frame.x.axis, series.x[index]!, 4),
      value: written(verticalOf(frame, series).axis, series.y[index]!, 6),
    }
  );
}

/** The distance from a segment, and how far along it the nearest place is. */
function approach([x, y]: Pixel, start: Pixel, end: Pixel): { distance: number; along: number } {
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  const projection = ((x - start[0]) * dx + (y - start[1]) * dy) / (dx * dx + dy * dy);
  const along = Math.min(Math.max(projection || 0, 0), 1);
  return { distance: Math.hypot(x - start[0] - along * dx, y - start[1] - along * dy), along };
}

function nearestPoint(frame: Frame, among: Series[], pointer: Pixel): Point | undefined {
  let [least, nearest]: [number, Point?] = [REACH * frame.em];
  for (const series of among) {
    let before: Pixel | undefined;
    for (let index = 0; index < series.y.length; index++) {
      const pixel = pixelAt(frame, series, index);
      const start = isDotted(series) ? undefined : before;
      before = pixel;
      if (!pixel) continue;
      const { distance, along } = approach(pointer, pixel, start ?? pixel);
      if (distance < least) [least, nearest] = [distance, { series, index: along > 0.5 ? index - 1 : index }];
    }
  }
  return nearest;
}

function cellAt(frame: Frame, { value, x, y, z }: HeatMap, pointer: Pixel): Reading | undefined {
  if (!isWithin(frame.x, pointer[0]) || !isWithin(frame.y, pointer[1])) return;
  const nearest = (scale: Scale, centres: number[], pixel: number): number => {
    const distances = centres.map((centre) => Math.abs(pixelOf(scale, centre) - pixel));
    return distances.indexOf(Math.min(...distances));
  };
  const [column, row] = [nearest(frame.x, x, pointer[0]), nearest(frame.y, y, pointer[1])];
  const held = z[row]?.[column];
  if (!isPlaced(value, held)) return;
  return {
    pixel: [pixelOf(frame.x, x[column]), pixelOf(frame.y, y[row])],
    name: value.label,
    place: `${written(frame.x.axis, x[column], 4)}, ${written(frame.y.axis, y[row], 4)}`,
    value: written(value, held, 6),
  };
}

/** A point that can be picked goes before any other. */
export function readingAt({ series, heatMap }: ChartSpec, frame: Frame, pointer: Pixel): Reading | undefined {
  const pickable = series.filter((one) => one.pickable);
  const point = nearestPoint(frame, pickable, pointer) ?? nearestPoint(frame, heatMap ? [] : series, pointer);
  return point ? readingOf(frame, point) : heatMap && cellAt(frame, heatMap, pointer);
}
