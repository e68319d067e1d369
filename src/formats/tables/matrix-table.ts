/** A square matrix in a table, with or without a title and labels. */
import { plural, quote, refuse } from '../../experiment/errors.ts';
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
import { fold } from '../../experiment/spelling.ts';
import type { MatrixPath, Table, TableContext } from './table.ts';

interface Labelled {
  body: Grid;
  rowLabels?: Cell[];
  columnLabels?: Cell[];
}

/** The rows that hold nothing but several numbers, after a label perhaps. */
export function matrixStructure(rows: Cell[][]): number {
  return rows.filter((row) => row.filter(isNumber).length > 1 && !row.slice(1).some(isText)).length;
}

function isData(row: Cell[]): boolean {
  return row.filter(isNumber).length >= Math.max(1, row.filter(isText).length);
}

/** From the first row of numbers to the last, with the row above as its labels. */
function locate(grid: Grid, { name, warnings }: TableContext): Labelled {
  const first = grid.findIndex(isData);
  if (first < 0) refuse(name, 'holds no rows of numbers');
  const end = grid.findLastIndex((row) => row.some(isNumber)) + 1;
  if (end < grid.length) warnings.push(`${name}: the text from line ${grid[end][0].line} on was left out.`);
  const columns = transpose(grid.slice(first, end));
  const wordy = columns.filter((column) => column.some(isText) && !column.some(isNumber));
  // Text is refused later, unless it fills a column: the first such column holds labels, the others remarks.
  const [labels, ...remarks] = wordy.filter((column) => column.length > 1 || column === columns[0]);
  const numeric = columns.filter(
    (column) => column.some(({ text }) => text) && column !== labels && !remarks.includes(column),
  );
  for (const column of remarks)
    warnings.push(`${name}: the column with ${quote(column.find(isText)!.text)} was left out.`);
  // R writes no corner cell, which puts its first heading above the labels.
  const headings = grid[first - 1]?.filter(
    ({ text }, at) => text && (at === 0 || !wordy.includes(columns[at])),
  );
  return { body: transpose(labels ? [labels, ...numeric] : numeric), columnLabels: headings };
}

function sameTexts(a: Cell[], b: Cell[]): boolean {
  return a.length === b.length && a.every(({ text }, at) => text === b[at].text);
}

/** Labels may be numbers themselves. Then a corner without a number, or the shape, gives them away. */
function separateLabels({ body, columnLabels }: Labelled, { name, warnings }: TableContext): Labelled {
  const left = body.map(([first]) => first);
  const rest = body.map((row) => row.slice(1));
  const [height, width] = [body.length, body[0].length];
  const hasCorner = height === width && height > 1 && !isNumber(left[0]);
  if (hasCorner && (isCounting(rest[0]) || sameTexts(rest[0], left.slice(1)))) {
    return { body: rest.slice(1), rowLabels: left.slice(1), columnLabels: rest[0] };
  }
  if (left.filter(isText).length > height / 2) return { body: rest, rowLabels: left, columnLabels };
  if (width === height + 1 && height > 1 && isCounting(left)) {
    warnings.push(`${name}: the first column was taken for row numbers.`);
    return { body: rest, columnLabels };
  }
  if (height === width + 1 && width > 1 && !columnLabels && isCounting(body[0])) {
    warnings.push(`${name}: line ${left[0].line} was taken for column numbers.`);
    return { body: body.slice(1) };
  }
  return { body, columnLabels };
}

/** Where each of `wanted` stands in `labels`, if both hold the same distinct names. */
export function orderOf(wanted: string[], labels: string[]): number[] | undefined {
  const places = new Map(labels.map((label, at) => [fold(label), at]));
  const order = wanted.map((label) => places.get(fold(label)) ?? -1);
  return new Set(order).size === labels.length && order.length === labels.length && !order.includes(-1)
    ? order
    : undefined;
}

function checkSquare(body: Grid, name: string): void {
  const [height, width] = [body.length, body[0].length];
  if (height === width) return;
  const shape = `${plural(height, 'row')} and ${plural(width, 'column')} from line ${body[0][0].line} on`;
  const stray = body.flat().find(isText);
  const hint = stray ? `; ${quote(stray.text)} on line ${stray.line} is not a number` : '';
  refuse(name, `must be a square matrix, but has ${shape}${hint}`);
}

export function matrixTableOf(grid: Grid, path: MatrixPath, context: TableContext): Table {
  const { name, separator, decimal, warnings } = context;
  const { body, rowLabels, columnLabels = [] } = separateLabels(locate(grid, context), context);
  checkSquare(body, name);
  const size = body.length;
  const [down, across] = [rowLabels, columnLabels.slice(-size)].map((labels) =>
    labels?.length === size && !isCounting(labels) ? labels.map(({ text }) => text) : undefined,
  );
  const order = down && across && orderOf(down, across);
  const cells = order ? body.map((row) => order.map((column) => row[column])) : body;
  const mark = decimal ?? decimalMarkOf(cells.flat(), separator);
  const isCorrelation = path === 'model.correlation';
  const matrix = cells.map((row, i) =>
    row.map((given, j) => {
      // Spreadsheets print only one triangle of a correlation matrix.
      const cell = isCorrelation && !given.text ? cells[j][i] : given;
      return numberIn(cell, `${name}, line ${cell.line}, column ${j + 1}`, mark);
    }),
  );
  // The columns of A are shocks rather than assets, and a lone word above a single number is a title.
  const names = down ?? (isCorrelation && size > 1 ? across : undefined);
  return { assets: size, values: { [path]: matrix }, names, warnings };
}
