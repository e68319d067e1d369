import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { axisValues } from '../../src/experiment/axes.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import type { ExperimentInput } from '../../src/experiment/types.ts';
import type { RunResult } from '../../src/study/types.ts';
import { lineOf } from '../../src/ui/views/benchmark/report.ts';
import { differingSettings } from '../../src/ui/views/compare/rows.ts';
import { planOf, refined, sweepKey } from '../../src/ui/views/sweep/plan.ts';

describe('a sweep', () => {
  test('has a reference at each of the solver’s points, however fine the dashed curve', () => {
    const hundredths = fc.integer({ min: -100, max: 100 }).map((value) => value / 100);
    const axes = fc.record({ from: hundredths, to: hundredths, count: fc.integer({ min: 1, max: 40 }) });
    const property = fc.property(axes, (axis) => {
      const plan = planOf(resolveExperiment({}), [{ field: 'model.rho', ...axis }]);
      expect(axisValues(refined(plan, 25).axes[0])).toEqual(expect.arrayContaining(plan.values[0]));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('is outdated by any setting but the criterion and the swept field', () => {
    const keyOf = (input: ExperimentInput, field = 'model.rho') =>
      sweepKey(resolveExperiment(input), [{ field, from: 0, to: 0.5, count: 3 }]);
    expect(keyOf({ criterion: 'local-risk', title: 'Mine', model: { rho: 0.2 } })).toBe(keyOf({}));
    expect(keyOf({ seed: 2 })).not.toBe(keyOf({}));
    const ofFirstAsset = (rho: number[]) => keyOf({ model: { assets: 2, rho } }, 'model.rho[0]');
    expect(ofFirstAsset([0, 0.1])).not.toBe(ofFirstAsset([0, 0.2]));
  });
});

describe('the table of what differs', () => {
  function tableOf(...inputs: ExperimentInput[]) {
    const results = inputs.map((input) => ({ experiment: resolveExperiment(input) }) as RunResult);
    return Object.fromEntries(
      differingSettings(results).map(({ label, cells }) => [label, cells.map(({ text }) => text)]),
    );
  }

  test('holds just the settings that differ, absent ones too', () => {
    expect(tableOf({}, {})).toEqual({});
    expect(
      tableOf({ model: { assets: 2 } }, { model: { assets: 2, rho: [0, -0.1], correlation: 0.3 } }),
    ).toEqual({
      'Spot–variance correlation': ['−0.45', '0, −0.1'],
      'Correlation of assets': ['None', '0.3'],
    });
  });

  test('shows a formula and its constants, and leaves out the fixings of a call', () => {
    expect(
      tableOf({}, { claim: { formula: 'average(B) > K + L', constants: { L: -1 }, fixings: 4 } }),
    ).toEqual({
      Payoff: ['Call', 'Formula'],
      Formula: ['None', 'average(B) > K + L'],
      Constants: ['None', 'L = −1'],
      'Pricing paths': ['262144', '98304'],
    });
  });

  test('leaves out a setting that only one run’s method uses', () => {
    const table = tableOf({ solver: { substeps: 3 } }, { solver: { method: 'paper' } });
    expect(table.Method).toEqual(['Fast', 'Paper’s method']);
    expect(table).not.toHaveProperty('Substeps');
  });

  test('tells apart lists that differ beyond what is shown', () => {
    const ending = (last: number) => ({ model: { assets: 5, s0: [1, 2, 3, 4, last] } });
    const [first, second, third] = tableOf(ending(5), ending(6), ending(5))['Initial price'];
    expect(second).not.toBe(first);
    expect(third).toBe(first);
  });
});

test('the benchmark names the faster engine only where both ran', () => {
  const one = { method: 'fast', assets: 1, steps: 50 } as const;
  const timed = (cpu: number, gpu: number | null) =>
    lineOf(one, [
      { ...one, engine: 'cpu', milliseconds: cpu, note: '' },
      { ...one, engine: 'webgpu', milliseconds: gpu, note: '' },
    ]).slice(3);
  expect(timed(6, 2)).toEqual(['6.00', '2.00', 'WebGPU, 3.0-fold']);
  expect(timed(2, null)).toEqual(['2.00', 'cannot run', '–']);
});
