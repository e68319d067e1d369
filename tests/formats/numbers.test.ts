import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { toCsv } from '../../src/formats/csv.ts';
import { parseNumber } from '../../src/formats/numbers.ts';
import { refusal } from '../support/refusal.ts';

describe('number fields', () => {
  it.each([
    ['0,05', 0.05],
    ['5%', 0.05],
    ['5e-2', 0.05],
    ['5E−2', 0.05],
    [' 7 % ', 0.07],
    ['2,5%', 0.025],
    ['.5', 0.5],
    [',5', 0.5],
    ['+3', 3],
    ['−0.45', -0.45],
    ['–0,45', -0.45],
    ['(0.45)', -0.45],
    ['0.45-', -0.45],
    ['-0', 0],
    ['0,025', 0.025],
    ['1.500', 1.5],
    ['1,250e3', 1250],
    ['1 000', 1000],
    ['1\u202f000,5', 1000.5],
    ['1’000.5', 1000.5],
    ['1,000,000', 1e6],
    ['1.234,5', 1234.5],
    ['1,234.5', 1234.5],
    ['12,34,567.5', 1234567.5],
    ['€ 100', 100],
    ['-$5', -5],
    ['１２．５', 12.5],
  ])('read %s', (text, value) => {
    expect(parseNumber(text)).toBe(value);
  });

  it.each([
    'abc',
    '-',
    '.',
    '1e',
    '0x10',
    '1..2',
    '1,2,3',
    '1 2',
    '5%%',
    '--1',
    '(-1)',
    '10²',
    '1e999',
    'NaN',
    'Infinity',
    '1/2',
  ])('refuse %s', (text) =>
    expect(refusal(() => parseNumber(text, 'model.mu'))).toMatch(/^model.mu: .* is not a number/),
  );

  it('do not take an empty field for zero, or guess at 1,500', () => {
    expect(refusal(() => parseNumber(' '))).toMatch(/is empty/);
    expect(refusal(() => parseNumber('1,500'))).toMatch(
      /ambiguous: write 1500 for thousands, or 1.5000 for decimals/,
    );
  });

  it('read back every number that JavaScript prints', () => {
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(finite, (value) => parseNumber(String(value)) === value),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe('CSV out', () => {
  it('keeps formulas as text, and negative numbers as numbers', () => {
    expect(toCsv([['=1+1', '+a', '-b', '@c', ' =d', 'e;=f', -1.5, null, NaN]])).toBe(
      `'=1+1,'+a,'-b,'@c,' =d,"e;'=f",-1.5,,\n`,
    );
  });

  it('gives any text back to a CSV reader, but for the apostrophes', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a",;\n\r\t =é') });
    const property = fc.property(text, (cell) => {
      const [[, read]] = Papa.parse<string[]>(toCsv([[1, cell, 2]]), { delimiter: ',', newline: '\n' }).data;
      expect(read.replaceAll("'", '')).toBe(cell);
      expect(read).not.toMatch(/^\s*=/);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
