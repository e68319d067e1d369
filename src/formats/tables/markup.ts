/** Tables in LaTeX, in Markdown, and drawn with lines. */
import { refuse } from '../../experiment/errors.ts';
import { lineAt } from '../text.ts';
import { type Cell, cellOf, isNumber } from './cells.ts';

/** One argument in braces, which may hold braces two deep. */
const ARGUMENT = String.raw`\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}`;
const OPTION = String.raw`(?:\[[^\]\n]{0,40}\])?`;

const ENVIRONMENT = new RegExp(
  String.raw`\\begin\{(?:(?:tabular[x*y]\}${ARGUMENT}|(?:tabular|array|longtable|tblr)\})${OPTION}\s*(?:${ARGUMENT})?|(?:[pbBvV]|small)?matrix\})`,
  'g',
);
const ENVIRONMENT_END = /\\end\{(tabular[x*y]?|array|longtable|tblr|\w*matrix)\}/;
const ROW_END = new RegExp(String.raw`\\\\${OPTION}|\\tabularnewline|\\cr\b`);
const SPAN = new RegExp(String.raw`\\multicolumn\{(\d{1,3})\}${ARGUMENT}`);

/** What a longtable repeats on each page. */
const RUNNING_HEADS = /\\endfirsthead[^]*\\end(?:head|(?:last)?foot)/;

/** Rules, spacing, captions and colours, with their arguments. */
const DECORATION = new RegExp(
  String.raw`\\(?:(?:top|mid|bottom)rule|hline|addlinespace|end(?:first|last)?(?:head|foot))${OPTION}|` +
    String.raw`\\(?:c(?:midrule|line)|caption|label|(?:cell|row|text)?color|[hv]?phantom|[hv]space|noalign|cite\w?|footnote|tnote)` +
    String.raw`${OPTION}(?:\(\w*\))?${ARGUMENT}|\\multirow${OPTION}${ARGUMENT}${ARGUMENT}`,
  'g',
);

const GREEK = 'alpha|beta|gamma|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|omega';
const ACCENTS: Record<string, string> = { '"': '\u0308', "'": '\u0301', '`': '\u0300', '^': '\u0302' };

/** What a cell of LaTeX reads as: `$\bar{v}$` as bar v, `$1.5 \times 10^{-2}$` as 1.5e-2. */
function plainLatex(source: string): string {
  return source
    .replace(SPAN, '')
    .replace(/(?<!\\)\$|\\[()]/g, '')
    .replace(/ ?\\(?:times|cdot) ?10\^\{?([+-]?\d+)\}?/, 'e$1')
    .replace(/\^\{?(\*+|\\ast|\\dagger)\}?/, '*')
    .replace(/\\(["'`^])\{?(\w)/g, (_, accent: string, letter: string) => letter + ACCENTS[accent])
    .replace(/\\[lcvd]?dots/g, '…')
    .replace(/\\pm/g, '±')
    .replace(/\\overline/g, '\\bar')
    .replace(new RegExp(String.raw`\\(?:var)?(${GREEK}|bar|sqrt|inf)(?:ty)?(?![a-z])`, 'gi'), ' $1')
    .replace(/\\[a-z]+|\\[,;!]|[{}]/gi, '')
    .replace(/\\(.)/g, '$1')
    .replace(/^\s*--(?=\d)/, '-')
    .replace(/[\s~]+/g, ' ')
    .normalize();
}

const linesOnly = (text: string): string => text.replace(/[^\n]/g, '');

function latexRow(source: string, line: number): Cell[] {
  const sources = source.split(/(?<!\\)&/);
  // One cell across the table is a panel's title, or a note.
  if (sources.length === 1 && SPAN.test(source)) return [];
  return sources.flatMap((cell) => {
    const covered = Number(SPAN.exec(cell)?.[1] ?? 1) - 1;
    return [plainLatex(cell), ...Array.from({ length: covered }, () => '')].map((text) => cellOf(text, line));
  });
}

/** The rows of a tabular or a matrix, with or without its `\begin` and `\end`. */
export function latexRows(text: string, name: string): Cell[][] | undefined {
  if (!text.includes('\\')) return undefined;
  // pandas leaves % unescaped, so it starts no comment in the middle of a row.
  const source = text.replace(/^ *%.*|(?<!\\)%(?!.{0,2000}(&|\\\\)).*/gm, '');
  const [begin, second] = source.matchAll(ENVIRONMENT);
  if (!begin && !/&.{0,2000}\\\\ *(\\hline *)?$/m.test(source)) return undefined;
  if (second) refuse(`${name}, line ${lineAt(source, second.index)}`, 'a second table begins; keep one');
  const start = begin ? begin.index + begin[0].length : 0;
  const [body] = source.slice(start).split(ENVIRONMENT_END, 1);
  let line = lineAt(source, start);
  const rows = body
    .replace(RUNNING_HEADS, linesOnly)
    .replace(DECORATION, linesOnly)
    .split(ROW_END)
    .map((row) => {
      const first = line + lineAt(row, Math.max(0, row.search(/\S/))) - 1;
      line += linesOnly(row).length;
      return latexRow(row, first);
    })
    .filter((row) => row.some((cell) => cell.text));
  // pandas gives the names of the index a row of their own.
  const isIndexNames = (row: Cell[]): boolean =>
    !row.at(-1)!.text &&
    row.every((cell, at) => !isNumber(cell) && (at === 0 || !cell.text || !rows[0][at]?.text));
  return rows.filter((row, at) => at !== 1 || !isIndexNames(row));
}

const BAR = /(?<!\\)[|│┃║┆]/;
const RULE = /^[\s|:+=\-\u2500-\u257f]*$/;
const STROKE = /[-=─━═]/;
/** polars prints each column's type under its name. */
const TYPE = /^(str|cat|date|bool|[fiu]\d\d?)$/;

function plainMarkdown(source: string): string {
  const text = source
    .trim()
    .replace(/<\/?(sub|sup|b|i|em|strong|br ?\/?)>/g, '')
    .replace(/&(?:nbsp|(\w+));/g, (entity, word?: string) => (word === 'amp' ? '&' : word ? entity : ' '))
    .replace(/^(\*{1,3}|_{1,2}|`)(.+)\1$/, '$2')
    .replace(/^\[(.+)\]\(.*\)$/, '$1');
  return /\$.+\$|\\\(/.test(text) ? plainLatex(text) : text.replace(/\\([|_*])/g, '$1');
}

/** The rows of a table with bars between its cells and a rule somewhere. The prose around it has no bars. */
export function markdownRows(text: string): Cell[][] | undefined {
  const lines = text.split('\n');
  const isRule = (line: string): boolean => RULE.test(line) && STROKE.test(line);
  if (!BAR.test(text) || !lines.some((line) => isRule(line) && /[|+\u2500-\u257f]/.test(line)))
    return undefined;
  return lines
    .map((line, at) =>
      BAR.test(line) && !RULE.test(line)
        ? line
            .trim()
            .replace(/^[|│┃║]/, '')
            .split(BAR)
            .map((cell) => cellOf(plainMarkdown(cell), at + 1))
        : [],
    )
    .filter((row) => row.some((cell) => cell.text && !TYPE.test(cell.text)));
}
