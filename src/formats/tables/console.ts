/** What Python, R and MATLAB print around a table, and what they leave out of it. */
import { refuse } from '../../experiment/errors.ts';
import { lineAt } from '../text.ts';
import { type Cell, cellOf, isNumber } from './cells.ts';

/** Whole lines that hold no part of the table. */
const CHATTER = [
  // Prompts with their commands, and Markdown's code fences.
  /^(>>>?|In ?\[\d+\]:|octave:\d+>|julia>)( |$)/,
  /^>( [\w.$:]+ ?(\(|<-|$)|$)/,
  /^(```|~~~)\w*$/,
  // pandas and polars
  /^\[\d+ rows x \d+ columns\]$/,
  /^((Name|Length|Freq): .*, )?dtype: \w+$/,
  /^shape: \(\d+, ?\d*\)$/,
  // R's tibbles and data tables
  /^# (A tibble|Groups|Rowwise):/,
  /^(<\w+> *)+$/,
  // MATLAB, Octave and Julia
  /^\w+ =$/,
  /^(\w+ = ?)?\d+[×x]\d+ (table|double|single|Matrix\{\w+\}:)$/,
  /^(\w+ = )?struct with fields:$/,
];

/** Without the codes by which a terminal colours its text. */
export function withoutColours(text: string): string {
  return text.replace(/\p{Cc}\[[\d;]*m/gu, (code) => (code.startsWith('\x1b') ? '' : code));
}

/** Blanks the chatter, and keeps all else on its line and in its column. */
export function withoutConsole(text: string): string {
  // knitr and reprex put a mark before each line of output.
  const lines = text.split('\n');
  const isData = (line: string): boolean => /\d/.test(line) && !/^#|<-|\w\(/.test(line);
  const isMarked = lines.some((line) => /^(##|#>) .*\d/.test(line)) && !lines.some(isData);
  return lines
    .map((line) => (isMarked ? (/^(?:##|#>) (.*)/.exec(line)?.[1] ?? '') : line))
    .map((line) => line.replace(/^Out ?\[\d+\]:/, (prompt) => ' '.repeat(prompt.length)))
    .map((line) => (CHATTER.some((pattern) => pattern.test(line.trim())) ? '' : line))
    .join('\n');
}

/** A pandas Series has its name below it. It heads the values, and the name of the index is dropped. */
export function withSeriesName(text: string, rows: Cell[][]): Cell[][] {
  const footer = /^Name: (.*), dtype: \w+$/m.exec(text);
  const pairs = rows.filter((row) => row.some(isNumber) || row.slice(1).some((cell) => cell.text));
  if (!footer || pairs.some((row) => row.length !== 2)) return rows;
  return [['', footer[1]].map((heading) => cellOf(heading, lineAt(text, footer.index))), ...pairs];
}

const ELLIPSIS = /^(\.\.\.|…|⋯|⋮|⋱)$/;
const OMISSION = /^(?:## |#> )?(?:# .{0,12}\d+ more (?:row|variable)| ?\[ reached .*max\.print)/m;

/** Refuses a table that was printed with rows or columns left out: the rest would pass for the whole. */
export function checkWhole(text: string, rows: Cell[][], name: string): void {
  const omission = OMISSION.exec(text);
  const gap = rows.flat().find((cell) => ELLIPSIS.test(cell.text));
  const line = omission ? lineAt(text, omission.index) : gap?.line;
  if (line === undefined) return;
  refuse(
    `${name}, line ${line}`,
    'the table is truncated: rows or columns were left out when it was printed. Write all of it, with ' +
      'to_csv in pandas, savetxt in numpy, write.csv in R or writematrix in MATLAB',
  );
}

export function printingWarnings(text: string, name: string): string[] {
  return text.includes('# A tibble:')
    ? [`${name}: a tibble prints rounded numbers, to three digits as a rule. write.csv keeps them all.`]
    : [];
}
