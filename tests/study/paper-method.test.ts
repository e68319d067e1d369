// Short runs of one seed; `npm run accuracy` has the paper's own settings, five seeds and five assets.
import { expect, test } from 'vitest';
import { solve } from '../../src/study/run.ts';
import { criteria, referenceCase } from '../support/cases.ts';
import { swept } from '../support/sweeps.ts';

test.each(swept(criteria, (criterion) => criterion === 'local-risk'))(
  "%s, with the paper's settings but fewer iterations",
  async (criterion) => {
    const { model, [criterion]: exact, opportunity } = referenceCase('paper, 1 asset');
    const result = await solve(
      { model, criterion, solver: { method: 'paper', steps: 10, iterations: 3000 } },
      { threads: 1 },
    );
    expect(Math.abs(result.price / exact.price - 1)).toBeLessThan(0.01);
    if (criterion === 'mean-variance') expect(Math.abs(result.opportunity - opportunity)).toBeLessThan(2e-4);
    expect(result.warnings).toEqual([]);
  },
);

test.each(swept(criteria, (criterion) => criterion === 'mean-variance'))(
  '%s finds its own price where the criteria differ strongly',
  async (criterion) => {
    const { model, [criterion]: exact } = referenceCase('criteria differ strongly');
    const solver = { method: 'paper', steps: 50, iterations: 1200, layers: 2, width: 12 };
    const result = await solve({ model, criterion, solver }, { threads: 1 });
    expect(Math.abs(result.price / exact.price - 1)).toBeLessThan(0.05);
  },
);
