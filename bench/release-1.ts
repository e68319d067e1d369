/** Today's speed beside that of release 1, which is built from the repository's history. */
import { execFileSync, execSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Trainer } from '../src/bsde/stage.ts';
import type { ExperimentInput } from '../src/experiment/types.ts';
import { Purpose } from '../src/market/random.ts';
import { atLeast, type Figure, short } from './table.ts';
import { commandSeconds, median, OUR_BUILD } from './whole-run.ts';

const COMMIT = 'fde867c';

/** In a new folder, with today's dependencies. */
function buildRelease1(cwd: string): URL {
  symlinkSync(
    fileURLToPath(new URL('../node_modules', import.meta.url)),
    join(cwd, 'node_modules'),
    'junction',
  );
  const input = execFileSync('git', ['archive', COMMIT], { maxBuffer: 1e8 });
  execFileSync('tar', ['-xf', '-'], { cwd, input });
  execSync('npm run kernels && npm run build:lib -- --noCheck', { cwd, stdio: 'pipe' });
  return pathToFileURL(join(cwd, 'dist/lib/'));
}

const dax = {
  mu: 0,
  v0: 0.1912,
  kappa: 15.56,
  theta: 0.0746,
  sigma: 3.295,
  rho: -0.512,
  s0: 4468.17,
  rate: 0.0357,
};

const commands: [name: string, experiment: ExperimentInput, target: number, rounds: number][] = [
  ['m = 1', {}, 2.5, 5],
  ['m = 1, local risk', { criterion: 'local-risk' }, 2.5, 5],
  ['the DAX fit', { model: dax, claim: { strike: 4400 } }, 2.5, 3],
  ['m = 100', { model: { assets: 100 } }, 3, 1],
  ['m = 100, correlation 0.3', { model: { assets: 100, correlation: 0.3 } }, 3, 1],
];

const WARM_UP_BURSTS = 10;
const BURSTS = 151;

interface Bursts {
  /** Trains on, and returns the milliseconds of an iteration. */
  next(): Promise<number>;
  dispose(): void;
}

async function paperBursts(assets: number, length: number, build: URL): Promise<Bursts> {
  const modules = ['engines/simd/engine', 'index', 'market/market', 'study/run', 'study/training/drive'];
  const [{ cpuEngine }, { resolveExperiment }, { marketOf }, { typicalStage }, { learningStep }] =
    await Promise.all(modules.map((module) => import(new URL(`${module}.js`, build).href)));
  const experiment = resolveExperiment({ model: { assets }, solver: { method: 'paper', steps: 10 } });
  const trainer: Trainer = await cpuEngine().open(typicalStage(experiment, marketOf(experiment)));
  let iteration = 0;
  return {
    async next() {
      const steps = Array.from({ length }, () =>
        learningStep(experiment.solver, Purpose.priceTraining, iteration++),
      );
      const started = performance.now();
      await trainer.run(steps);
      return (performance.now() - started) / length;
    },
    dispose: () => trainer.dispose(),
  };
}

/** The builds differ by less than the machine does from one second to the next, so they alternate in short bursts. */
async function paperMilliseconds(assets: number, length: number, builds: URL[]): Promise<number[][]> {
  const all = await Promise.all(builds.map((build) => paperBursts(assets, length, build)));
  const rounds: number[][] = [];
  for (let round = 0; round < WARM_UP_BURSTS + BURSTS; round++) {
    const times: number[] = [];
    for (const bursts of all) times.push(await bursts.next());
    rounds.push(times);
  }
  for (const bursts of all) bursts.dispose();
  return rounds.slice(WARM_UP_BURSTS);
}

/** The two builds take turns, so that a slow spell of the machine hits both. The ratio is the rounds' median. */
function compared(what: string, target: number, unit: string, times: number[][]): Figure {
  const [before, now] = [0, 1].map((build) => median(times.map((round) => round[build])));
  return atLeast(
    `${what}: speed against release 1`,
    median(times.map(([old, ours]) => old / ours)),
    target,
    '×',
    `${short(now)} against ${short(before)} ${unit}`,
  );
}

export async function* againstRelease1(): AsyncGenerator<Figure> {
  const folder = mkdtempSync(join(tmpdir(), 'hedgelab-release-1-'));
  process.once('exit', () => rmSync(folder, { recursive: true }));
  const builds = [buildRelease1(folder), OUR_BUILD];
  for (const [name, experiment, target, length] of commands) {
    const times = Array.from({ length }, () => builds.map((build) => commandSeconds(experiment, build)));
    yield compared(`\`hedgelab run\`, ${name}`, target, 's', times);
  }
  for (const [assets, length] of [
    [1, 48],
    [20, 12],
    [100, 2],
  ]) {
    const times = await paperMilliseconds(assets, length, builds);
    yield compared(`an iteration of \`paper\`, m = ${assets}`, 1, 'ms', times);
  }
}
