import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  dayNumber,
  hourOf,
  isDate,
  isoDate,
  parseDate,
  readDates,
  weekdayOf,
} from '../../src/formats/dates.ts';

describe('one date', () => {
  test.each([
    '2024-03-15',
    '2024-3-15',
    '2024/03/15',
    '2024. 03. 15.',
    '20240315',
    '20240315 16:00:00',
    '20240315T160000Z',
    '2024-03-15T23:30:00-05:00',
    '2024-03-15 00:00:00+0900',
    '2024-03-15T00:00:00.000Z',
    '2024-03-15 16:00 UTC',
    '15/03/2024',
    '3/15/24',
    '15.03.24',
    '3/15/2024 4:00:00 PM',
    'Fri, 15/03/2024',
    '2024/03/15 (金)',
    'Fri Mar 15 2024',
    'March 15, 2024 at 10:52 AM EST',
    'Mar 15 2024 @ 14:03 ET',
    'Fri Mar 15 16:00:00 EDT 2024',
    'Fri Mar 15 2024 00:00:00 GMT+0100 (Central European Time)',
    '15-Mar-24',
    '15MAR2024',
    '2024-Mar-15',
    'March 15th, 2024',
    '15. März 2024',
    '15. Mrz 24',
    'vendredi 15 mars 2024',
    '15 de marzo de 2024',
    '15 marca 2024',
    '15 марта 2024 г.',
    '15 mrt 2024',
    '2024年3月15日',
    '2024년 3월 15일',
    '２０２４－０３－１５',
  ])('%s', (text) => expect(parseDate(text)).toBe('2024-03-15'));

  test('a Tuesday in front is not March', () => expect(parseDate('mar. 2 avr. 2024')).toBe('2024-04-02'));

  test.each(['45366', '45366.75', '1710460800', '1710543600000', '1710460800000000000'])(
    'serial %s',
    (text) => {
      expect(parseDate(text, 'date', { serials: true })).toBe('2024-03-15');
      expect(isDate(text)).toBe(false);
    },
  );

  test.each([
    '',
    'Date',
    '2023-02-29',
    '31/04/2024',
    '1.234.567',
    '12.5',
    'Mar 2024',
    '15 jui 2024',
    '11 Jan 1075.00',
  ])('"%s" is none', (text) => expect(() => parseDate(text, '--from')).toThrow(/^--from: .* is not a date/));

  test('has its hour and weekday', () => {
    expect(['3/15/2024 4:30 PM', '1710543600', '2024-03-15'].map(hourOf)).toEqual([
      16.5,
      expect.closeTo(23),
      undefined,
    ]);
    expect(['2024-03-15', '1929-10-29'].map((iso) => weekdayOf(dayNumber(iso)))).toEqual([5, 2]);
  });
});

describe('a column', () => {
  test('is settled by any one cell, or asks', () => {
    expect(readDates(['01/02/2024', 'Total', '13/02/2024'], 'f')).toEqual([
      '2024-02-01',
      undefined,
      '2024-02-13',
    ]);
    expect(() => readDates(['01/01/2024', '01/02/2024'], 'f')).toThrow(
      'dateOrder: "01/02/2024" in f may be 2024-02-01 (dmy) or 2024-01-02 (mdy); say which',
    );
    expect(readDates(['01/02/2024'], 'f', { order: 'mdy' })).toEqual(['2024-01-02']);
    expect(readDates(['13/02/2024'], 'f', { order: 'mdy' })).toEqual(['2024-02-13']);
    expect(() => readDates(['13/02/2024', '02/14/2024'], 'f')).toThrow(/different orders/);
  });

  test('two digits reach up to the last year', () => {
    expect(readDates(['1/15/50', '1/15/30'], 'f', { lastYear: 2030 })).toEqual(['1950-01-15', '2030-01-15']);
  });

  test('forty days in a row come back from any order of their numbers', () => {
    const layouts = fc.record({
      start: fc.integer({ min: 0, max: 30_000 }),
      order: fc.constantFrom('dmy', 'mdy', 'ymd'),
      separator: fc.constantFrom('/', '.', '-'),
      century: fc.constantFrom(0, 2),
    });
    const property = fc.property(layouts, ({ start, order, separator, century }) => {
      const dates = Array.from({ length: 40 }, (_, at) => isoDate(start + at));
      const texts = dates.map((iso) => {
        const [y, m, d] = iso.slice(century).split('-');
        return [...order].map((part) => ({ y, m, d })[part]).join(separator);
      });
      expect(readDates(texts, 'f')).toEqual(dates);
    });
    fc.assert(property, { seed: 1 });
  });
});
