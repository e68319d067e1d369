/** A table with a row for each asset and a column for each parameter, or the other way round. */
import { plural, quote, refuse, refuseAny } from '../../experiment/errors.ts';
import { valueProblems } from '../../experiment/fields.ts';
import { limits } from '../../experiment/limits.ts';
import { parameterAt } from '../../experiment/parameters.ts';
import { fold } from '../../experiment/spelling.ts';
import type { DecimalMark } from '../numbers.ts';
import {
  type Cell,
  decimalMarkOf,
  type Grid,
  isNumber,
  isText,
  numberIn,
  shifted,
  transpose,
} from './cells.ts';
import { type Column, columnsByPath } from './columns.ts';
import { fromHeadings } from './heading-row.ts';
import { DIVIDEND, NAMES, perAssetKeys, THETA, V0 } from './headings.ts';
import type { Table, TableContext } from './types.ts';

/** Labels of what papers print beside their estimates. */
const STATISTIC =
  /^((std?|standard)(err(or)?|dev(iation)?)s?|[tzp](stat(istic)?|value|ratio)s?|(lower|upper)(bound|ci|\d+)?|(initial)?guess|(initial|start(ing)?)values?)$/;
/** Rows such as these end a table, but MAX alone is a ticker. */
const MEAN = /^(mean|average|median)$/;
const SUMMARY = /^(mean|average|median|std|min|max)$/;
/** What stands above a single column of values, and is no asset's name. */
const VALUE = /^([Vv]alues?|[Ee]stimates?|x|V1)$/;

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

const labelOf = (row: Cell[]): string => fold(row.find(isText)?.text ?? '');

/** Standard errors and the like: under such a label, or in brackets under their estimates. */
function isStatistic(row: Cell[], at: number): boolean {
  const numbers = row.filter(isNumber);
  const isBracketed = at > 0 && numbers.length > 1 && numbers.every(({ text }) => /^\(.*\)$/.test(text));
  return STATISTIC.test(labelOf(row)) || isBracketed;
}

/** Without repeated headings and statistics, and without the notes and totals below the last asset. */
function assetRows([header, ...below]: Grid, { name, warnings }: TableContext): Grid {
  const leaveOut = (row: Cell[]): void => {
    const { line, text } = row.find((cell) => cell.text)!;
    warnings.push(`${name}, line ${line}: ${quote(text)} is not an asset, and was left out.`);
  };
  const distinct = below.filter((row) => row.some((cell, column) => cell.text !== header[column].text));
  distinct.filter(isStatistic).forEach(leaveOut);
  const rows = distinct.filter((row, at) => !isStatistic(row, at) && row.some(({ text }) => text));
  while (rows.length > 1) {
    const last = rows[rows.length - 1];
    const filled = last.filter(({ text }) => text);
    const isNote = filled.length === 1 && isText(last[0]) && !/^\W*\d/.test(last[0].text);
    const isSummary = SUMMARY.test(labelOf(last)) && rows.slice(2).some((row) => MEAN.test(labelOf(row)));
    if (!isNote && !isSummary && !isTotal(last, rows.slice(0, -1))) break;
    leaveOut(rows.pop()!);
  }
  if (!rows.length) refuse(name, 'has headings, but no asset');
  if (rows.length > limits.assets) refuse(name, `is too large: the limit is ${limits.assets} assets`);
  return rows;
}

function scaled(cell: Cell, heading: Cell): Cell {
  const inPercent = /%|(\b|_)(pct|percent)\b/i.test(heading.text) && !cell.text.includes('%');
  return inPercent ? shifted(cell, -2) : cell;
}

function numbersOf(
  path: string,
  { heading, cells, isRoot }: Column,
  name: string,
  mark?: DecimalMark,
): number[] {
  return cells.map((cell) => {
    const field = `${name}, line ${cell.line}, ${path}`;

    const given = numberIn(scaled(cell, heading), field, mark);
    const value = isRoot ? Number((given * Math.abs(given)).toPrecision(15)) : given;
    refuseAny(valueProblems(parameterAt(path), value).map(({ cause }) => ({ field, cause })));
    return value;
  });
}

/** The one decimal mark under which all numbers are in their ranges: a kappa of 1.500 cannot be 1500. */
function markByRange(columns: Map<string, Column>): DecimalMark | undefined {
  const fitting = (['.', ','] as const).filter((mark) =>
    [...columns].every(([path, { heading, cells }]) =>
      cells.every((cell) => !valueProblems(parameterAt(path), scaled(cell, heading).readings[mark]).length),
    ),
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** Values above these are allowed, but are more often percentages without their sign, or amounts of money. */
const PLAUSIBLE: Record<string, number> = { [V0]: 2, [THETA]: 2, [DIVIDEND]: 0.25 };

function* sizeWarnings(values: Record<string, number[]>, name: string): Generator<string> {
  for (const [path, bound] of Object.entries(PLAUSIBLE)) {
    const large = values[path]?.find((value) => value > bound);
    if (large === undefined) continue;
    yield `${name}: ${path} is as large as ${large}. If the column holds percentages, add (%) to its heading.`;
  }
}

export function assetTableOf(grid: Grid, context: TableContext): Table {
  const { name, separator, decimal, warnings } = context;
  const headed = fromHeadings(grid, context);
  const rows = assetRows(headed, context);
  const columns = columnsByPath(
    transpose(rows).map((cells, at) => ({ heading: headed[0][at], cells })),
    context,
  );
  const labels = columns.get(NAMES)?.cells.map(({ text }) => text);
  const names = labels?.length === 1 && VALUE.test(labels[0]) ? undefined : labels;
  columns.delete(NAMES);
  if (!columns.size)
    refuse(name, `has ${plural(rows.length, 'row')}, but none of the columns ${perAssetKeys}`);
  const mark =
    decimal ??
    decimalMarkOf(
      [...columns.values()].flatMap(({ cells }) => cells),
      separator,
    ) ??
    markByRange(columns);
  const values = Object.fromEntries(
    [...columns].map(([path, column]) => [path, numbersOf(path, column, name, mark)]),
  );
  return { assets: rows.length, values, names, warnings: [...warnings, ...sizeWarnings(values, name)] };
}
