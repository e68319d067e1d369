import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { ExperimentInput } from '../src/experiment/types.ts';

export interface WholeRun {
  trainingSeconds: number;
  /** With the evaluation and the reference. */
  seconds: number;
  /** The process's largest resident size. */
  megabytes: number;
  /** What is left on and off the heap after a collection. Unlike the peak, it ignores how V8 sizes its heap. */
  keptMegabytes: number;
}

export const OUR_BUILD = new URL('../dist/lib/', import.meta.url);
const LIBRARY = new URL('index.js', OUR_BUILD);

/** Runs the built library in a new process, so that its peak memory is the run's own. */
export function wholeRun(experiment: ExperimentInput, times = 1): WholeRun {
  const program = `
    import { solve } from ${JSON.stringify(LIBRARY.href)};
    let result;
    for (let run = 0; run < ${times}; run++) result = await solve(${JSON.stringify(experiment)});
    const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
    const times = { trainingSeconds: result.trainingSeconds, seconds: process.uptime() };
    // Array buffers are swept in the background, and the second collection waits for that.
    gc();
    gc();
    const { heapUsed, external } = process.memoryUsage();
    console.log(JSON.stringify({ ...times, megabytes, keptMegabytes: (heapUsed + external) / 1e6 }));`;
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '--eval', program], {
      encoding: 'utf8',
    }),
  );
}

/** The seconds that `hedgelab run` takes from start to exit. */
export function commandSeconds(experiment: ExperimentInput, build = OUR_BUILD): number {
  const command = fileURLToPath(new URL('cli/main.js', build));
  const started = performance.now();
  execFileSync(process.execPath, [command, 'run', '-', '--json'], {
    input: JSON.stringify(experiment),
    stdio: 'pipe',
  });
  return (performance.now() - started) / 1000;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
