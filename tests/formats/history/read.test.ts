import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/experiment/errors.ts';
import { dayNumber, isoDate } from '../../../src/formats/dates.ts';
import { readPriceFile } from '../../../src/formats/history/read.ts';
import { looksLikeHistory } from '../../../src/formats/history/recognise.ts';
import { type Bar, csv, madeUpBars, vendors } from './made-up.ts';

const bars = madeUpBars(60);
const other = madeUpBars(60, { seed: 2, start: 40 });
const closes = (of: Bar[]) => ({ days: of.map((b) => dayNumber(b.date)), values: of.map((b) => b.close) });
const seriesIn = (text: string | Uint8Array) => readPriceFile(text, { name: 'abc.csv' }).series;
const plain = bars.map((b) => `${b.date},${b.close}`);

describe('one asset', () => {
  test.each(Object.entries(vendors))('in the layout %s', (_, write) => {
    const text = write(bars);
    expect(seriesIn(text)).toMatchObject([
      { ...closes(bars), holdsDividends: false, warnings: [], fault: undefined },
    ]);
    expect(looksLikeHistory(Buffer.from(text))).toBe(true);
  });

  test('in any order of columns, notation and encoding, with unknown headings or none', () => {
    const dates: ((iso: string) => string | number)[] = [
      (iso) => iso,
      (iso) => iso.split('-').reverse().join('.'),
      (iso) => iso.replace(/\d\d(\d\d)-0?(\d+)-0?(\d+)/, '$2/$3/$1'),
      (iso) => iso.replace(/(\d+)-(\d+)-(\d+)/, '$1年$2月$3日'),
      (iso) => dayNumber(iso) + 25_569,
      // Midnight in Tokyo, and the close in New York as India sees it.
      (iso) => Date.parse(`${iso}T00:00+09:00`) / 1000,
      (iso) => `${isoDate(dayNumber(iso) + 1)}T02:30:00+05:30`,
    ];
    const keys = ['date', 'open', 'high', 'low', 'close', 'volume'] as const;
    const finnish = {
      date: 'Päivä',
      open: 'Avaus',
      high: 'Ylin',
      low: 'Alin',
      close: 'Päätös',
      volume: 'Vaihto',
    };
    const layouts = fc.record({
      seed: fc.nat(),
      start: fc.constantFrom(20, 1500),
      order: fc.shuffledSubarray([...keys], { minLength: 6 }),
      date: fc.constantFrom(...dates),
      marks: fc.constantFrom(',.', ';,', ';.', '\t,', '|.'),
      headings: fc.constantFrom('english', 'finnish', 'none'),
      isReversed: fc.boolean(),
      encoding: fc.constantFrom('utf8' as const, 'utf16le' as const),
    });
    const property = fc.property(
      layouts,
      ({ seed, start, order, date, marks, headings, isReversed, encoding }) => {
        const made = madeUpBars(40, { seed, start });
        const rows = (isReversed ? made.toReversed() : made).map((b) =>
          order.map((key) => (key === 'date' ? date(b.date) : String(b[key]).replace('.', marks[1]))),
        );
        if (headings !== 'none')
          rows.unshift(order.map((key) => (headings === 'english' ? key : finnish[key])));
        const text = `\ufeff${rows.map((row) => row.join(marks[0])).join('\r\n')}`;
        expect(seriesIn(Buffer.from(text, encoding))).toMatchObject([closes(made)]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  test.each(['Date,Open,High,Low,Close,Adj Close', 'a,b,c,d,e,f'])(
    'prefers the adjusted close under %s',
    (headings) => {
      for (const factor of [0.5, 0.9995]) {
        const adjusted = bars.map((b, at) => Number((b.close * (at < 30 ? factor : 1)).toFixed(4)));
        const text = csv(
          headings,
          ...bars.map((b, at) => [b.date, b.open, b.high, b.low, b.close, adjusted[at]]),
        );
        expect(seriesIn(text)).toMatchObject([{ values: adjusted, holdsDividends: true }]);
      }
    },
  );
});

test('an exchange that trades on Sundays keeps them', () => {
  const sundays = bars.map((b) => ({ ...b, date: isoDate(dayNumber(b.date) - 1) }));
  expect(seriesIn(csv(...sundays.map((b) => [`${b.date} 17:25`, b.close])))).toMatchObject([closes(sundays)]);
});

describe('several assets', () => {
  const both = (row: (a: Bar, b: Bar) => unknown[]) => bars.map((a, at) => row(a, other[at]));
  const fields = both((a, b) => [a.date, a.close, b.close, a.open, b.open]);
  test.each([
    ['wide', csv('Date,AB,LOW', ...both((a, b) => [a.date, a.close, b.close]))],
    ['fields above tickers', csv('Price,Close,Close,Open,Open\nTicker,AB,LOW,AB,LOW\nDate,,,,', ...fields)],
    [
      'merged tickers above fields',
      csv(',AB,,LOW,\n,Open,Close,Open,Close', ...both((a, b) => [a.date, a.open, a.close, b.open, b.close])),
    ],
    [
      'long',
      csv('date,symbol,close', ...both((a, b) => [`${a.date},AB,${a.close}\n${b.date},LOW,${b.close}`])),
    ],
    [
      'long, without headings',
      csv(...bars.map((b) => ['AB', b.date, b.close]), ...other.map((b) => ['LOW', b.date, b.close])),
    ],
  ])('%s', (_, text) => {
    expect(seriesIn(text)).toMatchObject([
      { name: 'AB', ...closes(bars) },
      { name: 'LOW', ...closes(other) },
    ]);
  });

  test('tickers inside the headings', () => {
    expect(
      seriesIn(csv('Date,Close_AB,Close_^CD,Open_AB,Open_^CD', ...fields)).map(({ name }) => name),
    ).toEqual(['AB', '^CD']);
  });

  test('words like High and Value in the names of funds', () => {
    const names = ['Global Value', 'High Yield', 'Growth', 'Total Return'];
    const text = csv(
      ['Date', ...names],
      ...both((a, b) => [a.date, a.close, b.close, 3 * a.open, 2 * b.open]),
    );
    expect(seriesIn(text)).toMatchObject(names.map((name) => ({ name, isExtra: false })));
  });

  test('each with dates of its own', () => {
    const text = csv(
      'Date,AB,Date,CD',
      ...bars.slice(1).map((a, at) => [a.date, a.close, other[at].date, other[at].close]),
    );
    expect(seriesIn(text)).toMatchObject([closes(bars.slice(1)), closes(other.slice(0, -1))]);
  });

  test('stocks of like prices are not taken for one bar', () => {
    const property = fc.property(fc.nat(1e6), (seed) => {
      const stocks = [100, 110, 120, 130].map((start, at) => madeUpBars(30, { seed: seed + at, start }));
      expect(
        seriesIn(csv(...stocks[0].map((b, day) => [b.date, ...stocks.map((stock) => stock[day].close)]))),
      ).toHaveLength(4);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('an index beside a bar is there to be chosen', () => {
    const text = csv(
      'Date,Open,High,Low,Close,Volume,VIX',
      ...both((a, b) => [...Object.values(a), b.close]),
    );
    expect(seriesIn(text)).toMatchObject([
      { name: 'abc', isExtra: false },
      { name: 'VIX', isExtra: true, isVolatility: true },
    ]);
  });
});

describe('faults', () => {
  test.each([
    [`${bars[5].date},#DIV/0!`, /without a positive number .* line 7 \("#DIV\/0!"\)/],
    [`${bars[5].date},0`, /without a positive number/],
    ['2019-02-30,12.5', /line 7: "2019-02-30" is no date/],
    [plain[4], /repeating a date/],
    [`${bars[6].date},12.5`, /comes again with another price on line 7/],
  ])('the row %s is left out, and reported', (row, warning) => {
    const file = readPriceFile(csv('Date,Close', ...plain.with(5, row)));
    expect(file.series[0]).toMatchObject(closes(bars.toSpliced(5, 1)));
    expect([...file.warnings, ...file.series[0].warnings]).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    [plain.filter((_, at) => at % 5 === 0), /not daily: its prices are weekly/],
    [['2020-01-31,5', '2020-02-28,6.5', '2020-03-31,7'], /monthly/],
    [
      bars.flatMap((b) => [`${b.date} 10:00,${b.open}`, `${b.date} 11:00,${b.close}`]),
      /several prices for 2019-01-02/,
    ],
  ])('what is not daily has a fault (%#)', (rows, cause) => {
    expect(seriesIn(csv('Date,Close', ...rows))[0].fault?.cause).toMatch(cause);
  });

  test.each([
    [
      csv('Date,Close', ...plain.with(3, `${bars[3].date},1,512.5`)),
      /line 5: "512.5" lies beyond the 2 headings/,
    ],
    [csv('Date,AB', ...bars.map((b) => [b.date, b.close / b.open - 1])), /no column of prices/],
    [csv('Close,Volume', ...bars.map((b) => [b.close, b.volume])), /no column of dates/],
    [csv('Expiry,Strike,Bid', '2024-01-19,100,1.5'), /option quotes/],
    [csv('Date,Close', '01/02/2024,5.5', '02/02/2024,6'), /^dateOrder: /],
  ])('refuses (%#)', (text, message) => expect(() => seriesIn(text)).toThrow(message));

  test('any text is read or refused, and never crashes the reader', () => {
    const cell = fc.constantFrom(
      '',
      'Date',
      'Close',
      'Ticker',
      'High',
      'AB',
      '2024-01-02',
      '2024-01-03',
      '13/01/24',
      '45300',
      '1.5',
      '7',
      '-1',
      '"',
    );
    const property = fc.property(fc.array(fc.array(cell, { maxLength: 6 }), { maxLength: 8 }), (rows) => {
      try {
        for (const { values } of seriesIn(csv(...rows)))
          expect(values.every((value) => value > 0)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

test.each([
  csv('Expiration Date,Calls,Bid,Strike', ...bars.map((b) => [b.date, 'X', 1.5, 100])),
  csv(',90%,100%,110%', ...bars.map((b) => [b.date, 22.5, 20.1, 19.3])),
  csv('name,mu,kappa', 'AB,0.1,2'),
  '{"title": "2024-01-02"}',
  '\0\0\0',
])('other files do not look like a history (%#)', (text) =>
  expect(looksLikeHistory(Buffer.from(text))).toBe(false),
);
