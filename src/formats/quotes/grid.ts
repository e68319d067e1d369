/** Grids, with strikes along one edge and maturities along the other. */
import { quote, refuse } from '../../experiment/errors.ts';
import { isDate } from '../dates.ts';
import { numberOf, type Sheet } from '../tables/sheet.ts';
import { monthIn } from './calendar.ts';
import { distinct, extent, median } from '../collections.ts';
import { columnsOf, headedColumns } from './columns.ts';
import { addEntry, type Column, type Layout, LONGEST_PREAMBLE, type Wing } from './entries.ts';
import { hasRole, isNumeric, meaningOf, type Role, tenorOf } from './headings.ts';
import type { Measure, QuoteOptions } from './options.ts';

const DELTA = /^-?\d+ ?(Δ|delta|d? ?(c|p|call|put|rr|bf))|^-?\d+ ?d ?[cp]/i;
const TIMES: Role[] = ['expiry', 'term', 'stamp', 'date'];
const STRIKES: Role[] = ['strike', 'moneyness'];
const CARRIES: Role[] = ['forward', 'rate', 'discount', 'dividend', 'spot'];

const bare = (label = ''): string => label.replace(/^\p{L}+ ?= ?/u, '');
const isTime = (label: string): boolean => Boolean(isDate(label) || tenorOf(label) || monthIn(label));
const isLabel = (text = ''): boolean =>
  isNumeric(bare(text)) || isTime(bare(text)) || /^atmf?$/i.test(text) || DELTA.test(text);

interface Frame {
  /** The row of the top labels. */
  top: number;
  headings: string[];
  /** The columns that have a label on top. */
  body: number[];
  /** The column of the labels at the side. */
  side: number;
}

function frameAt(rows: string[][], top: number): Frame | undefined {
  const below = rows.slice(top + 1, top + 3).find((row) => row.filter(isNumeric).length > 1);
  if (!below) return undefined;
  // R and pandas print no corner, and a matrix of numbers has a zero there.
  const cornered = below.length === rows[top].length + 1 && below.at(-1) ? ['', ...rows[top]] : rows[top];
  const headings = cornered.map((text, at) => (!at && /^0([.,]0*)?$/.test(text) ? '' : text));
  const body = headings.flatMap((text, at) => (isLabel(text) ? [at] : []));
  const leading = headings
    .slice(0, body[0])
    .flatMap((_, at) => (isLabel(below[at]) && !hasRole(headings[at], CARRIES) ? [at] : []));
  const side =
    leading.find((at) => hasRole(headings[at], [...TIMES, ...STRIKES])) ??
    leading.find((at) => isTime(below[at])) ??
    leading.at(-1);
  return body.length > 1 && side !== undefined ? { top, headings, body, side } : undefined;
}

/** Whether the maturities run down the side, and the strikes along the top. */
function hasTimeAtSide(side: string[], top: string[], corner: string, sheet: Sheet): boolean {
  if (side.some(isTime) !== top.some(isTime)) return side.some(isTime);
  const isRelative = (labels: string[]): boolean => labels.some((label) => label.endsWith('%'));
  if (isRelative(side) !== isRelative(top)) return isRelative(top);
  // Maturities span a far wider ratio than strikes do, unless they are dates written as numbers.
  const [down, along] = [side, top].map((labels) => {
    const [least, greatest] = extent(labels.map((label) => numberOf(label, sheet)));
    return Math.log(greatest / least);
  });
  const role = meaningOf(corner.split(/[\\/|]| vs?\.? | x /i)[0])?.role as Role;
  if (![...TIMES, ...STRIKES].includes(role)) {
    if (Math.max(down / along, along / down) > 1.5) return down > along;
    refuse(
      sheet.name,
      'does not show which edge of the grid has the strikes; write "strike" or "days" above its first column',
    );
  }
  const isNamedTime = TIMES.includes(role);
  if ((isNamedTime ? along / down : down / along) > 3) {
    const named = isNamedTime ? 'maturities' : 'strikes';
    sheet.warnings.push(
      `The first column was read as ${named}, after its heading ${quote(corner)}, though the top row looks more like them.`,
    );
  }
  return isNamedTime;
}

