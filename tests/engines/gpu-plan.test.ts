/** What can be known of the `webgpu` engine without a device. tests/browser/webgpu.spec.ts has the rest. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { PaperStage } from '../../src/bsde/stage.ts';
import { misfitOf, planOf, submissionsOf, workOf } from '../../src/engines/tfjs/plans/plan.ts';
import { selfTestStages } from '../../src/engines/tfjs/self-test.ts';
import { add, plus, size } from '../../src/kernel/expression.ts';
import { type Block, programOf, workOf as workOfPath } from '../../src/kernel/program.ts';
import { column, indexAt } from '../../src/kernel/records.ts';
import { OPERATIONS, printWgsl } from '../../src/kernel/wgsl.ts';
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

const sourcesOf = (stage) => planOf(stage).launches.map(({ kernel }) => kernel.source);

test.each(kinds)('%s: every uniform of every launch has a value of its type', (kind) => {
  const fits = (type, value) =>
    type.vectors
      ? value.length <= type.vectors && value.every((vector) => vector.filter(Number.isInteger).length === 4)
      : (type === 'f32' ? Number.isFinite : Number.isInteger)(value);
  for (const input of Object.values(shapes)) {
    const launches = planOf(problem(kind, input).stage).launchesOf(stepsOf(40));
    const wanting = launches.flatMap(({ kernel, values }) =>
      Object.entries(kernel.uniforms)
        .filter(([name, type]) => !fits(type, values[name]))
        .map(([name]) => `${kernel.name}: ${name}`),
    );
    expect(wanting).toEqual([]);
  }
});

test.each(kinds)('%s: other numbers and sizes leave the shaders as they are', (kind) => {
  const [first, second] = [1, 2].map((k) => ({
    model: { assets: 10 * k, correlation: 0.2 * k, mu: 0.1 * k, rate: 0.01 * k, dividend: 0.02 * k },
    claim: { formula: `(highest(B) < ${135 * k}) * max(B - K, 0)`, strike: 90 + k, fixings: 2 * k },
    solver: { steps: 3 * k, batch: 30 * k, width: 4 * k, substeps: 1 + k },
    seed: k,
  }));
  expect(sourcesOf(problem(kind, second).stage)).toEqual(sourcesOf(problem(kind, first).stage));
});

test('the self-test has every fixed kernel, and every operation of the printer', () => {
  const stages = Object.values(selfTestStages());
  const namesOf = (all) =>
    new Set(all.flatMap((stage) => planOf(stage).launches.map(({ kernel }) => kernel.name)));
  expect(namesOf(stages)).toEqual(namesOf(kinds.map((kind) => problem(kind, sized(2, 2)).stage)));
  const operationsOf = ({ instructions }: Block) =>
    instructions.flatMap((each) =>
      each.kind === 'loop' ? operationsOf(each.body) : each.kind === 'value' ? each.value.op : [],
    );
  const tested = new Set(stages.flatMap(({ simulate }) => operationsOf(simulate.body)));
  expect(Object.keys(OPERATIONS).filter((operation) => !tested.has(operation))).toEqual([]);
});

test('a constant beyond float32 is printed as the largest float', () => {
  const program = programOf('single', (kernel) => kernel.buffer('out', 1, 1)(0).set(0, add(-Infinity, 1e39)));
  const code = printWgsl(program, { size: String, table: String, row: String });
  expect(code.match(/f32\(.*\)/g)).toEqual(['f32(-3.4028234663852886e+38)', 'f32(3.4028234663852886e+38)']);
});

test("a path's work counts the turns of a loop whose bounds stand in a table", () => {
  const workWith = (turns: number) => {
    const firsts = column([0, 1, 2, 3].map((step) => step * turns));
    return workOfPath(
      programOf('single', (kernel) =>
        kernel.loop(0, size(3), (step) =>
          kernel.loop(indexAt(firsts, step, 'value'), indexAt(firsts, plus(step, 1), 'value'), (part) =>
            kernel
              .buffer(
                'out',
                1,
                3 * turns,
              )(0)
              .set(part, 1),
          ),
        ),
      ),
    );
  };
  expect(workWith(110) - workWith(10)).toBe(3 * 100);
});

test('a launch simulates as many batches as 32 MB and a submission hold, and at most 32', () => {
  const roundsOf = (stage) =>
    planOf(stage)
      .launchesOf(stepsOf(70))
      .filter(({ kernel }) => kernel.name === 'program');
  const lengths = (stage) => roundsOf(stage).map(({ workgroups }) => workgroups[2]);
  const stage = problem('paper price', { solver: { steps: 50 } }).stage as PaperStage;
  expect(lengths(stage)).toEqual([32, 32, 6]);
  // A path has two inputs and two increments at each step, a target and a fault: 808 bytes.
  expect(lengths({ ...stage, batch: 1900 })).toEqual([20, 20, 20, 10]);
  expect(lengths({ ...stage, batch: 65_536 })).toEqual(Array(70).fill(1));

  const manyFixings = { claim: { formula: 'average(S1)', fixings: 2000 }, solver: { steps: 2, batch: 1024 } };
  const [first] = roundsOf(problem('paper price', manyFixings).stage);
  expect(first.workgroups[2]).toBeGreaterThan(1);
  expect(first.workgroups[2]).toBeLessThan(32);
  expect(first.work).toBeLessThanOrEqual(2e9);
});

test('SOAP takes layers of up to 128 nodes', () => {
  const misfitWith = (width: number) =>
    misfitOf(planOf(problem('fast price', { solver: { steps: 2, width } }).stage), least);
  expect(misfitWith(128)).toBeUndefined();
  expect(misfitWith(129)).toBe("This network has a layer of 129 nodes, and the GPU's optimiser takes 128.");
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
    'This experiment needs 2048 workgroups in a row, and the GPU allows 1000.',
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
