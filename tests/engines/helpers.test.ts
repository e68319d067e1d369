/** Faults of the `cpu` engine's helper threads. None may hang a run or change a bit. */
import threads from 'node:worker_threads';
import { afterEach, expect, test, vi } from 'vitest';
import { problem, stepsOf } from './problems.ts';

const { Worker } = threads;
const { stage } = problem('paper price', { model: { assets: 3 }, solver: { steps: 10 } });

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

/** With no idle machine from another test. */
async function freshEngine(count: number) {
  vi.resetModules();
  return (await import('../../src/engines/simd/engine.ts')).cpuEngine(count);
}

/** Three steps, then `fault`, then three more, and further ones until `isOver`. */
async function outcome(count: number, fault = async () => {}, isOver = (taken: number) => taken > 0) {
  const trainer = await (await freshEngine(count)).open(stage);
  const steps = stepsOf(2000);
  await trainer.atFullSpeed!();
  const reports = await trainer.run(steps.slice(0, 3));
  await fault();
  reports.push(...(await trainer.run(steps.slice(3, 6))));
  while (reports.length < steps.length && !isOver(reports.length))
    reports.push(...(await trainer.run([steps[reports.length]])));
  const weights = await trainer.weights();
  trainer.dispose();
  return { reports, weights };
}

/** A helper that, once told to, claims a task as the kernels do, spoils the memory, and then does `last`. */
function saboteur(last: string) {
  const signal = new Int32Array(new SharedArrayBuffer(12));
  const prelude = `
    const signal = require('node:worker_threads').workerData;
    const { Instance } = WebAssembly;
    WebAssembly.Instance = function (module, imports) {
      const unclaimed = new Int32Array(imports.env.memory.buffer, 64, 1);
      const help = () => {
        Atomics.wait(signal, 0, 0);
        Atomics.store(signal, 1, 1);
        for (let left; !(left = Atomics.load(unclaimed, 0)) || Atomics.compareExchange(unclaimed, 0, left, left - 1) !== left; );
        Atomics.store(signal, 2, 1);
        new Float32Array(imports.env.memory.buffer, 256, 16).fill(NaN);
        ${last};
      };
      return { exports: { ...new Instance(module, imports).exports, help } };
    };`;
  const ended = vi.spyOn(Worker.prototype, 'terminate');
  vi.spyOn(threads, 'Worker').mockImplementation(function (source, options) {
    return new Worker(prelude + source, { ...options, workerData: signal });
  });
  const strike = async () => {
    Atomics.store(signal, 0, 1);
    Atomics.notify(signal, 0);
    await vi.waitUntil(() => Atomics.load(signal, 1), 10_000);
  };
  return { strike, ended, hasStruck: () => Atomics.load(signal, 2) === 1 };
}

test.each([
  ['traps', `throw new WebAssembly.RuntimeError('out of bounds')`],
  ['dies without a word', 'process.exit()'],
])('a helper that %s in a task is ended, and training gives the same bits', async (_, last) => {
  const { strike, ended, hasStruck } = saboteur(last);
  // On a busy machine, many steps can pass before the helper gets a task.
  const actual = await outcome(2, strike, hasStruck);
  expect(ended).toHaveBeenCalledOnce();
  expect(actual).toEqual(await outcome(1, undefined, (taken) => taken === actual.reports.length));
});

const refuse = function () {
  throw new Error('The object can not be cloned.');
};

test.each([
  ['cannot be made', () => vi.spyOn(threads, 'Worker').mockImplementation(refuse)],
  ['cannot be sent the memory', () => vi.spyOn(Worker.prototype, 'postMessage').mockImplementation(refuse)],
  [
    'fails as it starts',
    () =>
      vi.spyOn(threads, 'Worker').mockImplementation(function (_, options) {
        return new Worker('throw new Error()', options);
      }),
  ],
])('a helper that %s changes no bit', async (_, spoil) => {
  const expected = await outcome(1);
  const spy = spoil();
  expect(await outcome(2)).toEqual(expected);
  expect(spy).toHaveBeenCalled();
});

test('helpers are given the memory anew for each stage, after its last growth', async () => {
  const grow = vi.spyOn(WebAssembly.Memory.prototype, 'grow');
  const post = vi.spyOn(Worker.prototype, 'postMessage');
  const engine = await freshEngine(2);
  for (const batch of [16, 256]) {
    vi.clearAllMocks();
    (await engine.open({ ...stage, batch })).dispose();
    expect(post.mock.invocationCallOrder[0]).toBeGreaterThan(grow.mock.invocationCallOrder.at(-1)!);
  }
});

test('an idle helper comes back to its event loop, where any browser can end it', async () => {
  const turns = new Int32Array(new SharedArrayBuffer(4));
  const counting = `{
    const { parentPort, workerData } = require('node:worker_threads');
    parentPort.on('message', () => setInterval(() => Atomics.add(workerData, 0, 1)));
  }`;
  vi.spyOn(threads, 'Worker').mockImplementation(function (source, options) {
    return new Worker(counting + source, { ...options, workerData: turns });
  });
  const trainer = await (await freshEngine(2)).open(stage);
  await expect.poll(() => Atomics.load(turns, 0), { timeout: 10_000 }).toBeGreaterThan(1);
  trainer.dispose();
});

test('an isolated browser without SharedArrayBuffer has one thread', async () => {
  const { threadCount } = await import('../../src/engines/simd/helpers.ts');
  vi.stubGlobal('crossOriginIsolated', true);
  vi.stubGlobal('Worker', class {});
  vi.stubGlobal('process', undefined);
  const withIt = threadCount(4);
  vi.stubGlobal('SharedArrayBuffer', undefined);
  const without = threadCount(4);
  vi.unstubAllGlobals();
  expect([withIt, without]).toEqual([4, 1]);
});
