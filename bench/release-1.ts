/** Today's speed beside that of release 1, which is built from the repository's history. */
import { execFileSync, execSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { ExperimentInput } from '../src/experiment/types.ts';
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

function paperMilliseconds(assets: number, build: URL): number {
  const from = (module: string): string => JSON.stringify(new URL(`../../src/${module}`, build).href);
  const program = `
    import { cpuEngine } from ${from('engines/simd/engine.ts')};
    import { resolveExperiment } from ${from('index.ts')};
    import { timeIteration } from ${from('study/benchmark.ts')};
    const experiment = resolveExperiment({ model: { assets: ${assets} }, solver: { method: 'paper', steps: 10 } });
    console.log(await timeIteration(cpuEngine(), experiment));`;
  return Number(
    execFileSync(process.execPath, ['--import=tsx', '--input-type=module', '--eval', program], {
      encoding: 'utf8',
    }),
  );
}

/** The two builds take turns, so that a slow spell of the machine hits both. */
function compared(what: string, target: number, unit: string, times: number[][]): Figure {
  const [before, now] = [0, 1].map((build) => median(times.map((round) => round[build])));
  return atLeast(
    `${what}: speed against release 1`,
    before / now,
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
  for (const assets of [1, 20, 100]) {
    const times = Array.from({ length: 11 }, () => builds.map((build) => paperMilliseconds(assets, build)));
    yield compared(`an iteration of \`paper\`, m = ${assets}`, 1, 'ms', times);
  }
}
