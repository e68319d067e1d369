/** Finds the headings of a table of assets, above its columns or beside its rows. */
import { quote, refuse } from '../../experiment/errors.ts';
import { type Cell, cellOf, type Grid, isCounting, isNumber, isText, transpose } from './cells.ts';
import { aliasOf, NAMES, pathOfHeading, perAssetKeys, squareOf } from './headings.ts';
import type { TableContext } from './types.ts';

/** With the assets across, the headings may follow row numbers or a description. */
const LEADING_COLUMNS = 3;

/** How much these cells look like headings. */
function countHeadings(cells: Cell[]): number {
  const counts = new Map<string, number>();
  for (const { text } of cells.filter(isText)) {
    const path = pathOfHeading(text) ?? squareOf(text);
    // A title such as "Assets" must not outweigh a parameter, nor a ticker that looks like an alias.
    if (path) counts.set(path, path === NAMES ? 0.5 : 1);
    else if (aliasOf(text)) counts.set(text, text.length > 1 ? 0.3 : 0.01);
  }
  return [...counts.values()].reduce((sum, count) => sum + count, 0);
}

/** A heading in a leading column has numbers beside it, and is no ticker such as W. */
const countsDown = (rows: Cell[][]): number[] =>
  Array.from({ length: LEADING_COLUMNS }, (_, at) =>
    countHeadings(
      rows
        .flatMap((row) => (row.slice(at).some(isNumber) ? row[at] : []))
        .filter(({ text }) => !/^[A-Z]\W*$/.test(text)),
    ),
  );

/** The most headings in any one row, or in a leading column. */
export function assetTableStructure(rows: Cell[][]): number {
  return Math.max(...countsDown(rows), ...rows.map(countHeadings));
}

/** Whether a column that has one heading too few above it holds the names or the numbers of the rows. */
function isRowLabels(heading: string, [first, second, ...others]: Grid, separator: string): boolean {
  const path = pathOfHeading(heading);
  const isParameter = path ? path !== NAMES : aliasOf(heading) !== undefined;
  // The heading must suit the column that it would move to.
  const suits = second.every(isText) ? !isParameter : isParameter || (!path && separator !== ',');
  if (!suits) return false;
  if (first.every(isText)) return isParameter || (others.at(-1) ?? second).every(isNumber);
  if (separator !== ',') return first.every(({ text }) => /^\d+$/.test(text));
  // A comma in a number makes a row too long as well.
  const hasPoints = [second, ...others].flat().some(({ text }) => /\d\.\d/.test(text));
  return isCounting(first) && hasPoints && !second.every(({ text }) => /^\d{3}(\.|$)/.test(text));
}

/** R writes no heading above its row names, which leaves every heading one column too far left. */
function withCorner([header, ...rows]: Grid, { name, separator, warnings }: TableContext): Grid {
  const columns = transpose(rows.filter((row) => row.some(isNumber)));
  const isShort = header[0].text && !header.at(-1)!.text && columns.at(-1)?.some(({ text }) => text);
  if (!isShort || !isRowLabels(header[0].text, columns, separator)) return [header, ...rows];
  if (columns[0].every(isNumber)) {
    warnings.push(`${name}: there is one heading too few, so the first column was taken for row numbers.`);
  }
  return [[cellOf('', header[0].line), ...header.slice(0, -1)], ...rows];
}

const UNIT = /^(|[-–—%$€£]|[Uu]nits?|[([].*[)\]]|1\/\w+|per \w+|p\.a\.|USD|EUR|GBP|CHF|JPY)$/;

/** A row of units under the headings becomes part of them. */
function withUnits([header, units, ...rows]: Grid): Grid {
  const isUnits = rows.length && !units.some(isNumber) && units.every(({ text }) => UNIT.test(text));
  if (!isUnits) return units ? [header, units, ...rows] : [header];
  const withUnit = (cell: Cell, at: number): Cell =>
    cell.text && units[at].text.includes('%') ? { ...cell, text: `${cell.text} (%)` } : cell;
  return [header.map(withUnit), ...rows];
}

/** A table with its assets across, turned round. Columns of words, such as descriptions, are left out. */
function turned(grid: Grid, headingsAt: number, { name, warnings }: TableContext): Grid {
  const rows = grid
    .map((row) => row.slice(headingsAt))
    .filter((row) => row.slice(1).some(({ text }) => text) || pathOfHeading(row[0].text));
  const [top, ...below] = rows;
  const isShort = top[0].text && !top.at(-1)!.text && below.every((row) => row.at(-1)!.text);
  // R writes no corner cell here either.
  if (isShort && !top.some(isNumber) && !pathOfHeading(top[0].text)) top.unshift(top.pop()!);
  return transpose(rows).filter((column, at) => {
    const isWords = at > 0 && !column.some(isNumber) && column.slice(1).some(isText);
    if (isWords) warnings.push(`${name}: the column with ${quote(column.find(isText)!.text)} was left out.`);
    return !isWords;
  });
}

/** The heading row and all below it, turned so that each asset is a row. */
export function fromHeadings(grid: Grid, context: TableContext): Grid {
  const { name } = context;
  const counts = grid.map(countHeadings);
  const most = Math.max(...counts);
  const headerAt = counts.indexOf(most);
  const downs = countsDown(grid);
  const down = Math.max(...downs);
  if (most >= down && !grid[headerAt].some(isNumber))
    return withUnits(withCorner(grid.slice(headerAt), context));
  if (down > 0.5 && (most <= 2 || down >= most)) return turned(grid, downs.indexOf(down), context);
  if (most <= 0.5) refuse(name, `has no row of headings; name the columns, from ${perAssetKeys}`);
  refuse(`${name}, line ${grid[headerAt][0].line}`, 'has numbers among its headings');
}
