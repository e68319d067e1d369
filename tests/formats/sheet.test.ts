import { expect, test } from 'vitest';
import { numberOf, readSheet } from '../../src/formats/tables/sheet.ts';

test.each([
  'Date,Close\n\n"Jan 2, 2024","1,234.5"\n"Jan 3, 2024","1,250"',
  'Date;Close\r\n\r\n02.01.2024;1.234,5\r\n03.01.2024;1.250',
  'Date\tClose\n# A remark\n2024-01-02\t1 234,5\n2024-01-03\t1250',
  'sep=|\nDate|Close\n2024-01-02|1234.5\n2024-01-03|1250',
  'Date, Close\n\nJan 02 2024, $1234.5\nJan 03 2024, $1250',
  'Date         Close\n\n2024-01-02  1234.5\n2024-01-03  1250.0',
])('finds the cells, lines and numbers of %j', (text) => {
  const sheet = readSheet(Buffer.from(`\ufeff${text}`, 'utf16le'));
  expect(sheet.rows[0]).toEqual(['Date', 'Close']);
  expect(sheet.lines.slice(1)).toEqual([3, 4]);
  expect(sheet.rows.map((row) => numberOf(row[1], sheet))).toEqual([NaN, 1234.5, 1250]);
});

test('asks for a decimal mark that the file does not show', () => {
  const text = 'Date;Close\n2024-01-02;1,250';
  expect(() => numberOf('1,250', readSheet(text))).toThrow(/^decimal: "1,250" in file may be 1250 or 1.25/);
  expect(numberOf('1,250', readSheet(text, { decimal: ',' }))).toBe(1.25);
});

test('refuses what is empty, broken or too wide', () => {
  expect(() => readSheet('\n')).toThrow('file: is empty');
  expect(() => readSheet('a,b\n1,2\n3,"4\n')).toThrow(/line 3: a quotation mark/);
  expect(() => readSheet('1;'.repeat(10_001))).toThrow(/10,000 columns/);
});
