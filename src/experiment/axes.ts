/** The axes of a sweep. */
import { constantNameIn } from './constants.ts';
import { refuse, refuseAny } from './errors.ts';
import { valueProblems } from './fields.ts';
import { nameKey } from './formula/language.ts';
import { namesIn } from './formula/parse.ts';
import { limits } from './limits.ts';
import {
  effectiveValue,
  isNumeric,
  type NumericParameter,
  parameterAt,
  valueForAsset,
  withParameter,
} from './parameters.ts';
import type { ExperimentInput, PerAsset } from './types.ts';

/** `count` evenly spaced values of the parameter at `field`, ends included. */
export interface SweepAxis {
  field: string;
  from: number;
  to: number;
  count: number;
}

/** `model.rho` is the parameter for all assets, and `model.rho[1]` that of the second alone. */
function targetOf(field: string): { parameter: NumericParameter; asset?: number } {
  const [, path = field, index] = /^(.*)\[(\d+)\]$/.exec(field) ?? [];
  const parameter = parameterAt(path);
  if (!isNumeric(parameter)) refuse(field, 'is not a number, so it cannot be swept');
  if (index && !parameter.perAsset) refuse(field, `${path} is not set asset by asset`);
  return { parameter, asset: index ? Number(index) : undefined };
}

/** Evenly spaced from end to end. Whole-number parameters are rounded, and no value comes twice. */
export function axisValues({ field, from, to, count }: SweepAxis): number[] {
  const { parameter } = targetOf(field);
  refuseAny([...new Set([from, to])].flatMap((end) => valueProblems(parameter, end)));
  if (!Number.isInteger(count) || count < 1 || count > limits.sweepPoints) {
    refuse(field, `the count of values must be a whole number from 1 to ${limits.sweepPoints}, not ${count}`);
  }
  const values = Array.from({ length: count }, (_, at) => {
    if (at === 0 || at === count - 1) return at ? to : from;
    const value = from + ((to - from) * at) / (count - 1);
    if (parameter.kind === 'integer') return Math.round(value);
    // Rounded to what a person would type, so that a point equals the run of that value bit for bit.
    return Math.abs(value) < 1e-13 * Math.abs(to - from) ? 0 : Number(value.toPrecision(12));
  });
  return [...new Set(values)];
}

/** The values of each axis of a curve or a grid. */
export function gridValues(axes: SweepAxis[]): number[][] {
  if (axes.length < 1 || axes.length > 2) refuse('sweep', `takes one or two axes, not ${axes.length}`);
  const values = axes.map(axisValues);
  const [first, second] = axes.map(({ field }) => targetOf(field));
  const overlap = first.asset === undefined || second?.asset === undefined || first.asset === second.asset;
  const isSame = second && nameKey(first.parameter.path) === nameKey(second.parameter.path);
  if (isSame && overlap) refuse(axes[1].field, 'is on both axes');
  const points = values.reduce((product, { length }) => product * length, 1);
  if (points > limits.sweepPoints)
    refuse('sweep', `has ${points} points; the limit is ${limits.sweepPoints}`);
  return values;
}

/** Refuses an axis over a constant that the formula does not name, along which nothing would change. */
export function checkSweptConstants({ claim }: ExperimentInput, axes: SweepAxis[]): void {
  const names = namesIn(claim?.formula ?? '').map(nameKey);
  for (const { field } of axes) {
    const constant = constantNameIn(field);
    if (constant && !names.includes(nameKey(constant))) {
      refuse(field, 'is not in claim.formula, so sweeping it would change nothing');
    }
  }
}

export function withAxisValue(input: ExperimentInput, field: string, value: number): ExperimentInput {
  const { parameter, asset } = targetOf(field);
  if (asset === undefined) return withParameter(input, parameter.path, value);
  const assets = effectiveValue(input, 'model.assets') as number;
  if (asset >= assets) refuse(field, `there is no such asset: they count from 0 to ${assets - 1}`);
  const before = effectiveValue(input, parameter.path) as PerAsset;
  const length = Array.isArray(before) ? before.length : assets;
  const list = Array.from({ length }, (_, at) => (at === asset ? value : valueForAsset(before, at)));
  return withParameter(input, parameter.path, list);
}
