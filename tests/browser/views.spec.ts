import { readFile } from 'node:fs/promises';
import type { Locator } from '@playwright/test';
import { dragStrike } from './support/drag.ts';
import { expect, quick, test, type Lab } from './support/test.ts';
import { card, figuresIn, numberIn, openView, seriesNamed } from './support/views.ts';

/** The mean in a chart's legend. */
const meanOf = (lab: Lab, id: string) => numberIn(lab.chart(id).getByText(/^Mean /));

const drifting = { mu: 3, kappa: 1.5, theta: 0.09, sigma: 0.5, rho: -0.3, v0: 0.09 };

test('accuracy: errors over time, the bound’s indicators, and the shares by spot', async ({ lab, page }) => {
  await lab.open({ view: 'accuracy' });
  for (const [id, most] of Object.entries({ price: 0.5, shares: 2e-3, cash: 20, opportunity: 1e-10 })) {
    const { y } = await seriesNamed(lab, `error-${id}`, 'Against exact');
    const mean = y.reduce((sum, value) => sum + value) / y.length;
    expect(mean).toBeLessThan(most);
    expect((await meanOf(lab, `error-${id}`)) / mean).toBeCloseTo(1, 0.9);
  }
  await expect(card(lab, 'bound')).toContainText(`Time step${Math.sqrt(1 / 8).toFixed(3)}`);
  await card(lab, 'bound').getByText('Change of measure').click();
  await expect(card(lab, 'bound').getByText(/^Not computed: it needs a second solver/)).toBeVisible();

  const steepness = async () => {
    const { y } = await seriesNamed(lab, 'profile', 'Exact');
    return y[22] - y[18];
  };
  const halfway = await steepness();
  await page.getByRole('slider', { name: 'Time', exact: true }).press('End');
  await expect.poll(steepness).toBeGreaterThan(1.5 * halfway);
  const [learned, exact] = await lab.series('profile');
  expect(Math.max(...learned.y.map((held, at) => Math.abs(held - exact.y[at])))).toBeLessThan(0.15);

  const againstExact = await meanOf(lab, 'error-shares');
  await page.getByRole('radio', { name: 'PDE' }).check();
  await seriesNamed(lab, 'error-shares', 'Against the PDE');
  expect((await meanOf(lab, 'error-shares')) / againstExact).toBeCloseTo(1, 0.5);
  await lab.expectAccessible();

  await lab.enter('model.rho', 'oops');
  await expect(page.locator('.view').getByText('Older settings')).toHaveCount(6);

  // Where a reference does not apply, the view says so.
  await lab.enter('model.rho', '');
  await lab.button('Advanced market settings').click();
  await lab.enter('model.rbar', '0.5');
  await expect(lab.chart('error-price').locator('.chart-empty')).toContainText('PDE');

  await lab.enter('model.assets', '2');
  await expect(lab.note('exist for one asset only')).toBeVisible();
  await expect(lab.chart('error-price')).toHaveCount(0);
  await expect(lab.chart('profile')).toContainText('Shares of Asset 1');
  await seriesNamed(lab, 'error-opportunity', 'Against exact');
});

test('hedging: the other criterion is learned by itself, and is there at once after a reload', async ({
  lab,
  page,
}) => {
  await lab.open({ view: 'hedging', experiment: { ...quick, model: drifting } });
  const table = card(lab, 'hedging-table');
  const rms = async (name: string) => (await figuresIn(table.getByRole('row', { name })))[1];
  await expect(table.getByRole('rowheader')).toHaveText([
    'Mean-variance',
    'Local risk',
    'Black–Scholes delta',
    'No hedge',
  ]);
  const [global, local, none] = [await rms('Mean-variance'), await rms('Local risk'), await rms('No hedge')];
  const floor = (await figuresIn(table.getByRole('row', { name: 'Mean-variance' })))[2];
  expect([floor, global, local, none]).toEqual([floor, global, local, none].sort((a, b) => a - b));

  const { x, y } = await seriesNamed(lab, 'hedging-errors', 'Local risk');
  expect(y.reduce((sum, density) => sum + density) * (x[1] - x[0])).toBeCloseTo(1, 1.7);
  expect((await seriesNamed(lab, 'cost-process', 'Mean')).y[0]).toBeCloseTo(12.14, 0.5);
  const [download] = await Promise.all([page.waitForEvent('download'), lab.button('Table as CSV').click()]);
  expect(await readFile(await download.path(), 'utf8')).toMatch(
    /Strategy,Capital,RMS,.*,99%\nMean-variance,10\.\d{6}/,
  );
  await lab.expectAccessible();

  await page.reload();
  await table.getByRole('rowheader').first().waitFor();
  expect(await table.getByRole('rowheader').count(), 'no comparison without it came first').toBe(4);
  expect(await rms('Local risk')).toBe(local);
});

test('hedging: the other criterion can be cancelled, and one that is not defined is explained', async ({
  lab,
}) => {
  const model = { mu: 3, kappa: 0.5, sigma: 1, rho: -0.9 };
  await lab.open({ view: 'hedging', experiment: { ...quick, model, criterion: 'local-risk' } });
  await expect(lab.note('Mean-variance is left out')).toContainText('blows up');
  await expect(card(lab, 'hedging-table').getByRole('rowheader')).toHaveCount(3);

  await lab.open({ view: 'hedging', experiment: { solver: { ...quick.solver, iterations: 600 } } });
  // From inside the page, which no machine is fast enough to outrun.
  await lab.page.waitForFunction(() => {
    const cancel = document.querySelector<HTMLElement>('.job-bar:has(progress) button');
    cancel?.click();
    return cancel;
  });
  await expect(lab.page.getByText(/It would take about \d/)).toBeVisible();
  await expect(lab.chart('cost-process')).toContainText('comes with the local-risk hedge');
  await lab.button('Run local risk').click();
  await expect(card(lab, 'hedging-table').getByRole('rowheader')).toHaveCount(4);
});

