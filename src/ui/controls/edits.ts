import type { Problem } from '../../experiment/errors.ts';
import { valueProblems } from '../../experiment/fields.ts';
import { limits } from '../../experiment/limits.ts';
import {
  findParameter,
  getParameter,
  parameterAt,
  withParameter,
  type ParameterValue,
} from '../../experiment/parameters.ts';
import type { ExperimentInput } from '../../experiment/types.ts';
import { filesLane } from '../../worker/lanes.ts';
import { readNumber } from '../components/NumberField.tsx';
import { dismiss, notify, notifyFailure } from '../state/notices.ts';
import { setExperiment } from '../state/settings.ts';
import { useLab } from '../state/store.ts';
import { reconciled } from './combinations.ts';
import { withAssets } from './resize.ts';
import { pathOf } from './visibility.ts';

function fitsAssets(input: ExperimentInput, value: unknown): value is number {
  const hasMatrix = Array.isArray(input.model?.A ?? input.model?.correlation);
  const valid = valueProblems(parameterAt('model.assets'), value).length === 0;
  return valid && !(hasMatrix && (value as number) > limits.mixedAssets);
}

/** Changes one parameter, or its entry for `asset` if it is a list. Undefined brings the default back. */
export function edit(path: string, value: boolean | number | string | undefined, asset = 0): void {
  const { input } = useLab.getState();
  const old = getParameter(input, path);
  if (path === 'model.assets' && fitsAssets(input, value))
    return void setExperiment(withAssets(input, value));
  const next = Array.isArray(old) ? (old as unknown[]).with(asset, value ?? '') : value;
  const edited = reconciled(withParameter(input, path, next as ParameterValue | undefined), path);
  if (edited.notice) notify({ id: 'combination', tone: 'info', text: edited.notice });
  else dismiss('combination');
  void setExperiment(edited.input);
}

/** Gives each asset one of `cells`, which are read as a table's column would be. */
export async function pasteList(path: string, cells: string[]): Promise<void> {
  dismiss('cells');
  try {
    const from = [path, ...cells].join('\n');
    const { experiment, warnings } = await filesLane.call('table', {
      input: useLab.getState().input,
      kind: 'assets',
      from,
    });
    if (warnings.length > 0) notify({ id: 'cells', tone: 'warning', text: warnings.join('\n') });
    await setExperiment(experiment);
  } catch (error) {
    notifyFailure('Nothing was changed.', 'cells')(error);
  }
}

/** Where a number field holds text, the reader of numbers knows best what is wrong with it. */
export function describeProblem(input: ExperimentInput, problem: Problem): Problem {
  const parameter = findParameter(pathOf(problem.field));
  if (!parameter || ['text', 'choice', 'formula'].includes(parameter.kind)) return problem;
  const value = [...problem.field.matchAll(/\[(\d+)\]/g)].reduce<unknown>(
    (list, [, at]) => (list as unknown[] | undefined)?.[Number(at)],
    getParameter(input, parameter.path),
  );
  const read = typeof value === 'string' ? readNumber(value) : undefined;
  return read && 'cause' in read ? { ...problem, ...read } : problem;
}
