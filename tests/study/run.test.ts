import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { Machine } from '../../src/engines/simd/machine.ts';
import { InputError } from '../../src/experiment/errors.ts';
import { run, solve } from '../../src/study/run.ts';
import { withDoubts } from '../../src/study/stored-doubts.ts';
import { RunError } from '../../src/study/types.ts';
import { criteria } from '../support/cases.ts';
import { explosiveModel, quickSolver } from '../support/quick.ts';

afterEach(() => vi.restoreAllMocks());

test('a run streams its phases in order, its curves in pieces, and the same scenarios throughout', async () => {
  const events = [];
  for await (const event of run({ solver: quickSolver }, { scenarios: 3, paths: 3 })) events.push(event);
  const progress = events.filter(({ type }) => type === 'progress');
  const drawn = events.filter(({ type }) => type === 'scenarios').map(({ paths }) => paths);
  const { result, curves } = events.at(-1).run;
  expect(events[0]).toMatchObject({ type: 'start', engine: 'cpu' });
  expect([...new Set(progress.map(({ phase }) => phase))].slice(0, 3)).toEqual([
    'riccati',
    'price',
    'pricing',
  ]);
  const fractions = progress.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  for (const phase of ['riccati', 'price']) {
    expect(progress.flatMap((event) => (event.phase === phase ? event.curve.loss : []))).toEqual(
      curves[phase].loss,
    );
    expect(curves[phase].iteration.at(-1)).toBe(quickSolver.iterations);
  }
  expect(drawn[0].spot).toEqual(result.paths.spot);
  expect(drawn[0].shares).not.toEqual(result.paths.shares);
  expect(drawn.at(-1)).toEqual(result.paths);
});

test('watching a run, or running others beside it, changes no bit; a seed does', async () => {
  const print = async (seed, options) => (await solve({ seed, solver: quickSolver }, options)).fingerprint;
  const [plain, watched, other] = await Promise.all([print(0), print(0, { scenarios: 5 }), print(1)]);
  expect(watched).toBe(plain);
  expect(other).not.toBe(plain);
});

test.each([
  [{ model: { rho: 2 } }, {}, /model\.rho/],
  [{ model: explosiveModel }, {}, /blows up/],
  [{}, { paths: 1e9 }, /paths: at most/],
  [{}, { threads: 0 }, /threads/],
])('bad input is refused before any work (%#)', async (input, options, message) => {
  const acquired = vi.spyOn(Machine, 'acquire');
  const error = await solve(input, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(acquired).not.toHaveBeenCalled();
});

test('a run that diverges gives an error, not a result', async () => {
  // Under the minimal measure this variance grows by a factor of e³⁰⁰.
  const model = { mu: 30, kappa: 0, sigma: 2, rho: -1 };
  const error = await solve({ model, claim: { maturity: 5 }, criterion: 'local-risk' }).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(RunError);
  expect(error.kind).toBe('diverged');
});

test.each(criteria)('%s: so does one that blows up and stays finite', async (criterion) => {
  const solver = { ...quickSolver, method: 'paper', learningRate: 1e6 };
  await expect(solve({ criterion, solver })).rejects.toThrow(/diverged: .* over a thousand/);
});

test('a run that ends far from its references says so', async () => {
  const { warnings, doubts } = await solve({
    solver: { method: 'paper', substeps: 3, steps: 3, iterations: 2, priceStartLow: 2, priceStartHigh: 2 },
  });
  expect(warnings).toContainEqual(expect.stringMatching(/price .* is far from the exact price 6\.8526/));
  expect(warnings).toContainEqual(expect.stringMatching(/L₀ = .* is far from its closed form/));
  expect(warnings).toEqual([expect.stringContaining('has no effect'), ...doubts]);
  const ofRelease1 = doubts.filter((doubt) => !/^The (hedge is not the best|initial shares)/.test(doubt));
  expect(withDoubts({ warnings }).doubts, 'as if release 1 had stored them').toEqual(ofRelease1);
});

test('a check too noisy to confirm the price says so, with its own warnings', async () => {
  const { doubts } = await solve({
    model: { assets: 10, correlation: 0.3 },
    claim: { strike: 145 },
    criterion: 'local-risk',
    solver: quickSolver,
  });
  expect(doubts).toContainEqual(expect.stringMatching(/check, [\d.]+ ± [\d.]+, is too noisy to confirm/));
  expect(doubts).toContainEqual(expect.stringMatching(/^Only \d+ of \d+ Monte Carlo paths/));
});

test('without WebGPU, a run that asks for it goes on on the CPU and says so', async () => {
  const { engine, warnings } = await solve({ solver: { ...quickSolver, engine: 'webgpu' } });
  expect(engine).toBe('cpu');
  expect(warnings.join()).toMatch(/on the CPU, not on WebGPU/);
});

test.each(['riccati', 'price', 'pricing'])(
  'a run aborted in the phase "%s" gives its memory back',
  async (phase) => {
    const acquired = vi.spyOn(Machine, 'acquire');
    const released = vi.spyOn(Machine.prototype, 'release');
    const controller = new AbortController();
    const consume = async () => {
      for await (const event of run({ solver: quickSolver }, { signal: controller.signal })) {
        if (event.phase === phase) controller.abort(new Error('enough'));
      }
    };
    await expect(consume()).rejects.toThrow('enough');
    expect(acquired).toHaveBeenCalled();
    expect(released).toHaveBeenCalledTimes(acquired.mock.calls.length);
  },
);

test.each(['fast', 'paper'])(
  '%s keeps no more memory after 1,000 iterations, nor after 20 runs',
  async (method) => {
    const solver = { ...quickSolver, method, steps: 2 };
    await solve({ solver }, { scenarios: 2 });
    // The engine reuses its memory. Routines must go with their run, and share a slab: a browser has few memories.
    const made = { Memory: [], Instance: [] };
    const grown = vi.spyOn(WebAssembly.Memory.prototype, 'grow');
    for (const kind in made) {
      const Original = WebAssembly[kind];
      onTestFinished(() => void (WebAssembly[kind] = Original));
      WebAssembly[kind] = class extends Original {
        constructor(...args) {
          super(...args);
          made[kind].push(new WeakRef(this));
        }
      };
    }
    await solve({ solver: { ...solver, iterations: 1000 } }, { scenarios: 2 });
    for (let seed = 0; seed < 20; seed++) await solve({ seed, solver }, { scenarios: 2 });
    await new Promise((resolve) => setTimeout(resolve));
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')();
    expect(made.Instance.length).toBeGreaterThan(20);
    expect(made.Instance.filter((instance) => instance.deref())).toEqual([]);
    expect(made.Memory.length).toBeLessThanOrEqual(1);
    expect(grown).not.toHaveBeenCalled();
  },
);
