/** Tables set with spaces, as consoles print them: a wide one comes in blocks of columns, one below another. */
import { type Cell, cellOf, isCounting, isNumber, isText, shifted } from './cells.ts';
import { columnsOf, type Line, type Word, wordsOf } from './layout.ts';

interface Block {
  /** The lines of text above the numbers. The last is the headings, if there are any. */
  above: Line[];
  body: Line[];
  /** MATLAB said that these columns go on from the last block. */
  continues: boolean;
}

/** MATLAB and Octave. */
const MORE_COLUMNS = /^ *Columns? (\d+)(?: (?:through|and) \d+)?:? *$/;
const SCALE_FACTOR = /^ *1(?:\.0+)?e([+-]\d+) +\* *$/;
const REMARK = /^ *(Sources?|Notes?|Table \w+)[:.] |^ *[nN] ?= ?\d+$/;
const RULE = /^[ +]*[-=_─]{2}[-=_─ +]*$/;

/** R's `[2,]`, `[,2]` and `2:` as plain numbers in the same place, and without the marks around a line. */
function plainLine(text: string): string {
  return text
    .trimEnd()
    .replace(/ \\$|;$/, '')
    .replace(/^ *\[\d+\](?= )|^(#+|\.\.)(?= )/, (mark) => ' '.repeat(mark.length))
    .replace(/\[(\d+),\]|(?<=^ {0,9})(\d+):(?= )/g, (mark, row?: string, key?: string) =>
      (row ?? key)!.padEnd(mark.length),
    )
    .replace(/\[,(\d+)\]/g, (mark, column: string) => column.padStart(mark.length));
}

const hasNumber = ({ words }: Line): boolean =>
  words.some(({ cell }) => isNumber(cell) || /^(NaN|nan|NA)$/.test(cell.text));
const indent = ({ words }: Line): number => words[0].start;
const width = ({ words }: Line): number => words.at(-1)!.end;

/** Headings may hold whole numbers, as `0 1 2` and `FTSE 100` do. The empty corner then gives them away. */
function isHeadingOver(line: Line, next?: Line): boolean {
  const cells = line.words.map(({ cell }) => cell);
  if (!next || cells.some((cell) => isNumber(cell) && !/^\d+$/.test(cell.text))) return false;
  const hasCorner = indent(line) >= next.words[0].end;
  if (cells.every(isNumber)) {
    return cells.length < next.words.length && (hasCorner || (cells.length > 1 && isCounting(cells)));
  }
  const endsName = ({ cell, start }: Word, at: number): boolean =>
    !isNumber(cell) || (at > 0 && isText(cells[at - 1]) && start === line.words[at - 1].end + 1);
  if (!line.words.every(endsName) || REMARK.test(next.text)) return false;
  // Where a paste lost the corner, a matrix still repeats its first heading as its first label.
  const [label] = next.text.split('  ', 1);
  if (line.text.startsWith(`${label}  `) && /^\D.* \d+$/.test(label) && cells[2]?.text === cells[0].text)
    return true;
  // A short name that is set flush right under a long one leaves no corner.
  return hasCorner && (!isText(next.words[1]?.cell ?? cells[0]) || line.words[0].end !== next.words[1]?.end);
}

/** A first line such as "As of 2024": mostly words, and unlike the line below it. */
function isTitle(line: Line, next?: Line): boolean {
  const { words, number } = line;
  const isWordy = 2 * words.filter(({ cell }) => isNumber(cell)).length < words.length;
  if (!next || !isWordy || !hasNumber(line) || isHeadingOver(line, next)) return false;
  const isApart = next.number > number + 1 && words.every(({ cell }) => !/\d[.,]\d+$/.test(cell.text));
  return isApart || !hasNumber(next) || next.words.every(({ cell }) => isNumber(cell));
}

function blocksOf(lines: Line[]): Block[] {
  const blocks: Block[] = [{ above: [], body: [], continues: false }];
  lines.forEach((line, at) => {
    const firstColumn = MORE_COLUMNS.exec(line.text)?.[1];
    const isWords =
      firstColumn || !hasNumber(line) || REMARK.test(line.text) || isHeadingOver(line, lines[at + 1]);
    if (isWords && blocks.at(-1)!.body.length) blocks.push({ above: [], body: [], continues: false });
    const block = blocks.at(-1)!;
    if (firstColumn) block.continues = firstColumn !== '1';
    else (isWords ? block.above : block.body).push(line);
  });
  return blocks;
}

/** pandas gives the name of the index a line of its own, between the headings and the numbers. */
function withoutIndexName({ above, body: [first] }: Block): Line[] {
  const [headings, last] = above.slice(-2);
  if (!last || indent(last) > 0 || width(last) >= width(headings)) return above;
  const isName = width(headings) === width(first) && width(last) < first.words.at(-1)!.start;
  return isName || (last.words.length === 1 && first.words.length > 2) ? above.slice(0, -1) : above;
}

interface Part {
  notes: Cell[][];
  headings?: Cell[];
  rows: Cell[][];
}

const asNote = ({ text, number }: Line): Cell[] => [cellOf(text, number)];

function partOf(block: Block): Part {
  if (!block.body.length) return { notes: block.above.map(asNote), rows: [] };
  const above = withoutIndexName(block);
  const rows = columnsOf(above.at(-1), block.body);
  const headings = above.length ? rows.shift() : undefined;
  return { notes: above.slice(0, -1).map(asNote), headings, rows };
}

/** How many columns of row labels `next` repeats, if it holds further columns of `part`. */
function repeatedColumns(part: Part, next: Part, continues: boolean): number | undefined {
  if (part.rows.length !== next.rows.length || next.notes.length) return undefined;
  if (continues) return 0;
  const [before, after] = [part.headings, next.headings];
  if (!before || !after || before.at(-1)!.text === after.at(-1)!.text) return undefined;
  const isRepeated = (column: number): boolean =>
    before[column]?.text === after[column].text &&
    part.rows.every((row, at) => row[column]?.text === next.rows[at][column]?.text);
  const count = after.findIndex((_, column) => !isRepeated(column));
  // A named vector has one row, and no labels.
  return count > 0 || (count === 0 && part.rows.length === 1) ? count : undefined;
}

function joined(blocks: Block[]): Part[] {
  const parts: Part[] = [];
  for (const block of blocks) {
    const [part, next] = [parts.at(-1), partOf(block)];
    const repeated = part && repeatedColumns(part, next, block.continues);
    if (!part || repeated === undefined) parts.push(next);
    else {
      part.headings = part.headings?.concat(next.headings?.slice(repeated) ?? []);
      part.rows = part.rows.map((row, at) => row.concat(next.rows[at].slice(repeated)));
    }
  }
  return parts;
}

/** A comment counts only as the headings that numpy's savetxt writes: right above the first numbers. */
function withoutComments(texts: string[]): string[] {
  const isComment = (text: string): boolean => /^#+\s/.test(text);
  const first = texts.findIndex((text) => text.trim() && !isComment(text));
  const startsWithNumber = wordsOf(texts[first] ?? '', 0).some(({ cell }) => isNumber(cell));
  const isHeadings = (at: number): boolean =>
    at === first - 1 && startsWithNumber && !/\s[\d.]+(\s|$)/.test(texts[at]);
  return texts.map((text, at) => (isComment(text) && !isHeadings(at) ? '' : text));
}

export function alignedRows(source: string): Cell[][] {
  const texts = withoutComments(source.split('\n'));
  const power = Number(texts.map((text) => SCALE_FACTOR.exec(text)?.[1]).find(Boolean) ?? 0);
  const lines = texts
    .map((text) => (RULE.test(text) || SCALE_FACTOR.test(text) ? '' : plainLine(text)))
    .map((text, at): Line => ({ text, number: at + 1, words: wordsOf(text, at + 1) }))
    .filter(({ words }) => words.length);
  if (!lines.some(hasNumber)) return lines.map(({ words }) => words.map(({ cell }) => cell));
  const title = isTitle(lines[0], lines[1]) ? lines.splice(0, 1).map(asNote) : [];
  const table = joined(blocksOf(lines)).flatMap(({ notes, headings, rows }) => [
    ...notes,
    ...(headings ? [headings] : []),
    ...(power ? rows.map((row) => row.map((cell) => shifted(cell, power))) : rows),
  ]);
  return [...title, ...table];
}
