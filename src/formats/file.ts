/** Experiment files. */
import { refuse } from '../experiment/errors.ts';
import { checkFields } from '../experiment/fields.ts';
import { decodeText, lineAt, type Source, type TextOptions } from './text.ts';
import type { ExperimentInput } from '../experiment/types.ts';
import { EXPERIMENT_VERSION } from '../experiment/version.ts';

/** An experiment, and sentences on whatever had to be assumed in reading it. */
export interface Loaded {
  experiment: ExperimentInput;
  warnings: string[];
}

const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/g;

/** Usual slips, looked for outside strings. */
const SLIPS: [RegExp, string][] = [
  [/\/[/*]|#/, 'JSON has no comments'],
  [/[“”„‘’']/, 'JSON takes only straight double quotes'],
  [/[\u2010-\u2015\u2212]/, 'write the minus sign as a plain hyphen'],
  [/[\u2000-\u200f\ufeff]/, 'an invisible character stands where only a plain space may'],
  [/: *-?\d+,\d/, 'write numbers with a decimal point, not a comma'],
  [/NaN|Infinity/, 'a number must be finite'],
  [/\d ?%/, 'write 0.05 for 5%'],
  [/,\s*[}\]]/, 'no comma may follow the last entry'],
];

function refuseSyntax(text: string, name: string, error: Error): never {
  const bare = text.replace(STRING, (string) => '"'.repeat(string.length));
  for (const [pattern, advice] of SLIPS) {
    const at = bare.search(pattern);
    if (at >= 0) refuse(name, `is not valid JSON: on line ${lineAt(text, at)}, ${advice}`);
  }
  const position = /at position (\d+)/.exec(error.message)?.[1];
  const where = position ? ` on line ${lineAt(text, Number(position))}` : '';
  refuse(name, `is not valid JSON${where}: ${error.message.replace(/\s+/g, ' ')}`);
}

/** `JSON.parse` would keep the last of two equal keys and drop the other in silence. */
function refuseDuplicateKeys(json: string): void {
  const open: { seen: Set<string>; current: string }[] = [];
  for (const { 0: token, 1: key, index } of json.matchAll(
    new RegExp(`(${STRING.source})\\s*:|${STRING.source}|[{}]`, 'g'),
  )) {
    if (token === '{') open.push({ seen: new Set(), current: '' });
    if (token === '}') open.pop();
    if (!key) continue;
    const object = open[open.length - 1];
    object.current = JSON.parse(key);
    if (object.seen.has(object.current)) {
      const field = open.map(({ current }) => current).join('.');
      refuse(field, `is given twice, the second time on line ${lineAt(json, index)}; keep one`);
    }
    object.seen.add(object.current);
  }
}

/** Reads an experiment in any usual encoding. Each field is checked; `resolveExperiment` says whether they agree. */
export function readExperimentFile(source: Source, options: TextOptions = {}): Loaded {
  const { name = 'file' } = options;
  const { text, warnings } = decodeText(source, options);
  if (!text.trim()) refuse(name, 'is empty; the shortest experiment is {}');
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    refuseSyntax(text, name, error as Error);
  }
  const experiment = checkFields(parsed);
  refuseDuplicateKeys(text);
  return { experiment, warnings };
}

/** Indented JSON in which each list of numbers keeps to one line. */
export function writeExperimentFile({
  version = EXPERIMENT_VERSION,
  ...experiment
}: ExperimentInput): string {
  const json = JSON.stringify({ version, ...experiment }, null, 2);
  return `${json.replace(/\[\n([-+\de.,\s]+)\]/g, (_, list) => `[${list.trim().replace(/\s+/g, ' ')}]`)}\n`;
}