/** Prices rise with the maturity at every strike, and run one way over a wide range across the strikes. */
function measureOf(byMaturity: number[][], title: string): Measure {
  if (/vol|\biv\b/i.test(title)) return 'volatilities';
  const oneWay = (values: number[]): boolean => {
    const steps = values.slice(1).map((value, at) => Math.sign(value - values[at]));
    return !(steps.includes(1) && steps.includes(-1));
  };
  const ratio = median(byMaturity.map(extent).map(([least, greatest]) => greatest / least));
  const rising = byMaturity[0].filter((_, strike) => oneWay(byMaturity.map((smile) => smile[strike])));
  const isPriceLike = byMaturity.every(oneWay) && rising.length >= 0.8 * byMaturity[0].length;
  return isPriceLike && ratio > (/price|premium|call|put/i.test(title) ? 1 : 4) ? 'prices' : 'volatilities';
}

/** "ATM" among percentages is one of them. */
function withAtTheMoney(labels: string[]): string[] {
  if (!labels.some((label) => label.endsWith('%'))) return labels;
  const centre = labels.some((label) => /^[-−]/.test(label)) ? '0%' : '100%';
  return labels.map((label) => (/^atmf?$/i.test(label) ? centre : label));
}

/** Undefined if the sheet holds no grid. Further columns may give each row's forward or rate. */
export function gridLayout(sheet: Sheet, { use }: QuoteOptions): Layout | undefined {
  const { rows, lines, name } = sheet;
  let frame: Frame | undefined;
  for (let top = 0; top < LONGEST_PREAMBLE && top < rows.length; top++) frame ??= frameAt(rows, top);
  if (!frame) return undefined;
  const { top, headings, body, side } = frame;
  const isFilled = (at: number): boolean => body.some((column) => isNumeric(rows[at][column] ?? ''));
  const below = rows.flatMap((row, at) =>
    at > top && row.join() !== rows[top].join() && isFilled(at) ? [at] : [],
  );
  // Numbers without a label end the grid: another one may begin there.
  const end = below.find((at) => !isLabel(rows[at][side])) ?? rows.length;
  const kept = below.filter((at) => at < end);
  if (!kept.length) return undefined;

  const notes = [...rows.slice(0, top), ...rows.slice(kept.at(-1)! + 1).slice(0, LONGEST_PREAMBLE)];
  const corner = headings[side];
  const title = [...rows.slice(0, top).flat(), corner].join(' ');
  const [down, along] = [kept.map((at) => rows[at][side]), body.map((at) => headings[at])].map((labels) =>
    withAtTheMoney(labels.map(bare)),
  );
  if (
    /delta/i.test(title) ||
    [...down, ...along].some((label) => DELTA.test(label)) ||
    [down, along].every((labels) => labels.some(isTime))
  )
    refuse(
      name,
      'is a grid by delta, or by two kinds of dates; the lab needs strikes or moneyness along one edge',
    );
  if (distinct(along).length < along.length)
    refuse(`${name}, line ${lines[top]}`, 'repeats a label of the grid');
  const timeAtSide = hasTimeAtSide(down, along, corner, sheet);
  const values = kept.map((at) => body.map((column) => numberOf(rows[at][column], sheet)));
  const measure =
    use ?? measureOf(timeAtSide ? values : body.map((_, at) => values.map((row) => row[at])), title);

  const strikeRole = /moneyness/i.test(title) ? 'moneyness' : 'strike';
  const others = headings.map((text, at) => (at === side || body.includes(at) ? '' : text));
  const shared = columnsOf(
    headedColumns(
      others,
      kept.slice(0, 10).map((at) => rows[at]),
    ),
  );
  const wings = body.map((at, place): Wing => {
    // A row's label, tidied, follows its cells.
    const edges: Column[] = [
      { heading: corner, at: headings.length },
      { heading: corner, text: along[place] },
    ];
    const [time, strike] = timeAtSide ? edges : edges.reverse();
    const value = { heading: headings[at], at };
    return {
      columns: {
        ...shared,
        expiry: time,
        [strikeRole]: strike,
        [measure === 'prices' ? 'price' : 'volatility']: value,
      },
    };
  });
  const layout: Layout = {
    entries: [],
    notes,
    skipped: below.filter((at) => at >= end).map((at) => lines[at]),
  };
  const section = { titles: [] };
  kept.forEach((at, place) => {
    if (rows[at].slice(headings.length).some(Boolean))
      refuse(`${name}, line ${lines[at]}`, 'has more cells than the grid has labels');
    const cells = [...headings.map((_, column) => rows[at][column] ?? ''), down[place]];
    for (const wing of wings) addEntry(layout.entries, { cells, line: lines[at], wing, section }, sheet);
  });
  return layout;
}
