import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { captionMarkup } from '../../src/ui/chart/captions.ts';
import { frameOf, pixelOf } from '../../src/ui/chart/frame.ts';
import { widthOf } from '../../src/ui/chart/look.ts';
import { readingAt } from '../../src/ui/chart/readings.ts';
import type { Axis, ChartSpec, Series } from '../../src/ui/chart/spec.ts';

const look = (width = 400, height = 260, scale = 1) => ({ width, height, scale, token: () => '#000000' });

const line = (x: number[], y: number[], more: Partial<Series> = {}): Series => ({
  name: 'Line',
  meaning: 'price',
  x,
  y,
  ...more,
});

const chart = (series: Series[], more: Partial<ChartSpec> = {}): ChartSpec => ({
  id: '',
  title: '',
  lookFor: '',
  x: { label: 'x' },
  y: { label: 'y' },
  series,
  ...more,
});

const vertical = (values: number[], axis: Partial<Axis> = {}) =>
  frameOf(chart([line([...values.keys()], values)], { y: { label: 'y', ...axis } }), look()).y;

const texts = ({ ticks }) => ticks.map(({ text }) => text);

describe('ticks', () => {
  test.each([
    [
      [0.3, 25],
      ['0.5', '1', '2', '5', '10', '20'],
    ],
    [
      [6.8, 10.3],
      ['7', '8', '9', '10'],
    ],
    [
      [0.01, 200],
      ['0.01', '0.1', '1', '10', '100'],
    ],
    [[2e-19, 1e-8], [-18, -16, -14, -12, -10, -8].map((power) => `10<sup>−${-power}</sup>`)],
  ])('of a log axis over %j', (values, expected) => {
    expect(texts(vertical(values, { log: true }))).toEqual(expected);
  });

  test.each([
    ['2008-01-15', '2020-06-01', ['2010', '2015', '2020']],
    ['2020-01-15', '2020-11-20', ['Apr 2020', 'Jul 2020', 'Oct 2020']],
    ['2020-02-27', '2020-02-29', ['2020-02-27', '2020-02-28', '2020-02-29']],
  ])('of the dates from %s to %s', (from, to, expected) => {
    const spec = chart([line([from, to].map(Date.parse), [0, 1])], { x: { label: 'Date', date: true } });
    expect(texts(frameOf(spec, look()).x)).toEqual(expected);
  });

  test('read as their values, and neither touch each other nor leave the drawing, at any size', () => {
    const size = fc
      .tuple(fc.integer({ min: 1, max: 999 }), fc.integer({ min: -20, max: 12 }))
      .map(([digits, power]) => digits * 10 ** power);
    const values = fc.tuple(size, fc.integer({ min: -70, max: 150 }), fc.boolean(), fc.boolean());
    const box = fc.tuple(
      fc.integer({ min: 17, max: 120 }),
      fc.integer({ min: 9, max: 70 }),
      fc.constantFrom(1, 1.6, 2.4),
    );
    const read = (text: string) =>
      Number(
        text
          .replaceAll('−', '-')
          .replace(/(×?)10<sup>(.*)<\/sup>/, (_, times, power) => `${times ? '' : 1}e${power}`),
      );
    fc.assert(
      fc.property(values, box, ([start, growth, log, negative], [wide, high, scale]) => {
        const data = [start, start * (1 + 10 ** (growth / 10))].map((value) =>
          negative && !log ? -value : value,
        );
        const axis = { label: '', log };
        const [width, height] = [wide, high].map((ems) => 11 * scale * ems);
        const { x, y, em } = frameOf(
          chart([line(data, data)], { x: axis, y: axis }),
          look(width, height, scale),
        );
        const across = x.ticks.flatMap(({ value, text }) =>
          [-1, 1].map((side) => pixelOf(x, value) + (side * em * widthOf(text)) / 2),
        );
        const down = y.ticks
          .toReversed()
          .flatMap(({ value }) => [-0.7, 0.7].map((side) => pixelOf(y, value) + side * em));
        for (const edges of [
          [-0.01, ...across, width + 0.01],
          [0, ...down, height],
        ])
          expect(edges).toEqual(edges.toSorted((a, b) => a - b));
        for (const { value, text } of [...x.ticks, ...y.ticks]) expect(read(text)).toBe(value);
        if (high >= 14) expect(y.ticks.length).toBeGreaterThanOrEqual(2);
        if (wide >= 50) expect(x.ticks.length).toBeGreaterThanOrEqual(2);
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});

test('an axis is fixed, or holds its data and what it must include, and stops at its floor', () => {
  expect(vertical([1, 50], { range: [0, 2] }).range).toEqual([0, 2]);
  expect(vertical([5, 6], { include: [0] }).range).toEqual([0, expect.closeTo(6.2, 1)]);
  expect(vertical([0, 0], { floor: 0 }).range).toEqual([0, 1]);
  expect(vertical([0.04, 0.04 + 1e-17]).range).toEqual([0.036, 0.044].map((end) => expect.closeTo(end, 9)));
  const [low, high] = vertical([NaN, -1, 0, 10, 100, Infinity], { log: true }).range;
  expect([low, high]).toEqual([expect.closeTo(9.5, 0), expect.closeTo(104, -1)]);
});

test('captions give way to fit, keep off each other, and keep text as text', () => {
  const rules = ['<b>One</b>', 'Two'].map((label) => ({ axis: 'x' as const, at: 1, label }));
  const y = { label: 'Deviation of the error', symbol: 'ε_T', unit: 'currency' };
  const spec = chart([line([0, 1], [0, 1])], { y, rules });
  const markup = (height: number) => captionMarkup(spec, frameOf(spec, look(400, height)));
  expect(markup(400)).toMatch(/Deviation of the error .*ε.*\(currency\)/);
  expect(markup(110)).toMatch(/><tspan font-style="italic">ε/);
  expect(markup(400)).toContain('&#60;b&#62;One');
  const [one, two] = [...markup(400).matchAll(/translate\((\S+) (\S+)\)/g)]
    .slice(2)
    .map((match) => match.slice(1).map(Number));
  expect(one[0]).toBeLessThan(frameOf(spec, look()).x.to - 20);
  expect(two[1] - one[1]).toBeGreaterThan(14);
});

test('the pointer reads the nearest line, a pickable point before it, and a map’s cell', () => {
  const windows = line([0, 10], [5.3, 9], { mark: 'points', pickable: true, labels: ['First', 'Second'] });
  const spec = chart([line([0, 10], [5, 5]), line([0, 10], [0, 0], { name: 'Low' }), windows]);
  const at = (of: ChartSpec, x: number, y: number) => {
    const frame = frameOf(of, look());
    return readingAt(of, frame, [pixelOf(frame.x, x), pixelOf(frame.y, y)]);
  };
  expect(at(spec, 6, 0.2)).toMatchObject({ name: 'Low', place: '10', value: '0' });
  expect(at(spec, 0, 5)).toMatchObject({ name: 'First', value: '5.3', point: { series: windows, index: 0 } });
  expect(at(spec, 5, 7.2), 'points are not joined').toBeUndefined();
  const map = chart([], {
    heatMap: {
      value: { label: 'Risk' },
      x: [1, 2],
      y: [10, 20],
      z: [
        [1, 2],
        [3, null],
      ],
    },
  });
  expect(at(map, 1.4, 16)).toMatchObject({ place: '1, 20', value: '3' });
  expect(at(map, 2, 20)).toBeUndefined();
});
