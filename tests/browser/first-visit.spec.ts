import { expect, slow, test } from './support/test.ts';
import { openView } from './support/views.ts';

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('the first visit states its problem, trains by itself, and sets every figure beside its references', async ({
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

    await expect(page.getByRole('main')).toContainText(/^You sell a call on a stock, struck at 100/);
    await expect(page.locator('body')).not.toContainText('Riccati');
    await expect(page.getByRole('banner').getByRole('button')).toHaveText([
      'Skip to the results',
      ...['The hedge', 'How good is it?', 'What if?', 'Real markets', 'The solver'],
      ...['Lessons', 'File', 'Copy link', 'More'],
    ]);
    await expect(page.locator('.figure h2 > :first-child')).toHaveText(['Shares', 'Hedging error', 'Price']);
    await expect(page.locator('.chart h2')).toHaveText([
      'Shares',
      'Price paths',
      'Cash',
      'Price estimate',
      'Loss',
    ]);
    const overflow = await page
      .locator('.main, .side')
      .evaluateAll((all) => all.map((one) => one.scrollHeight - one.clientHeight));
    expect(overflow, 'a laptop shows it all without scrolling').toEqual([0, 0]);

    const exact = 6.852612;
    expect(Math.abs(Number(await lab.output('price').textContent()) / exact - 1)).toBeLessThan(5e-4);
    const price = page.getByRole('group', { name: 'Price', exact: true });
    await expect(price.locator('[data-reference="Exact"]')).toHaveText(/6\.85261[+−]?0\.0\d\d%/);
    await expect(price.locator('[data-reference="PDE"]')).toContainText('6.85');
    await expect(price.locator('[data-reference="Monte Carlo"]')).toContainText(/6\.8\d+ ± 0\.00/);

    await lab.button('Solver’s details').click();
    await expect(page.getByRole('group', { name: 'Opportunity' })).toContainText('0.999696');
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
    expect((await lab.series('loss')).map(({ name }) => name)).toEqual(['Opportunity', 'Price']);
  });
});

test('the equations, the topics and the first lesson are a click away', async ({ lab, page }) => {
  await lab.open({ view: 'paper' });
  const selected = page.getByRole('tab', { selected: true });
  await expect(page.locator('.topics [aria-current]'), 'an old link’s view').toHaveText('The solver');
  await expect(selected).toHaveText('Published tables');
  await selected.press('ArrowRight');
  await expect(selected).toHaveText('Benchmark');
  await expect(selected).toBeFocused();

  await lab.enter('model.sigma', '0.37');
  await expect(lab.note('Feller')).toContainText('Lower “Volatility of variance”, or raise “Mean reversion”');
  await lab.button('Equations').click();
  await expect(page.getByRole('group', { name: 'The market' }).locator('.katex-html').nth(1)).toContainText(
    '0.37',
  );
  await expect(page.locator('.katex-error')).toHaveCount(0);
  await lab.expectAccessible();
  await page.keyboard.press('Escape');

  await lab.enter('claim.strike', '4468');
  await page.getByRole('slider', { name: 'Strike' }).press('ArrowRight');
  await expect(page.locator('.statement'), 'the slider has stretched').toContainText('struck at 4600');

  await openView(lab, 'compare');
  await lab.button('The solver').click();
  await expect(selected, 'a topic opens where it was left').toHaveText('Benchmark');
  await lab.button('Lesson 1: Why the market is incomplete').click();
  await expect(page.locator('.lesson-text')).toBeVisible();
  await expect.poll(() => lab.address().lesson).toEqual({ id: 'incomplete', step: 0 });
});

test('during a drag the page does not ask for a run that will start by itself', async ({ lab, page }) => {
  await lab.open({ view: 'hedging', experiment: slow });
  await lab.button('Stop').click();
  const view = page.locator('.view');
  await expect(view).toContainText('Press Train');
  // From inside the page, which reads each frame of the drag before the controls can rest.
  const said = await page
    .getByRole('slider', { name: 'Strike' })
    .evaluate(async (slider: HTMLInputElement) => {
      const texts = [];
      for (const step of [1, 1, -2]) {
        slider.stepUp(step);
        slider.dispatchEvent(new Event('input', { bubbles: true }));
        await new Promise(requestAnimationFrame);
        texts.push(document.querySelector('main')!.innerText);
      }
      return texts.join();
    });
  expect(said).toContain('struck at 102');
  expect(said).not.toMatch(/Press Train|Stopped/);
  await expect(lab.button('Stop')).toBeEnabled();
});
