/** The `webgpu` engine in a worker, on Chromium's software adapter. The CPU engine's own tests vouch for it. */
import { expect } from '@playwright/test';
import { renewsBases } from '../../src/bsde/soap.ts';
import type { PaperStage, Stage } from '../../src/bsde/stage.ts';
import { blocksBeyond, relativeError } from '../engines/blocks.ts';
import { kinds, problem, stepsOf } from '../engines/problems.ts';
import { test } from './webgpu/harness.ts';
import { adamEpsilon, awkward, hardMarkets, inputsOf, plain, shortRun } from './webgpu/inputs.ts';
import type { Probe } from './webgpu/worker.ts';

declare const probe: Probe;

/** Both engines round in float32, so each is allowed what the CPU engine is allowed against float64. */
const REPORT_TOLERANCE = 2e-4;
const GRADIENT_TOLERANCE = 1e-3;

/** A weight of size 1 is rounded to 1e-7, and the least blocks move by 1e-4. */
function wrongUpdates(stage: Stage, ...ends: [Float32Array, Float32Array]) {
  const [moved, due] = ends.map((weights) => weights.map((weight, at) => weight - stage.weights[at]));
  return blocksBeyond(5e-3, stage, moved, due);
}

const LOST = 'EngineFailure: The GPU device was lost.';
const REFUSED = 'The GPU refused a kernel.';

test('by name it runs on a software adapter; `auto` does not, and then loads no TensorFlow.js', async ({
  worker,
  fresh,
}) => {
  expect(await fresh.evaluate(() => probe.choose('auto'))).toEqual({
    name: 'cpu',
    reason: 'WebGPU has only a software adapter here, which is slow.',
  });
  expect(await fresh.evaluate(() => probe.isLoaded())).toBe(false);
  expect(await worker.evaluate(() => probe.choose('webgpu'))).toEqual({
    name: 'webgpu',
    reason: 'WebGPU was asked for, and runs on a software adapter.',
  });
  expect(await worker.evaluate(() => probe.isLoaded())).toBe(true);
});

for (const kind of kinds) {
  test(`${kind}: losses, y, gradients and updates match the CPU's`, async ({ worker }) => {
    for (const [name, shape] of Object.entries(inputsOf(kind))) {
      const input = { ...shape, solver: { ...shape.solver, adamEpsilon } };
      const { stage } = problem(kind, input);
      const { actual, expected } = await worker.evaluate((args) => probe.onBoth(...args), [
        kind,
        input,
        stepsOf(3),
      ] as const);
      expect(actual.reports.map(({ fault }) => fault)).toEqual([0, 0, 0]);
      expected.reports.forEach(({ loss, estimate }, k) => {
        expect.soft(Math.abs(actual.reports[k].loss / loss - 1), name).toBeLessThan(REPORT_TOLERANCE);
        expect
          .soft(Math.abs(actual.reports[k].estimate - estimate), name)
          .toBeLessThan(REPORT_TOLERANCE * Math.sqrt(loss));
      });
      expect
        .soft(blocksBeyond(GRADIENT_TOLERANCE, stage, actual.gradient, expected.gradient), name)
        .toEqual([]);
      expect.soft(wrongUpdates(stage, actual.weights, expected.weights), name).toEqual([]);
    }
  });
}

test("SOAP's updates match the CPU's with old bases, with clipping, and with more nodes than threads", async ({
  worker,
}) => {
  const steps = stepsOf(21).filter(({ iteration }) => iteration < 2 || iteration > 17);
  expect(new Set(steps.map(({ iteration }) => renewsBases(iteration))).size).toBe(2);
  // With these decays a first step is 16 times the step size, unless it is clipped.
  const hasty = { beta1: 0.5, beta2: 0.999, epsilon: adamEpsilon };
  for (const [solver, adam] of [
    [{ layers: 1, width: 66 }, undefined],
    [{ layers: 2, width: 5 }, hasty],
  ] as const) {
    const input = { ...plain, solver: { ...plain.solver, ...solver, adamEpsilon } };
    const { stage } = problem('fast price', input);
    const both = await worker.evaluate((args) => probe.onBoth('fast price', ...args), [
      input,
      steps,
      adam,
    ] as const);
    expect.soft(wrongUpdates(stage, both.actual.weights, both.expected.weights)).toEqual([]);
  }
});

