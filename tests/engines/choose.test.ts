import { describe, expect, test, vi } from 'vitest';
import { type Engine, EngineFailure, type Stage } from '../../src/bsde/stage.ts';
import { chooseEngine } from '../../src/engines/choose.ts';
import { isSoftware } from '../../src/engines/tfjs/adapter.ts';
import { planOf, workOf } from '../../src/engines/tfjs/plans/plan.ts';
import type { GpuEngine } from '../../src/engines/tfjs/types.ts';
import { iterationMilliseconds } from '../../src/engines/trial.ts';
import { problem } from './problems.ts';

const stageOf = (steps: number, mu = 0.1) =>
  problem('fast price', { model: { mu }, solver: { steps, substeps: 1 } }).stage;

interface Machine {
  software?: boolean;
  startError?: Error;
  misfit?: (stage: Stage) => string | undefined;
  /** What the GPU needs, where the CPU needs 165 MB. */
  bytes?: number;
  /** Of the run on one thread. */
  seconds?: number;
  /** An iteration's milliseconds, or how the trial fails. */
  webgpu?: number | Error;
  cpu?: number | Error;
}

function machine({
  software = false,
  startError,
  misfit = () => undefined,
  bytes = 1e6,
  seconds = 60,
  ...times
}: Machine = {}) {
  const needs = (stage: Stage) => ({ bytes, work: workOf(planOf(stage).launches), misfit: misfit(stage) });
  const gpu: GpuEngine = { name: 'webgpu', open: vi.fn(), needs };
  const start = vi.fn(async () => (startError ? Promise.reject(startError) : gpu));
  const probes = {
    findAdapter: vi.fn(async () => ({ software, start })),
    iterationMilliseconds: vi.fn(async ({ name }: Engine) => {
      const time = times[name] ?? 1;
      return time instanceof Error ? Promise.reject(time) : time;
    }),
  };
  const choose = async (asked: 'auto' | 'webgpu' | 'cpu', stage: Stage = stageOf(2), threads = 1) => {
    const { engine, reason } = await chooseEngine(
      asked,
      { stage: () => stage, seconds, bytes: 165e6 },
      threads,
      probes,
    );
    return [engine.name, reason];
  };
  return { ...probes, start, choose };
}

test('`cpu` by name does not look for a GPU', async () => {
  const { choose, findAdapter } = machine();
  expect(await choose('cpu')).toEqual(['cpu', 'The CPU was asked for.']);
  expect(findAdapter).not.toHaveBeenCalled();
});

test('`auto` starts a short run on the CPU without looking for a GPU, and counts the threads', async () => {
  const { choose, findAdapter } = machine({ seconds: 20 });
  expect(await choose('auto', stageOf(2), 4)).toEqual([
    'cpu',
    'The run is short, so it starts on the CPU at once.',
  ]);
  expect(findAdapter).not.toHaveBeenCalled();
  expect((await choose('auto', stageOf(2), 1))[0]).toBe('webgpu');
  expect((await choose('webgpu', stageOf(2), 4))[0]).toBe('webgpu');
});

test("`auto` makes no trial that needs many times the CPU's memory", async () => {
  const { choose, iterationMilliseconds } = machine({ bytes: 1.5e9 });
  expect(await choose('auto')).toEqual(['cpu', 'The GPU would need 1.5 GB, and the CPU 165 MB.']);
  expect(iterationMilliseconds).not.toHaveBeenCalled();
  expect((await choose('webgpu'))[0]).toBe('webgpu');
});

