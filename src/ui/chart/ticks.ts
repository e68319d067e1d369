/** Round values for an axis, as many as its labels have room for. */
import { widthOf } from './look.ts';
import type { Axis } from './spec.ts';

export type Range = [number, number];

export interface Tick {
  value: number;
  /** In plotly's dialect of HTML. */
  text: string;
}

/** From 0 at the start of the axis to 1 at its end. */
export function fractionOf({ log }: Axis, [low, high]: Range, value: number): number {
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

const MOST_TICKS = 10;

const exponentOf = (value: number): number => Number(value.toExponential(12).split('e')[1]);
const times10To = (digits: number, exponent: number): number => Number(`${digits}e${exponent}`);

/** 1, 2 and 5 times the powers of ten, ascending from the first that is at least `least`. */
export function roundSteps(least: number): number[] {
  const first = exponentOf(least);
  return [0, 1, 2]
    .flatMap((more) => [1, 2, 5].map((digit) => times10To(digit, first + more)))
    .filter((step) => step >= least);
}

function multiples(step: number, [low, high]: Range): number[] {
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, at) => Number(((first + at) * step).toPrecision(14)));
}

function scientific(value: number): string {
  if (value === 0) return '0';
  const [digits, exponent] = value.toExponential().split('e');
  const factor = digits === '1' ? '' : digits === '-1' ? '-' : `${digits}×`;
  return `${factor}10<sup>${Number(exponent)}</sup>`;
}

/** All in one notation: plain, unless that takes many zeros. */
function numbered(values: number[]): Tick[] {
  const plain = values.every((value) => value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6));
  return values.map((value) => ({
    value,
    text: (plain ? String(value) : scientific(value)).replaceAll('-', '−'),
  }));
}

function linearChoices(range: Range): Tick[][] {
  return roundSteps((range[1] - range[0]) / MOST_TICKS).map((step) => numbered(multiples(step, range)));
}

function logChoices(range: Range): Tick[][] {
  const [low, high] = range;
  const [first, last] = range.map(exponentOf);
  const choice = (digits: number[], stride: number): Tick[] =>
    numbered(
      multiples(stride, [first, last])
        .flatMap((exponent) => digits.map((digit) => times10To(digit, exponent)))
        .filter((value) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9)),
    );
  const decades = [1, 2, 3, 4, 5, 10, 20, 50, 100, 200].map((stride) => choice([1], stride));
  if (high / low >= 300) return decades;
  const within = [choice([1, 2, 5], 1), choice([1, 3], 1), ...decades];
  // Within a decade the scale is nearly even, and has too few of those values.
  return high / low < 10 ? [...linearChoices(range), ...within] : within;
}

const DAY = 86_400_000;
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

export function formatDate(value: number): string {
  return new Date(value).toISOString().split('T')[0];
}

function dateChoices([low, high]: Range): Tick[][] {
  const monthOf = (value: number): number =>
    12 * new Date(value).getUTCFullYear() + new Date(value).getUTCMonth();
  const span = (high - low) / DAY;
  const days = [1, 2, 7, 14]
    .filter((stride) => span / stride <= MOST_TICKS)
    .map((stride) =>
      multiples(stride * DAY, [low, high]).map((value) => ({ value, text: formatDate(value) })),
    );
  const months = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000]
    .filter((stride) => span / 31 / stride <= MOST_TICKS)
    .map((stride) =>
      multiples(stride, [monthOf(low), monthOf(high)])
        .map((month) => {
          const year = Math.floor(month / 12);
          return {
            value: Date.UTC(year, month % 12),
            text: stride < 12 ? `${MONTHS[month % 12]} ${year}` : `${year}`,
          };
        })
        .filter(({ value }) => value >= low),
    );
  return [...days, ...months];
}

/** In units of the type's size: the space between labels that looks well, and the least that keeps them apart. */
const GAPS = { horizontal: [2.5, 0.7], vertical: [1, 0] };
/** With room for an exponent. */
const LINE = 1.5;

/** `length` is that of the axis, in units of the type's size. */
export function ticksOf(axis: Axis, range: Range, length: number, direction: keyof typeof GAPS): Tick[] {
  const extent = ({ text }: Tick): number => (direction === 'vertical' ? LINE : widthOf(text));
  const place = ({ value }: Tick): number => length * fractionOf(axis, range, value);
  const thinned = (ticks: Tick[], gap: number): Tick[] =>
    ticks.reduce<Tick[]>((kept, tick) => {
      const last = kept.at(-1);
      return !last || place(tick) - place(last) >= gap + (extent(tick) + extent(last)) / 2
        ? [...kept, tick]
        : kept;
    }, []);
  const [pleasant, least] = GAPS[direction];
  if (axis.ticks) {
    const values = axis.ticks.filter((value) => value >= range[0] && value <= range[1]).sort((a, b) => a - b);
    return thinned(
      axis.date ? values.map((value) => ({ value, text: formatDate(value) })) : numbered(values),
      least,
    );
  }
  const choices = (axis.date ? dateChoices : axis.log ? logChoices : linearChoices)(range).filter(
    (ticks) => ticks.length > 0 && ticks.length <= MOST_TICKS + 1,
  );
  const fitting = (gap: number, count: number): Tick[] | undefined =>
    choices.find((ticks) => ticks.length >= count && thinned(ticks, gap).length === ticks.length);
  return (
    fitting(pleasant, 3) ??
    fitting((pleasant + least) / 2, 3) ??
    fitting(least, 2) ??
    thinned(choices[0] ?? [], least)
  );
}
