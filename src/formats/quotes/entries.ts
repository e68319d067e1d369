/** What every layout comes down to: an entry for each option, which knows where its fields stand. */
import { quote, refuse } from '../../experiment/errors.ts';
import { numberOf, type Sheet } from '../tables/sheet.ts';
import type { Role } from './headings.ts';
import type { Contract, Side } from './symbols.ts';

/** Twenty times a full chain on the S&P 500. A row of a call and a put counts as two. */
export const MOST_OPTIONS = 400_000;

/** The headings stand within this many rows of the top. */
export const LONGEST_PREAMBLE = 100;

/** A field stands in the cell `at` of a row, or is the same `text` for all rows, as the labels of a grid are. */
export type Column = { heading: string } & ({ at: number } | { text: string });
export type Columns = Partial<Record<Role, Column>>;

/** The columns of one option in a row. Calls and puts side by side make two wings. */
export interface Wing {
  columns: Columns;
  /** If the headings say so. */
  side?: Side;
  /** Set on both of two wings. */
  isLeft?: boolean;
}

/** Rows that follow each other with no title or heading between them. */
export interface Section {
  /** The rows of text since the section before. */
  titles: string[][];
}

export interface Entry {
  cells: string[];
  line: number;
  wing: Wing;
  section: Section;
  /** From its symbol. */
  contract?: Contract;
}

export interface Layout {
  entries: Entry[];
  /** The rows above the headings and below the last option. */
  notes: string[][];
  /** Lines that hold numbers, but no option. */
  skipped: number[];
}

export function addEntry(entries: Entry[], entry: Entry, { name }: Sheet): void {
  if (entries.push(entry) > MOST_OPTIONS)
    refuse(
      name,
      `has too many options: the limit is ${MOST_OPTIONS.toLocaleString('en')}; keep one day and one underlying`,
    );
}

export function textOf({ cells, wing }: Pick<Entry, 'cells' | 'wing'>, role: Role): string {
  const column = wing.columns[role];
  return !column ? '' : 'at' in column ? (cells[column.at] ?? '') : column.text;
}

export function headingOf(entries: Entry[], role: Role): string | undefined {
  return entries.find(({ wing }) => wing.columns[role])?.wing.columns[role]!.heading;
}

export const has = (entries: Entry[], role: Role): boolean => headingOf(entries, role) !== undefined;

export function refuseCell(entry: Entry, role: Role, cause: string, { name }: Sheet): never {
  const heading = entry.wing.columns[role]?.heading;
  return refuse(
    `${name}, line ${entry.line}`,
    `${quote(textOf(entry, role))}${heading ? ` under ${quote(heading)}` : ''} ${cause}`,
  );
}

/** Exchanges flag a price as settled, asked, bid or closing by a letter, and some name its currency. */
const FLAG = /(?<=\d) ?([sab*]|usd|eur|gbp|chf)$|^(c|usd|eur|gbp|chf) ?(?=\d)/i;

/** NaN for a cell without a digit, such as "-" or "N/A". Anything else that is no number is refused. */
export function numberAt(entry: Entry, role: Role, sheet: Sheet): number {
  const text = textOf(entry, role);
  const value = numberOf(text, sheet);
  if (!Number.isNaN(value) || !/\p{Nd}/u.test(text) || text.startsWith('#')) return value;
  const flagged = numberOf(text.replace(FLAG, ''), sheet);
  return Number.isNaN(flagged) ? refuseCell(entry, role, 'is not a number', sheet) : flagged;
}
