import { describe, expect, test } from 'vitest';
import { readChain } from '../../../src/formats/quotes/chain.ts';
import type { QuoteOptions } from '../../../src/formats/quotes/options.ts';
import { refusal } from '../../support/refusal.ts';

const lines = (...rows: string[]) => rows.join('\n');
const daysOf = (text: string, options?: QuoteOptions) =>
  readChain(text, options).listings.map(({ maturity }) => Math.round(365 * maturity));
const byExpiry = (heading: string, ...expiries: (string | number)[]) =>
  lines(`${heading},strike,iv`, ...expiries.map((expiry) => `${expiry},100,0.2`));

const WINGS = lines(
  'CALLS,,PUTS',
  ',OI,IV,LTP,BID QTY,BID,ASK,STRIKE,BID QTY,BID,ASK,LTP,IV,OI,',
  ',"1,07,458",-,-,780,"1,210.50","1,220.25","21,000.00","2,70,140",0.90,0.95,0.95,42.64,-,',
  ',-,-,-,-,-,-,"22,000.00",65,40.10,41.00,-,-,-,',
  ',16,12.5,3.10,65,3.00,3.20,"23,000.00",65,790.00,801.50,-,-,-,',
  ',16,12.5,1.10,65,1.00,1.20,"24,000.00",65,"1,790.00","1,801.50",-,-,-,',
);

describe('asks for what a file lacks, and reads it once given that', () => {
  const two = lines(
    'symbol,days,strike,iv',
    ...['AA', 'AA', 'AAPL', 'AAPL'].map((name, at) => `${name},${40 + at},100,0.2`),
  );
  test.each<[string, string, QuoteOptions, QuoteOptions, number[]]>([
    ['expiry', 'strike,iv\n100,0.2', { date: '2024-03-01' }, { expiry: '2024-03-15' }, [14]],
    [
      'expiry',
      'strike,iv\n100,0.2',
      { date: '2024-03-01', name: 'xyz-2024-03-01.csv' },
      { expiry: '2024-03-15' },
      [14],
    ],
    ['date', 'strike,iv\n100,0.2', { name: '/2020-01-01/xyz-15-Mar-2024.csv' }, { date: '2024-03-05' }, [10]],
    ['dateOrder', byExpiry('expiry', '02/04/2024'), { date: '2024-02-01' }, { dateOrder: 'mdy' }, [3]],
    ['timeUnit', byExpiry('maturity', 1, 3, 12, 36), {}, { timeUnit: 'months' }, [30, 91, 365, 1095]],
    ['underlying', two, {}, { underlying: 'aapl' }, [42, 43]],
    ['decimal', 'days;strike;iv\n40;1.250;20', {}, { decimal: ',' }, [40]],
  ])('%s', (field, text, options, answer, days) => {
    expect(refusal(() => readChain(text, options))).toMatch(new RegExp(`^${field}: `));
    expect(daysOf(text, { ...options, ...answer })).toEqual(days);
  });
});

test('reads lakhs and dashes, and the expiry from the name', () => {
  const { listings, warnings } = readChain(WINGS, { name: 'chain-XYZ-04-Aug-2026.csv', date: '2026-07-30' });
  expect(listings.slice(0, 4).map(({ side, strike, bid, ask }) => [side, strike, bid, ask])).toEqual([
    ['call', 21000, 1210.5, 1220.25],
    ['put', 21000, 0.9, 0.95],
    ['call', 22000, NaN, NaN],
    ['put', 22000, 40.1, 41],
  ]);
  expect(warnings).toEqual(["The expiry was taken from the file's name: 2026-08-04."]);
});

test.each([
  ['tenors', ['1W', '6M', '1.5y'], [7, 183, 548]],
  ['contract months', ['Mar 24', '202406', '2024-11'], [14, 112, 259]],
  ['serials, Unix times and six digits', [45366, 1710489600000, 240315], [14, 14, 14]],
  ['dates that only Fridays settle', ['05/04/2024', '03/05/2024', '07/06/2024'], [35, 63, 98]],
  ['dates that only a fixed day settles', ['05/04/24', '05/10/24', '05/04/25'], [35, 218, 400]],
  ['merged cells', ['2024-03-15', '', '', '2024-03-22', '', ''], [14, 14, 14, 21, 21, 21]],
])('reads expiries as %s', (_, expiries, days) => {
  expect(daysOf(byExpiry('expiry', ...expiries), { date: '2024-03-01' })).toEqual(days);
});

test('lets one date settle the order of the others, and takes a weekend’s quotes as Friday’s', () => {
  const text = `As of 14/01/2024\n${byExpiry('expiry', '02/04/2024')}`;
  expect(readChain(text).date).toBe('2024-01-12');
  expect(daysOf(text)).toEqual([81]);
});

