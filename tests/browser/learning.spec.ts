import { expect, test } from './support/test.ts';
import { card, numberIn, openView } from './support/views.ts';

test('the solver is stepped, played to the end and exported, and plays by itself unless motion is unwanted', async ({
  lab,
  page,
}) => {
  const status = page.locator('.transport').getByRole('status');
  const error = () => numberIn(lab.chart('learning-cloud').locator('dd').first());
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await lab.open({
    experiment: { solver: { steps: 8, iterations: 40, pricingPaths: 4096 } },
    view: 'learning',
  });
  await expect(page.locator('.chart-canvas[data-drawn]')).toHaveCount(3);
  await expect(lab.button('Play')).toBeVisible();
  await expect(status).toHaveText('Iteration 0 of 40');
  await expect(card(lab, 'learning-network')).toContainText('Distance to the strike');
  const untrained = await error();

  await lab.button('Step').click();
  await page.keyboard.press('n');
  await expect(status).toHaveText('Iteration 2 of 40');
  await page.getByRole('radio', { name: 'Fast' }).check();
  await lab.button('Play').click();
  await expect(status).toHaveText('Iteration 40 of 40');
  expect(await error()).toBeLessThan(untrained / 3);
  expect(await page.locator('main').evaluate((main) => main.scrollHeight - main.clientHeight)).toBe(0);
  await lab.expectAccessible();

  const exporter = card(lab, 'learning-network').getByRole('button', { name: 'Export' });
  const picture = String((await lab.download(exporter, 'SVG image')).buffer);
  expect(picture).toContain('Distance to the strike');
  expect(picture).toContain('After 40 of 40 iterations.');
  await page.keyboard.press('n');
  await page.keyboard.press('r');
  await expect(status).toHaveText('Iteration 0 of 40');

  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await openView(lab, 'benchmark');
  await openView(lab, 'learning');
  await expect(status).toHaveText(/Iteration [1-9]/);
});
