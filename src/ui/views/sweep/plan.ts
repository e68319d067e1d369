/** What is to be swept: the link's axes over the present experiment. */
import { criterionOf, quadraticCriteria } from '../../../experiment/criteria.ts';
import { checkSweptConstants, gridValues } from '../../../experiment/axes.ts';
import type { SweepAxis } from '../../../experiment/axes.ts';
import {
  findParameter,
  getParameter,
  parameters,
  withParameter,
  type NumericParameter,
} from '../../../experiment/parameters.ts';
import { compactExperiment } from '../../../experiment/resolve.ts';
import type { Criterion, Experiment } from '../../../experiment/types.ts';
import type { SweepJob } from '../../../worker/views.worker.ts';
import { assetName } from '../../names.ts';
import { experimentKey } from '../../state/identity.ts';

export const STEPS = 'solver.steps';

export const firstAxes: SweepAxis[] = [{ field: 'model.rho', from: -0.6, to: 0.6, count: 5 }];

export const convergenceAxis: SweepAxis = { field: STEPS, from: 5, to: 65, count: 5 };

export interface Plan {
  /** Equal for two plans with the same points, whatever the controls say of the swept criteria and fields. */
  key: string;
  experiment: Experiment;
  job: SweepJob;
  /** Of each axis. */
  values: number[][];
}

/** The BSDE's methods sweep both their criteria side by side, and the direct method the chosen one. */
function criteriaOf({ criterion, solver }: Experiment): Criterion[] {
  return solver.method === 'direct' ? [criterion] : quadraticCriteria;
}

export function sweepKey(experiment: Experiment, axes: SweepAxis[]): string {
  const unused = ['criterion', ...axes.map(({ field }) => field).filter(findParameter)];
  const rest = unused.reduce((kept, path) => withParameter(kept, path, undefined) as Experiment, experiment);
  const version = unused.includes('model.correlation') ? experiment.version : undefined;
  const ranges = axes.map(({ field, from, to, count }) => [field, from, to, count]);
  // A default may follow a swept field, where the same value, if it was set, does not.
  const compact = compactExperiment(experiment);
  const set = parameters
    .map(({ path }) => path)
    .filter(
      (path) =>
        path.startsWith('solver.') && !unused.includes(path) && getParameter(compact, path) !== undefined,
    );
  return JSON.stringify([ranges, version, criteriaOf(experiment), set]) + experimentKey(rest);
}

export function haveSameAxes(one: Plan, other: Plan): boolean {
  const [first, second] = [one, other].map(({ job }) => JSON.stringify([job.axes, job.criteria]));
  return first === second;
}

/** Throws an InputError for a bad axis. */
export function planOf(experiment: Experiment, axes: SweepAxis[]): Plan {
  const values = gridValues(axes);
  checkSweptConstants(experiment, axes);
  // Compact, so that defaults which depend on a swept field follow it.
  const job = { input: compactExperiment(experiment), axes, criteria: criteriaOf(experiment) };
  return { key: sweepKey(experiment, axes), experiment, job, values };
}

/** The same job with about `count` values on a curve's axis, among them all its own. */
export function refined({ job, experiment }: Plan, count: number): SweepJob {
  const [axis] = job.axes;
  // The references of a basket, and those by dynamic programming, are too slow for it.
  const isSlow = experiment.model.assets > 1 || criterionOf(experiment).setting;
  if (job.axes.length > 1 || axis.count < 2 || isSlow) return job;
  if (axis.field === 'model.assets' || !/^(model|claim)\./.test(axis.field)) return job;
  const gaps = axis.count - 1;
  return { ...job, axes: [{ ...axis, count: gaps * Math.ceil((count - 1) / gaps) + 1 }] };
}

/** Splits `model.rho[1]`. */
export function partsOf(field: string): { path: string; asset?: number } {
  const [, path = field, index] = /^(.*)\[(\d+)\]$/.exec(field) ?? [];
  return { path, asset: index ? Number(index) : undefined };
}

export function fieldLabel(experiment: Experiment, field: string): string {
  const { path, asset } = partsOf(field);
  const label = findParameter(path)?.label ?? path;
  return asset === undefined ? label : `${label} of ${assetName(experiment, asset)}`;
}

export function axisOver({ path, slider }: NumericParameter, count: number): SweepAxis {
  return path === STEPS
    ? { ...convergenceAxis, count }
    : { field: path, from: slider.min, to: slider.max, count };
}
