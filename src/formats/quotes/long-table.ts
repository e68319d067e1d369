/** Tables with a row for each option, or for each strike with its call and its put. */
import { refuse } from '../../experiment/errors.ts';
import type { Sheet } from '../tables/sheet.ts';
import { evenly } from '../collections.ts';
import { headedColumns, wingsOf } from './columns.ts';
import {
  addEntry,
  type Entry,
  type Layout,
  LONGEST_PREAMBLE,
  type Section,
  textOf,
  type Wing,
} from './entries.ts';
import { hasRole, isNumeric, isSideCode, VALUE_ROLES } from './headings.ts';
import { contractOf } from './symbols.ts';

interface Header {
  wings: Wing[];
  width: number;
}

const SAMPLE = 25;
const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|average|mean)\b/i;

const hasNumbers = (cells: string[]): boolean => cells.filter(isNumeric).length > 1;
const namesValues = (cells: string[]): boolean =>
  !hasNumbers(cells) && cells.some((text) => hasRole(text, VALUE_ROLES));

/** Undefined unless the row `at` names some value, and strikes stand below it or in symbols. */
function headerAt(rows: string[][], at: number): Header | undefined {
  const headings = rows[at];
  if (!namesValues(headings)) return undefined;
  const next = rows.slice(at + 1, at + 1 + SAMPLE);
  const hasStrikes = headings.some((heading) => hasRole(heading, ['strike', 'moneyness']));
  // A row of units may stand between the headings and the first symbol.
  const hasSymbols = next.slice(0, 2).flat().some(contractOf) && !namesValues(next[0]);
  if (!hasStrikes && !hasSymbols) return undefined;
  // The first rows may all be futures, or lack a quote.
  const further = evenly(rows, SAMPLE).filter((row) => row.length === next.at(-1)?.length && hasNumbers(row));
  const headed = headedColumns(headings, [...next, ...further]);
  const hasValues = headed.some(({ role }) => VALUE_ROLES.includes(role));
  return hasValues ? { wings: wingsOf(headed), width: headings.length } : undefined;
}

/** Undefined for a title, a total, a future, or the empty half of a row. */
function entryAt(cells: string[], line: number, wing: Wing, section: Section): Entry | undefined {
  const contract = contractOf(textOf({ cells, wing }, 'symbol'));
  const entry = { cells, line, wing, section, contract };
  if (contract) return entry;
  if (TOTAL.test(cells[0]) || (wing.columns.type && !isSideCode(textOf(entry, 'type')))) return undefined;
  const strike = textOf(entry, wing.columns.strike ? 'strike' : 'moneyness');
  // A mistyped strike is refused later, by its line.
  return /^\d+(\.\d+)?$/.test(strike) || isNumeric(strike) || (/^\d/.test(strike) && hasNumbers(cells))
    ? entry
    : undefined;
}

/** Whether the row has all its cells. A download that broke off leaves a short last row. */
function isWhole({ rows, lines, name }: Sheet, at: number, { width }: Header): boolean {
  if (rows[at].length > width && rows[at].slice(width).some(Boolean)) {
    const cause =
      'has more cells than there are headings; a number with a separator in it needs quotation marks';
    refuse(`${name}, line ${lines[at]}`, cause);
  }
  return (
    at < rows.length - 1 || rows[at].length >= width || rows.slice(-4, -1).some((row) => row.length < width)
  );
}

/** Undefined if the sheet has no such headings. They may be repeated, or change, further down. */
export function longLayout(sheet: Sheet): Layout | undefined {
  const { rows, lines } = sheet;
  const first = rows.slice(0, LONGEST_PREAMBLE).findIndex((_, at) => headerAt(rows, at));
  if (first < 0) return undefined;
  const layout: Layout = { entries: [], notes: rows.slice(0, first), skipped: [] };
  let header = headerAt(rows, first)!;
  const headers = new Map<string, Header | undefined>([[rows[first].join('\n'), header]]);
  let section: Section = { titles: [...layout.notes] };
  const hasBegun = (): boolean => layout.entries.at(-1)?.section === section;
  for (let at = first + 1; at < rows.length; at++) {
    const cells = rows[at];
    const entries = header.wings.flatMap((wing) => entryAt(cells, lines[at], wing, section) ?? []);
    if (entries.length && isWhole(sheet, at, header)) {
      for (const entry of entries) addEntry(layout.entries, entry, sheet);
    } else if (entries.length || hasNumbers(cells)) {
      if (!TOTAL.test(cells[0])) layout.skipped.push(lines[at]);
    } else {
      if (hasBegun()) section = { titles: [] };
      const key = cells.join('\n');
      if (!headers.has(key)) headers.set(key, headerAt(rows, at));
      if (!headers.get(key)) section.titles.push(cells);
      header = headers.get(key) ?? header;
    }
  }
  if (!hasBegun() && layout.entries.length) layout.notes.push(...section.titles.slice(0, LONGEST_PREAMBLE));
  return layout;
}
