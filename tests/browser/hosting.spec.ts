import { writeFile } from 'node:fs/promises';
import { serveIsolated } from './support/servers.ts';
import { expect, Lab, test } from './support/test.ts';
import { chartless, chooseTool } from './support/views.ts';

const fourCores = `Object.defineProperty(navigator, 'hardwareConcurrency', { value: 4 })`;

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('on a host without headers, the service worker brings threads, and the page offers them', async ({
    page,
    sites,
  }) => {
    await page.addInitScript(fourCores);
    const lab = new Lab(page, sites.plain.url);
    await lab.open(chartless);
    await lab.finished();
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
    await expect(lab.note('one core'), 'whoever only looks is left in peace').toHaveCount(0);

    await lab.enter('claim.strike', '110');
    const fingerprint = await lab.finished();
    await Promise.all([
      page.waitForEvent('load'),
      lab.note('one core').getByRole('button', { name: 'Reload' }).click(),
    ]);
    await expect(lab.output('fingerprint')).toHaveText(fingerprint);
    await expect(page.locator('.run-engine')).toContainText('kept');
    await expect(lab.note('Reproduced')).toHaveCount(0);

    await lab.trainingWorker().evaluate(fourCores);
    await lab.button('Train').click();
    await expect(page.locator('.run-engine')).not.toContainText('kept');
    expect(await lab.finished()).toBe(fingerprint);
    await expect
      .poll(() => page.workers().filter((worker) => worker.url().startsWith('blob:')).length)
      .toBe(2);
    await lab.enter('claim.strike', '90');
    await lab.finished();
    await expect(lab.note('one core')).toHaveCount(0);
  });

  test('an embed in isolated slides on another origin is isolated too', async ({ lab, page }, info) => {
    await lab.open(chartless);
    await chooseTool(lab, 'Share');
    const embed = await page.getByRole('textbox', { name: 'Embed' }).inputValue();
    await writeFile(info.outputPath('index.html'), `<link rel="icon" href="data:,">${embed}`);
    const slides = await serveIsolated(info.outputPath());
    await page.goto(slides.url);
    slides.close();
    const fingerprint = page.frameLocator('iframe').locator('[name="fingerprint"]');
    await expect(fingerprint).not.toBeEmpty();
    expect(await fingerprint.evaluate(() => crossOriginIsolated)).toBe(true);
  });
});

test('the page asks for lasting storage, but where that prompts only once a run is pinned', async ({
  lab,
  stranger,
}) => {
  const firefox = await stranger(lab.url, { userAgent: 'Mozilla/5.0 Gecko/20100101 Firefox/140.0' });
  for (const [visitor, asksUnprompted] of [
    [lab, true],
    [firefox, false],
  ] as const) {
    await visitor.page.addInitScript(
      'asked = false; navigator.storage.persist = async () => !(asked = true)',
    );
    await visitor.open(chartless);
    await visitor.finished();
    expect(await visitor.page.evaluate('asked')).toBe(asksUnprompted);
    await visitor.button('Pin').click();
    expect(await visitor.page.evaluate('asked')).toBe(true);
  }
});
