import { readFile } from 'node:fs/promises';
import { expect, test } from './support/test.ts';
import { card, figuresIn, numberIn, seriesNamed } from './support/views.ts';

test.use({ moreFlags: ['--enable-unsafe-webgpu'] });

test('a back-test starts by itself, follows the period, and opens a window day by day', async ({
  lab,
  page,
}) => {
  const solver = { steps: 4, iterations: 150, pricingPaths: 4096 };
  await lab.open({ experiment: { claim: { maturity: 1 / 12 }, solver }, view: 'backtest' });
  const status = page.locator('#view .job-status [role="status"]');
  await expect(status).toHaveText(/^240 windows of 21 trading days, 2041-01-01 to/);
  const rootMeanSquare = async (line: string) =>
    (await figuresIn(card(lab, 'backtest-table').locator(`[data-line="${line}"]`)))[2];
  expect(await rootMeanSquare('promised'), 'the model knows of no crash').toBeLessThan(
    await rootMeanSquare('learned'),
  );
  expect(await rootMeanSquare('learned')).toBeLessThan(0.6 * (await rootMeanSquare('unhedged')));
  await expect(card(lab, 'backtest-table')).toContainText(/are [\d.]+ times what the model promised\./);
  await lab.expectAccessible();

  await page.getByLabel('To', { exact: true }).fill('2041-01-10');
  await expect(lab.note(/a window takes 21 trading days, and the period has 7/)).toBeVisible();
  const statuses = await status.evaluateHandle((element) => {
    const seen: string[] = [];
    new MutationObserver(() => seen.push(element.textContent)).observe(element, {
      subtree: true,
      characterData: true,
      childList: true,
    });
    return seen;
  });
  await page.getByLabel('To', { exact: true }).fill('2048-12-31');
  await expect(status).toHaveText(/^99 windows/);
  expect((await statuses.jsonValue()).join(), 'it does not train again').toMatch(/^(?!.*Learning).*Hedging/);

  const worst = card(lab, 'backtest-windows');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    worst.getByRole('button', { name: 'Table as CSV' }).click(),
  ]);
  const rows = (await readFile(await download.path(), 'utf8'))
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(','));
  const errors = rows.map((row) => Number(row[6]));
  expect((await seriesNamed(lab, 'backtest-errors', 'Learned hedge', 99)).y).toEqual(errors);

  const index = errors.indexOf(Math.max(...errors));
  const [start, end] = rows[index];
  await worst.getByRole('button', { name: `${start} to ${end}` }).click();
  await expect(page.locator('.scrubber')).toContainText(`window ${index + 1} of 99: ${start} to ${end}`);
  await expect(page.locator('.scrubber time')).toHaveText(end);
  expect(await numberIn(page.locator('[data-reading="error"] dd'))).toBeCloseTo(errors[index], 1);
  await expect(lab.button('Back to the back-test')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(status).toHaveText(/^99 windows/);

  await seriesNamed(lab, 'backtest-errors', 'Learned hedge', 99);
  await lab.chart('backtest-errors').locator('.chart-body [tabindex="0"]').focus();
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Enter');
  await expect(page.locator('.scrubber')).toContainText(/window \d of 99/);
});

test('WebGPU learns over the range as the CPU does, and a long training waits and can be cancelled', async ({
  lab,
  page,
}) => {
  const solver = { steps: 2, iterations: 12, batch: 16, layers: 1, width: 8, substeps: 1, pricingPaths: 256 };
  await lab.open({
    experiment: { criterion: 'local-risk', claim: { maturity: 3 / 252 }, solver },
    view: 'backtest',
  });
  const figures = async (engine: string) => {
    await expect(card(lab, 'backtest-notes')).toContainText(`on the ${engine}`);
    return figuresIn(card(lab, 'backtest-table').locator('[data-line="learned"]'));
  };
  await page.getByLabel('To', { exact: true }).fill('2041-12-31');
  await expect(card(lab, 'backtest-table')).toContainText('Over 86 windows');
  const onCpu = await figures('CPU');
  await lab.field('solver.engine').selectOption('webgpu');
  // The same paths and weights, with sums rounded in another order; the table has three decimals.
  expect(await figures('GPU')).toEqual(onCpu.map((figure) => expect.closeTo(figure, 2)));

  await lab.field('solver.engine').selectOption('cpu');
  await lab.enter('claim.maturity', '0.5');
  await lab.enter('solver.iterations', '500000');
  const bar = page.locator('#view .job-bar');
  await expect(bar).toContainText('so it waits for you');
  await bar.getByRole('button', { name: 'Back-test' }).click();
  await expect(bar).toContainText('Learning to hedge');
  await bar.getByRole('button', { name: 'Cancel' }).click();
  await expect(bar).toContainText('Cancelled.');
  await expect(card(lab, 'backtest-table')).toContainText('Older settings');
});
