/** Tables with a row for each option, or for each strike with its call and its put. */
import { refuse } from '../../experiment/errors.ts';
import type { Sheet } from '../tables/sheet.ts';
import { distinct, groupBy, thinned } from './collections.ts';
import {
  addEntry,
  type Columns,
  type Entry,
  type Layout,
  type Section,
  textOf,
  type Wing,
} from './entries.ts';
import { isNumeric, type Meaning, meaningOf, type Role, VALUE_ROLES } from './headings.ts';
import { contractOf, sideOf } from './symbols.ts';

type Headed = Meaning & { at: number; heading: string };

/** The headings stand within this many rows of the top. */
export const LONGEST_PREAMBLE = 100;
const SAMPLE = 25;

/** Whatever their headings, symbols and the words "call" and "put" tell their columns. */
function meaningOfCells(cells: string[]): Meaning | undefined {
  if (cells.some(contractOf)) return { role: 'symbol', rank: 0, name: 'symbol' };
  if (cells.some((text) => /^(call|put)$/i.test(text))) return { role: 'type', rank: 0, name: 'type' };
}

export function headedColumns(headings: string[], sample: string[][]): Headed[] {
  return headings.flatMap((heading, at) => {
    const cells = sample.map((row) => row[at] ?? '').filter((text) => text && text !== heading);
    const meaning = meaningOfCells(cells) ?? meaningOf(heading, cells);
    return meaning ? [{ ...meaning, at, heading }] : [];
  });
}

/** The best column for each role. Of two with one name, `turn` picks the first or the second. */
export function columnsOf(headed: Headed[], turn = 0): Columns {
  const columns: Columns = {};
  for (const [role, rivals] of groupBy(headed, ({ role }) => role)) {
    const [best] = rivals.toSorted((a, b) => a.rank - b.rank);
    const twins = rivals.filter(({ name }) => name === best.name);
    const { heading, at } = twins[turn] ?? best;
    columns[role] = { heading, at };
  }
  return columns;
}

function wingsOf(headed: Headed[]): Wing[] {
  const values = headed.filter(({ role }) => VALUE_ROLES.includes(role));
  const count = (role: Role): number => headed.filter((column) => column.role === role).length;
  const sides = distinct(values.flatMap(({ side }) => side ?? []));
  if (sides.length === 2) {
    // Beside columns marked as the calls' and the puts', an unmarked price is the underlying's.
    const isShared = (column: Headed): boolean => !column.side && !['price', 'last'].includes(column.role);
    return sides.map((side, turn) => {
      const own = headed.filter((column) => column.side === side);
      return {
        side,
        isLeft: !turn,
        columns: { ...columnsOf(headed.filter(isShared), turn), ...columnsOf(own) },
      };
    });
  }
  const telling = values.filter(({ role }) => role !== 'vol');
  const repeated = telling.length - distinct(telling.map(({ name }) => name)).length;
  const isTyped = count('type') === 1 || count('symbol') === 1;
  if (repeated > (isTyped ? 1 : 0))
    return [0, 1].map((turn) => ({ isLeft: !turn, columns: columnsOf(headed, turn) }));
  return [{ columns: columnsOf(headed), side: isTyped ? undefined : sides[0] }];
}

/** The wings under the row `at`, if that is a row of headings. */
function wingsUnder(rows: string[][], at: number): Wing[] | undefined {
  const headings = rows[at];
  const isValue = (heading: string): boolean => VALUE_ROLES.includes(meaningOf(heading)?.role as Role);
  if (headings.filter(isNumeric).length > 1 || !headings.some(isValue)) return undefined;
  const next = rows.slice(at + 1, at + 1 + SAMPLE);
  const named = headings.some((heading) =>
    ['strike', 'moneyness'].includes(meaningOf(heading)?.role as Role),
  );
  if (!named && !next[0]?.some(contractOf)) return undefined;
  const isAlike = (row: string[]): boolean => row.length === next.at(-1)?.length && row.some(isNumeric);
  const sample = [...next, ...thinned(rows.slice(at + 1), SAMPLE).filter(isAlike)];
  const headed = headedColumns(headings, sample);
  return headed.some(({ role }) => VALUE_ROLES.includes(role)) ? wingsOf(headed) : undefined;
}

/** Undefined for a title, a total, a future, or the empty half of a row. */
function optionIn(cells: string[], wing: Wing): Pick<Entry, 'contract'> | undefined {
  const row = { cells, wing };
  const contract = contractOf(textOf(row, 'symbol'));
  if (contract) return { contract };
  const strike = textOf(row, wing.columns.strike ? 'strike' : 'moneyness');
  const type = textOf(row, 'type');
  if (wing.columns.type && !sideOf(type) && !/^([+-]?[01](\.0)?|true|false)$/i.test(type)) return undefined;
  if (/^\d+(\.\d+)?$/.test(strike) || isNumeric(strike)) return {};
  // A mistyped strike is refused later, by its line.
  return /^\d/.test(strike) && cells.filter(isNumeric).length > 1 ? {} : undefined;
}

/** Undefined if the sheet has no such headings. They may be repeated, or change, further down. */
export function longLayout(sheet: Sheet): Layout | undefined {
  const { rows, lines, name } = sheet;
  const first = rows.slice(0, LONGEST_PREAMBLE).findIndex((_, at) => wingsUnder(rows, at));
  if (first < 0) return undefined;
  const layout: Layout = { entries: [], notes: rows.slice(0, first), skipped: [] };
  const known = new Map<string, Wing[] | undefined>();
  let [wings, width] = [[] as Wing[], 0];
  let section: Section = { titles: [...layout.notes] };
  const isOpen = (): boolean => layout.entries.at(-1)?.section === section;
  for (let at = first; at < rows.length; at++) {
    const [cells, line] = [rows[at], lines[at]];
    const options = wings.map((wing) => optionIn(cells, wing));
    if (options.some(Boolean)) {
      if (cells.length > width && cells.slice(width).some(Boolean))
        refuse(
          `${name}, line ${line}`,
          'has more cells than there are headings; a number with a separator in it needs quotation marks',
        );
      const isCutOff =
        at === rows.length - 1 &&
        cells.length < width &&
        rows.slice(-4, -1).every((row) => row.length >= width);
      if (isCutOff) layout.skipped.push(line);
      else
        options.forEach(
          (option, turn) =>
            option &&
            addEntry(
              layout.entries,
              { cells, line, wing: wings[turn], section, contract: option.contract },
              sheet,
            ),
        );
      continue;
    }
    if (cells.filter(isNumeric).length > 1) {
      layout.skipped.push(line);
      continue;
    }
    if (isOpen()) section = { titles: [] };
    const key = cells.join('\n');
    if (!known.has(key)) known.set(key, wingsUnder(rows, at));
    if (known.get(key)) [wings, width] = [known.get(key)!, cells.length];
    else section.titles.push(cells);
  }
  if (!isOpen() && layout.entries.length) layout.notes.push(...section.titles.slice(0, LONGEST_PREAMBLE));
  return layout;
}