test('picks one of several days, but does not take the days of the last trades for such', () => {
  const dated = (...rows: string[]) =>
    lines('date,expiry,strike,iv', ...rows.map((row) => row.replace(' ', ',2024-03-15,') + ',0.2'));
  const history = dated('2024-03-04 100', '2024-03-05 100');
  expect(readChain(history)).toMatchObject({ date: '2024-03-05', left: { otherDate: 1 } });
  expect(daysOf(history, { date: '2024-03-04' })).toEqual([11]);
  expect(refusal(() => readChain(history, { date: '2024-03-06' }))).toMatch(/^date: .* none of 2024-03-06/);
  expect(daysOf(dated('2024-03-04 100', '2024-03-05 110'))).toEqual([10, 10]);
});

test('keeps the weekly series with its index, and leaves adjusted options out', () => {
  const text = lines('name,iv', ...['XYZ', 'XYZW', 'XYZ1'].map((root) => `${root}240315C00100000,0.2`));
  const { listings, left } = readChain(text, { date: '2024-03-01' });
  expect([listings.map(({ root }) => root), left.otherUnderlying]).toEqual([['XYZ', 'XYZW'], 1]);
});

test('finds the spot from the strikes’ distances to it', () => {
  const text = lines(
    'DTE,Strike,Moneyness,IV',
    '30,90,+11.76%,22%',
    '30,100,+1.96%,20%',
    '30,105,-2.94%,19%',
  );
  expect(readChain(text).spot).toBeCloseTo(102, 2);
});

test('falls back on the last prices when the market is closed, and reads volatilities if told to', () => {
  const text = lines('days,strike,type,bid,ask,last,iv', '30,100,C,0,0,2.5s,20', '30,105,C,0,0,0.5,19');
  const { listings, warnings } = readChain(text);
  expect(listings.map(({ ask }) => ask)).toEqual([2.5, 0.5]);
  expect(warnings.join()).toContain('the last prices were used');
  expect(readChain(text, { use: 'volatilities' }).listings.map(({ volatility }) => volatility)).toEqual([
    0.2, 0.19,
  ]);
});

test('keeps to the prices where one symbol is damaged, and passes over a total', () => {
  const row = (strike: number, call = `XYZ240315C00${strike}000`) =>
    `${call},${125 - strike},0.02,2024-03-15,${strike},XYZ240315P00${strike}000,${strike - 95},0.02`;
  const text = lines(
    'Calls,Mid,IV,Expiry,Strike,Puts,Mid,IV',
    row(100, '?'),
    row(110),
    row(120),
    'Total,45,0.06,,330,,45,0.06',
  );
  const { measure, listings, warnings } = readChain(text, { date: '2024-03-01' });
  expect([measure, listings.map(({ side }) => side![0]).join(''), warnings]).toEqual([
    'prices',
    'cpcpcp',
    [],
  ]);
});

test('leaves out a last line that was cut off, and says so', () => {
  const { listings, warnings } = readChain(
    lines('days,strike,iv,volume', '30,90,0.25,1', '30,100,0.2,1', '30,110,0.1'),
  );
  expect(listings).toHaveLength(2);
  expect(warnings.join()).toContain('line 4');
});

test.each([
  ['a price history', 'Date,Open,Close\n2024-01-02,1,2\n2024-01-03,2,3', /holds no option quotes/],
  ['headings alone', 'days\tstrike\tiv', /no option below/],
  [
    'a mistyped number',
    'days,strike,iv\n30,100,0.2\n30,110,0.2o',
    /line 3: "0.2o" under "iv" is not a number/,
  ],
  [
    'a mistyped strike',
    'days,strike,iv\n30,100,0.2\n30,11o,0.2',
    /line 3: "11o" under "strike" is not a number/,
  ],
  [
    'a mistyped expiry',
    byExpiry('expiry', '2024-03-15', '2024-02-31'),
    /line 3: "2024-02-31" under "expiry" is not an expiry/,
  ],
  ['unquoted thousands', 'days,strike,iv\n30,900,0.2\n30,1,000,0.2', /line 3: has more cells/],
  ['prices of unknown sides', 'days,strike,price\n30,90,1\n30,100,3\n30,110,1', /line 2: .* a call or a put/],
  ['a grid by delta', ',25DP,ATM,25DC\n1M,11,10,9\n1Y,12,11,10', /by delta/],
  ['a grid that could lie either way', ',80,100,120\n90,21,20,19\n120,22,21,20', /which edge/],
  [
    'too many options',
    `,${[...Array(1000).keys()].map((at) => at + 1)}\n${`1M${',1'.repeat(1000)}\n`.repeat(401)}`,
    /limit is 400,000/,
  ],
])('refuses %s', (_, text, message) => {
  expect(refusal(() => readChain(text))).toMatch(message);
});
