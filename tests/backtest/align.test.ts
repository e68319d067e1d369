import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { historyOf } from '../../src/backtest/align.ts';
import { simulatedHistory } from '../../src/backtest/simulated.ts';
import { MEMORY, varianceFromReturns } from '../../src/backtest/variance.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { readPriceFile } from '../../src/formats/history/read.ts';
import { type Bar, csv, madeUpBars, vendors } from '../formats/history/made-up.ts';

const bars = madeUpBars(200);
const second = madeUpBars(200, { seed: 2, start: 40, daily: 0.024 });
const index = madeUpBars(200, { seed: 3, start: 20 });
const fileOf = (of: Bar[], name = 'AB') =>
  readPriceFile(csv(`Date,${name}`, ...of.map((b) => [b.date, b.close])));
const scaled = (of: Bar[], factor: number, from = 0, to = Infinity) =>
  of.map((b, at) => (at >= from && at < to ? { ...b, close: b.close * factor } : b));

describe('the variance', () => {
  test('from returns is unbiased where the volatility is constant', () => {
    const { prices } = simulatedHistory(
      resolveExperiment({ model: { sigma: 0, v0: 0.04, theta: 0.04 } }),
      20_000,
    );
    const { variance, firstKnown } = varianceFromReturns(prices);
    expect(firstKnown).toBe(MEMORY);
    expect(variance[0][MEMORY - 1]).toBeNaN();
    const known = variance[0].subarray(firstKnown);
    // Four standard errors of √(2/n).
    expect(Math.abs(known.reduce((sum, v) => sum + v) / known.length / 0.04 - 1)).toBeLessThan(0.04);
  });

  test('from returns decays by 0.94 a day, and then forgets', () => {
    const [variance] = varianceFromReturns([new Float64Array(200).fill(100).fill(110, 100)]).variance;
    expect(variance[99]).toBe(0);
    expect(variance[102]).toBeCloseTo((252 * Math.log(1.1) ** 2 * 0.06 * 0.94 ** 2) / (1 - 0.94 ** 63), 12);
    expect(variance[163]).toBe(0);
  });

  test.each([1, 0.01])('from an index is its square, in units of %s', (unit) => {
    const history = historyOf([fileOf(bars)], {
      volatility: [fileOf(scaled(index, unit).slice(10, 150).toSpliced(5, 1), 'VIX')],
    });
    expect(history).toMatchObject({ firstKnown: 10, varianceSource: 'index', dates: { length: 150 } });
    expect(history.variance[0][20]).toBeCloseTo((index[20].close / 100) ** 2, 14);
    expect(history.variance[0][15]).toBe(history.variance[0][14]);
    expect(history.warnings).toEqual([
      expect.stringMatching(/ends with VIX/),
      expect.stringMatching(/no value on 1 trading day/),
    ]);
  });

  test('from one index is scaled to each of several assets', () => {
    const { variance } = historyOf([fileOf(bars), fileOf(second, 'CD')], {
      volatility: [fileOf(index, 'VIX')],
    });
    expect(Math.sqrt(variance[1][199] / variance[0][199])).toBeCloseTo(2, 0);
  });

  test('does not depend on the future', () => {
    const cases = [fc.integer({ min: 70, max: 199 }), fc.constantFrom(0.01, 0.7, 3), fc.nat(2)] as const;
    const property = fc.property(...cases, (day, factor, indices) => {
      const [before, after] = [1, factor].map((by) => {
        const files = [bars, second].map((of, at) => fileOf(scaled(of, by, day), `A${at}`));
        const volatility = Array.from({ length: indices }, () => fileOf(scaled(index, by, day), 'VIX'));
        return historyOf(files, { volatility }).variance[1];
      });
      expect(after.slice(0, day)).toEqual(before.slice(0, day));
      expect(after[day]).not.toBe(before[day]);
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  test('is the same from three vendors whose files begin on different days', () => {
    const [a, b, c] = [
      vendors.yahoo(bars),
      vendors.investing(bars.slice(30)),
      vendors.nasdaq(bars.slice(77)),
    ].map((text) => {
      const { dates, prices, variance, holdsDividends } = historyOf([readPriceFile(text)]);
      return [dates.slice(-60), prices[0].slice(-60), variance[0].slice(-60), holdsDividends];
    });
    expect(b).toEqual(a);
    expect(c).toEqual(a);
  });
});

describe('reports', () => {
  const warningsOf = (of: Bar[]) => historyOf([fileOf(of)]).warnings.join('\n');

  test('files meet on their common days', () => {
    const history = historyOf([fileOf(bars.slice(5)), fileOf(second.toSpliced(50, 1), 'CD')]);
    expect(history.dates).toEqual(
      bars
        .toSpliced(50, 1)
        .slice(5)
        .map((b) => b.date),
    );
    expect([history.prices[0][45], history.prices[1][45]]).toEqual([bars[51].close, second[51].close]);
    expect(history.warnings.join()).toMatch(/share only the days from 2019-01-09.*Left out 1 day/);
  });

  test('gaps, splits and wrong prices', () => {
    expect(warningsOf(bars.toSpliced(100, 10))).toContain(`${bars[99].date} to ${bars[110].date}`);
    expect(warningsOf(scaled(bars, 1 / 7, 100))).toContain(`${bars[100].date} (like a 7-for-1 split)`);
    expect(warningsOf(scaled(bars, 2 / 3, 100))).toContain('3-for-2 split');
    expect(warningsOf(scaled(bars, 10, 100))).toContain('1-for-10 reverse split');
    expect(warningsOf(scaled(bars, 100, 100, 101))).toContain('(like a wrong price).');
  });

  test('neither a crash of a fifth nor a doubling of a restless index is a split', () => {
    expect(warningsOf(scaled(bars, 0.795, 100))).toBe('');
    expect(warningsOf(scaled(madeUpBars(200, { start: 17, daily: 0.07 }), 2.15, 100))).toBe('');
  });

  test('an index that is not the asset’s, or no index at all', () => {
    expect(historyOf([fileOf(second)], { volatility: [fileOf(index)] }).warnings.join()).toMatch(
      /Is it the index/,
    );
    expect(() => historyOf([fileOf(second)], { volatility: [fileOf(bars)] })).toThrow(
      /which is no volatility/,
    );
    expect(() => historyOf([fileOf(bars.slice(100))], { volatility: [fileOf(index.slice(0, 50))] })).toThrow(
      /^volatility: "AB" runs from/,
    );
    expect(() => historyOf([fileOf(bars.slice(0, 30))])).toThrow(/needs 63 days/);
    expect(() => historyOf([fileOf(bars.slice(0, 90)), fileOf(second.slice(90), 'CD')])).toThrow(
      /share no two days/,
    );
  });
});

test('the columns come from the options, the model’s names or its size, or are asked for', () => {
  const wide = [
    readPriceFile(
      csv('Date,^AB,CD,^VIX', ...bars.map((b, at) => [b.date, b.close, second[at].close, index[at].close])),
    ),
  ];
  expect(historyOf(wide, { model: { assets: 2 } }).names).toEqual(['^AB', 'CD']);
  expect(historyOf(wide, { model: { assets: 2, names: ['cd', 'AB'] } }).names).toEqual(['CD', '^AB']);
  expect(historyOf(wide, { columns: ['ab'], volatilityColumns: ['VIX'] })).toMatchObject({
    names: ['^AB'],
    varianceSource: 'index',
  });
  expect(() => historyOf(wide, { model: { assets: 1 } })).toThrow(
    'columns: the experiment has 1 asset; choose from "^AB", "CD", "^VIX"',
  );
  expect(() => historyOf(wide, { columns: ['EF'] })).toThrow(/there is no "EF"/);
  expect(() => historyOf(wide, { model: { assets: 5 } })).toThrow(/there is only/);
});
