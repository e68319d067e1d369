import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { modelVolatilities } from '../../src/calibration/model-smile.ts';
import { csv, DATE, market, priceLayouts, volatilityLayouts } from '../formats/quotes/chains.ts';
import { scratchFolder, start } from './command.ts';

const PRICING = { v0: 0.03, kappa: 2, theta: 0.05, sigma: 0.6, rho: -0.7 };
const made = market({
  days: [36, 99, 190, 400, 700],
  smile: (expiry) => modelVolatilities(PRICING, expiry).map(({ volatility }) => volatility),
});
const folder = scratchFolder();

const calibrate = (input: string, ...flags: string[]) => start(['calibrate', '-', ...flags], { input }).ended;

test('gives back the parameters of a chain that the model made, and saves the experiment', async () => {
  const file = join(folder, 'fitted.json');
  const chain = csv(priceLayouts['side by side with symbols, below a preamble'](made).rows);
  const { status, stdout } = await calibrate(chain, '--mu', '0,5', '--json', '--save', file);
  expect(status).toBe(0);
  const { spot, date, pricing, rmse, quotes, dropped, experiment } = JSON.parse(stdout);
  expect([spot, date, quotes.length, dropped]).toEqual([4000, DATE, 45, { inTheMoney: 45 }]);
  for (const [name, value] of Object.entries(PRICING)) expect(pricing[name] / value).toBeCloseTo(1, 3);
  expect(rmse).toBeLessThan(1e-5);
  expect(experiment.model.mu).toBe(0.5);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(experiment);
});

test('names the flag that is needed, and prints a summary once it is given', async () => {
  const grid = csv(volatilityLayouts['a grid of strikes by days'](made).rows);
  const asked = await calibrate(grid);
  expect(asked).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^error: --spot: standard input/),
  });
  const { status, stdout } = await calibrate(grid, '--spot', '4000', '--rate', '4%', '--dividend', '0.015');
  expect(status).toBe(0);
  expect(stdout).toContain('45 quotes of 5 expiries');
  expect(stdout).toMatch(/ρ +-0\.7000 +-0\.7000/);
  expect(stdout).toContain('a rate of 4.00% and a dividend yield of 1.50%');
});
