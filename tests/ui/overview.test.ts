import { expect, test } from 'vitest';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { solve } from '../../src/study/run.ts';
import { haveSameCharts, togetherSpecs } from '../../src/ui/overview/specs.ts';
import { quickSolver } from '../support/quick.ts';

test('a few assets show their shares together, in the marked scenario', async () => {
  const input = { model: { assets: 3, names: ['A', 'B', 'C'] }, claim: { weights: [1, 2, 3] } };
  const { experiment, paths } = await solve({ ...input, solver: quickSolver }, { paths: 4 });
  const [{ title, series }] = togetherSpecs({ experiment, paths, asset: 0 }, 2);
  expect(title).toBe('All shares, scenario 3');
  expect(series.map(({ name, y }) => [name, y])).toEqual(
    ['A', 'B', 'C'].map((name, asset) => [name, paths.shares[2].map((held) => held[asset])]),
  );
  for (const assets of [1, 7])
    expect(togetherSpecs({ experiment: resolveExperiment({ model: { assets } }), asset: 0 }, 0)).toEqual([]);
});

test('an older run lies under the present references only if its charts are the same', () => {
  const fits = (input) => haveSameCharts(resolveExperiment({}), resolveExperiment(input));
  expect(fits({ claim: { maturity: 2, payoff: 'put' }, solver: { steps: 9 } })).toBe(true);
  const others = [{ model: { assets: 2 } }, { criterion: 'local-risk' }, { solver: { method: 'direct' } }];
  expect(others.map(fits)).toEqual([false, false, false]);
});
