/** What each axis spans. */
import type { Axis, ChartSpec, Series } from './spec.ts';
import { roundSteps, type Range } from './ticks.ts';

const DAY = 86_400_000;
/** Values that differ by less than this share of their size are drawn as equal. */
const RESOLUTION = 1e-9;
/** Beyond this, and on a log axis below its inverse, the arithmetic of an axis would overflow. */
const HUGE = 1e140;

/** Whether the axis has a place for the value. */
export function isPlaced({ log }: Axis, value: number | null | undefined): value is number {
  return typeof value === 'number' && Math.abs(value) < HUGE && (!log || value > 1 / HUGE);
}

function extentOf(axis: Axis, lists: ArrayLike<number | null>[]): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (!isPlaced(axis, value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : undefined;
}

const isWide = ([low, high]: Range): boolean => high - low > RESOLUTION * Math.abs(high) + 1 / HUGE;

/** A little wider, and rounded, so that the frame stays still while the data move a little. */
function padded(axis: Axis, range: Range, span: Range): Range {
  const [low, high, from, to] = [...range, ...span].map((value) => (axis.log ? Math.log10(value) : value));
  const [unit] = roundSteps((to - from) / 50);
  const wider: Range = [unit * Math.floor(low / unit - 0.8), unit * Math.ceil(high / unit + 0.8)];
  return axis.log ? [10 ** wider[0], 10 ** wider[1]] : wider;
}

function around(axis: Axis, value: number): Range {
  if (axis.log) return [value / 2, value * 2];
  const half = axis.date ? DAY : Math.abs(value) > 1e-100 ? Math.abs(value) / 10 : 1;
  return [value - half, value + half];
}

/** `lists` hold the data. With `pad` they keep clear of the axis' ends. */
export function rangeOf(axis: Axis, lists: ArrayLike<number | null>[], pad: boolean): Range {
  const fixed = axis.range && extentOf(axis, [axis.range]);
  if (fixed && isWide(fixed)) return fixed;
  const data = extentOf(axis, [...lists, fixed ?? []]);
  const whole = extentOf(axis, [data ?? [], axis.include ?? []]) ?? [1, 10];
  const [low, high] = !isWide(whole)
    ? around(axis, whole[0])
    : extentOf(axis, [whole, pad && data ? padded(axis, data, whole) : []])!;
  const floored: Range = [Math.max(low, axis.floor ?? low), high];
  return isWide(floored) ? floored : [low, high];
}

/** The outer edges of a heat map's cells. */
function edgesOf(centres: number[]): number[] {
  if (centres.length < 2) return centres;
  return [1.5 * centres[0] - centres[1] / 2, 1.5 * centres.at(-1)! - centres.at(-2)! / 2];
}

function reachOf({ y, error, mark }: Series): ArrayLike<number | null>[] {
  const bars = error
    ? [-1, 1].map((sign) => Array.from(y, (value, at) => (value ?? NaN) + sign * (error[at] ?? 0)))
    : [];
  return [y, ...bars, mark === 'histogram' && y.length > 0 ? [0] : []];
}

export function rangesOf(spec: ChartSpec): { x: Range; y: Range; right?: Range } {
  const { series, heatMap, rules = [], rightY } = spec;
  const others = (axis: 'x' | 'y'): number[][] => [
    edgesOf(heatMap?.[axis] ?? []),
    rules.filter((rule) => rule.axis === axis).map(({ at }) => at),
  ];
  const hasDots = series.some(({ mark = '' }) => /points|cloud/.test(mark));
  const on = (right: boolean): ArrayLike<number | null>[] =>
    series.filter((one) => Boolean(one.right) === right).flatMap(reachOf);
  const y = series.some(({ mark }) => mark === 'histogram') ? { floor: 0, ...spec.y } : spec.y;
  return {
    x: rangeOf(spec.x, [...series.map(({ x }) => x), ...others('x')], hasDots && !heatMap),
    y: rangeOf(y, [...on(false), ...others('y')], !heatMap),
    right: rightY && rangeOf(rightY, on(true), true),
  };
}
