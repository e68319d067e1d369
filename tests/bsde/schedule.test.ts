import { expect, test } from 'vitest';
import { adamOf, stepSize } from '../../src/bsde/schedule.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';

const correction = (count, { beta1, beta2 }) => Math.sqrt(1 - beta2 ** count) / (1 - beta1 ** count);

test("the paper's two rates, with Adam's bias correction", () => {
  const { solver } = resolveExperiment({ solver: { method: 'paper' } });
  for (const [iteration, rate] of [
    [0, 0.05],
    [3999, 0.05],
    [4000, 0.005],
    [7999, 0.005],
  ]) {
    expect(stepSize(solver, iteration)).toBeCloseTo(
      rate * correction(iteration + 1, { beta1: 0.9, beta2: 0.999 }),
      12,
    );
  }
});

test("the fast method's rate rises, then falls to the second one", () => {
  const { solver } = resolveExperiment({
    solver: { iterations: 1000, learningRate: 0.03, secondLearningRate: 0.01 },
  });
  const rate = (iteration) => stepSize(solver, iteration) / correction(iteration + 1, adamOf(solver));
  expect(rate(0)).toBeCloseTo(0.001, 12);
  expect(rate(500)).toBeCloseTo(0.02, 12);
  expect(rate(999)).toBeCloseTo(0.01, 6);
});
