import { expect, onTestFinished, test } from 'vitest';
import { gridOf } from '../../src/bsde/fast/grid.ts';
import { fastRiccatiStage, learnedSlopes } from '../../src/bsde/fast/riccati.ts';
import { cpuEngine } from '../../src/engines/simd/engine.ts';
import { Purpose } from '../../src/market/random.ts';
import { exactSlopes, opportunityAt } from '../../src/reference/opportunity.ts';
import { measuring } from '../../src/study/training/drive.ts';
import { range } from '../support/launch.ts';
import { learn } from '../support/learn.ts';
import { summary } from '../support/sample.ts';

/** Premiums so large and so random that L₀ is far from exp(−E ∫ μ² v dt), which zero weights give. */
const model = { mu: 3, kappa: 1, theta: 0.09, v0: 0.09, sigma: 0.4, rho: -0.6 };

test.each([
  ['one factor', model],
  ['three, of which two are alike', { ...model, assets: 3, mu: [3, -2, 3], rho: [-0.6, -0.3, -0.6] }],
])('the fast method learns χ and L₀ with %s, where untrained weights miss', async (_, model) => {
  const { experiment, learned, groundwork } = await learn({
    model,
    solver: { steps: 10, width: 2, layers: 1, pricingPaths: 256 },
  });
  const { market } = groundwork;
  const grid = gridOf(experiment, market);
  const exact = Math.log(opportunityAt(market, 1, market.v0));

  const untrained = await cpuEngine(1).open(fastRiccatiStage(experiment, market, grid));
  onTestFinished(() => untrained.dispose());
  const reports = await untrained.run(range(32).map(measuring(Purpose.opportunity, true)));
  expect(Math.abs(summary(reports.map(({ estimate }) => estimate)).mean - exact)).toBeGreaterThan(0.05);

  // A run doubts an L₀ that is off by 0.5%.
  expect(Math.abs(Math.log(learned.opportunity) - exact)).toBeLessThan(0.005);
  const [slopes, expected] = [
    learnedSlopes(market, grid, learned.weights.riccati),
    exactSlopes(market, 1, grid.steps * grid.substeps),
  ];
  expect(Math.hypot(...slopes.map((slope, at) => slope - expected[at]))).toBeLessThan(
    0.02 * Math.hypot(...expected),
  );
});

test("so does the paper's method learn L₀, but for Euler's bias", async () => {
  const solver = { method: 'paper', steps: 20, iterations: 600, layers: 1, width: 6 };
  const { learned, groundwork } = await learn({ model: { ...model, rho: 0.6 }, solver });
  const exact = Math.log(opportunityAt(groundwork.market, 1, groundwork.market.v0));
  expect(Math.abs(exact + model.mu ** 2 * model.v0)).toBeGreaterThan(0.05);
  expect(Math.abs(Math.log(learned.opportunity) - exact)).toBeLessThan(0.02);
});
