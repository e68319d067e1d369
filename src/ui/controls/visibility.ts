import { parameters, type Parameter, type ParameterGroup } from '../../experiment/parameters.ts';
import { relevantParameters } from '../../experiment/relevance.ts';
import type { LabState } from '../state/store.ts';

export const groups: { name: ParameterGroup; label: string }[] = [
  { name: 'market', label: 'Market' },
  { name: 'claim', label: 'Claim' },
  { name: 'trading', label: 'Trading' },
  { name: 'solver', label: 'Solver' },
];

/** What `hidden` calls the list of presets, and the whole panel. Links hold these names. */
export const PRESETS = 'presets';
export const PANEL = 'parameters';

export function isHidden({ path, group }: Parameter, hidden: string[]): boolean {
  return hidden.includes(path) || hidden.includes(group);
}

/** Those that apply, and any other that needs mending. */
export function shownParameters({
  input,
  problems,
  hidden,
}: Pick<LabState, 'input' | 'problems' | 'hidden'>): Parameter[] {
  if (hidden.includes(PANEL)) return [];
  const relevant = relevantParameters(input);
  const isFaulty = ({ path }: Parameter): boolean => problems.some(({ field }) => pathOf(field) === path);
  return parameters.filter((one) => (relevant.includes(one) || isFaulty(one)) && !isHidden(one, hidden));
}

/** `model.rho` of `model.rho[2]`. */
export function pathOf(field: string): string {
  return field.replace(/\[.*/, '');
}
