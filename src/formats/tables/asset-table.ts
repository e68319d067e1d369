/** A table with a row for each asset and a column for each parameter, or the other way round. */
import { plural, quote, refuse, refuseAny } from '../../experiment/errors.ts';
import { valueProblems } from '../../experiment/fields.ts';
import {
  type Cell,
  decimalMarkOf,
  type Grid,
  isCounting,
  isNumber,
  isText,
  numberIn,
  transpose,
} from './grid.ts';
import { isIndexHeading, NAMES, pathOfHeading, perAssetKeys, unknownHeadingCause } from './headings.ts';
import { limits } from '../../experiment/limits.ts';
import { type DecimalMark, readingsOf } from '../numbers.ts';
import { parameterAt } from '../../experiment/parameters.ts';
import { fold } from '../../experiment/spelling.ts';
import type { Table, TableContext } from './table.ts';

interface Column {
  heading: Cell;
  cells: Cell[];
}

function countHeadings(cells: Cell[]): number {
  const paths = new Set(cells.map(({ text }) => pathOfHeading(text)));
  paths.delete(undefined);
  // A title such as "Assets" must not outweigh a parameter.
  return paths.size - (paths.has(NAMES) ? 0.5 : 0);
}

/** The most headings in any one row, or in the first column. */
export function assetTableStructure(rows: Cell[][]): number {
  return Math.max(countHeadings(rows.map(([first]) => first)), ...rows.map(countHeadings));
}

/** The heading row and all below it, turned so that each asset is a row. */
function fromHeadings(grid: Grid, name: string): Grid {
  const counts = grid.map(countHeadings);
  const most = Math.max(...counts);
  const headerAt = counts.indexOf(most);
  const down = countHeadings(grid.map(([first]) => first));
  if (Math.max(most, down) < 1)
    refuse(name, `has no row of headings; name the columns, from ${perAssetKeys}`);
  if (most >= down && !grid[headerAt].some(isNumber)) return grid.slice(headerAt);
  if (down < 1) refuse(`${name}, line ${grid[headerAt][0].line}`, 'has numbers among its headings');
  return transpose(grid.filter((row) => row.slice(1).some(({ text }) => text) || pathOfHeading(row[0].text)));
}

/** Whether a last row only adds up those above it. A company may be called Total too. */
function isTotal(row: Cell[], above: Grid): boolean {
  if (!row.some(({ text }) => /^(grand)?(total|sum|summe|gesamt)s?$/.test(fold(text)))) return false;
  return row.every(
    (cell, column) =>
      !isNumber(cell) ||
      (['.', ','] as const).some((mark) => {
        const sum = above.reduce((total, other) => total + (other[column].readings[mark] ?? NaN), 0);
        return Math.abs(sum - cell.readings[mark]!) <= 1e-6 * (1 + Math.abs(sum));
      }),
  );
}

/** Without repeated headings, and without the notes and totals below the last asset. */
function assetRows([header, ...below]: Grid, { name, warnings }: TableContext): Grid {
  const rows = below.filter((row) => row.some((cell, column) => cell.text !== header[column].text));
  while (rows.length > 1) {
    const last = rows[rows.length - 1];
    const filled = last.filter(({ text }) => text);
    const isNote = filled.length === 1 && isText(last[0]) && !/^\W*\d/.test(last[0].text);
    if (!isNote && !isTotal(last, rows.slice(0, -1))) break;
    warnings.push(
      `${name}, line ${filled[0].line}: ${quote(filled[0].text)} is not an asset, and was left out.`,
    );
    rows.pop();
  }
  if (!rows.length) refuse(name, 'has headings, but no asset');
  if (rows.length > limits.assets) refuse(name, `is too large: the limit is ${limits.assets} assets`);
  return rows;
}

/** Numbers under an unknown heading are refused: leaving them out would run on defaults in their place. */
function checkUnknown({ heading, cells }: Column, { name, warnings }: TableContext): void {
  const number = cells.find(isNumber);
  if (!number) {
    const first = heading.text || cells.find(isText)?.text;
    if (first)
      warnings.push(`${name}: the column with ${quote(first)} names no parameter, and was left out.`);
  } else if (heading.text) {
    refuse(`${name}, line ${heading.line}`, unknownHeadingCause(heading.text));
  } else {
    const cause = `${quote(number.text)} has no heading; if commas are decimal marks, separate the cells by semicolons`;
    refuse(`${name}, line ${number.line}`, cause);
  }
}

function columnsByPath(columns: Column[], context: TableContext): Map<string, Column> {
  const byPath = new Map<string, Column>();
  const unknown: Column[] = [];
  for (const column of columns) {
    const { heading, cells } = column;
    const path = pathOfHeading(heading.text);
    const isLabel =
      column === columns[0] && (isIndexHeading(heading.text) || /^parameters?$/i.test(heading.text));
    if ((isLabel || path === NAMES) && (isCounting(cells) || cells.every(({ text }) => !text))) continue;
    if (path && !byPath.has(path)) byPath.set(path, column);
    else if (path && path !== NAMES) {
      const both = `${quote(byPath.get(path)!.heading.text)} and ${quote(heading.text)}`;
      refuse(`${context.name}, line ${heading.line}`, `${both} both give ${path}; keep one`);
    } else if (!isLabel || !cells.every(isNumber)) unknown.push(column);
  }
  const labels = unknown.find(({ cells }) => cells.every(isText));
  if (labels && !byPath.has(NAMES) && columns.indexOf(labels) < 2) byPath.set(NAMES, labels);
  for (const column of unknown) if (column !== byPath.get(NAMES)) checkUnknown(column, context);
  return byPath;
}

function numbersOf(path: string, { heading, cells }: Column, name: string, mark?: DecimalMark): number[] {
  const inPercent = heading.text.includes('%');
  return cells.map((cell) => {
    const field = `${name}, line ${cell.line}, ${path}`;
    const scale = inPercent && isNumber(cell) && !cell.text.includes('%');
    const value = numberIn(scale ? { ...cell, readings: readingsOf(`${cell.text}%`) } : cell, field, mark);
    refuseAny(valueProblems(parameterAt(path), value).map(({ cause }) => ({ field, cause })));
    return value;
  });
}

export function assetTableOf(grid: Grid, context: TableContext): Table {
  const { name, separator, decimal, warnings } = context;
  const headed = fromHeadings(grid, name);
  const rows = assetRows(headed, context);
  const columns = columnsByPath(
    transpose(rows).map((cells, at) => ({ heading: headed[0][at], cells })),
    context,
  );
  const names = columns.get(NAMES)?.cells.map(({ text }) => text);
  columns.delete(NAMES);
  if (!columns.size)
    refuse(name, `has ${plural(rows.length, 'row')}, but none of the columns ${perAssetKeys}`);
  const mark =
    decimal ??
    decimalMarkOf(
      [...columns.values()].flatMap(({ cells }) => cells),
      separator,
    );
  const values = Object.fromEntries(
    [...columns].map(([path, column]) => [path, numbersOf(path, column, name, mark)]),
  );
  return { assets: rows.length, values, names, warnings };
}
