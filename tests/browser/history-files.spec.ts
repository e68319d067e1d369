import { csv, madeUpBars, vendors } from '../formats/history/made-up.ts';
import { expect, test } from './support/test.ts';

const bars = madeUpBars(150);
const other = madeUpBars(150, { seed: 2, start: 40, daily: 0.02 });
const index = madeUpBars(150, { seed: 3, start: 20 });
const file = (name: string, text: string) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

test('price files take the place of the built-in history, and a bad one loses nothing', async ({
  lab,
  page,
}) => {
  const solver = { steps: 4, iterations: 20, pricingPaths: 1024 };
  await lab.open({
    experiment: { criterion: 'local-risk', claim: { maturity: 10 / 252 }, solver },
    view: 'backtest',
  });
  const source = page.getByRole('group', { name: 'Price history' });
  const open = (...files: ReturnType<typeof file>[]) =>
    source.locator('input[type="file"]').setInputFiles(files);
  await expect(source).toContainText('The history is simulated');
  await expect(source).toContainText('never leave the browser');

  await open(
    file('<b>abc.csv', vendors.investing(bars.toSpliced(90, 10))),
    file('vix.csv', vendors.yahoo(index)),
  );
  await expect(source).toContainText(
    '140 days, 2019-01-02 to 2019-07-30. The variance is the square of vix.',
  );
  await expect(source).toContainText('1 gap of a week or more');
  await expect(page.locator('#view')).toContainText('13 windows of 10 trading days');

  await open(file('weekly.csv', vendors.yahoo(bars.filter((_, at) => at % 5 === 0))));
  await expect(source.getByRole('alert')).toContainText('weekly.csv: is not daily');
  await expect(source.getByLabel('<b>abc', { exact: true })).toBeChecked();

  await open(file('short.csv', csv('Date,EF', '01/02/2019,5.5', '04/02/2019,5.6', '05/02/2019,5.4')));
  await expect(source).toContainText('may be 2019-02-01 (dmy) or 2019-01-02 (mdy)');
  await lab.expectAccessible();
  await lab.button('Day first').click();
  await expect(source).toContainText('3 days, 2019-02-01 to 2019-02-05');

  await open(file('wide.csv', csv('Date,AB,CD', ...bars.map((b, at) => [b.date, b.close, other[at].close]))));
  await expect(source).toContainText('Tick 1 asset');
  await source.getByLabel('CD').check();
  await source.getByLabel(/^AB/).check();
  await source.getByLabel('Variance from').selectOption('Past returns');
  await lab.button('Use these volatilities and correlation as the market').click();
  await expect.poll(() => lab.address().experiment.model).toMatchObject({ assets: 2, names: ['CD', 'AB'] });
  await expect(page.locator('#view')).toContainText('8 windows of 10 trading days');

  for (const name of ['<b>abc.csv', 'vix.csv', 'short.csv', 'wide.csv'])
    await lab.button(`Close ${name}`).click();
  await expect(source).toContainText('The history is simulated');
});
