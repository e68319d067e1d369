import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { csv, madeUpBars, vendors } from '../formats/history/made-up.ts';
import { hedgelab, scratchFolder } from './command.ts';

const folder = scratchFolder();
const bars = madeUpBars(200);
const index = madeUpBars(200, { seed: 3, start: 20 });
const experiment = {
  criterion: 'local-risk',
  claim: { maturity: 10 / 252 },
  solver: { iterations: 40, pricingPaths: 4096 },
};

function saved(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const backtest = (...flags: string[]) => hedgelab(['backtest', '-', '--threads', '1', ...flags], experiment);
const yahoo = saved('yahoo.csv', vendors.yahoo(bars));
const wide = saved(
  'wide.csv',
  csv(
    'Date,AB,CD,^VIX',
    ...bars.map((b, at) => [b.date, b.close, 2 * index[199 - at].close, index[at].close]),
  ),
);

test('two vendors’ files give the same windows, as JSON and as CSV', async () => {
  const period = ['--from', bars[120].date, '--to', bars[155].date];
  const [json, table] = await Promise.all([
    backtest('--prices', yahoo, '--json', ...period),
    backtest('--prices', saved('investing.csv', vendors.investing(bars.slice(40))), '--csv', ...period),
  ]);
  const { windows, history } = JSON.parse(json.stdout);
  expect(windows.map(({ start }) => start)).toEqual([120, 130, 140].map((day) => bars[day].date));
  expect(windows[0].spot[10][0]).toBeCloseTo((100 * bars[130].close) / bars[120].close, 9);
  expect(history).toMatchObject({ names: ['yahoo'], varianceSource: 'returns' });
  const [head, ...rows] = table.stdout
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(rows.map((row) => Number(row[head.indexOf('error')]))).toEqual(windows.map(({ error }) => error));
});

test('a wide table gives the market and the index, and the summary says so', async () => {
  const { status, stdout, stderr } = await backtest(
    '--prices',
    wide,
    '--volatility-column',
    'vix',
    '--market',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/on 2 assets\nalong AB, CD: 13 windows of 10 trading days/);
  expect(stdout).toMatch(/Learned hedge.*±[^]*As the model promised[^]*square of \^VIX/);
  expect(stderr).toMatch(/estimated from the same days/);
});

test.concurrent.each([
  [[], /--prices: is needed/],
  [['--prices', wide], /--column: the experiment has 1 asset; choose from "AB", "CD"/],
  [['--prices', yahoo, '--from', '01/02/2019'], /--from: "01\/02\/2019" is not a date/],
  [['--prices', saved('short.csv', 'Date,Close\n01/02/2019,5.5\n02/02/2019,6')], /--date-order: /],
])('refuses with the flag to change (%#)', async (flags, message) => {
  expect(await backtest(...flags)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