test("an undefined payoff comes back as the CPU's fault, batch by batch", async ({ worker }) => {
  const input = {
    claim: { formula: 'log(S1 - 70) + sqrt(140 - S1)' },
    solver: { steps: 2, batch: 10, layers: 1, width: 2 },
  };
  for (const kind of ['fast price', 'paper price'] as const) {
    const both = await worker.evaluate((args) => probe.onBoth(...args), [kind, input, stepsOf(34)] as const);
    const [faults, due] = [both.actual, both.expected].map(({ reports }) =>
      reports.map(({ fault }) => fault),
    );
    expect(faults).toEqual(due);
    expect(new Set(due).size, 'none, the logarithm and the root').toBe(3);
  }
});

test("in hard markets, losses and y match the CPU's, and the weights stay finite", async ({ worker }) => {
  for (const [name, market] of Object.entries(hardMarkets)) {
    const input = {
      ...market,
      solver: { steps: 4, batch: 32, layers: 1, width: 4, substeps: 2, adamEpsilon },
    };
    for (const kind of kinds) {
      const { actual, expected } = await worker.evaluate((args) => probe.onBoth(...args), [
        kind,
        input,
        stepsOf(2),
      ] as const);
      expected.reports.forEach(({ loss, estimate }, k) => {
        // A residual can be all but certain here, so its deviation is held to the size of the whole.
        const allowed = REPORT_TOLERANCE * (Math.sqrt(loss) + Math.abs(estimate));
        const deviation = Math.sqrt(actual.reports[k].loss);
        expect.soft(Math.abs(deviation - Math.sqrt(loss)), `${kind}, ${name}`).toBeLessThanOrEqual(allowed);
        expect
          .soft(Math.abs(actual.reports[k].estimate - estimate), `${kind}, ${name}`)
          .toBeLessThanOrEqual(allowed);
      });
      expect(actual.weights.every(Number.isFinite), `${kind}, ${name}`).toBe(true);
    }
  }
});

test("the running statistics match the CPU's", async ({ worker }) => {
  const input = { ...awkward, solver: { ...awkward.solver, normMomentum: 0.6, adamEpsilon } };
  const { shape, weights } = problem('paper tilted price', input).stage as PaperStage;
  const both = await worker.evaluate((args) => probe.onBoth('paper tilted price', ...args), [
    input,
    stepsOf(4),
  ] as const);
  for (let at = shape.head; at < weights.length; at += shape.stride) {
    for (let k = at + shape.trainable; k < at + shape.stride; k++) {
      const due = both.expected.weights[k];
      expect(Math.abs(both.actual.weights[k] - due)).toBeLessThan(REPORT_TOLERANCE * Math.abs(due) + 1e-6);
    }
  }
});

test('how steps are split over calls changes no bit, and a step of size 0 only measures', async ({
  worker,
}) => {
  // More than one launch simulates.
  const steps = stepsOf(35);
  const measuring = { ...steps[1], stepSize: 0 };
  const input = { ...plain, solver: { ...plain.solver, steps: 2, batch: 5, layers: 1, width: 2 } };
  for (const kind of ['paper tilted price', 'fast price', 'fast Riccati'] as const) {
    const inCalls = (...calls: (typeof steps)[]) =>
      worker.evaluate((args) => probe.inCalls(...args), [kind, input, calls] as const);
    const whole = await inCalls(steps);
    expect(await inCalls([steps[0]], [], steps.slice(1, 4), steps.slice(4))).toEqual(whole);
    if (kind.startsWith('paper')) continue;
    const interrupted = await inCalls([steps[0], measuring, ...steps.slice(1)]);
    expect(interrupted).toEqual({ ...whole, reports: whole.reports.toSpliced(1, 0, whole.reports[1]) });
  }
});

