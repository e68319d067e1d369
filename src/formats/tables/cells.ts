/** The cells that every kind of table comes down to. */
import { type DecimalMark, type Readings, readingsOf, settle } from '../numbers.ts';

export interface Cell {
  /** Trimmed. */
  text: string;
  /** Its line in the source, from 1. */
  line: number;
  readings: Readings;
}

/** Rows of equal length, with no empty row or column. */
export type Grid = Cell[][];

/** Stands for the separator of LaTeX, Markdown and programs' literals. */
export const NOTATION = 'notation';

/** What follows a published estimate: stars, or a standard error in brackets or after ±. */
const AFTER_ESTIMATE = /(?<=\d|\d ?%) ?[*†]{0,3}(?: ?\([\d.,]+%?\)| ?(?:±|\+\/-) ?[\d.,]+%?)?$/;

/** Without the spaces, invisible marks and quotes around it. */
export function cellText(raw: string): string {
  if (!/[\s"{\u200b]/.test(raw)) return raw;
  return raw
    .replace(/[\u200b\ufeff]/g, '')
    .trim()
    .replace(/^=?"(.*)"$|^\{'(.*)'\}$/s, '$1$2');
}

export function cellOf(raw: string, line: number): Cell {
  const text = cellText(raw);
  // A comma at the end is a separator that was not split on.
  if (text.endsWith(',')) return { text, line, readings: {} };
  return { text, line, readings: readingsOf(/[*†)±/]/.test(text) ? text.replace(AFTER_ESTIMATE, '') : text) };
}

export function isNumber({ readings }: Cell): boolean {
  return '.' in readings || ',' in readings;
}

export function isText(cell: Cell): boolean {
  return cell.text !== '' && !isNumber(cell);
}

export function transpose(grid: Grid): Grid {
  return (grid[0] ?? []).map((_, column) => grid.map((row) => row[column]));
}

/** The cell's number times a power of ten, as exactly as if it had been written so. */
export function shifted(cell: Cell, power: number): Cell {
  const entries = Object.entries(cell.readings).map(([mark, value]) => {
    const [digits, exponent] = value.toExponential().split('e');
    return [mark, Number(`${digits}e${Number(exponent) + power}`)];
  });
  return { ...cell, readings: Object.fromEntries(entries) };
}

/** The decimal mark that the unambiguous cells agree on. Without any, commas or a notation imply a point. */
export function decimalMarkOf(cells: Cell[], separator: string): DecimalMark | undefined {
  const shown = (mark: DecimalMark, other: DecimalMark): boolean =>
    cells.some(({ readings }) => mark in readings && !(other in readings));
  const [point, comma] = [shown('.', ','), shown(',', '.')];
  if (point !== comma) return point ? '.' : ',';
  const anyComma = cells.some(({ text }) => text.includes(','));
  return [',', NOTATION].includes(separator) && !anyComma ? '.' : undefined;
}

export function numberIn(cell: Cell, field: string, mark: DecimalMark | undefined): number {
  return settle(cell.text, cell.readings, field, mark);
}

/** Whether the cells count 0, 1, 2… or 1, 2, 3…, as row numbers do. */
export function isCounting(cells: Cell[]): boolean {
  return [0, 1].some((first) => cells.every(({ text }, at) => text === String(first + at)));
}
