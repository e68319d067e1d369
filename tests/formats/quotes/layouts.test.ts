import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSurface } from '../../../src/calibration/smile.ts';
import { csv, market, priceLayouts, type Rendering, volatilityLayouts } from './chains.ts';

const recipes = fc.record({
  spot: fc.constantFrom(40, 160, 4000, 64000),
  rate: fc.integer({ min: -10, max: 90 }).map((tenths) => tenths / 1000),
  dividend: fc.integer({ min: 0, max: 40 }).map((tenths) => tenths / 1000),
  days: fc.tuple(
    ...[
      [60, 80],
      [150, 240],
      [300, 720],
    ].map(([min, max]) => fc.integer({ min, max })),
  ),
});

const dialects = fc.constantFrom([',', '.'], [';', ','], ['\t', '.'], ['\t', ','], [';', '.']);

const encodings = fc.constantFrom<(text: string) => string | Uint8Array>(
  (text) => text,
  (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => text.toUpperCase(),
);

test.each(Object.entries({ ...priceLayouts, ...volatilityLayouts }))(
  'gives back the market from: %s',
  (_, render) => {
    fc.assert(
      fc.property(recipes, dialects, encodings, (recipe, [separator, decimal], encode) => {
        const made = market(recipe);
        const { rows, options }: Rendering = render(made);
        const { spot, quotes } = readSurface(encode(csv(rows, separator, decimal)), options);
        expect(spot).toBe(made.spot);
        expect(quotes.map(({ strike }) => strike.toFixed(4))).toEqual(
          made.rows.map(({ strike }) => strike.toFixed(4)),
        );
        // The files have eight decimals, of which prices in coins lose three.
        const misses = quotes.flatMap((quote, at) => {
          const { maturity, forward, discount, volatility } = made.rows[at];
          return [
            quote.maturity - maturity,
            quote.forward / forward - 1,
            quote.discount - discount,
            quote.market - volatility,
          ];
        });
        expect(Math.hypot(...misses)).toBeLessThan(1e-5);
      }),
      { seed: 13, numRuns: 6 },
    );
  },
);
