import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { daxSurface } from '../src/calibration/dax.ts';
import type { Calibration } from '../src/calibration/fit.ts';
import { modelVolatilities } from '../src/calibration/model-smile.ts';
import { csv, market, priceLayouts } from '../tests/formats/quotes/chains.ts';
import { atMost, type Figure, short } from './table.ts';
import { median, OUR_BUILD } from './whole-run.ts';

const PRICING = { v0: 0.0124, kappa: 1.64, theta: 0.0536, sigma: 0.651, rho: -0.695 };
const EXPIRIES = 50;

/** Cboe's chain on the S&P 500 of 5 January 2024 cannot be shipped. This variable may give its path. */
const REAL_CHAIN = 'HEDGELAB_CBOE_CHAIN';
const REAL_FORWARD = { maturity: 175 / 365, forward: 4792 };

interface Measured extends Pick<Calibration, 'pricing' | 'rmse' | 'quotes'> {
  seconds: number;
  /** By how much the process's peak grew. */
  megabytes: number;
}

/** Reads and fits with the built library, in a new process: nothing is warm. The median of three by time. */
function calibrate(input: string | Buffer): Measured {
  const program = `
    import { readFileSync } from 'node:fs';
    import { fitHeston, readSurface } from ${JSON.stringify(new URL('index.js', OUR_BUILD).href)};
    const bytes = readFileSync(0);
    const [started, before] = [performance.now(), process.memoryUsage.rss()];
    const fit = fitHeston(readSurface(bytes));
    const seconds = (performance.now() - started) / 1000;
    const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 1e6;
    console.log(JSON.stringify({ ...fit, seconds, megabytes }));`;
  const flags = ['--input-type=module', '--eval', program];
  const runs = [1, 2, 3].map((): Measured =>
    JSON.parse(execFileSync(process.execPath, flags, { input, encoding: 'utf8', maxBuffer: 1e9 })),
  );
  const seconds = median(runs.map((run) => run.seconds));
  return runs.find((run) => run.seconds === seconds)!;
}

/** In Cboe's layout, from 3 days to 2.3 years, with strikes about as wide for each expiry as the real chain's. */
function generatedChain(rows: number): string {
  const count = rows / EXPIRIES;
  const made = market({
    days: Array.from({ length: EXPIRIES }, (_, at) => 3 + 2 * at + Math.round(at ** 3 / 160)),
    strikes: Array.from({ length: count }, (_, at) => 0.75 + (0.4 * at) / count),
    smile: (expiry) => modelVolatilities(PRICING, expiry).map(({ volatility }) => volatility),
  });
  return csv(priceLayouts['side by side with symbols, below a preamble'](made).rows);
}

function* dax(): Generator<Figure> {
  const { spot, quotes } = daxSurface;
  const rows = quotes.map(({ maturity, strike, market, discount }) => [
    maturity,
    strike,
    market,
    discount,
    spot,
  ]);
  const { seconds, rmse } = calibrate(csv([['years', 'strike', 'iv', 'discount', 'spot'], ...rows]));
  yield atMost('the DAX surface, read and fitted', seconds, 0.5, ' s');
  const squares = quotes.length * (100 * rmse) ** 2;
  yield {
    ...atMost('its squared errors', squares, 177.3, ' points²'),
    measured: `${squares.toFixed(2)} points²`,
  };
}

function* realChain(): Generator<Figure> {
  const what = 'Cboe’s chain of 5 January 2024';
  const path = process.env[REAL_CHAIN];
  if (!path) return yield { what, measured: `not run: set ${REAL_CHAIN} to its path`, target: '≤ 3 s' };
  const { seconds, quotes, rmse } = calibrate(readFileSync(path));
  yield atMost(what, seconds, 3, ' s', `${quotes.length} quotes, ${short(100 * rmse)} points rms`);
  const forward = quotes.find(({ maturity }) => maturity === REAL_FORWARD.maturity)?.forward ?? NaN;
  yield atMost(
    'its forward at 0.479 years, from 4,792',
    100 * Math.abs(forward / REAL_FORWARD.forward - 1),
    0.1,
    '%',
  );
}

export async function* calibration(): AsyncGenerator<Figure> {
  yield* dax();
  const [small, large] = [10_000, 100_000].map((rows) => calibrate(generatedChain(rows)));
  yield atMost('a generated chain of 10,000 rows', small.seconds, 3, ' s', `${small.quotes.length} quotes`);
  const misses = Object.entries(PRICING).map(([name, value]) =>
    Math.abs(small.pricing[name as keyof typeof PRICING] / value - 1),
  );
  yield atMost('its parameters, from those that made it', 100 * Math.max(...misses), 0.1, '%');
  yield atMost(
    'ten times the rows: time',
    large.seconds / small.seconds,
    12,
    '×',
    `${short(large.seconds)} s`,
  );
  const sizes = `${short(small.megabytes)} to ${short(large.megabytes)} MB`;
  yield atMost('ten times the rows: memory', large.megabytes / small.megabytes, 12, '×', sizes);
  yield* realChain();
}
