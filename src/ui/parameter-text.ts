import type { Parameter, ParameterValue } from '../experiment/parameters.ts';

const MOST_LISTED = 4;

/** A parameter's value in a few words. A long list is cut short. */
export function describeValue(parameter: Parameter, value: ParameterValue): string {
  if (parameter.kind === 'choice') return parameter.choices.find((choice) => choice.value === value)!.label;
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value !== 'object') return typeof value === 'number' ? `${value}`.replace('-', '−') : value;
  if (!Array.isArray(value)) {
    return Object.entries(value)
      .map(([name, entry]) => `${name} = ${describeValue(parameter, entry)}`)
      .join(', ');
  }
  if (Array.isArray(value[0])) return `${value.length} × ${value.length} matrix`;
  const listed = value.slice(0, MOST_LISTED).map((entry) => describeValue(parameter, entry));
  return listed.join(', ') + (value.length > MOST_LISTED ? ', …' : '');
}
