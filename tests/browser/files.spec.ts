import { asFile, dropFiles, utf16 } from './support/files.ts';
import { expect, quick, test } from './support/test.ts';
import { chartless } from './support/views.ts';

/** Its prices and Greeks have headings that a table of assets could have too. */
const chain = [
  'maturity,strike,spot,implied volatility,rho,theta',
  ...[0.5, 1].flatMap((maturity) =>
    [80, 90, 100, 110, 120].map((strike) => `${maturity},${strike},100,${(300 - strike) / 1000},0.1,0.2`),
  ),
].join('\n');

const history = [
  'Date,Close',
  ...Array.from({ length: 200 }, (_, day) => new Date(Date.UTC(2020, 0, 1 + day)))
    .filter((date) => date.getUTCDay() % 6)
    .map((date, day) => `${date.toISOString().slice(0, 10)},${(100 + Math.sin(day * day)).toFixed(2)}`),
].join('\n');

test('a file goes where it belongs, whether it is dropped or opened', async ({ lab, page }) => {
  await lab.open(chartless);
  const picker = page.locator('[name="open"]');
  const selected = page.getByRole('tab', { selected: true });
  const experiment = { ...quick, title: '<i>Straße</i>', claim: { payoff: 'put' } };
  await dropFiles(page, asFile('mine.txt', utf16(JSON.stringify(experiment))), asFile('other.json', '{}'));
  await expect(page).toHaveTitle('<i>Straße</i> · hedgelab');
  await expect(lab.note('left out: other.json')).toBeVisible();

  await picker.setInputFiles(asFile('typo.json', '{"model": {"kapa": 2}}'));
  await expect(lab.note('did you mean model.kappa?'), 'a file’s keys stay paths').toBeVisible();
  await dropFiles(page, asFile('book.xlsx', 'PK\x03\x04'));
  await expect(lab.note('book.xlsx: is a workbook')).toBeVisible();
  await expect(selected).toHaveText('Benchmark');
  const saved = await lab.download(lab.button('File'), 'Save experiment');
  expect(JSON.parse(saved.buffer.toString())).toEqual({ version: 2, ...experiment });

  await dropFiles(page, asFile('assets.csv', 'name,s0,kappa\nBank,90,1\nMiner,110,2'));
  await expect.poll(() => lab.address().experiment.model).toMatchObject({ assets: 2, s0: [90, 110] });

  await picker.setInputFiles(asFile('chain.csv', chain));
  await expect(selected).toHaveText('Calibrate');
  await expect(page.locator('.view')).toContainText('chain.csv');
  await expect(page.locator('.view')).toContainText('10 quotes');

  await dropFiles(page, asFile('first.csv', history), asFile('second.csv', history));
  await expect(selected).toHaveText('Back-test');
  await expect(page.getByRole('group', { name: 'Price history' })).toContainText(/first.*second/);
  await expect(page.locator('.statement')).toContainText('both stocks daily');
  await expect(page.locator('body')).not.toHaveAttribute('data-dropping');
});
