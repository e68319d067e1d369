import { formatBound } from '../experiment/fields.ts';
import { isNumeric, type Parameter, parameters, type Rule } from '../experiment/parameters.ts';
import { print } from './output.ts';

export function acceptedText(parameter: Parameter): string {
  if (parameter.kind === 'choice') return parameter.choices.map(({ value }) => value).join(', ');
  if (parameter.kind === 'switch') return 'true, false';
  if (parameter.kind === 'constants') return 'names with numbers';
  if (!isNumeric(parameter)) return parameter.perAsset ? 'list of texts' : parameter.kind;
  const range = `${formatBound(parameter.range.min)} to ${formatBound(parameter.range.max)}`;
  const forms = {
    integer: ', whole',
    correlation: ', or a matrix',
    number: parameter.perAsset ? ', or a list' : '',
  };
  return range + forms[parameter.kind];
}

export function defaultText({ default: declared }: Parameter): string {
  const text = (value: boolean | number | string | Rule): string =>
    typeof value === 'object' ? value.formula : String(value);
  if (declared === undefined) return 'none';
  if (typeof declared !== 'object' || 'formula' in declared) return text(declared);
  const texts = [...new Set(Object.values(declared).map(text))];
  const methodsWith = (one: string): string[] =>
    Object.entries(declared).flatMap(([method, value]) => (text(value) === one ? method : []));
  return texts.map((one) => `${one} (${methodsWith(one).join(', ')})`).join(', ');
}

function entry(parameter: Parameter): string {
  const { path, label, unit, methods, meaning } = parameter;
  return [
    `${path}: ${label}${unit ? ` (${unit})` : ''}${methods ? `, ${methods.join(' or ')} method only` : ''}`,
    meaning,
    `Takes ${acceptedText(parameter)}. Default: ${defaultText(parameter)}.`,
  ].join('\n    ');
}

export function fieldsCommand(): void {
  print(parameters.map(entry).join('\n'));
}
