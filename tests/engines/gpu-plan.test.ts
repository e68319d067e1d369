/** What can be known of the `webgpu` engine without a device. tests/browser/webgpu.spec.ts has the rest. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { misfitOf, planOf, submissionsOf, workOf } from '../../src/engines/tfjs/plans/plan.ts';
import { kinds, problem, shapes, stepsOf } from './problems.ts';

/** What WebGPU promises of every device. */
const least = {
  maxBufferSize: 2 ** 28,
  maxStorageBufferBindingSize: 2 ** 27,
  maxComputeWorkgroupsPerDimension: 65_535,
};

const sized = (assets: number, steps: number) => ({
  model: { assets, rbar: 1e-4 },
  solver: { steps, width: 8 },
});

test.each(kinds)('%s: every uniform of every launch has a value of its type', (kind) => {
  for (const input of Object.values(shapes)) {
    const { launches, values: varying } = planOf(problem(kind, input).stage).iteration(stepsOf(1)[0], 0);
    const wanting = launches.flatMap(({ kernel, values }) =>
      kernel.uniforms
        .filter(
          ({ name, real }) => !(real ? Number.isFinite : Number.isInteger)(values[name] ?? varying[name]),
        )
        .map(({ name }) => `${kernel.name}: ${name}`),
    );
    expect(wanting).toEqual([]);
  }
});

test.each(kinds)('%s: the number of launches depends on neither m nor N', (kind) => {
  const launches = (assets: number, steps: number) =>
    planOf(problem(kind, sized(assets, steps)).stage).launches.length;
  const property = fc.property(
    fc.integer({ min: 1, max: 100 }),
    fc.integer({ min: 2, max: 100 }),
    (assets, steps) => {
      expect(launches(assets, steps)).toBe(launches(1, 2));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 5 });
});

test('the fast method fits the least of devices with 100 assets and 100 steps', () => {
  expect(
    misfitOf(planOf(problem('fast price', { model: { assets: 100 }, solver: { steps: 100 } }).stage), least),
  ).toBeUndefined();
});

test('a plan beyond a limit is told which', () => {
  const plan = planOf({ ...problem('fast price', sized(1, 2)).stage, batch: 65_536 });
  expect(misfitOf(plan, least)).toBeUndefined();
  expect(misfitOf(plan, { ...least, maxStorageBufferBindingSize: 1e6 })).toMatch(
    /^This experiment needs [\d.]+ MB in one buffer, and the GPU allows 1 MB\.$/,
  );
  expect(misfitOf(plan, { ...least, maxComputeWorkgroupsPerDimension: 1000 })).toBe(
    'This experiment needs 32768 workgroups in a row, and the GPU allows 1000.',
  );
});

const roomy = { ...least, maxBufferSize: 2 ** 33, maxStorageBufferBindingSize: 2 ** 33 };

test("a plan is held to the limit on an experiment's memory, whatever the device allows", () => {
  const plan = planOf(problem('fast price', sized(1, 2)).stage);
  plan.layout.floats(5e8);
  expect(misfitOf(plan, roomy)).toBe('This experiment needs 2 GB on a GPU, and the limit is 1.8 GB.');
});

test('a heavy iteration goes to the device in parts, and one with a launch too heavy not at all', () => {
  const { stage } = problem('paper price', { solver: { steps: 3, layers: 4, width: 512 } });
  const planWith = (batch: number) => planOf({ ...stage, batch });
  expect(submissionsOf(planWith(128).launches)).toHaveLength(1);

  const { launches } = planWith(2048);
  // Each of three square layers is multiplied once forwards and twice backwards, in each of two networks.
  expect(workOf(launches) / (3 * 3 * 2 * 512 * 512 * 2048)).toBeCloseTo(1, 1);
  expect(submissionsOf(launches).flat()).toEqual(launches);
  expect(Math.max(...submissionsOf(launches).map(workOf))).toBeLessThanOrEqual(2e9);
  expect(misfitOf(planWith(2048), roomy)).toBeUndefined();
  expect(misfitOf(planWith(20_000), roomy)).toMatch(/its driver might reset it/);
});
