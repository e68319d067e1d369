import { CONSTANTS, constantNameIn, constantParameter, spellingIn } from './constants.ts';
import { criteria } from './criteria.ts';
import type { NumericParameter, Parameter, ParameterValue } from './declaration.ts';
import { refuse } from './errors.ts';
import { constantNameFault } from './formula/language.ts';
import { claimParameters, marketParameters } from './market-parameters.ts';
import { solverParameters } from './solver-parameters.ts';
import { nearest } from './spelling.ts';
import { tradingParameters } from './trading-parameters.ts';
import type { ExperimentInput, Method, PerAsset } from './types.ts';

export type * from './declaration.ts';

/** Every field of an experiment but `version`, in the order of the form. */
export const parameters: readonly Parameter[] = [
  ...marketParameters,
  ...claimParameters,
  ...tradingParameters,
  ...solverParameters,
];

export const SECTIONS = ['model', 'claim', 'risk', 'trading', 'solver'];

const byPath = new Map(parameters.map((parameter) => [parameter.path, parameter]));

export function findParameter(path: string): Parameter | undefined {
  const constant = constantNameIn(path);
  return constant === undefined ? byPath.get(path) : constantParameter(constant);
}

/** The last part of a path: `rho` of `model.rho`. */
export function keyOf(path: string): string {
  return path.slice(path.lastIndexOf('.') + 1);
}

/** Why `path` is refused, with the nearest right one from any section. */
export function unknownFieldCause(path: string): string {
  const fault = path.startsWith(`${CONSTANTS}.`) && constantNameFault(constantNameIn(path)!);
  if (fault) return fault;
  const section = path.slice(0, path.lastIndexOf('.') + 1);
  const known = ['version', ...SECTIONS, ...byPath.keys()];
  const neighbours = known.filter((other) => other === section + keyOf(other));
  const spellings = [
    ...[...neighbours, ...known].map((other) => [keyOf(other), other] as const),
    ...parameters.map(({ label, path: other }) => [label, other] as const),
  ];
  const meant = nearest(keyOf(path), spellings);
  if (meant === path) return `write it as "${keyOf(path)}" inside "${section.slice(0, -1)}"`;
  if (meant) return `unknown field; did you mean ${meant}?`;
  return `unknown field; those known here are ${(neighbours.length ? neighbours : known).map(keyOf).join(', ')}`;
}

/** The declaration at `path`. Refuses an unknown path. */
export function parameterAt(path: string): Parameter {
  return findParameter(path) ?? refuse(path, unknownFieldCause(path));
}

/** Whether it can be swept, or set by a slider. */
export function isNumeric(parameter: Parameter): parameter is NumericParameter {
  return 'range' in parameter;
}

export function serves(parameter: Parameter, method: Method): boolean {
  return parameter.methods?.includes(method) ?? true;
}

type Fields = Record<string, unknown>;

/** The keys that lead to `path`. A constant keeps the letter case that `input` gives it. */
function keysOf(input: ExperimentInput, path: string): string[] {
  const constant = constantNameIn(path);
  const spelling = constant && spellingIn(input.claim?.constants, constant);
  return spelling ? [...CONSTANTS.split('.'), spelling] : path.split('.');
}

/** Never an inherited one: a constant may be called `constructor`. */
function ownField(fields: unknown, key: string): unknown {
  return fields && Object.hasOwn(fields, key) ? (fields as Fields)[key] : undefined;
}

/** What `input` itself says at `path`; undefined if that is left to the default. */
export function getParameter(input: ExperimentInput, path: string): ParameterValue | undefined {
  return keysOf(input, path).reduce(ownField, input) as ParameterValue | undefined;
}

/**
 * A copy of `input` with `value` at `path`, unchecked. Undefined brings the default back.
 * A built-in payoff takes the place of the formula and its constants, which would otherwise override it.
 */
export function withParameter(
  input: ExperimentInput,
  path: string,
  value: ParameterValue | undefined,
): ExperimentInput {
  const replacesFormula = path === 'claim.payoff' && value !== undefined && value !== 'formula';
  const kept = replacesFormula
    ? withParameter(withParameter(input, 'claim.formula', undefined), CONSTANTS, undefined)
    : input;
  return withField(kept as Fields, keysOf(input, parameterAt(path).path), value) ?? {};
}

function withField(fields: Fields | undefined, [key, ...rest]: string[], value: unknown): Fields | undefined {
  const copy = { ...fields };
  copy[key] = rest.length ? withField(copy[key] as Fields | undefined, rest, value) : value;
  if (copy[key] === undefined) delete copy[key];
  return Object.keys(copy).length ? copy : undefined;
}

/** The value that another field of `input` imposes at `path`. */
function impliedValue(input: ExperimentInput, path: string): string | undefined {
  if (path === 'claim.payoff' && input.claim?.formula !== undefined) return 'formula';
  const needsDirect = input.trading?.varianceSwap || (input.criterion && criteria[input.criterion]?.setting);
  return path === 'solver.method' && needsDirect ? 'direct' : undefined;
}

/** The default at `path`. Some depend on the rest of `input`: the method, the assets, the iterations. */
export function defaultOf(input: ExperimentInput, path: string): boolean | number | string | undefined {
  const declared = impliedValue(input, path) ?? parameterAt(path).default;
  if (typeof declared !== 'object') return declared;
  const own = 'fast' in declared ? declared[effectiveValue(input, 'solver.method') as Method] : declared;
  return typeof own === 'object' ? own.apply((other) => effectiveValue(input, other)) : own;
}

/** What `input` says at `path`, or else the default. */
export function effectiveValue(input: ExperimentInput, path: string): ParameterValue | undefined {
  return impliedValue(input, path) ?? getParameter(input, path) ?? defaultOf(input, path);
}

export function valueForAsset(value: PerAsset, asset: number): number {
  return typeof value === 'number' ? value : value[asset];
}