test('an iteration takes at most 12 dispatches for `fast` and 60 for `paper` whatever N and m, uploads only uniforms and reads nothing back; other numbers compile nothing', async ({
  worker,
}) => {
  for (const kind of kinds) {
    const dispatches = new Set<number>();
    for (const [assets, steps, isNew] of [
      [1, 2, true],
      [1, 50, false],
      [35, 3, true],
      [100, 2, false],
    ] as const) {
      const input = {
        model: {
          assets,
          correlation: 0.2 + steps / 100,
          mu: 0.1 + steps / 100,
          rbar: assets === 1 ? 0 : 0.001,
        },
        claim: { strike: 90 + steps },
        solver: { steps, batch: 8, width: 2, substeps: assets === 1 ? 2 : 1 },
      };
      const traffic = await worker.evaluate((args) => probe.traffic(...args, 2), [kind, input] as const);
      expect(traffic).toMatchObject({
        otherUploads: 0,
        uniformUploads: traffic.dispatches,
        readBacks: 1,
        ...(isNew ? {} : { pipelines: 0 }),
      });
      dispatches.add(traffic.dispatches / 2);
    }
    test.info().annotations.push({ type: kind, description: `${[...dispatches]} dispatches` });
    expect(dispatches.size).toBe(1);
    expect(Math.max(...dispatches)).toBeLessThanOrEqual(kind.startsWith('fast') ? 12 : 60);
  }
});

for (const kind of ['fast price', 'paper price'] as const) {
  test(`${kind}: nothing grows over 1,000 iterations`, async ({ worker }) => {
    const { before, after, losses } = await worker.evaluate((which) => probe.longRun(which, 1000), kind);
    expect(losses.filter(Number.isFinite)).toHaveLength(1000);
    expect(before.tensors).toBe(1);
    expect(after).toEqual(before);
  });
}

for (const method of ['fast', 'paper'] as const) {
  test(`${method}: a whole run has the CPU's losses and price`, async ({ worker }) => {
    const actual = await worker.evaluate((input) => probe.train(input), shortRun(method, 'webgpu', 20));
    const expected = await worker.evaluate((input) => probe.train(input), shortRun(method, 'cpu', 20));
    expect(actual.result.engine).toBe('webgpu');
    // Twenty updates let the engines' rounding drift apart a little further.
    for (const bsde of ['riccati', 'price'] as const) {
      expect(actual.curves[bsde]!.loss).toHaveLength(20);
      expect(relativeError(actual.curves[bsde]!.loss, expected.curves[bsde]!.loss)).toBeLessThan(1e-3);
    }
    expect(Math.abs(actual.result.price / expected.result.price - 1)).toBeLessThan(1e-3);
    expect(Math.abs(actual.result.opportunity! / expected.result.opportunity! - 1)).toBeLessThan(1e-3);
  });
}

test("local risk: a whole run has the CPU's price, with either method", async ({ worker }) => {
  for (const method of ['fast', 'paper'] as const) {
    const priceOn = async (engine: 'webgpu' | 'cpu') => {
      const input = { ...shortRun(method, engine, 8), criterion: 'local-risk' } as const;
      const { result } = await worker.evaluate((args) => probe.train(args), input);
      expect(result.engine).toBe(engine);
      return result.price;
    };
    expect(Math.abs((await priceOn('webgpu')) / (await priceOn('cpu')) - 1)).toBeLessThan(1e-3);
  }
});

const directRun = (engine: 'webgpu' | 'cpu') =>
  ({
    model: { assets: 2, mu: [0.3, 0.1], correlation: 0.3 },
    claim: { formula: 'max(average(B) - 2 * K, 0)', fixings: 2 },
    trading: { cost: 0.005, varianceSwap: true },
    solver: { ...shortRun('fast', engine, 12).solver, method: 'direct', pricingPaths: 4096 },
  }) as const;

// The band and the tail make the gradient jump, so long runs part on rounding alone. These start from equal weights.
for (const criterion of ['entropic', 'expected-shortfall'] as const) {
  test(`direct, ${criterion}: losses and gradients match the CPU's`, async ({ worker }) => {
    const risk = criterion === 'entropic' ? { aversion: 0.03 } : {};
    const { actual, expected } = await worker.evaluate((args) => probe.directOnBoth(...args), [
      { ...directRun('cpu'), criterion, risk },
      stepsOf(2, 1e-9),
    ] as const);
    expected.reports.forEach(({ loss }, k) =>
      expect(Math.abs(actual.reports[k].loss / loss - 1)).toBeLessThan(REPORT_TOLERANCE),
    );
    expect(relativeError(actual.gradient, expected.gradient)).toBeLessThan(GRADIENT_TOLERANCE);
  });
}