test('scenario: the scrubber follows a self-financing hedge to maturity, and the exact curve a drag', async ({
  lab,
  page,
}) => {
  await lab.open({ view: 'scenario' });
  await lab.finished();
  const slider = page.getByRole('slider', { name: 'Time', exact: true });
  const read = async () => {
    const [spot, variance, shares, cash, wealth, error] = await figuresIn(page.locator('.readings'), 'dd');
    return { spot, variance, shares, cash, wealth, error };
  };

  await slider.press('Home');
  const start = await read();
  expect(start).toMatchObject({ spot: 100, variance: 0.025, error: 0 });
  expect(start.wealth).toBeCloseTo(Number(await lab.output('price').textContent()), 2.9);
  expect(start.shares * start.spot + start.cash).toBeCloseTo(start.wealth, 1.5);
  await slider.press('ArrowRight');
  const next = await read();
  expect(next.wealth - start.wealth).toBeCloseTo(start.shares * (next.spot - start.spot), 1);

  await slider.fill('6');
  await lab.button('Play').click();
  await expect(slider).toHaveValue('8');
  await expect(lab.button('Play')).toHaveAttribute('aria-pressed', 'false');
  const end = await read();
  expect(end.error).toBeCloseTo(Math.max(end.spot - 100, 0) - end.wealth, 0.8);
  await expect.poll(async () => (await seriesNamed(lab, 'scenario-spot', 'So far')).y.length).toBe(9);

  await page.getByLabel('Scenario', { exact: true }).and(page.locator('select')).selectOption('2');
  expect((await read()).spot).not.toBe(end.spot);
  await lab.expectAccessible();

  const learned = await seriesNamed(lab, 'scenario-shares', 'So far', 9);
  await seriesNamed(lab, 'scenario-shares', 'Exact', 9);
  const seen = await dragStrike(lab, 'scenario-shares', 2);
  const exact = [...new Set(seen.map(({ dashed }) => dashed))];
  expect(exact.length).toBeGreaterThan(3);
  expect(exact).toEqual(exact.toSorted((one, other) => other - one));
  for (const { solid } of seen) expect(solid).toEqual(learned.y);
  expect(seen.map(({ pale }) => pale)).toContainEqual([true, true, false]);
});

test('the paper’s tables: an estimate first, and finished cells outlive a reload', async ({ lab, page }) => {
  const tick = (group: string, name: string): Locator =>
    page.getByRole('group', { name: group }).getByRole('checkbox', { name, exact: true });
  const firstRow = (criterion: string) => card(lab, `table-${criterion}`).locator('tbody tr').first();
  const status = page.locator('.job-status');

  await lab.open({ view: 'paper' });
  await page.getByRole('radio', { name: 'Paper’s method' }).check();
  await expect(status).toHaveText(/0 of 8 cells done, about [\d.]+ (min|h) to go/);
  await page.getByRole('radio', { name: 'Fast method' }).check();
  for (const assets of ['5', '20']) await tick('Assets', assets).uncheck();
  await expect(firstRow('local-risk')).toContainText(/6\.829−0\.35%6\.853/);
  await lab.button('Run the cells').click();
  await expect(status).toContainText('2 of 4 cells done');

  await page.reload();
  await expect(status).toContainText('2 of 4 cells done, about');
  const kept = await firstRow('local-risk').textContent();
  await lab.button('Run the rest').click();
  await expect(page.getByRole('row', { name: 'Running' }).getByRole('rowheader')).toHaveText(['100', '10']);
  await lab.button('Cancel').click();
  await expect(lab.button('Run the rest')).toBeEnabled();
  await expect(firstRow('local-risk'), 'not run again, or its time would differ').toHaveText(kept!);
  const [price, published, exact, opportunity] = await figuresIn(firstRow('mean-variance'));
  expect([published, exact, opportunity]).toEqual([6.83, 6.853, 0.9997]);
  expect(Math.abs(price / exact - 1)).toBeLessThan(0.003);
  await lab.expectAccessible();

  await lab.button('Clear the chosen cells').click();
  await expect(status).toContainText('0 of 4 cells done');
});

test('on a phone no view is wider than the screen, and the dark theme passes axe', async ({
  sites,
  stranger,
}) => {
  const options = { viewport: { width: 390, height: 844 }, colorScheme: 'dark', hasTouch: true } as const;
  const lab = await stranger(sites.isolated.url, options);
  await lab.open({ view: 'accuracy' });
  await lab.finished();
  const lastToCome = {
    accuracy: 'Pricing kernel',
    hedging: 'No hedge',
    scenario: 'Payoff',
    sweep: 'Exact, local risk',
    compare: 'Against exact',
    paper: 'Riccati stage failed',
    benchmark: 'WebGPU (ms)',
  };
  for (const [name, text] of Object.entries(lastToCome)) {
    await openView(lab, name);
    await expect(lab.page.locator('.view')).toContainText(text);
    expect(await lab.page.evaluate(() => document.documentElement.scrollWidth), name).toBe(390);
    // These set text on tinted ground. Every view has its turn in the light theme.
    if (['hedging', 'paper'].includes(name)) await lab.expectAccessible();
  }
});
