/** Messages name a field by its path, as files and the command line do. The page shows its control's name. */
import { findParameter, SECTIONS, type Parameter } from '../experiment/parameters.ts';

const PATH = String.raw`(?:claim\.constants\.[\p{L}\d_₀-₉]+|(?:${SECTIONS.join('|')})\.\w+)`;
/** These are plain words too, and name a field only where they head a line. */
const BARE = '^(?:criterion|seed|title|solver)(?=: )';

/** A user's own text, which is in straight quotes, or a field with its indices and the choice that it is set to. */
const MENTION = new RegExp(
  String.raw`"(?:[^"\\\n]|\\.)*"|(?<![\w./-])(${PATH}|${BARE})((?:\[\d+\])*)(?: to "([\w-]+)")?`,
  'gmu',
);

function entryName({ perAsset }: Parameter, indices: string): string {
  const axes = perAsset ? ['asset'] : ['row', 'column'];
  const places = (indices.match(/\d+/g) ?? []).map((index, axis) => `${axes[axis]} ${Number(index) + 1}`);
  return places.length > 0 ? ` (${places.join(', ')})` : '';
}

function choiceName(parameter: Parameter, value: string): string {
  const choices = parameter.kind === 'choice' ? parameter.choices : [];
  return choices.find((choice) => choice.value === value)?.label ?? value;
}

/** `text` with each field's path replaced by its control's name, in quotes unless it heads a refusal. */
export function withControlNames(text: string): string {
  const rename = (whole: string, path = '', indices = '', choice = '', at = 0): string => {
    if (path === 'solver') return 'Solver';
    const parameter = findParameter(path);
    if (!parameter) return whole;
    const isHeading = text[at + whole.length] === ':' && /(^|\n|\. )$/.test(text.slice(0, at));
    const name = (isHeading ? parameter.label : `“${parameter.label}”`) + entryName(parameter, indices);
    return choice ? `${name} to “${choiceName(parameter, choice)}”` : name;
  };
  return text.replace(MENTION, rename);
}
