import { dragStrike } from './support/drag.ts';
import { expect, quick, slow, test } from './support/test.ts';
import { chartless } from './support/views.ts';

test('a run streams, pauses, resumes and stops', async ({ lab, page }) => {
  await lab.open({ experiment: slow });
  const reached = async () => (await lab.series('loss'))[0]?.x.at(-1) ?? 0;
  await expect.poll(reached).toBeGreaterThan(0);
  await expect(lab.output('price')).toHaveText(/^\d\.\d+$/);
  await expect.poll(async () => (await lab.series('shares')).length).toBe(8);
  await expect(page.locator('.run-status')).toContainText(/\d+% · .* left/);
  await expect(lab.output('fingerprint')).toBeEmpty();
  const early = await lab.series('shares');
  await expect.poll(async () => (await lab.series('shares'))[0].y).not.toEqual(early[0].y);
  expect((await lab.series('shares'))[4].y, 'the scenarios stay the same').toEqual(early[4].y);

  await lab.button('Pause').click();
  await expect(page.locator('.run-status')).toContainText('Paused');
  const held = await lab.output('price').textContent();
  await page.waitForTimeout(700);
  expect(await lab.output('price').textContent()).toBe(held);

  await lab.button('Resume').click();
  await expect(lab.output('price')).not.toHaveText(held!);
  await lab.button('Stop').click();
  await expect(page.locator('.run-status')).toContainText('Stopped');
  await expect(page.locator('[data-figure="headline-price"]')).toContainText('unfinished');
  await expect(lab.output('fingerprint')).toBeEmpty();
  await expect(lab.button('Pause')).toBeDisabled();
});

test('the overview follows the hand: a drag, a marked scenario, and the source of the dashed paths', async ({
  lab,
  page,
}) => {
  await lab.open();
  const first = await lab.finished();
  await expect.poll(async () => (await lab.series('shares')).length).toBe(8);
  const [learned] = await lab.series('shares');
  const entries = await page.evaluate(() => history.length);

  const seen = await dragStrike(lab, 'shares', 4);
  for (const name of ['exact', 'dashed']) {
    const values = [...new Set(seen.map((sample) => sample[name]))];
    expect(values.length, name).toBeGreaterThan(3);
    expect(values, name).toEqual(values.toSorted((one, other) => other - one));
  }
  for (const { marks, solid } of seen)
    expect([solid, ...marks]).toEqual([learned.y, 'Outdated', 'Older settings', '']);
  expect(seen.map(({ pale }) => pale)).toContainEqual([true, true, true, true, false, false, false, false]);

  expect(await lab.finished()).not.toBe(first);
  await expect(page.locator('[data-stale]')).toHaveCount(0);
  expect(await page.evaluate(() => history.length), 'a drag is one step back').toBe(entries + 1);

  const standingOut = (id: string) =>
    lab
      .chart(id)
      .locator('.trace')
      .evaluateAll((traces) =>
        traces.flatMap((trace, at) => (getComputedStyle(trace).opacity === '1' ? at : [])),
      );
  await expect(page.locator('.chart-canvas:not([data-drawn])')).toHaveCount(0);
  const onFirst = await lab
    .chart('price')
    .locator('.js-line')
    .first()
    .evaluate((path: SVGPathElement) =>
      DOMPoint.fromPoint(path.getPointAtLength(0.8 * path.getTotalLength()))
        .matrixTransform(path.getScreenCTM())
        .toJSON(),
    );
  await page.mouse.move(onFirst.x, onFirst.y);
  await expect(lab.chart('price').locator('.chart-tip')).toContainText('scenario 1');
  expect([await standingOut('shares'), await standingOut('cash')]).toEqual([
    [0, 4],
    [0, 4],
  ]);
  await page.mouse.move(0, 0);
  await expect.poll(() => standingOut('cash')).toHaveLength(8);
  await lab.button('Mark scenario 3').press('Enter');
  expect(await standingOut('cash')).toEqual([2, 6]);

  await lab.button('Solver’s details').click();
  await page.getByRole('radio', { name: 'PDE' }).check();
  await expect.poll(async () => (await lab.series('price')).at(-1)?.name).toBe('PDE');

  await lab.open({ experiment: { ...quick, model: { rbar: 0.5 } } });
  const pde = page.locator('[data-figure="headline-price"] [data-reference="PDE"]');
  await pde.getByText('not available').click();
  await expect(pde.locator('p')).toBeVisible();
  await expect(pde.locator('p')).toContainText('r̄ is not zero');
});

