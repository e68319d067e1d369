import { describe, expect, test } from 'vitest';
import { solve } from '../../src/study/run.ts';
import { criteria, referenceCase } from '../support/cases.ts';

const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);

describe.each([
  { method: 'fast', steps: 10, iterations: 200, pricingPaths: 8192 },
  { method: 'paper', steps: 5, iterations: 2000, layers: 2 },
])('$method', (solver) => {
  // Without the transpose the shares would be about [1.03, −0.77].
  test.each(criteria)(
    '%s: a claim on the first of two correlated assets is hedged with it alone',
    async (criterion) => {
      const model = {
        assets: 2,
        A: [
          [1, 0],
          [0.6, 0.8],
        ],
      };
      const { shares } = await solve(
        { model, claim: { weights: [2, 0] }, criterion, solver },
        { threads: 1 },
      );
      // A few rebalancing dates move the best shares by up to 0.01 for each unit of weight.
      expect(Math.abs(shares[0] - 2 * referenceCase('paper, 1 asset')[criterion].shares)).toBeLessThan(0.04);
      expect(Math.abs(shares[1])).toBeLessThan(0.02);
    },
  );

  test.each(criteria)('%s: the books balance along every path', async (criterion) => {
    const model = { assets: 3, correlation: 0.3, mu: 1, rate: 0.03, rbar: 0.2 };
    const { paths, price, shares } = await solve(
      { model, criterion, solver: { ...solver, iterations: 50 } },
      { paths: 20, threads: 1 },
    );
    expect(paths.time).toHaveLength(solver.steps + 1);
    expect(paths.shares[19][0]).toEqual(shares);
    paths.spot.forEach((spot, p) => {
      let gains = 0;
      expect(paths.shares[p]).toHaveLength(solver.steps);
      paths.shares[p].forEach((held, n) => {
        expect(paths.cash[p][n] + dot(held, spot[n])).toBeCloseTo(paths.wealth[p][n], 9);
        gains += dot(held, spot[n + 1]) - dot(held, spot[n]);
        const wealth = criterion === 'mean-variance' ? price + gains : paths.price[p][n + 1];
        expect(paths.wealth[p][n + 1]).toBeCloseTo(wealth, 9);
        expect(paths.cost[p][n + 1]).toBeCloseTo(wealth - gains, 9);
      });
      const excess = dot(spot.at(-1), [1, 1, 1]) - 300 * paths.discount[p].at(-1);
      expect(paths.payoff[p]).toBeCloseTo(Math.max(excess, 0), 9);
    });
  });
});
