import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSurface } from '../../src/calibration/smile.ts';
import type { Surface } from '../../src/calibration/surface.ts';
import { InputError } from '../../src/experiment/errors.ts';
import {
  type Cells,
  csv,
  DATE,
  market,
  priceLayouts,
  type Rendering,
  type Row,
  skewed,
  volatilityLayouts,
} from '../formats/quotes/chains.ts';
import { refusal } from '../support/refusal.ts';

const HEADINGS = ['days', 'strike', 'type', 'bid', 'ask'];
const MANY_STRIKES = Array.from({ length: 61 }, (_, at) => 0.7 + at / 100);

const listed = (rows: Row[], sides: ('call' | 'put')[] = ['call', 'put']): Cells[] =>
  rows.flatMap((row) =>
    sides.map((side) => [row.days, row.strike, side, 0.999 * row[side], 1.001 * row[side]]),
  );
const read = (rows: Cells[], options = {}) => readSurface(csv([HEADINGS, ...rows]), options);
const daysOf = ({ quotes }: Surface) => [
  ...new Set(quotes.map(({ maturity }) => Math.round(365 * maturity))),
];
const ratesOf = ({ quotes }: Surface) =>
  quotes.map(({ discount, maturity }) => -Math.log(discount) / maturity);
const furthest = (values: number[], from: number) =>
  Math.max(...values.map((value) => Math.abs(value - from)));

test('counts each option once: as used, or under the reason for leaving it out', () => {
  const { rows } = market({ days: [7, 36, 99, 190, 900] });
  const odd = [
    [0, 4000, 'call', 1, 2],
    [36, 4410, 'call', '-', '-'],
    [36, 4420, 'call', 0, 0.05],
    [36, 4430, 'call', 9, 8],
    [36, 4000, 'put', 1, 2],
    [36, 3000, 'put', 3100, 3101],
    [36, 6000, 'call', 0.05, 0.1],
    [99, 4050, 'call', 10, 300],
  ];
  const { quotes, dropped } = read([...odd, ...listed(rows)], { spot: 4000 });
  expect(quotes).toHaveLength(27);
  expect(dropped).toEqual({
    ...{ expired: 1, missing: 1, zeroBid: 1, crossed: 1, duplicate: 1, arbitrage: 1, far: 1, wide: 1 },
    ...{ tooShort: 18, tooLong: 18, inTheMoney: 27 },
  });
});

test('keeps short expiries where there are few others, unless told not to', () => {
  const rows = listed(market({ days: [2, 5, 9, 30] }).rows);
  expect(daysOf(read(rows))).toEqual([5, 9, 30]);
  expect(daysOf(read(rows, { minDays: 14 }))).toEqual([30]);
  expect(daysOf(read(rows, { maxDays: 6, deviations: 5 }))).toEqual([2, 5]);
});

test('finds forwards and rates through noise and stale quotes, at short expiries too', () => {
  const { rows } = market({ days: [15, 30, 180, 365], strikes: MANY_STRIKES });
  const noisy = rows.map((row, at) => ({
    ...row,
    call: row.call + 0.2 * Math.sin(at * at) + (at % 11 ? 0 : 25),
  }));
  const surface = read(listed(noisy), { spot: 4000 });
  expect(
    furthest(
      surface.quotes.map(({ forward, maturity }) => forward / Math.exp(0.025 * maturity)),
      4000,
    ),
  ).toBeLessThan(0.3);
  expect(furthest(ratesOf(surface), 0.04)).toBeLessThan(0.002);
  expect(surface.warnings).toEqual([]);
});

test('says that options look American where puts never fall below their exercise value, and still finds the rate', () => {
  const { rows } = market({ dividend: 0, rate: 0.06, days: [60, 120, 240], strikes: MANY_STRIKES });
  const surface = read(
    listed(
      rows.map((row) => ({
        ...row,
        put: Math.max(
          row.put,
          row.strike - 4000 + ((row.call * row.strike) / 8000) * Number(row.strike > 4000),
        ),
      })),
    ),
  );
  expect(surface.warnings.join()).toContain('look American: put–call parity bends');
  expect(furthest(ratesOf(surface), 0.06)).toBeLessThan(1e-6);
  expect(read(listed(market({ rate: -0.01, strikes: MANY_STRIKES }).rows)).warnings.join()).not.toContain(
    'American',
  );
});

