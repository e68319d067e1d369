/** The speed and memory targets. Build first, and run it on an idle machine: `npm run bench [-- section …]`. */
import { cpus } from 'node:os';
import { cpuEngine } from '../src/engines/simd/engine.ts';
import { threadCount } from '../src/engines/simd/helpers.ts';
import { resolveExperiment } from '../src/experiment/resolve.ts';
import type { ExperimentInput } from '../src/experiment/types.ts';
import { timeIteration } from '../src/study/benchmark.ts';
import { exactReference } from '../src/study/reference.ts';
import { backtest } from './backtest.ts';
import { calibration } from './calibration.ts';
import { typedClaims } from './claim-speed.ts';
import { page } from './page.ts';
import { tfjsWasmMilliseconds } from './peers/tfjs-wasm.ts';
import { torchMilliseconds } from './peers/torch.ts';
import { againstRelease1 } from './release-1.ts';
import { atLeast, atMost, type Figure, report, short } from './table.ts';
import { commandSeconds, median, type WholeRun, wholeRun } from './whole-run.ts';

const PAPER_ITERATIONS = 8000;

const withoutTorch = (what: string, ours: string): Figure => ({
  what,
  measured: ours,
  target: 'not compared: no PyTorch peer',
});

async function* iteration(): AsyncGenerator<Figure> {
  for (const [assets, againstTorch] of [
    [1, 2],
    [20, 1],
    [100, 0.8],
  ]) {
    const experiment = resolveExperiment({ model: { assets }, solver: { method: 'paper', steps: 10 } });
    const ours = await timeIteration(cpuEngine(), experiment);
    const alone = await timeIteration(cpuEngine(1), experiment);
    const torch = torchMilliseconds(assets, 10);
    const tfjs = await tfjsWasmMilliseconds(assets, 10);
    const what = `\`paper\`, N = 10, m = ${assets}`;
    yield {
      what: `${what}: an iteration`,
      measured: `${short(ours)} ms (${short(alone)} ms on one thread)`,
      target: '',
    };
    yield torch
      ? atLeast(
          `${what}: speed against PyTorch, like for like`,
          torch / ours,
          againstTorch,
          '×',
          `${short(torch)} ms`,
        )
      : withoutTorch(`${what}: speed against PyTorch`, '');
    yield atLeast(`${what}: speed against tfjs Wasm`, tfjs / ours, 10, '×', `${short(tfjs)} ms`);
  }
}

const fast = (assets: number, steps: number): ExperimentInput => ({
  model: { assets },
  criterion: 'local-risk',
  solver: { steps },
});

const runs = new Map<string, WholeRun>();

function fastRun(assets: number, steps: number): WholeRun {
  const key = `${assets} ${steps}`;
  if (!runs.has(key)) runs.set(key, wholeRun(fast(assets, steps)));
  return runs.get(key)!;
}

async function* training(): AsyncGenerator<Figure> {
  for (const [assets, target] of [
    [1, 25],
    [100, 100],
  ]) {
    const { trainingSeconds, seconds } = fastRun(assets, 50);
    const torch = torchMilliseconds(assets, 50);
    const what = `\`fast\`, local risk, N = 50, m = ${assets}`;
    yield {
      what: `${what}: training`,
      measured: `${short(trainingSeconds)} s (${short(seconds)} s for the whole process)`,
      target: '',
    };
    const peer = torch && (PAPER_ITERATIONS * torch) / 1000;
    const against = `${what}: speed against 8,000 PyTorch iterations of \`paper\`, extrapolated`;
    yield peer
      ? atLeast(against, peer / trainingSeconds, target, '×', `${short(peer)} s`)
      : withoutTorch(against, '');
  }
}

function* growth(what: string, from: WholeRun, to: WholeRun): Generator<Figure> {
  for (const [key, name, unit] of [
    ['trainingSeconds', 'time', 's'],
    ['megabytes', 'memory', 'MB'],
  ] as const) {
    yield atMost(
      `${what}: ${name}`,
      to[key] / from[key],
      12,
      '×',
      `${short(from[key])} to ${short(to[key])} ${unit}`,
    );
  }
}

async function* scaling(): AsyncGenerator<Figure> {
  yield* growth('`fast`, N = 50, from m = 100 to 1,000', fastRun(100, 50), fastRun(1000, 50));
  yield* growth('`fast`, m = 1, from N = 50 to 500', fastRun(1, 50), fastRun(1, 500));
  yield* growth('`fast`, m = 100, from N = 50 to 500', fastRun(100, 50), fastRun(100, 500));
}

async function* direct(): AsyncGenerator<Figure> {
  const costly = (assets: number, steps: number): ExperimentInput => ({
    model: { assets },
    criterion: 'entropic',
    risk: { aversion: 0.1 / assets },
    trading: { cost: 0.005 },
    solver: { steps },
  });
  const [usual, ours] = [{}, costly(1, 50)].map((input) =>
    median([1, 2, 3].map(() => commandSeconds(input))),
  );
  yield atMost(
    "`direct`, m = 1: time over the default run's",
    ours / usual,
    3,
    '×',
    `${short(ours)} against ${short(usual)} s`,
  );
  const smallest = wholeRun(costly(1, 50));
  yield* growth('`direct`, m = 1, from N = 50 to 500', smallest, wholeRun(costly(1, 500)));
  yield* growth('`direct`, N = 50, from m = 1 to 10', smallest, wholeRun(costly(10, 50)));
}

async function* memory(): AsyncGenerator<Figure> {
  const model = { assets: 100 };
  yield atMost(
    '`fast`, mean-variance, m = N = 100',
    wholeRun({ model, solver: { steps: 100 } }).megabytes,
    400,
    ' MB',
  );
  // Everything is allocated before the first iteration, so a few show the peak.
  const paper = wholeRun({ model, solver: { method: 'paper', steps: 100, iterations: 5 } });
  yield atMost('`paper`, mean-variance, m = N = 100', paper.megabytes, 2000, ' MB');
  const small = { solver: { steps: 10, iterations: 100, pricingPaths: 8192 } };
  const [few, many] = [5, 25].map((times) => wholeRun(small, times).keptMegabytes);
  yield atMost(
    'kept after 20 more runs in a row',
    many / few,
    1.1,
    '×',
    `${short(few)} to ${short(many)} MB`,
  );
}

async function* reference(): AsyncGenerator<Figure> {
  const times = Array.from({ length: 41 }, (_, k) => {
    const started = performance.now();
    exactReference({ model: { rho: -0.6 + 0.03 * k } });
    return performance.now() - started;
  });
  yield atMost('the exact price and shares of one asset, median', median(times), 20, ' ms');
}

console.log(`${cpus()[0].model}, ${threadCount()} threads, Node ${process.version}`);
await report({
  release1: againstRelease1,
  claims: typedClaims,
  iteration,
  training,
  scaling,
  direct,
  memory,
  reference,
  calibration,
  backtest,
  page,
});