describe.each(['auto', 'webgpu'] as const)('`%s` falls to the CPU, with the reason,', (asked) => {
  test('in Node, where it makes no trial stage and loads no TensorFlow.js', async () => {
    const trial = vi.fn();
    expect(await chooseEngine(asked, { stage: trial, seconds: 600, bytes: 0 })).toMatchObject({
      engine: { name: 'cpu' },
      reason: 'There is no WebGPU here.',
    });
    expect(trial).not.toHaveBeenCalled();
    expect(globalThis).not.toHaveProperty('_tfengine');
  });

  test('if asking for an adapter throws', async () => {
    const { choose, findAdapter } = machine();
    findAdapter.mockRejectedValue(new Error('blocked'));
    expect(await choose(asked)).toEqual(['cpu', 'There is no WebGPU here.']);
  });

  test('if the self-test fails', async () => {
    const { choose } = machine({ startError: new EngineFailure('The GPU failed its self-test.') });
    expect(await choose(asked)).toEqual(['cpu', 'The GPU failed its self-test.']);
  });

  test('if the engine cannot be loaded', async () => {
    const { choose } = machine({ startError: new TypeError('Failed to fetch dynamically imported module') });
    expect(await choose(asked)).toEqual(['cpu', 'WebGPU could not be started.']);
  });

  test("if the stage does not fit, counting mean-variance's Riccati networks", async () => {
    const { choose } = machine({
      misfit: (stage) => (stage.kind === 'paper' && stage.tilt ? 'Too large.' : undefined),
    });
    expect(await choose(asked, problem('paper price', { solver: { steps: 2 } }).stage)).toEqual([
      'cpu',
      'Too large.',
    ]);
  });
});

test('`webgpu` by name takes a software adapter, however slow, and `auto` does not even start it', async () => {
  const { choose, start, iterationMilliseconds } = machine({ software: true, webgpu: 1000 });
  expect(await choose('auto')).toEqual(['cpu', 'WebGPU has only a software adapter here, which is slow.']);
  expect(start).not.toHaveBeenCalled();
  expect(await choose('webgpu')).toEqual(['webgpu', 'WebGPU was asked for, and runs on a software adapter.']);
  expect(iterationMilliseconds).not.toHaveBeenCalled();
});

test.each([
  [0.5, 4, 'webgpu', 'There is a GPU. In a brief trial it took 0.5 ms an iteration, and the CPU 4 ms.'],
  [1.2, 1, 'webgpu', 'There is a GPU. In a brief trial it took 1.2 ms an iteration, and the CPU 1 ms.'],
  [
    1.5,
    0.987,
    'cpu',
    'The CPU was faster in a brief trial: 0.99 ms an iteration, against 1.5 ms on the GPU.',
  ],
  [new EngineFailure('The GPU device was lost.'), 9, 'cpu', 'The GPU device was lost.'],
  [9, new EngineFailure('Out of memory.'), 'webgpu', 'There is a GPU, and the CPU could not run a trial.'],
])(
  '`auto` on hardware, with trials of %s on the GPU and %s on the CPU, takes %s',
  async (webgpu, cpu, ...choice) => {
    expect(await machine({ webgpu, cpu }).choose('auto')).toEqual(choice);
  },
);

test('a trial serves all experiments of its size, with as many threads', async () => {
  const { choose, iterationMilliseconds } = machine();
  const trials = [];
  for (const [stage, threads] of [
    [stageOf(2), 1],
    [stageOf(2, 0.15), 1],
    [stageOf(3), 1],
    [stageOf(2), 2],
  ] as const) {
    await choose('auto', stage, threads);
    trials.push(iterationMilliseconds.mock.calls.length / 2);
  }
  expect(trials).toEqual([1, 1, 2, 3]);
});

test('a trial is brief, and discounts a cold start and the wait for a read-back', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  const dispose = vi.fn();
  const run = async ({ length }) => ((now += (now ? 0 : 20) + 3 + 0.5 * length), []);
  const time = await iterationMilliseconds(
    { name: 'webgpu', open: async () => ({ run, dispose }) },
    stageOf(2),
  );
  clock.mockRestore();
  expect(time).toBeGreaterThan(0.5);
  expect(time).toBeLessThan(0.55);
  expect(now).toBeLessThan(200);
  expect(dispose).toHaveBeenCalledOnce();
});

test.each([
  [{ info: { isFallbackAdapter: true } }, true],
  [{ isFallbackAdapter: true }, true],
  [{ info: { isFallbackAdapter: false, vendor: 'mesa', description: 'llvmpipe (LLVM 15.0.6)' } }, true],
  [{ info: { vendor: 'microsoft', architecture: 'warp' } }, true],
  [{ info: { isFallbackAdapter: false, vendor: 'apple', architecture: 'metal-3' } }, false],
  [{}, false],
])('the adapter %j is software: %s', (adapter, software) => expect(isSoftware(adapter)).toBe(software));
