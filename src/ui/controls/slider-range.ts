import { sliderAround } from '../../experiment/constants.ts';
import type { NumericParameter } from '../../experiment/parameters.ts';

type Range = NumericParameter['slider'];

const PRICES = ['model.s0', 'claim.strike'];

/** The least of 1, 2 and 5 times a power of ten that is at least `size`. */
function roundUp(size: number): number {
  const power = Math.floor(Math.log10(size));
  return [1, 2, 5, 10].map((lead) => Number(`${lead}e${power}`)).find((round) => round >= size)!;
}

/** The parameter's usual slider, or one that reaches `value`, so that a touch does not throw a fitted market away. */
export function rangeHolding({ path, slider, range }: NumericParameter, value: number): Range {
  const isValid = value >= range.min && value <= range.max;
  if (!isValid || (value >= slider.min && value <= slider.max)) return slider;
  if (PRICES.includes(path)) return value === 0 ? { ...slider, min: 0 } : sliderAround(value);
  if (value > slider.max) return { ...slider, max: Math.min(range.max, roundUp(1.5 * value)) };
  if (value < 0) return { ...slider, min: Math.max(range.min, -roundUp(-1.5 * value)) };
  return slider.logarithmic && value > 0 ? { ...slider, min: value } : slider;
}
