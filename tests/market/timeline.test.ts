import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Timeline } from '../../src/market/timeline.ts';
import { range } from '../support/launch.ts';
import { largestGap } from '../support/sample.ts';

const between = (min, max) => fc.integer({ min, max });

test('for any steps, fixings and dates, legs and substeps fill the time, and end on just those dates', () => {
  const grids = fc.record({
    maturity: fc.constantFrom(1e-6, 0.1, 1 / 3, 1, 30),
    steps: between(1, 30),
    substeps: between(1, 5),
  });
  const property = fc.property(
    grids,
    between(1, 60),
    fc.array(between(0, 100)),
    (grid, fixings, percents) => {
      const { maturity, steps, substeps } = grid;
      // Dates are counted in whole ticks, which no rounding can part or join.
      const ticks = 100 * steps * fixings;
      const parts = [
        ...range(fixings).map((k) => [k + 1, fixings]),
        ...percents.map((percent) => [percent, 100]),
      ];
      const looks = parts.map(([part, whole]) => (maturity * part) / whole);
      const lookTicks = parts.map(([part, whole]) => (ticks * part) / whole);
      const stepTicks = range(steps + 1).map((step) => (ticks * step) / steps);
      const all = [...new Set([...stepTicks, ...lookTicks])].sort((a, b) => a - b);
      const timeline = new Timeline(grid, looks);
      const expectTimes = (times, expected) =>
        expect(largestGap(times, expected)).toBeLessThan(1e-12 * maturity);

      expectTimes(
        timeline.dates,
        all.map((tick) => (maturity * tick) / ticks),
      );
      expect(timeline.firstLeg).toEqual(stepTicks.map((tick) => all.indexOf(tick)));
      expect(looks.map((date) => timeline.legsUntil(date))).toEqual(
        lookTicks.map((tick) => all.indexOf(tick)),
      );

      const starts = [...timeline.substeps.map(({ start }) => start), maturity];
      const lengths = timeline.substeps.map(({ length }) => length);
      const even = maturity / (steps * substeps);
      expectTimes(
        lengths.map((length, at) => starts[at] + length),
        starts.slice(1),
      );
      expectTimes(
        timeline.firstSubstep.map((at) => starts[at]),
        timeline.dates,
      );
      expect(Math.max(...lengths)).toBeLessThan(even * (1 + 1e-6));
      expect(lengths.length).toBeLessThanOrEqual(steps * substeps + timeline.legs - steps);
      const offsets = lengths.map(
        (length, at) => (starts[at] + length / 2) / even - timeline.evenSubstep(at),
      );
      expect(
        largestGap(
          offsets,
          offsets.map(() => 0.5),
        ),
      ).toBeLessThan(0.5 + 1e-9);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});
