import { cp, readFile, writeFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { pageFolder } from './support/folders.ts';
import { serveIsolated } from './support/servers.ts';
import { expect, Lab, quick, slow, test } from './support/test.ts';
import { chartless, chooseTool, openView } from './support/views.ts';

const cached = (page: Page) => page.waitForFunction(() => navigator.serviceWorker.controller);

test.describe(() => {
  test.use({ expectedErrors: /provoked/ });

  test('a worker that crashes is replaced, and a second crash is left to the user', async ({ lab, page }) => {
    await lab.open({ ...chartless, experiment: slow });
    await expect(lab.output('price')).not.toBeEmpty();
    const first = lab.trainingWorker();
    await first.evaluate(() => void setTimeout(() => reportError(new Error('provoked'))));
    await expect(lab.note(/crashed.*started again/)).toBeVisible();
    await expect(lab.output('price')).not.toBeEmpty();
    expect(lab.trainingWorker()).not.toBe(first);

    // As when the browser ends a worker: there is no error event.
    await lab.trainingWorker().evaluate(() => void setTimeout(() => self.close()));
    await expect(page.getByRole('alert')).toContainText('crashed');
    await expect(lab.output('price')).toBeEmpty();
    await expect(lab.field('solver.iterations')).toHaveValue(`${slow.solver.iterations}`);
    await lab.enter('solver.iterations', '100');
    await lab.finished();
    await expect(lab.note('crashed')).toHaveCount(0);
  });
});

test('fifty quick changes during training end in the run of the last one', async ({
  lab,
  page,
  stranger,
}) => {
  await lab.open({ ...chartless, experiment: slow });
  await expect(lab.output('price')).not.toBeEmpty();
  await page.getByRole('slider', { name: 'Strike' }).focus();
  for (let change = 1; change <= 50; change++) {
    await page.keyboard.press('ArrowRight');
    // Some changes land on a run that is just starting, the others on the wait before it.
    if (change % 5 === 0) await page.keyboard.press('t');
  }
  await lab.enter('solver.iterations', '100');
  const fingerprint = await lab.finished();
  const experiment = { ...slow, claim: { strike: 150 }, solver: { ...slow.solver, iterations: 100 } };
  expect(lab.address().experiment).toEqual(experiment);
  await openView(lab, 'overview');
  await expect(lab.chart('shares')).toBeVisible();
  await expect(page.locator('.note[data-tone="danger"], [data-stale]')).toHaveCount(0);
  await expect
    .poll(() => page.workers().filter((worker) => worker.url().includes('training')).length)
    .toBe(1);

  const calm = await stranger(lab.url);
  await calm.open({ ...chartless, experiment });
  expect(await calm.finished()).toBe(fingerprint);
});

test('two tabs keep their own settings and share their pins', async ({ lab, context }) => {
  const other = new Lab(await context.newPage(), lab.url);
  const tabs = [lab, other];
  await Promise.all([lab.open(chartless), other.open({ ...chartless, experiment: { ...quick, seed: 2 } })]);
  const fingerprints = await Promise.all(tabs.map((tab) => tab.finished()));
  expect(fingerprints[0]).not.toBe(fingerprints[1]);
  for (const tab of tabs) await tab.button('Pin').click();
  for (const [at, tab] of tabs.entries()) {
    await expect(tab.note('Another tab pinned a run')).toBeVisible();
    await tab.page.reload();
    await expect(tab.output('fingerprint')).toHaveText(fingerprints[at]);
    await expect(tab.page.locator('.run-engine')).toContainText('kept');
    await expect(tab.button('Pin')).toHaveAttribute('aria-pressed', 'true');
  }
});

const storageFaults = {
  async full({ page, url }: Lab) {
    const browser = await page.context().newCDPSession(page);
    await browser.send('Storage.overrideQuotaForOrigin', { origin: new URL(url).origin, quotaSize: 1 });
  },
  async blocked({ page }: Lab) {
    await page.addInitScript(() => {
      const get = () => {
        throw new DOMException('Access is denied.', 'SecurityError');
      };
      for (const name of ['indexedDB', 'localStorage']) Object.defineProperty(window, name, { get });
      Object.defineProperty(navigator, 'serviceWorker', { get });
    });
  },
};

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  for (const [fault, provoke] of Object.entries(storageFaults)) {
    test(`with storage ${fault}, the page says so and keeps runs for the visit`, async ({ lab, page }) => {
      await provoke(lab);
      await lab.open(chartless);
      const first = await lab.finished();
      await expect(lab.note(`storage is ${fault}`)).toBeVisible();
      await lab.button('Pin').click();
      await chooseTool(lab, 'Dark theme');
      await lab.enter('claim.strike', '110');
      await lab.finished();
      await page.goBack();
      await expect(lab.output('fingerprint')).toHaveText(first);
      await expect(page.locator('.run-engine')).toContainText('kept');
      await expect(lab.button('Pin')).toHaveAttribute('aria-pressed', 'true');
    });
  }

  test('after one visit it works with its server gone, still isolated', async ({ page }) => {
    const site = await serveIsolated(pageFolder);
    const lab = new Lab(page, site.url);
    await lab.open(chartless);
    await cached(page);
    site.close();
    await page.goto('about:blank');
    await lab.open({ experiment: { ...quick, seed: 7 } });
    await lab.finished();
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
    await expect.poll(async () => (await lab.series('price')).length).toBe(8);
    await chooseTool(lab, 'Share');
    await expect(page.getByRole('img', { name: 'QR code' })).toBeVisible();
  });

  test('a new release waits to be taken, and keeps the settings and the run', async ({ page }, info) => {
    const folder = info.outputPath('site');
    await cp(pageFolder, folder, { recursive: true });
    const site = await serveIsolated(folder);
    const lab = new Lab(page, site.url);
    await lab.open({ ...chartless, experiment: { ...quick, claim: { strike: 95 } } });
    const fingerprint = await lab.finished();
    await cached(page);

    const edit = async (name: string, from: RegExp, to: string) =>
      writeFile(`${folder}/${name}`, (await readFile(`${folder}/${name}`, 'utf8')).replace(from, to));
    await edit('index.html', /<body>/, '<body data-release="next">');
    await edit('sw.js', /(","url":"index\.html")/, 'next$1');
    await page.reload();
    await expect(lab.note('A new release')).toBeVisible();
    await expect(page.locator('body')).not.toHaveAttribute('data-release');

    await lab.button('Update').click();
    await expect(page.locator('body')).toHaveAttribute('data-release', 'next');
    await expect(lab.output('fingerprint')).toHaveText(fingerprint);
    await expect(page.locator('.run-engine')).toContainText('kept');
    await expect(lab.field('claim.strike')).toHaveValue('95');
    site.close();
  });
});
