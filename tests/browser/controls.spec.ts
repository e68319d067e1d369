import { presets } from '../../src/experiment/presets.ts';
import { relevantParameters } from '../../src/experiment/relevance.ts';
import { asFile, dropFiles, utf16 } from './support/files.ts';
import { expect, test, type Lab } from './support/test.ts';
import { chartless } from './support/views.ts';

const model = (lab: Lab) => () => lab.address().experiment.model;

test('every parameter that applies has a control, with its symbol, meaning and unit, and presets keep the method', async ({
  lab,
  page,
}) => {
  await lab.open(chartless);
  for (const fold of await page.getByRole('button', { name: /^Advanced/ }).all()) await fold.click();
  await lab.button('Costs and swaps').click();
  await lab.button('Explain every parameter').click();
  await expect(page.locator('.parameter .katex').first()).toBeVisible();
  for (const method of ['fast', 'paper'] as const) {
    await lab.field('solver.method').selectOption(method);
    const rows = await page.locator('.parameter').evaluateAll((all: HTMLElement[]) =>
      all.map((row) => ({
        path: row.dataset.parameter,
        text: row.innerText,
        symbol: row.querySelector('annotation')?.textContent,
        control: Boolean(row.querySelector('label')!.control),
      })),
    );
    const expected = relevantParameters({ solver: { method } });
    expect(rows).toHaveLength(expected.length);
    for (const { path, symbol, label, unit = '', meaning } of expected) {
      const row = rows.find((one) => one.path === path);
      expect(row).toMatchObject({ symbol, control: true });
      for (const words of [label, unit, meaning]) expect(row!.text).toContain(words);
    }
  }
  await lab.expectAccessible();

  const list = page.getByLabel('Preset');
  await expect(list.locator('optgroup option')).toHaveCount(presets.length);
  await list.selectOption('paper-20-10');
  await expect
    .poll(() => lab.address().experiment)
    .toEqual({ model: { assets: 20 }, solver: { method: 'paper', steps: 10 } });
  await expect(list).toHaveValue('paper-20-10');
  await lab.enter('model.mu', '1');
  await expect(list).toHaveValue('');
});

test('number fields take numbers as people write and paste them, and errors lose nothing', async ({
  lab,
  context,
  page,
}) => {
  await lab.open(chartless);
  for (const [text, theta] of [
    ['0,06', 0.06],
    ['7%', 0.07],
    ['8e-2', 0.08],
  ] as const) {
    await lab.enter('model.theta', text);
    await expect.poll(model(lab)).toEqual({ theta });
  }
  const problem = (path: string) => page.locator(`[data-parameter="${path}"] .parameter-problem`);
  await lab.enter('model.s0', '1,500');
  await expect(problem('model.s0')).toContainText('ambiguous');
  await lab.enter('model.rho', '−2');
  await expect(problem('model.rho')).toHaveText(
    'Spot–variance correlation: must be between -1 and 1, not -2',
  );
  await expect(lab.field('model.s0')).toHaveValue('1,500');
  await lab.button('Train').click();
  await expect(lab.field('model.rho')).toBeFocused();
  await expect(lab.button('Stop')).toBeDisabled();
  await lab.expectAccessible();

  await lab.enter('model.s0', '');
  await lab.enter('model.rho', '-0.9');
  await lab.enter('model.sigma', '1');
  await lab.enter('model.mu', '3');
  await expect(problem('claim.maturity')).toContainText('blows up');
  await lab.field('criterion').selectOption('local-risk');
  await lab.finished();
  await expect.poll(model(lab)).toEqual({ mu: 3, theta: 0.08, sigma: 1, rho: -0.9 });

  // Cells that are pasted into a field become a list, never one number.
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const paste = async (path: string, text: string) => {
    await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await lab.field(path).press('ControlOrMeta+v');
  };
  await paste('model.v0', '0,04\r\n0,09\r\n');
  await expect.poll(model(lab)).toMatchObject({ assets: 2, v0: [0.04, 0.09] });
  await paste('claim.strike', '100\t200');
  await page.keyboard.press('Enter');
  await expect(lab.note('Strike: "100; 200" is not a number')).toBeVisible();
});

test('tables are pasted, loaded and edited, and a bad one changes nothing', async ({ lab, page }) => {
  await lab.open(chartless);
  await lab.button('Tables').click();
  const cells = page.getByLabel('Paste cells');
  await cells.fill('Name\tS0\tρ\nBank\t90\t−0,5\nMiner\t110\t-30%');
  await lab.button('Use these cells').click();
  const two = { assets: 2, rho: [-0.5, -0.3], s0: [90, 110], names: ['Bank', 'Miner'] };
  await expect.poll(model(lab)).toEqual(two);

  await cells.fill('name\tsigmaa\nBank\t0.2');
  await lab.button('Use these cells').click();
  await expect(lab.note('Nothing was changed')).toContainText('sigma');
  await expect(cells).toHaveValue(/sigmaa/);
  expect(model(lab)()).toEqual(two);
  await lab.expectAccessible();

  await page.getByRole('radio', { name: 'Correlation' }).check();
  await page
    .locator('[name="table"]')
    .setInputFiles(asFile('c.csv', utf16('Correlations\r\n\r\n;Bank;Miner\r\nBank;1;0,4\r\nMiner;0,4;1')));
  await expect
    .poll(() => model(lab)()?.correlation)
    .toEqual([
      [1, 0.4],
      [0.4, 1],
    ]);

  await dropFiles(page, asFile('c.txt', '1 0.2\n0.2 1'));
  await expect
    .poll(() => model(lab)()?.correlation, 'a dropped file is the open table’s')
    .toContainEqual([1, 0.2]);

  await page.getByRole('radio', { name: 'Mixing matrix A' }).check();
  await page.getByLabel('Row 2, column 2').fill('0');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('Mixing matrix: is singular');
  await page.getByLabel('Row 2, column 2').fill('0,8');
  await expect.poll(model(lab)).toEqual({
    ...two,
    A: [
      [1, 0],
      [0, 0.8],
    ],
  });
  await lab.button('Close').click();

  await page.getByLabel('Showing').selectOption('Miner');
  await lab.enter('model.s0', '120');
  await lab.enter('model.assets', '1');
  await lab.enter('model.assets', '3');
  await expect.poll(model(lab)).toMatchObject({ s0: [90, 120, 120], names: ['Bank', 'Miner', 'Asset 3'] });
  await lab.finished();
});
