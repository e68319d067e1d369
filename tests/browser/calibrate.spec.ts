import { surfaceOf } from '../calibration/heston-quotes.ts';
import { blackScholes } from '../reference/support.ts';
import { expect, quick, test } from './support/test.ts';
import { card, figuresIn, numberIn, seriesNamed } from './support/views.ts';

const model = { v0: 0.03, kappa: 1.5, theta: 0.05, sigma: 0.6, rho: -0.7 };

/** The model's volatilities, without their spot. */
function table(days: number[]) {
  const { quotes } = surfaceOf(
    model,
    days.map((count) => count / 365),
  );
  const rows = quotes.map(({ maturity, strike, market }) => [
    Math.round(365 * maturity),
    strike,
    market,
    0.05,
    0.02,
  ]);
  return ['days,strike,implied_vol,rate,dividend_yield', ...rows].join('\n');
}

test('calibrate: from the example, through a file that lacks its spot, to a hedge', async ({ lab, page }) => {
  const fit = card(lab, 'calibrate-fit');
  const reversion = () => figuresIn(fit.getByRole('row', { name: 'Mean reversion' }));
  const source = page.getByRole('region', { name: 'Quotes' });
  const open = (name: string, text: string) =>
    page
      .locator('input[name="quotes"]')
      .setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

  await lab.open({ experiment: { ...quick, criterion: 'local-risk' }, view: 'calibrate' });
  await expect.poll(reversion).toEqual([15.66, 15.83]);
  await expect(source).toContainText('A. Sepp');
  await page.getByRole('slider', { name: 'Expiry' }).press('End');
  await expect(lab.chart('calibrate-expiry')).toContainText('The smile at 700 days');
  await expect
    .poll(async () => (await seriesNamed(lab, 'calibrate-expiry', 'Market')).y[0])
    .toBeCloseTo(31.21);

  await open('<b>smile.csv', table([30, 180, 730]));
  await expect(source.getByRole('textbox')).toHaveCount(1);
  await source.getByLabel('Spot').fill('abc');
  await lab.button('Fit').click();
  await expect(lab.note(/Spot: .*abc/)).toBeVisible();
  await lab.expectAccessible();
  await source.getByLabel('Spot').fill('100');
  await source.getByLabel('Spot').press('Enter');
  await expect.poll(reversion).toEqual([1.5, 1.542]);

  await open('letter.csv', 'Dear reader,\nthese are no quotes.');
  await expect(lab.note('Nothing was changed')).toContainText('letter.csv');
  await expect(source.getByRole('heading')).toHaveText('<b>smile.csv');
  expect(await reversion()).toEqual([1.5, 1.542]);

  // Cancel is pressed as soon as it appears, which no fit can outrun.
  await source.evaluate((bar) => {
    const watcher = new MutationObserver(() => {
      watcher.disconnect();
      [...bar.querySelectorAll('button')].find((button) => button.textContent === 'Cancel')!.click();
    });
    watcher.observe(bar, { childList: true, subtree: true });
  });
  await open('unwanted.csv', table([30, 180]));
  await expect(lab.note('Nothing was changed')).toHaveCount(0);
  await expect(source.getByRole('heading')).toHaveText('<b>smile.csv');

  await lab.enter('model.mu', '-5');
  await expect(lab.note('above -3.56')).toBeVisible();
  await expect(lab.button('Use this market')).toBeDisabled();
  await lab.enter('model.mu', '1');
  await lab.button('Use this market').click();
  await expect
    .poll(() => lab.address().experiment.model)
    .toMatchObject({ mu: 1, kappa: expect.closeTo(1.92, 4), rate: 0.05, dividend: 0.02 });

  await lab.button('Paste').click();
  await source
    .getByLabel('Quotes, with their headings')
    .fill(table([90]).replace(/$/gm, ',100').replace('yield,100', 'yield,spot'));
  await lab.button('Fit these quotes').click();
  await expect(lab.note('only one expiry do not identify')).toBeVisible();
  await expect(page.getByRole('slider', { name: 'Expiry' })).toHaveCount(0);

  await lab.button('Back to the example').click();
  await lab.button('Use this market').click();
  await expect(lab.field('claim.strike')).toHaveValue('4468.17');
  await lab.button('See the hedge').click();
  await lab.finished();
  // Black's price at the 27% that the market quotes near this strike and maturity, which the fit misses by a point or so.
  const quoted = blackScholes(4468.17, 4468.17 * Math.exp(-0.037), 0.27 ** 2).price;
  expect((await numberIn(lab.output('price'))) / quoted).toBeCloseTo(1, 1);
});
