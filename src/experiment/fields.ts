/** Checks of each field by itself, driven by the table of parameters. */
import { CONSTANT_RANGE } from './constants.ts';
import { type Problem, quote, refuse, refuseAny } from './errors.ts';
import { constantNameFault, nameKey } from './formula/language.ts';
import { limits } from './limits.ts';
import {
  type ChoiceParameter,
  findParameter,
  type NumericParameter,
  type Parameter,
  SECTIONS,
  unknownFieldCause,
} from './parameters.ts';
import { nearest } from './spelling.ts';
import type { ExperimentInput } from './types.ts';
import { EXPERIMENT_VERSION } from './version.ts';

const MIXING_ENTRY = { kind: 'number', range: { min: -1000, max: 1000 } } as const;
/** A computed correlation matrix may miss 1, or symmetry, by rounding. */
export const CORRELATION_ROUNDING = 1e-9;

type Check = (field: string, value: unknown) => Problem[];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (Array.isArray(value)) return 'a list';
  if (ArrayBuffer.isView(value)) return 'a typed array';
  return value && typeof value === 'object' ? 'an object' : String(value);
}

function mustBe(field: string, wanted: string, value: unknown): Problem[] {
  return [{ field, cause: `must be ${wanted}, not ${describe(value)}` }];
}

/** 1e12 rather than 1000000000000. */
export function formatBound(bound: number): string {
  const short = bound.toExponential().replace('+', '');
  return short.length + 2 < String(bound).length ? short : String(bound);
}

function number({ kind, range: { min, max } }: Pick<NumericParameter, 'kind' | 'range'>, slack = 0): Check {
  return (field, value) => {
    if (typeof value !== 'number' || !Number.isFinite(value)) return mustBe(field, 'a finite number', value);
    if (value < min - slack || value > max + slack) {
      return mustBe(field, `between ${formatBound(min)} and ${formatBound(max)}`, value);
    }
    return kind === 'integer' && !Number.isInteger(value) ? mustBe(field, 'a whole number', value) : [];
  };
}

function text(longest: number = limits.textLength): Check {
  return (field, value) => {
    if (typeof value !== 'string') return mustBe(field, 'text', value);
    if (value.length <= longest) return [];
    return [{ field, cause: `has ${value.length} characters; the limit is ${longest}` }];
  };
}

const constants: Check = (field, value) => {
  if (!isRecord(value)) return mustBe(field, 'an object such as { "U": 135 }', value);
  const names = Object.keys(value);
  if (names.length > limits.constants) {
    return [{ field, cause: `has ${names.length} entries; the limit is ${limits.constants}` }];
  }
  return names.flatMap((name, at) => {
    const own = `${field}.${name.slice(0, 60)}`;
    const twin = names.slice(0, at).find((other) => nameKey(other) === nameKey(name));
    const cause =
      constantNameFault(name) ?? (twin && `is ${twin} again, since a formula ignores letter case`);
    return cause
      ? [{ field: own, cause }]
      : number({ kind: 'number', range: CONSTANT_RANGE })(own, value[name]);
  });
};

function choice({ choices }: ChoiceParameter): Check {
  const values = choices.map(({ value }) => value);
  return (field, value) => {
    if (values.includes(value as string)) return [];
    const [{ cause }] = mustBe(field, `one of ${values.join(', ')}`, value);
    const meant =
      typeof value === 'string' &&
      nearest(
        value,
        values.map((known) => [known, known] as const),
      );
    return [{ field, cause: meant ? `${cause}; did you mean "${meant}"?` : cause }];
  };
}

/** Reports the first bad entry only: a matrix can hold a million alike. */
function list(entry: Check, longest: number, wanted: string): Check {
  return (field, value) => {
    if (!Array.isArray(value)) return mustBe(field, wanted, value);
    if (value.length > longest)
      return [{ field, cause: `has ${value.length} entries; the limit is ${longest}` }];
    const bad = value.findIndex((item) => entry(field, item).length);
    return bad < 0 ? [] : entry(`${field}[${bad}]`, value[bad]);
  };
}

function matrix(entry: Check): Check {
  return list(list(entry, limits.mixedAssets, 'a list of numbers'), limits.mixedAssets, 'a list of rows');
}

function checkOf(parameter: Parameter, value: unknown): Check {
  switch (parameter.kind) {
    case 'choice':
      return choice(parameter);
    case 'switch':
      return (field) => (typeof value === 'boolean' ? [] : mustBe(field, 'true or false', value));
    case 'text':
      return parameter.perAsset ? list(text(), limits.assets, 'a list of names') : text();
    case 'formula':
      return text(limits.formulaLength);
    case 'constants':
      return constants;
    case 'matrix':
      return matrix(number(MIXING_ENTRY));
    case 'correlation':
      return Array.isArray(value) ? matrix(number(parameter, CORRELATION_ROUNDING)) : number(parameter);
    default:
      return parameter.perAsset && Array.isArray(value)
        ? list(number(parameter), limits.assets, 'a list of numbers')
        : number(parameter);
  }
}

/** What is wrong with `value` for this parameter, whatever the rest of the experiment says. */
export function valueProblems(parameter: Parameter, value: unknown): Problem[] {
  return checkOf(parameter, value)(parameter.path, value);
}

function sectionProblems(fields: Record<string, unknown>, prefix: string): Problem[] {
  return Object.entries(fields).flatMap(([key, value]) => {
    const field = prefix + key.slice(0, 60);
    if (value === undefined || field === 'version') return [];
    if (SECTIONS.includes(field)) {
      return isRecord(value) ? sectionProblems(value, `${field}.`) : mustBe(field, 'an object', value);
    }
    const parameter = key.includes('.') ? undefined : findParameter(field);
    return parameter ? valueProblems(parameter, value) : [{ field, cause: unknownFieldCause(field) }];
  });
}

/** Comes first, since a newer version's fields would only be reported as unknown. */
function checkVersion(version: unknown): void {
  if (version === undefined || version === 1 || version === EXPERIMENT_VERSION) return;
  if (typeof version === 'number' && version > EXPERIMENT_VERSION) {
    const cause = `${version} is from a newer hedgelab, and this one reads up to version ${EXPERIMENT_VERSION}`;
    refuse('version', `${cause}; please update it`);
  }
  refuseAny(mustBe('version', `1 or ${EXPERIMENT_VERSION}`, version));
}

/** Refuses unknown keys, wrong types and numbers out of range. Whether the fields agree is left open. */
export function checkFields(input: unknown): ExperimentInput {
  if (!isRecord(input)) refuse('experiment', `must be a JSON object, not ${describe(input)}`);
  checkVersion(input.version);
  refuseAny(sectionProblems(input, ''));
  return input;
}