test('takes a missing spot from the first forward, and doubts one that is far from it', () => {
  const rows = listed(market({ dividend: 0 }).rows);
  expect(read(rows).spot).toBeCloseTo(4000, 6);
  expect(read(rows, { spot: 4200 }).warnings.join()).toContain('The spot 4200 is far from the first forward');
  expect(refusal(() => read(rows, { spot: 400 }))).toMatch(/^spot: 400 is far from the strikes/);
});

test('asks for the spot of calls alone, and then uses those in the money too', () => {
  const rows = listed(market({ dividend: 0 }).rows, ['call']);
  expect(refusal(() => read(rows))).toMatch(/^spot: /);
  const { quotes, warnings } = read(rows, { spot: 4000, rate: 0.04 });
  expect(quotes).toHaveLength(27);
  expect(
    furthest(
      quotes.map((quote) => quote.market - skewed(quote)),
      0,
    ),
  ).toBeLessThan(1e-8);
  expect(warnings.join()).toContain('with no dividends');
  expect(read(rows, { spot: 4000 }).assumed).toEqual(['rate', 'dividend']);
});

test('doubts a date at which the prices contradict the file’s own volatilities', () => {
  const rows = market().rows.map((row) => [row.expiry, row.strike, row.call, row.put, row.volatility]);
  const text = csv([['expiry', 'strike', 'call', 'put', 'iv'], ...rows]);
  expect(readSurface(text, { spot: 4000, date: DATE }).warnings).toEqual([]);
  expect(readSurface(text, { spot: 4000, date: '2024-01-14' }).warnings.join()).toContain('Check the day');
});

test('reads calls alone in coins', () => {
  const { rows } = market({ spot: 64000, rate: 0, dividend: 0 });
  const { quotes } = read(
    listed(
      rows.map((row) => ({ ...row, call: row.call / 64000 })),
      ['call'],
    ),
    { spot: 64000 },
  );
  expect(
    furthest(
      quotes.map((quote) => quote.market - skewed(quote)),
      0,
    ),
  ).toBeLessThan(1e-8);
});

test('gives an expiry without pairs the growth of its neighbours', () => {
  const { rows } = market();
  const { quotes } = read(
    listed(rows).filter(([days, , side]) => days !== 99 || side === 'put'),
    { spot: 4000 },
  );
  expect(quotes[9].forward).toBeCloseTo(rows[9].forward, 6);
});

test.each([
  [{ spot: -1 }, /^spot: must be a positive price/],
  [{ rate: 5 }, /^rate: .*5% is 0.05/],
  [{ date: '2024-02-30' }, /^date: must be a date/],
  [{ deviations: 0.1 }, /too few usable quotes: \d quotes?, .* far from the money/],
])('refuses the options %j', (options, message) => {
  expect(refusal(() => read(listed(market().rows), options))).toMatch(message);
});

test('refuses a rate at which the forward would overflow', () => {
  const rows = market().rows.map((row) => [row.days, row.strike, row.volatility, 1e9]);
  expect(
    refusal(() => readSurface(csv([['days', 'strike', 'iv', 'rate'], ...rows]), { spot: 4000 })),
  ).toContain('cannot be right');
});

test('refuses calls and puts that are swapped', () => {
  const swapped = market().rows.map((row) => ({ ...row, call: row.put, put: row.call }));
  expect(refusal(() => read(listed(swapped)))).toContain('swapped');
});

test('answers a damaged file with sound quotes or a refusal', () => {
  const renderings = Object.values({ ...priceLayouts, ...volatilityLayouts }).map((render): Rendering =>
    render(market()),
  );
  const junk = fc.constantFrom(
    '',
    '0',
    '-1',
    '1e300',
    '1e-300',
    'NaN',
    'x',
    'strike',
    '2024-13-01',
    '1999-01-01',
    '5%',
    'put',
    '1M',
  );
  const damages = fc.array(fc.tuple(fc.nat(), fc.nat(), junk, fc.boolean()), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom(...renderings), damages, ({ rows, options }, changes) => {
      const damaged = rows.map((row) => [...row]);
      for (const [line, column, text, isDownwards] of changes) {
        const from = line % rows.length;
        for (const row of damaged.slice(from, isDownwards ? undefined : from + 1))
          row[column % (row.length || 1)] = text;
      }
      try {
        const { spot, quotes, warnings } = readSurface(csv(damaged), options);
        expect(
          [spot, ...quotes.flatMap(Object.values)].filter((value) => !(value > 0 && value < Infinity)),
        ).toEqual([]);
        expect(warnings.join()).not.toMatch(/NaN|undefined|Infinity/);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { seed: 13, numRuns: 100 },
  );
});
