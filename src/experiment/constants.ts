/** A formula's named numbers. Each is a parameter of its own, at `claim.constants.NAME`. */
import type { NumericParameter } from './declaration.ts';
import { constantNameFault, nameKey } from './formula/language.ts';
import type { Constants } from './types.ts';

export const CONSTANTS = 'claim.constants';
export const CONSTANT_RANGE = { min: -1e12, max: 1e12 };

/** `U` of `claim.constants.U`, whether or not it is a valid name. */
export function constantNameIn(path: string): string | undefined {
  return path.startsWith(`${CONSTANTS}.`) ? path.slice(CONSTANTS.length + 1) : undefined;
}

/** The key under which `constants` holds `name`, which may be in another letter case. */
export function spellingIn(constants: Constants | undefined, name: string): string | undefined {
  return Object.keys(constants ?? {}).find((key) => nameKey(key) === nameKey(name));
}

/** A slider from half to one and a half times `value`, on round numbers. */
export function sliderAround(value: number): NumericParameter['slider'] {
  if (!value || !Number.isFinite(value)) return { min: -1, max: 1, step: 0.02 };
  const round = (x: number): number => Number(x.toPrecision(12));
  const step = Number(`1e${Math.max(-300, Math.floor(Math.log10(Math.abs(value) / 2)) - 1)}`);
  const [min, max] = value > 0 ? [0.5 * value, 1.5 * value] : [1.5 * value, 0.5 * value];
  const mark = 10 * step;
  return { min: round(Math.floor(min / mark) * mark), max: round(Math.ceil(max / mark) * mark), step };
}

/** Undefined if no constant can have this name. The slider suits values like `typical`. */
export function constantParameter(name: string, typical = 0): NumericParameter | undefined {
  if (constantNameFault(name)) return;
  return {
    path: `${CONSTANTS}.${name}`,
    group: 'claim',
    label: name,
    meaning: 'A constant of the formula.',
    kind: 'number',
    range: CONSTANT_RANGE,
    slider: sliderAround(typical),
  };
}
