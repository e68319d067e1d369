/** Numbers as people and spreadsheets write them. */
import { quote, refuse } from '../experiment/errors.ts';

export type DecimalMark = '.' | ',';

/** What a text means under each decimal mark; a mark under which it is no number is absent. */
export type Readings = Partial<Record<DecimalMark, number>>;

const SHAPE = /^([+-]?) ?([\d.,](?:[\d.,' ]*[\d.,])?)(?:e([+-]?\d{1,4}))? ?(%?)$/;
const LONGEST = 400;

/** Thousands come in threes, or as in India: 12,34,567. */
const DIGITS: Record<DecimalMark, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}([,' ])(?:\d{3}\2)*\d{3}|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(?<fraction>\d*))?$/,
  ',': /^(\d*|[1-9]\d{0,2}([.' ])(?:\d{3}\2)*\d{3})(?:,(?<fraction>\d*))?$/,
};

function tidy(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/’/g, "'")
    .replace(/[\p{Cf}$€£¥₹]/gu, '')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase()
    .replace(/^'/, '')
    .replace(/^\( ?(.*?) ?\)$|^([^-]+)-$/, '-$1$2');
}

export function readingsOf(text: string): Readings {
  if (text.length > LONGEST) return {};
  // The short way for the million entries of a large matrix.
  if (/^-?0\.\d+$/.test(text)) return { '.': Number(text) + 0 };
  if (/^-?0,\d+$/.test(text)) return { ',': Number(text.replace(',', '.')) + 0 };
  const shape = SHAPE.exec(tidy(text));
  if (!shape || !/\d/.test(shape[2])) return {};
  const [, sign, digits, exponent = '0', percent] = shape;
  const readings: Readings = {};
  for (const mark of ['.', ','] as const) {
    const parts = DIGITS[mark].exec(digits);
    // Nobody groups thousands in front of an exponent.
    if (!parts || (shape[3] && /\D/.test(parts[1]))) continue;
    // Shifting the exponent keeps 7% equal to 0.07 to the last bit, which a division would not.
    const power = Number(exponent) - (percent ? 2 : 0);
    const value = Number(`${sign}0${parts[1].replace(/\D/g, '')}.${parts.groups!.fraction ?? ''}e${power}`);
    if (Number.isFinite(value)) readings[mark] = value + 0;
  }
  return readings;
}

/** The one value that `text` has, where `mark` settles a text such as 1,250 that has two. */
export function settle(text: string, readings: Readings, field: string, mark?: DecimalMark): number {
  const { '.': byPoint, ',': byComma } = readings;
  if (byPoint === undefined || byComma === undefined || byPoint === byComma) {
    const cause = text.trim() ? `${quote(text)} is not a number` : 'is empty, but a number is needed';
    return byPoint ?? byComma ?? refuse(field, cause);
  }
  if (mark) return readings[mark]!;
  const [decimal, thousands] = text.includes(',') ? [byComma, byPoint] : [byPoint, byComma];
  const clear = decimal.toFixed(text.includes('%') ? 6 : 4);
  return refuse(
    field,
    `${quote(text)} is ambiguous: write ${thousands} for thousands, or ${clear} for decimals`,
  );
}

/**
 * Reads a number field: `0.05`, `0,05`, `5%`, `5e-2`, `−0.45`, `1 000`. A point is a decimal point, as the lab
 * prints it. Throws an InputError for `field` if the text is no number, or is ambiguous like `1,500`.
 */
export function parseNumber(text: string, field = 'number'): number {
  return settle(text, readingsOf(text), field, text.includes(',') ? undefined : '.');
}
