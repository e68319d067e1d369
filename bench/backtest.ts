/** How reading a history, and the whole back-test, grow with its rows. */
import { execFileSync } from 'node:child_process';
import { madeUpBars, vendors } from '../tests/formats/history/made-up.ts';
import { atMost, type Figure, short } from './table.ts';
import { OUR_BUILD } from './whole-run.ts';

const ROWS = [4000, 40_000];
const MOST_GROWTH = 12;
const EXPERIMENT = { claim: { maturity: 0.25 } };

interface Cost {
  /** Of the processor, and the least of the repeats. */
  seconds: number;
  /** The process's peak. */
  peak: number;
  /** What the outcome holds on to, which the peak hides behind the size of Node itself. */
  kept: number;
}

/** Measures the expression `work` on a file's `bytes`, in a new process and after the statements `setup`. */
function costOf(file: string, work: string, repeats: number, setup = ''): Cost {
  const program = `
    import { readFileSync } from 'node:fs';
    import * as lab from ${JSON.stringify(new URL('index.js', OUR_BUILD).href)};
    const [bytes, experiment] = [readFileSync(0), ${JSON.stringify(EXPERIMENT)}];
    const read = () => lab.historyOf([lab.readPriceFile(bytes)]);
    const live = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
    ${setup}
    let seconds = Infinity;
    const outcomes = [];
    const repeat = async () => {
      gc();
      const before = process.cpuUsage();
      outcomes[0] = await ${work};
      const { user, system } = process.cpuUsage(before);
      seconds = Math.min(seconds, (user + system) / 1e6);
    };
    for (let run = 0; run < ${repeats}; run++) await repeat();
    const peak = (process.resourceUsage().maxRSS * 1024) / 1e6;
    live(); // The first reading has not settled.
    const held = live();
    outcomes.pop();
    console.log(JSON.stringify({ seconds, peak, kept: (held - live()) / 1e6 }));`;
  // A compiler in the background holds and frees more than a short history does.
  const flags = ['--single-threaded', '--expose-gc', '--input-type=module', '--eval', program];
  return JSON.parse(execFileSync(process.execPath, flags, { input: file, encoding: 'utf8' }));
}

const MEASURES = [
  ['seconds', 'time', 's'],
  ['peak', 'peak memory', 'MB'],
  ['kept', 'memory kept', 'MB'],
] as const;

export async function* backtest(): AsyncGenerator<Figure> {
  const files = ROWS.map((rows) => vendors.yahoo(madeUpBars(rows, { from: '1865-01-02' })));
  const trained = 'const [history, hedge] = [read(), await lab.trainOverRange(experiment)];';
  const jobs: [string, (file: string) => Cost][] = [
    ['reading', (file) => costOf(file, 'read()', 5)],
    ['hedging along it', (file) => costOf(file, 'lab.replay(hedge, history)', 3, trained)],
    ['the whole back-test', (file) => costOf(file, 'lab.backtest(experiment, read())', 1)],
  ];
  for (const [job, measure] of jobs) {
    const [few, many] = files.map(measure);
    for (const [key, what, unit] of MEASURES) {
      const detail = `${short(few[key])} to ${short(many[key])} ${unit}`;
      const rows = ROWS.map((count) => count.toLocaleString('en')).join(' to ');
      yield atMost(`${job}, ${rows} rows: growth of ${what}`, many[key] / few[key], MOST_GROWTH, '×', detail);
    }
  }
}
