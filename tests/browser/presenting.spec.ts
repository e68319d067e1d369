import { writeFile } from 'node:fs/promises';
import { servePlain } from './support/servers.ts';
import { expect, quick, slow, test } from './support/test.ts';
import { chartless, chooseTool } from './support/views.ts';

test('light and dark follow the system until chosen, and both pass axe', async ({ lab, page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await lab.open({ experiment: { ...quick, model: { assets: 2, sigma: 0.3 } } });
  await lab.finished();
  const stroke = () =>
    lab
      .chart('shares')
      .locator('.js-line')
      .first()
      .evaluate((line) => getComputedStyle(line).stroke);
  const dark = await stroke();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await lab.expectAccessible();

  await chooseTool(lab, 'Light theme');
  await expect.poll(stroke).not.toBe(dark);
  await page.reload();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
  await lab.finished();
  await lab.expectAccessible();
});

test('a lecture runs on the keyboard alone', async ({ lab, page }) => {
  await lab.open({ experiment: slow });
  const status = page.locator('.run-status');
  await expect(lab.output('price')).not.toBeEmpty();
  for (const [key, said] of [
    ['k', 'Paused'],
    ['k', 'Learning'],
    ['s', 'Stopped'],
  ]) {
    await page.keyboard.press(key);
    await expect(status).toContainText(said);
  }

  await page.keyboard.press('t');
  await expect(lab.button('Pause')).toBeEnabled();
  const line = lab.chart('shares').locator('.js-line').first();
  await expect(line).toBeAttached();
  await page.keyboard.press('k');

  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  for (const stop of ['Equations', 'Lesson 1', 'Overview', 'Train']) {
    await page.keyboard.press('Tab');
    await expect(page.locator(':focus')).toContainText(stop);
  }

  const sizes = () =>
    line.evaluate((path) =>
      [getComputedStyle(document.body).fontSize, getComputedStyle(path).strokeWidth].map(parseFloat),
    );
  const [type, width] = await sizes();
  await page.keyboard.press('p');
  await expect.poll(async () => (await sizes())[1]).toBeGreaterThan(1.4 * width);
  expect((await sizes())[0]).toBeGreaterThan(1.15 * type);

  await page.keyboard.press('1');
  await expect
    .poll(async () => (await lab.chart('shares').locator('.main-svg').first().boundingBox())!.width)
    .toBeGreaterThan(1100);
  await page.keyboard.press('Escape');
  await expect(lab.chart('shares')).not.toHaveAttribute('data-full');
  await expect(lab.button('Train')).toBeFocused();

  await page.keyboard.press('c');
  await expect(lab.field('model.rho')).toHaveCount(0);
  expect(lab.address()).toMatchObject({ presentation: true, hidden: ['parameters'] });
  await page.keyboard.press('?');
  await expect(page.getByRole('dialog')).toContainText('Pause or resume');
  await page.keyboard.press('Escape');
  await expect(lab.button('Train')).toBeFocused();
});

test('hidden controls stay hidden in the frame of another site', async ({ lab, page, stranger }, info) => {
  await lab.open(chartless);
  await chooseTool(lab, 'Share');
  await page.getByText('Choose the controls to show').click();
  for (const name of ['Solver', 'Mean reversion', 'Presets'])
    await page.getByRole('checkbox', { name, exact: true }).uncheck();
  await lab.expectAccessible();
  const embed = await page.getByRole('textbox', { name: 'Embed' }).inputValue();

  await writeFile(info.outputPath('index.html'), `<link rel="icon" href="data:,">${embed}`);
  const course = await servePlain(info.outputPath());
  const { page: slides } = await stranger(course.url);
  await slides.goto(course.url);
  course.close();
  const frame = slides.frameLocator('iframe');
  await expect(frame.locator('[name="fingerprint"]')).not.toBeEmpty();
  await expect(frame.locator('[name="model.rho"]')).toBeVisible();
  await expect(frame.locator('[name="model.kappa"], [name^="solver."], [aria-label="Preset"]')).toHaveCount(
    0,
  );
});

test('on a phone nothing overflows, and the parameters rise from the bottom', async ({ sites, stranger }) => {
  const viewport = { width: 390, height: 844 };
  const lab = await stranger(sites.isolated.url, { viewport, isMobile: true, hasTouch: true });
  await lab.open();
  const first = await lab.finished();
  for (const part of [
    lab.page.getByText('You sell'),
    lab.button('Lesson 1: Why the market is incomplete'),
    lab.page.getByRole('button', { name: 'The solver' }),
    lab.button('Train'),
    lab.button('Copy link'),
    lab.output('price'),
    lab.button('Parameters'),
  ]) {
    await expect(part).toBeInViewport({ ratio: 1 });
  }
  await lab.expectAccessible();
  await lab.button('Parameters').tap();
  await lab.page.getByRole('slider', { name: 'Risk premium' }).tap({ position: { x: 30, y: 12 } });
  await expect(lab.output('price')).toBeInViewport();
  expect(await lab.finished()).not.toBe(first);
  expect(await lab.page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
});
