import { expect, it } from 'vitest';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { marketPaths } from '../../src/study/analysis/market-paths.ts';
import { solve } from '../../src/study/run.ts';
import { quickSolver } from '../support/quick.ts';

const solver = { ...quickSolver, iterations: 2 };

it.each([
  ['random rates, and substeps', { model: { sigma: 0.4, rbar: 0.5, mu: 1 }, solver }],
  ['a claim with a memory', { claim: { formula: 'highest(S1) - at(0.3, S1)', fixings: 5 }, solver }],
  ['the paper’s method', { solver: { ...solver, method: 'paper' }, seed: 7 }],
  ['the direct method', { trading: { cost: 0.01 }, solver: { ...solver, method: 'direct' } }],
])('gives without training the very scenarios of a run: %s', async (_, input) => {
  const { experiment, paths } = await solve(input, { paths: 5 });
  const { time, spot, variance, discount, memory } = paths;
  expect(marketPaths(experiment, 5)).toEqual({ time, spot, variance, discount, memory });
});

it('keeps the shocks of another experiment, where its own grid would draw new ones', () => {
  const [before, after] = [0.44, 0.45].map((sigma) => resolveExperiment({ model: { sigma, v0: 0.0265 } }));
  const distance = (like) => {
    const [one, other] = [marketPaths(before, 4), marketPaths(after, 4, like)].map(({ spot }) =>
      spot.flat(2),
    );
    return Math.max(...one.map((value, at) => Math.abs(value - other[at])));
  };
  expect(distance(after)).toBeGreaterThan(15);
  expect(distance(before)).toBeLessThan(3);
});
