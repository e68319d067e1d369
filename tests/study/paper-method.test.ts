// One seed of the smallest accuracy target; `npm run accuracy` runs five, and the long ones.
import { expect, test } from 'vitest';
import { solve } from '../../src/study/run.ts';
import { referenceCase } from '../support/cases.ts';

test.each([
  ['paper, 1 asset', 'mean-variance', {}],
  ['paper, 1 asset', 'local-risk', { iterations: 2000 }],
])("%s, %s, with the paper's settings but for %j", async (name, criterion, changes) => {
  const { model, [criterion]: exact, opportunity } = referenceCase(name);
  const result = await solve(
    { model, criterion, solver: { method: 'paper', steps: 10, ...changes } },
    { threads: 1 },
  );
  expect(Math.abs(result.price / exact.price - 1)).toBeLessThan(0.01);
  if (criterion === 'mean-variance') expect(Math.abs(result.opportunity - opportunity)).toBeLessThan(2e-4);
  expect(result.warnings).toEqual([]);
});

test.each(['local-risk', 'mean-variance'])(
  '%s finds its own price where the criteria differ strongly',
  async (criterion) => {
    const { model, [criterion]: exact } = referenceCase('criteria differ strongly');
    const solver = { method: 'paper', steps: 50, iterations: 2000 };
    const result = await solve({ model, criterion, solver }, { threads: 1 });
    expect(Math.abs(result.price / exact.price - 1)).toBeLessThan(0.05);
  },
);