test('a long run shows its estimate and waits for Train', async ({ lab }) => {
  await lab.open({
    ...chartless,
    experiment: { model: { assets: 100 }, solver: { method: 'paper', steps: 10 } },
  });
  await expect(lab.note(/estimated to take about \d+ min/)).toBeVisible();
  await expect(lab.output('engine')).toBeEmpty();
  await lab.button('Train').click();
  await expect(lab.output('engine')).toHaveText('cpu');
  await lab.button('Stop').click();
});

test('a run that goes wrong says so, and never shows NaN', async ({ lab, page }) => {
  const solver = {
    method: 'paper',
    steps: 4,
    iterations: 40,
    learningRate: 1e6,
    secondLearningRate: 1e6,
  } as const;
  await lab.open({ experiment: { model: { sigma: 0.5 }, solver } });
  await expect(lab.note('Feller')).toBeVisible();
  await expect(lab.note(/diverged|do not trust it/).first()).toBeVisible();
  await expect(page.locator('body')).not.toContainText(/NaN|Infinity|undefined/);
});

test('a chart exports as PNG, SVG and CSV, with its settings and link, and users’ text as text', async ({
  lab,
  page,
}) => {
  const name = '=1+1 <b>R&D</b> %{x}';
  await lab.open({
    experiment: { ...quick, model: { assets: 2, names: ['First', name] }, claim: { weights: [1, 0.5] } },
  });
  await lab.finished();
  await expect.poll(async () => (await lab.series('shares')).length).toBe(4);
  const ofFirst = await lab.series('shares');
  await page.getByLabel('Showing').selectOption({ label: name });
  await expect(lab.chart('shares').getByRole('heading')).toHaveText(`Shares of ${name}`);
  await expect.poll(() => lab.series('shares')).not.toEqual(ofFirst);
  expect(lab.address().asset).toBe(1);

  const png = await lab.exportChart('shares', 'PNG image');
  expect([png.name, png.buffer.toString('latin1', 1, 4), png.buffer.readUInt32BE(16)]).toEqual([
    'hedgelab-shares.png',
    'PNG',
    1920,
  ]);
  const svg = (await lab.exportChart('shares', 'SVG image')).buffer.toString();
  const picture = await page.evaluate((text) => {
    const root = new DOMParser().parseFromString(text, 'image/svg+xml');
    const read = (selector: string) => root.querySelector(selector)?.textContent;
    return {
      title: read('.title'),
      footer: read('.footer'),
      link: read('a'),
      markup: read('b'),
      metadata: JSON.parse(read('metadata')),
    };
  }, svg);
  expect(picture).toMatchObject({ title: `Shares of ${name}`, link: page.url(), markup: undefined });
  expect(picture.footer).toContain(`First, ${name}`);
  expect(picture.footer).toContain('Time steps: 8');
  expect(JSON.parse(picture.metadata.Experiment).claim.weights).toEqual([1, 0.5]);
  for (const [keyword, text] of Object.entries(picture.metadata))
    expect(png.buffer.includes(`iTXt${keyword}\0\0\0\0\0${text}`), keyword).toBe(true);
  const rows = (await lab.exportChart('shares', 'CSV data')).buffer.toString().trim().split('\n');
  expect(rows[0]).toBe('Series,Time (years),Shares');
  expect(rows).toHaveLength(1 + 4 * quick.solver.steps);
  await expect
    .poll(async () => `"Solver, scenario 1",0,${(await lab.series('shares'))[0].y[0]}`)
    .toBe(rows[1]);
});
