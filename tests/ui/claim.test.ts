import { describe, expect, test } from 'vitest';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { formulaProblem, missingConstants, withFormula } from '../../src/ui/controls/claim/draft.ts';
import { sketchOf } from '../../src/ui/controls/claim/sketch.ts';
import { memoryOf } from '../../src/ui/views/scenario/memory.ts';

const experimentOf = (formula, assets = 1, claim = {}) =>
  resolveExperiment({ model: { assets }, claim: { formula, ...claim } });

describe('a typed formula', () => {
  const input = { claim: { formula: 'U + L', constants: { U: 1, L: 2 } } };

  test('keeps the constants that it names, and takes back those that it had dropped', () => {
    expect(withFormula(input, 'u + cap', { cap: 3, U: 9 }).claim.constants).toEqual({ u: 1, cap: 3 });
    expect(withFormula(input, 'S1', {})).toEqual({ claim: { formula: 'S1' } });
  });

  test('is offered a first value for each unknown name that can be a constant', () => {
    const draft = withFormula(input, 'at(start, S9) * avrage(Low) + U + max', {});
    expect(missingConstants(draft, resolveExperiment({}))).toEqual({ start: 0.5, Low: 100 });
  });

  test('is not blamed for another field’s fault', () => {
    expect(formulaProblem({ claim: { formula: 'S1 - K', strike: 'oops' } })).toBeUndefined();
    expect(formulaProblem({ model: { rho: 7 }, claim: { formula: 'S2' } }).place).toEqual({ from: 0, to: 2 });
  });
});

describe('the picture', () => {
  test('is a curve where one price decides the payoff, and else a cloud', () => {
    const put = sketchOf(experimentOf('max(K - worst, 0)', 3));
    expect(put).toMatchObject({ against: 'worst', isCurve: true, undefinedOn: 0 });
    expect(put.points.map(({ y }) => y)).toEqual(put.points.map(({ x }) => Math.max(100 - x, 0)));
    expect(sketchOf(experimentOf('S2 - S1', 2))).toMatchObject({ against: 'S2', isCurve: false });

    const barrier = sketchOf(experimentOf('(highest(S1) < 120) * max(S1 - K, 0)'));
    const inTheMoney = barrier.points.filter(({ x }) => x > 100 && x < 120);
    expect(barrier.isCurve).toBe(false);
    expect(new Set(inTheMoney.map(({ y }) => y > 0))).toEqual(new Set([true, false]));
  });

  test('counts the paths without a payoff, and declines what is too large to draw at once', () => {
    const { points, undefinedOn } = sketchOf(experimentOf('log(S1 - K)'));
    expect(undefinedOn).toBeGreaterThan(100);
    expect(points.every(({ x }) => x > 100)).toBe(true);
    expect(sketchOf(experimentOf('average(B)', 1000, { fixings: 1000 }))).toBeUndefined();
  });
});

test('a scenario draws on the spot what is a level of that price, and the rest apart, each with its barrier', () => {
  const texts = ['highest(S1)', 'lowest(worst)', 'total(S1 > 90)'];
  const experiment = experimentOf(`(${texts[0]} < 135) * (70 < ${texts[1]}) * ${texts[2]}`, 2);
  const paths = { memory: texts.map((text) => ({ text, values: [[null, 1]] })) };
  const layers = (asset) => {
    const { onSpot, apart } = memoryOf(experiment, paths, 0, asset);
    return [onSpot, ...apart].map((layer) => [
      ...layer.recollections.map(({ label }) => label),
      ...layer.barriers,
    ]);
  };
  expect(layers(0)).toEqual([[texts[0], 135, 90], [texts[1], 70], [texts[2]]]);
  expect(layers(1)).toEqual([[], [texts[0], 135], [texts[1], 70], [texts[2]]]);
});
