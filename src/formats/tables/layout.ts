/** Finds the columns in lines of words, where a name or a heading may hold spaces and a cell may be blank. */
import { type Cell, cellOf, isNumber, isText } from './cells.ts';

interface Span {
  start: number;
  end: number;
}

export interface Word extends Span {
  cell: Cell;
}

export interface Line {
  text: string;
  number: number;
  words: Word[];
}

/** Quoted text is one word, and so is an estimate with its standard error. */
const WORD = /"(?:[^"]|"")*"(?!\S)|\{'[^']*' *\}|\S+(?: ± \S+)?/g;

/** What no single cell holds: a wide gap, a fraction beside other words, or two numbers. */
const RUN_ON = / {2}|(^| )[-−]?\d*[.,]\d+( |$)|^[-\d% ]+$|(^| )\d+ \d+( |$)/;

export function wordsOf(text: string, line: number): Word[] {
  return Array.from(text.matchAll(WORD), ({ 0: word, index }) => ({
    start: index,
    end: index + word.length,
    cell: cellOf(word.replace(/' +\}$/, "'}").replace(/(?<=.)""(?=.)/g, '"'), line),
  }));
}

/** The stretches of the page that some word covers. Between them are gutters, blank on every line. */
function inkedSpans(lines: Line[]): Span[] {
  const inked = new Uint8Array(lines.reduce((most, { text }) => Math.max(most, text.length), 0) + 1);
  for (const { words } of lines) for (const { start, end } of words) inked.fill(1, start, end);
  const spans: Span[] = [];
  inked.forEach((ink, at) => {
    if (ink && !inked[at - 1]) spans.push({ start: at, end: inked.indexOf(0, at) });
  });
  return spans;
}

function cut({ text, number, words }: Line, spans: Span[]): Cell[] {
  let next = 0;
  return spans.map(({ start, end }) => {
    const first = next;
    while (next < words.length && words[next].start < end) next++;
    return next === first + 1 ? words[first].cell : cellOf(text.slice(start, end), number);
  });
}

/** A space inside a heading or a name can make a gutter too. Its pieces are put together again. */
function mended(spans: Span[], heading: Line | undefined, body: Line[]): Span[] {
  const headings = heading && cut(heading, spans);
  const rows = body.map((line) => cut(line, spans));
  const isHeaded = (at: number): boolean => Boolean(headings?.[at].text);
  const isBare = (at: number): boolean => rows.every((row) => !row[at].text);
  const isWordy = (at: number): boolean => rows.some((row) => isText(row[at]));
  const isCount = (at: number): boolean => rows.every((row) => /^\d*$/.test(row[at].text));
  const touches = (at: number): boolean =>
    at > 0 && at < spans.length && spans[at].start === spans[at - 1].end + 1;
  const isFlushLeft = spans.some(
    ({ end }, at) =>
      isHeaded(at) && !isBare(at) && body.every(({ words }) => words.every((word) => word.end !== end)),
  );
  /** Whether the bare spans from `at` on, to the right or the left, lead up to a column without a wide gap. */
  const reaches = (at: number, step: 1 | -1): boolean =>
    !isBare(at) || (touches(step > 0 ? at + 1 : at) && reaches(at + step, step));

  /** Whether this span and the one before it are of one column. */
  const joinsLeft = (at: number): boolean => {
    if (!touches(at)) return false;
    // A heading that is wider than its cells sticks out on the side where they are not flush.
    if (isBare(at)) return isBare(at - 1) || isFlushLeft || !reaches(at, 1);
    if (isBare(at - 1)) return !isFlushLeft || !reaches(at - 1, -1);
    // So does a long name, and it may end in a number.
    if (!isWordy(at - 1)) return false;
    if (!isHeaded(at)) return isWordy(at) || (heading !== undefined && isCount(at));
    return at > 1 && !isHeaded(at - 1) && isWordy(at);
  };
  return spans.reduce<Span[]>((columns, span, at) => {
    if (joinsLeft(at)) columns.at(-1)!.end = span.end;
    else columns.push({ ...span });
    return columns;
  }, []);
}

/** Undefined unless the lines are truly aligned: no cell runs into another, and all numbers have a heading. */
function byPosition(heading: Line | undefined, body: Line[]): Cell[][] | undefined {
  const lines = heading ? [heading, ...body] : body;
  const spans = mended(inkedSpans(lines), heading, body);
  const rows = lines.map((line) => cut(line, spans));
  const data = rows.slice(-body.length);
  const isRunOn = ({ text }: Cell): boolean => text.includes(' ') && !text.includes('±') && RUN_ON.test(text);
  const isSound = (_: Span, at: number): boolean => {
    const cells = data.map((row) => row[at]);
    const hasNumbers = cells.some(isNumber);
    if (cells.some(isRunOn) || (hasNumbers && cells.some((cell) => isText(cell) && cell.text.includes(' '))))
      return false;
    if (!heading) return true;
    const { text } = rows[0][at];
    return !text.includes('  ') && (hasNumbers ? at === 0 || text !== '' : cells.some(isText));
  };
  return spans.every(isSound) && data.some((row) => row.some(isNumber)) ? rows : undefined;
}

/** Words with single spaces between them are taken together, unless they are numbers. */
function phrasesOf({ words, number }: Line, gap: number): Cell[] {
  const cells: Cell[] = [];
  words.forEach(({ start, cell }, at) => {
    const goesOn = at > 0 && start - words[at - 1].end <= gap && isText(cell) && isText(cells.at(-1)!);
    cells.push(goesOn ? cellOf(`${cells.pop()!.text} ${cell.text}`, number) : cell);
  });
  return cells;
}

/** Where the lines are not aligned, the cells are counted off: as words, or else as phrases. */
function byCount(heading: Line | undefined, body: Line[]): Cell[][] {
  const readings = [0, 1].map((gap) => body.map((line) => phrasesOf(line, gap)));
  const even = readings.filter((rows) => rows.every((row) => row.length === rows[0].length));
  if (!heading) return even[0] ?? readings[1];
  const headings = [0, 1].map((gap) => phrasesOf(heading, gap));
  // The headings that stand apart by wider gaps are the surer ones.
  for (const top of / {2}\S/.test(heading.text.trim()) ? headings.toReversed() : headings) {
    const rows =
      even.find(([first]) => first.length === top.length) ??
      even.findLast(([first]) => first.length === top.length + 1);
    if (!rows) continue;
    const isNumbered = top.every(isNumber) && rows[0].length > top.length;
    return [isNumbered ? [cellOf('', heading.number), ...top] : top, ...rows];
  }
  return [headings[0], ...(even[0] ?? readings[1])];
}

/** A paste often loses the spaces before its first line. This sets it flush right over `row` again. */
function indented(heading: Line, row: Line): Line {
  const text = heading.text.padStart(row.text.length);
  return { ...heading, text, words: wordsOf(text, heading.number) };
}

/** The cells of the heading, if there is one, and of each line of the body. */
export function columnsOf(heading: Line | undefined, body: Line[]): Cell[][] {
  const isPlain = body.every(
    ({ words }) => words.length === body[0].words.length && words.every(({ cell }) => isNumber(cell)),
  );
  const isPadded = [heading, ...body].some((line) => line && /^ | {2}/.test(line.text));
  if (!isPadded || (isPlain && !heading)) return byCount(heading, body);
  const isFlush =
    heading?.words[0].start === 0 && body.every(({ text }) => text.length === body[0].text.length);
  return (
    byPosition(heading, body) ??
    (isFlush ? byPosition(indented(heading, body[0]), body) : undefined) ??
    byCount(heading, body)
  );
}
