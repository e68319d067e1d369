/** A square matrix in a table, with or without a title and labels. */
import { plural, quote, refuse } from '../../experiment/errors.ts';
import { fold } from '../../experiment/spelling.ts';
import {
  type Cell,
  cellOf,
  decimalMarkOf,
  type Grid,
  isCounting,
  isNumber,
  isText,
  numberIn,
  shifted,
  transpose,
} from './cells.ts';
import { withoutRounding } from './rounding.ts';
import type { MatrixPath, Table, TableContext } from './types.ts';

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

/** Labels may be whole numbers. Then a corner without a number, or the shape, gives them away. */
function separateLabels({ body, columnLabels }: Labelled, { name, warnings }: TableContext): Labelled {
  const left = body.map(([first]) => first);
  const rest = body.map((row) => row.slice(1));
  const [height, width] = [body.length, body[0].length];
  const isWhole = ({ text }: Cell): boolean => !/^-?\d*[.,]\d+$/.test(text);
  const hasCorner = height === width && height > 1 && !isNumber(left[0]) && rest[0].every(isWhole);
  if (hasCorner && (isCounting(rest[0]) || sameTexts(rest[0], left.slice(1)))) {
    return { body: rest.slice(1), rowLabels: left.slice(1), columnLabels: rest[0] };
  }
  if (left.filter(isText).length > height / 2) {
    const isNumbered = width === height + 2 && isCounting(rest.map(([first]) => first));
    return { body: isNumbered ? rest.map((row) => row.slice(1)) : rest, rowLabels: left, columnLabels };
  }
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
  if (!width) refuse(name, 'holds labels, but no rows of numbers');
  const shape = `${plural(height, 'row')} and ${plural(width, 'column')} from line ${body[0][0].line} on`;
  const stray = body.flat().find(isText);
  const hint = stray ? `; ${quote(stray.text)} on line ${stray.line} is not a number` : '';
  refuse(name, `must be a square matrix, but has ${shape}${hint}`);
}

const isDash = ({ text }: Cell): boolean => /^[-–—]{1,3}$/.test(text);

/** Undoes the habits of printed correlations: dashes for the diagonal or for a triangle, and `(2)` as a label. */
function plainCorrelations(grid: Grid): Grid {
  const dashes = grid.flatMap((row, i) => row.flatMap((cell, j) => (isDash(cell) ? [j - i] : [])));
  const isDiagonal = dashes.length > 1 && dashes.every((offset) => offset === dashes[0]);
  const plain = (cell: Cell, column: number): Cell => {
    if (isDash(cell)) return cellOf(isDiagonal ? '1' : '', cell.line);
    if (column > 0 && /^(NaN|nan|NA|<NA>|[.·])$/.test(cell.text)) return cellOf('', cell.line);
    return cell;
  };
  const isNumbering = (row: Cell[]): boolean => row.slice(1).every(({ text }, at) => text === `(${at + 1})`);
  return grid.map((row) =>
    row.length > 2 && isNumbering(row)
      ? row.map((cell, at) => cellOf(at ? String(at) : '', cell.line))
      : row.map(plain),
  );
}

/** An upper triangle whose rows all start at the left, with each row moved to its place on the diagonal. */
function onDiagonal(body: Grid): Grid {
  const size = body.length;
  const isFlushLeft = body.every((row, i) => row.every(({ text }, j) => (text !== '') === j < size - i));
  return isFlushLeft ? body.map((row, i) => [...row.slice(size - i), ...row.slice(0, size - i)]) : body;
}

export function matrixTableOf(grid: Grid, path: MatrixPath, context: TableContext): Table {
  const { name, separator, decimal, warnings } = context;
  const isCorrelation = path === 'model.correlation';
  const located = locate(isCorrelation ? plainCorrelations(grid) : grid, context);
  const { body, rowLabels, columnLabels = [] } = separateLabels(located, context);
  checkSquare(body, name);
  const size = body.length;
  const [down, across] = [rowLabels, columnLabels.slice(-size)].map((labels) =>
    labels?.length === size && !isCounting(labels) ? labels.map(({ text }) => text) : undefined,
  );
  const order = down && across && orderOf(down, across);
  const square = isCorrelation ? onDiagonal(body) : body;
  const cells = order ? square.map((row) => order.map((column) => row[column])) : square;
  const mark = decimal ?? decimalMarkOf(cells.flat(), separator);
  const inPercent = isCorrelation && cells.every((row, i) => row[i].readings[mark ?? '.'] === 100);
  if (inPercent) warnings.push(`${name}: the diagonal holds 100, so the numbers were read as percentages.`);
  const entries = cells.map((row, i) =>
    row.map((given, j) => {
      // Spreadsheets print only one triangle of a correlation matrix.
      const cell = isCorrelation && !given.text ? cells[j][i] : given;
      return numberIn(
        inPercent ? shifted(cell, -2) : cell,
        `${name}, line ${cell.line}, column ${j + 1}`,
        mark,
      );
    }),
  );
  const matrix = isCorrelation ? withoutRounding(entries, context) : entries;
  // The columns of A are shocks rather than assets, and a lone word above a single number is a title.
  const names = down ?? (isCorrelation && size > 1 ? across : undefined);
  return { assets: size, values: { [path]: matrix }, names, warnings };
}
