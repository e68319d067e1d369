/** From FILE and the flags that change it to one experiment. */
import { existsSync } from 'node:fs';
import { quote, refuse } from '../experiment/errors.ts';
import { checkFields } from '../experiment/fields.ts';
import { type Loaded, readExperimentFile } from '../formats/file.ts';
import { decodeLink, type LinkState } from '../formats/link.ts';
import { parseNumber } from '../formats/numbers.ts';
import {
  isNumeric,
  type Parameter,
  parameterAt,
  type ParameterValue,
  withParameter,
} from '../experiment/parameters.ts';
import { compactExperiment } from '../experiment/resolve.ts';
import { readAssetTable, readMatrixTable, type TableOptions, withTable } from '../formats/tables/table.ts';
import { decodeText } from '../formats/text.ts';
import type { ExperimentInput } from '../experiment/types.ts';
import { decodeRun, isSavedRun } from '../study/saved-run.ts';
import type { TrainedRun } from '../study/types.ts';
import { linkResultOf } from '../study/verdict.ts';
import { nameOf, readBytes } from './files.ts';
import { warn } from './output.ts';

export interface SettingFlags {
  set?: string[];
  criterion?: string;
  method?: string;
  engine?: string;
}

export interface InputFlags extends SettingFlags {
  table?: string;
  matrix?: string;
  correlation?: string;
  encoding?: string;
  decimal?: 'point' | 'comma';
}

export interface Input {
  /** Its `result` is there only if FILE had one and the flags changed no more than the engine. */
  state: LinkState;
  /** If FILE is a saved run that the flags left as it is. */
  saved?: TrainedRun;
  /** From reading; they have been printed. */
  warnings: string[];
}

function looksLikeLink(text: string): boolean {
  return /^\W*(https?(:|%3a|%253a)|#?v\d+x)|(#|%23)\s*v\d/i.test(text);
}

async function open(file: string, encoding?: string): Promise<Input> {
  if (!existsSync(file) && looksLikeLink(file)) return { state: decodeLink(file), warnings: [] };
  const bytes = await readBytes(file);
  const name = nameOf(file);
  if (isSavedRun(bytes)) {
    const saved = decodeRun(bytes, name);
    const state = {
      experiment: compactExperiment(saved.result.experiment),
      result: linkResultOf(saved.result),
    };
    return { state, saved, warnings: [] };
  }
  const { text, warnings } = decodeText(bytes, { name, encoding });
  if (!/^\s*\{/.test(text) && looksLikeLink(text)) return { state: decodeLink(text), warnings: [] };
  return { state: { experiment: readExperimentFile(text, { name }).experiment }, warnings };
}

function valueOf(parameter: Parameter, text: string): ParameterValue | undefined {
  if (!text) return undefined;
  if (parameter.kind === 'switch') return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : text;
  const isText = parameter.path === 'title' || parameter.kind === 'formula';
  const isObject = parameter.kind === 'constants';
  if (isText || !(isObject || text.trimStart().startsWith('['))) {
    return isNumeric(parameter) ? parseNumber(text, parameter.path) : text;
  }
  try {
    return JSON.parse(text);
  } catch {
    const wanted = isObject ? 'an object in JSON, such as {"U": 135}' : 'a list in JSON, such as [0.1, 0.2]';
    refuse(parameter.path, `${quote(text)} is not ${wanted}`);
  }
}

export function withSettings(
  input: ExperimentInput,
  { set = [], criterion, method, engine }: SettingFlags,
): ExperimentInput {
  const shorthands = Object.entries({ criterion, 'solver.method': method, 'solver.engine': engine });
  const settings = [...set, ...shorthands.flatMap(([path, value]) => (value ? `${path}=${value}` : []))];
  const changed = settings.reduce((next, setting) => {
    const [, path, text] =
      /^([^=]+)=(.*)$/s.exec(setting) ?? refuse('--set', `${quote(setting)} must read FIELD=VALUE`);
    if (path.trim() === 'version')
      return checkFields({ ...next, version: text ? parseNumber(text, 'version') : undefined });
    const parameter = parameterAt(path.trim());
    return withParameter(next, parameter.path, valueOf(parameter, text));
  }, input);
  return checkFields(changed);
}

export function decimalMarkOf({ decimal }: Pick<InputFlags, 'decimal'>): TableOptions['decimal'] {
  return decimal && (decimal === 'comma' ? ',' : '.');
}

async function withTables(input: ExperimentInput, flags: InputFlags): Promise<Loaded> {
  const { table, matrix, correlation, encoding } = flags;
  if (matrix && correlation)
    refuse('--correlation', 'stands in place of --matrix; give one of them, not both');
  let loaded: Loaded = { experiment: input, warnings: [] };
  for (const [file, path] of [[table], [matrix, 'model.A'], [correlation, 'model.correlation']] as const) {
    if (file === undefined) continue;
    const bytes = await readBytes(file);
    const options: TableOptions = {
      name: nameOf(file),
      encoding,
      decimal: decimalMarkOf(flags),
    };
    const read = path ? readMatrixTable(bytes, path, options) : readAssetTable(bytes, options);
    const { experiment, warnings } = withTable(loaded.experiment, read);
    loaded = { experiment, warnings: [...loaded.warnings, ...warnings] };
  }
  return loaded;
}

/** FILE is a path, `-` or a link. Tables apply first, then the settings. */
export async function loadInput(file: string, flags: InputFlags): Promise<Input> {
  const { table, matrix, correlation, set, criterion, method, engine } = flags;
  if ([file, table, matrix, correlation].filter((path) => path === '-').length > 1) {
    refuse('standard input', 'can serve only one file; give the others by path');
  }
  const opened = await open(file, flags.encoding);
  const loaded = await withTables(opened.state.experiment, flags);
  const warnings = [...opened.warnings, ...loaded.warnings];
  warn(warnings);
  const experiment = withSettings(loaded.experiment, flags);
  const isChanged = Boolean(table ?? matrix ?? correlation ?? set ?? criterion ?? method);
  return {
    state: { ...opened.state, experiment, result: isChanged ? undefined : opened.state.result },
    saved: isChanged || engine ? undefined : opened.saved,
    warnings,
  };
}
