import { expect, test } from 'vitest';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { keptPoints, surplus } from '../../src/ui/views/sweep/kept.ts';
import { sweepKey } from '../../src/ui/views/sweep/plan.ts';

test('the sweeps that grew least recently give way to either bound', () => {
  const entries = [30, 50, 10, 20].map((size, keptAt) => ({ key: `${keptAt}`, keptAt, size }));
  const dropped = (most) => surplus(entries, most).map(({ key }) => key);
  expect(dropped({ sweeps: 4, size: 110 })).toEqual([]);
  expect(dropped({ sweeps: 3, size: 110 })).toEqual(['0']);
  expect(dropped({ sweeps: 4, size: 79 })).toEqual(['1', '0']);
});

test('without storage nothing is kept, and nothing fails', async () => {
  expect(await keptPoints('any')).toEqual([]);
});

test('a default that follows the swept field is not the same sweep as its value, set by hand', () => {
  const axes = [{ field: 'model.assets', from: 1, to: 20, count: 2 }];
  const following = resolveExperiment({ model: { assets: 20 } });
  const fixed = resolveExperiment({ solver: following.solver });
  expect(sweepKey(fixed, axes)).not.toBe(sweepKey(following, axes));
});
