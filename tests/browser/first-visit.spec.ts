import { expect, test } from './support/test.ts';

test.use({ serviceWorkers: 'allow' });

test('the first visit trains by itself, and every figure stands beside its references', async ({
  lab,
  page,
}) => {
  await page.goto(lab.url);
  for (const name of ['Train', 'Pause', 'Stop', 'Copy link']) {
    await expect(page.getByRole('button', { name })).toHaveCount(1);
  }
  await expect(lab.output('engine')).toHaveText('cpu');
  await expect(page.locator('.run-engine')).toContainText('starts on the CPU at once');
  await lab.finished();

  const exact = 6.852612;
  expect(Math.abs(Number(await lab.output('price').textContent()) / exact - 1)).toBeLessThan(5e-4);
  const price = page.getByRole('group', { name: 'Price', exact: true });
  await expect(price.locator('[data-reference="Exact"]')).toHaveText(/6\.85261[+−]?0\.0\d\d%/);
  await expect(price.locator('[data-reference="PDE"]')).toContainText('6.85');
  await expect(price.locator('[data-reference="Monte Carlo"]')).toContainText(/6\.8\d+ ± 0\.00/);

  for (const [id, tolerance] of [
    ['opportunity', 2e-5],
    ['price', 0.5],
    ['shares', 0.05],
    ['cash', 5],
  ] as const) {
    await expect.poll(async () => (await lab.series(id)).length).toBe(8);
    await expect
      .poll(async () => {
        const series = await lab.series(id);
        return Math.max(
          ...series
            .slice(0, 4)
            .flatMap(({ y }, path) => y.map((v, n) => Math.abs(v - series[4 + path].y[n]))),
        );
      })
      .toBeLessThan(tolerance);
  }
  expect((await lab.series('loss')).map(({ name }) => name)).toEqual(['Riccati', 'Price']);

  const overflow = await page
    .locator('.main, .side')
    .evaluateAll((all) => all.map((one) => one.scrollHeight - one.clientHeight));
  expect(overflow, 'a laptop shows it all without scrolling').toEqual([0, 0]);
});
