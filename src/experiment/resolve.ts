import { checkConsistency } from './consistency.ts';
import { checkFields, isRecord } from './fields.ts';
import { defaultOf, effectiveValue, getParameter, parameters, withParameter } from './parameters.ts';
import type { Experiment, ExperimentInput } from './types.ts';
import { EXPERIMENT_VERSION } from './version.ts';

/** A deep copy without −0, which JSON would turn into 0 on its way through a link. */
function copy<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copy) as T;
  if (isRecord(value)) {
    const entries = Object.entries(value).map(([key, entry]) => [key, copy(entry)]);
    return (entries.length ? Object.fromEntries(entries) : undefined) as T;
  }
  return value === 0 ? (0 as T) : value;
}

/** Fills in every default, unchecked. It also gives a stored experiment the fields that are newer than it. */
export function withDefaults(given: ExperimentInput): Experiment {
  return parameters.reduce<ExperimentInput>(
    (filled, { path }) => withParameter(filled, path, copy(effectiveValue(given, path))),
    { version: given.version ?? EXPERIMENT_VERSION },
  ) as Experiment;
}

/** Validates `input` and fills in every default. Throws an InputError that lists the problems. */
export function resolveExperiment(input: unknown): Experiment {
  const experiment = withDefaults(checkFields(input));
  checkConsistency(experiment);
  return experiment;
}

/** The shortest input that resolves to `experiment`. */
export function compactExperiment(experiment: Experiment): ExperimentInput {
  const { version } = experiment;
  const start = version === EXPERIMENT_VERSION ? {} : { version };
  return parameters.reduce<ExperimentInput>((compact, { path }) => {
    const value = getParameter(experiment, path);
    return value === defaultOf(experiment, path) ? compact : withParameter(compact, path, value);
  }, start);
}
