import type { Experiment } from '../../experiment/types.ts';
import { hasCholeskyMarket } from '../../experiment/version.ts';

const keys = new WeakMap<Experiment, string>();

/** Equal for two resolved experiments that differ only in title, asset names, or a version that changes nothing. */
export function experimentKey(experiment: Experiment): string {
  if (!keys.has(experiment)) {
    const version = hasCholeskyMarket(experiment) ? experiment.version : undefined;
    const model = { ...experiment.model, names: undefined };
    keys.set(experiment, JSON.stringify({ ...experiment, version, title: undefined, model }));
  }
  return keys.get(experiment)!;
}

export function sameExperiment(one: Experiment, other: Experiment): boolean {
  return one === other || experimentKey(one) === experimentKey(other);
}
