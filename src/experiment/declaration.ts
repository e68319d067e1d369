import type { Constants, Method } from './types.ts';

export type ParameterGroup = 'market' | 'claim' | 'trading' | 'solver';

export type ParameterValue = boolean | number | string | number[] | string[] | number[][] | Constants;

interface Declaration {
  /** Its place in the experiment, such as `model.rho`. */
  path: string;
  group: ParameterGroup;
  label: string;
  /** In TeX. */
  symbol?: string;
  /** One sentence. */
  meaning: string;
  unit?: string;
  /** A list with one entry for each asset is accepted. */
  perAsset?: boolean;
  /** Folded away in forms. */
  advanced?: boolean;
  /** The methods that use it. Absent if all do. */
  methods?: readonly Method[];
}

/** A default that follows from other parameters. */
export interface Rule {
  formula: string;
  apply: (valueAt: (path: string) => ParameterValue | undefined) => number;
}

export interface NumericParameter extends Declaration {
  /** A `correlation` is one number or a matrix. */
  kind: 'number' | 'integer' | 'correlation';
  /** What is accepted, ends included. */
  range: { min: number; max: number };
  /** What is sensible. On a logarithmic slider, `step` is the finest rounding. */
  slider: { min: number; max: number; step: number; logarithmic?: boolean };
  default?: number | Rule | Record<Method, number | Rule>;
}

export interface ChoiceParameter extends Declaration {
  kind: 'choice';
  choices: { value: string; label: string }[];
  default: string;
}

export interface SwitchParameter extends Declaration {
  kind: 'switch';
  default: boolean;
}

/** Absent from an experiment unless it is given. */
export interface OptionalParameter extends Declaration {
  kind: 'matrix' | 'text' | 'formula' | 'constants';
  default?: undefined;
}

export type Parameter = NumericParameter | ChoiceParameter | SwitchParameter | OptionalParameter;
