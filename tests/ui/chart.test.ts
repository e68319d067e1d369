import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tableOf } from '../../src/ui/chart/table.ts';
import { figureOf } from '../../src/ui/chart/figure.ts';
import { frameOf } from '../../src/ui/chart/frame.ts';
import { escapeText } from '../../src/ui/chart/look.ts';
import type { ChartSpec } from '../../src/ui/chart/spec.ts';

const spec: ChartSpec = {
  id: 'test',
  title: 'Test',
  lookFor: '',
  x: { label: 'Time', unit: 'years' },
  y: { label: 'Price' },
  series: [
    { name: 'Solver', meaning: 'price', x: [0, 1], y: [2, NaN], error: [0.1, 0.2] },
    { name: 'Exact', meaning: 'reference', reference: true, x: [0], y: [3] },
  ],
};

test('escaped text has none of plotly’s markup, and decodes to what was written', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'<>&%${}#;b1 ') }), (text) => {
      const escaped = escapeText(text);
      expect(escaped).not.toMatch(/[<>%$]/);
      expect(escaped.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))).toBe(text);
    }),
    { seed: 1 },
  );
});

test('the solver is solid, a reference dashed, and what is not a number a gap', () => {
  const { data } = figureOf(
    spec,
    frameOf(spec, { scale: 1, width: 300, height: 200, token: (name) => (name === 'stroke' ? '1' : name) }),
  );
  expect(data).toMatchObject([
    { y: [2, null], line: { color: 'price', dash: 'solid' } },
    { line: { color: 'reference', dash: expect.stringMatching(/px,.*px/) } },
  ]);
});

test('the exported table has a row for each point, and for each cell of a heat map', () => {
  const heatMap = { value: { label: 'Risk' }, x: [5, 6], y: [7], z: [[8, null]] };
  expect(tableOf({ ...spec, heatMap })).toEqual([
    ['Series', 'Time (years)', 'Price', 'Error bar', 'Risk'],
    ['Risk', 5, 7, null, 8],
    ['Risk', 6, 7, null, null],
    ['Solver', 0, 2, 0.1, null],
    ['Solver', 1, null, 0.2, null],
    ['Exact', 0, 3, null, null],
  ]);
});