test("direct, mean-variance: a whole run has the CPU's losses, price and holdings", async ({ worker }) => {
  const actual = await worker.evaluate((input) => probe.train(input), directRun('webgpu'));
  const expected = await worker.evaluate((input) => probe.train(input), directRun('cpu'));
  expect(actual.result.engine).toBe('webgpu');
  expect(relativeError(actual.curves.price!.loss, expected.curves.price!.loss)).toBeLessThan(1e-3);
  expect(Math.abs(actual.result.price / expected.result.price - 1)).toBeLessThan(1e-3);
  expect(relativeError(actual.result.shares, expected.result.shares)).toBeLessThan(5e-3);
});

test('nothing grows over 20 runs in a row, finished or stopped', async ({ worker }) => {
  const holdings = [];
  for (let round = 0; round < 11; round++) {
    await worker.evaluate((input) => probe.train(input), {
      ...shortRun('fast', 'webgpu', 2),
      criterion: 'local-risk',
    } as const);
    await worker.evaluate((input) => probe.stopEarly(input), shortRun('paper', 'webgpu', 2));
    holdings.push(await worker.evaluate(() => probe.holdings()));
  }
  expect(holdings[0].tensors).toBe(0);
  expect(holdings).toEqual(holdings.map(() => holdings[0]));
});

test('a loss that overflows is reported as such, not as a number', async ({ worker }) => {
  const { reports } = await worker.evaluate((args) => probe.inCalls('paper price', ...args), [
    awkward,
    [stepsOf(3, 1e30)],
  ] as const);
  expect(reports.map(({ loss }) => Number.isFinite(loss))).toEqual([true, false, false]);
});

test('`auto` would leave an adapter as slow as this one for the CPU, after a real trial', async ({
  worker,
}) => {
  expect(await worker.evaluate(() => probe.race())).toEqual({
    name: 'cpu',
    reason: expect.stringMatching(
      /^The CPU was faster in a brief trial: [\d.]+ ms an iteration, against [\d.]+ ms/,
    ),
  });
});

test('a stage beyond the limits is refused before any allocation', async ({ worker }) => {
  const misfit = 'This experiment needs [\\d.]+ GB in one buffer, and the GPU allows [\\d.]+ [MG]B\\.';
  expect(await worker.evaluate(() => probe.tooLarge())).toEqual({
    failure: expect.stringMatching(`^EngineFailure: ${misfit}`),
    choice: { name: 'cpu', reason: expect.stringMatching(`^${misfit}$`) },
    buffersMade: 0,
  });
});

test('after a lost device, or one that refused its work or ran out of memory, the next run gets a fresh one', async ({
  worker,
}) => {
  const working = () => worker.evaluate((steps) => probe.inCalls('fast price', {}, [steps]), stepsOf(1));
  const before = await working();
  const { devices } = await worker.evaluate(() => probe.holdings());
  expect(await worker.evaluate(() => probe.loseDevice())).toEqual([LOST, LOST, LOST]);
  expect(await working()).toEqual(before);
  expect(await worker.evaluate(() => probe.spoil({ bindings: true }))).toBe(`EngineFailure: ${REFUSED}`);
  expect(await worker.evaluate(() => probe.spoil({ memory: true }))).toMatch(
    /^EngineFailure: The GPU ran out of memory/,
  );
  expect(await worker.evaluate(() => probe.holdings())).toMatchObject({ devices: devices + 2, tensors: 0 });
});

test('a kernel that does not compile leaves the run to the CPU', async ({ fresh }) => {
  await fresh.evaluate(() => (probe.faults.shader = ['fn frameWord(', 'fn misspelt(']));
  expect(await fresh.evaluate(() => probe.choose('webgpu'))).toEqual({ name: 'cpu', reason: REFUSED });
});

test('a device that computes wrongly fails the self-test, once, and the CPU runs instead', async ({
  fresh,
}) => {
  await fresh.evaluate(() => (probe.faults.shader = ['rest * rest', 'rest']));
  const reason =
    "The GPU failed its self-test: its gradient for the fast method's price differs from the CPU's.";
  const { result } = await fresh.evaluate((input) => probe.train(input), shortRun('fast', 'webgpu', 2));
  expect(result.engine).toBe('cpu');
  expect(result.warnings.join()).toContain('The GPU failed its self-test');
  expect(await fresh.evaluate(() => probe.choose('webgpu'))).toEqual({ name: 'cpu', reason });
  expect(await fresh.evaluate(() => probe.devices.length)).toBe(1);
});
