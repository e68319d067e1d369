/** Tells a price history from other files, by their first lines. */
import { InputError } from '../../experiment/errors.ts';
import { readSheet } from '../tables/sheet.ts';
import { decodeText } from '../text.ts';
import { findFrame, isNumeral } from './frame.ts';
import { roleOf, speaksOfOptions } from './headings.ts';

/** Enough for a few rows of a wide table. */
export const HEAD_BYTES = 32_768;

/** Strikes or moneyness across a grid of implied volatilities. */
function isLadder(row: string[]): boolean {
  const rungs = row
    .slice(1)
    .filter(Boolean)
    .map((text) => (isNumeral(text) ? parseFloat(text) : NaN));
  return rungs.length > 2 && rungs.every((rung, at) => rung > (rungs[at - 1] ?? 0));
}

/** Whether a file that begins with these bytes has a row a day, and no word of options. */
export function looksLikeHistory(head: Uint8Array): boolean {
  try {
    const { text } = decodeText(head);
    const frame = findFrame(
      readSheet(head.length < HEAD_BYTES ? text : text.slice(0, text.lastIndexOf('\n'))),
    );
    if (!frame || /^\s*[{[]/.test(text)) return false;
    const headings = frame.head.flat();
    if (frame.head.some(speaksOfOptions) || frame.head.some(isLadder)) return false;
    const dates = new Set(frame.rows.map((row) => row[frame.dateColumns[0]])).size;
    return (
      2 * dates > frame.rows.length ||
      headings.some((text) => /^(close|adjusted|price)$/.test(roleOf(text) ?? ''))
    );
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
