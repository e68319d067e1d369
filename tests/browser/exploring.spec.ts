import { readFile } from 'node:fs/promises';
import { exactReference } from '../../src/study/reference.ts';
import { expect, quick, test, type Lab } from './support/test.ts';
import { card, figuresIn, openView, seriesNamed } from './support/views.ts';

const model = { mu: 2, kappa: 2, theta: 0.04, sigma: 0.35, rho: -0.5, v0: 0.04 };

const status = (lab: Lab) => lab.page.locator('.job-status');

async function enter(lab: Lab, axis: string, values: Record<string, string>) {
  for (const [name, text] of Object.entries(values)) {
    const field = lab.page.getByRole('group', { name: axis, exact: true }).getByRole('textbox', { name });
    await field.fill(text);
    await field.press('Enter');
  }
}

test('a sensitivity study: sweep, export, send the link, then pin and compare', async ({
  lab,
  page,
  stranger,
}) => {
  await lab.open({ experiment: { ...quick, model } });
  await lab.finished();
  const price = Number(await lab.output('price').textContent());

  await openView(lab, 'sweep');
  await seriesNamed(lab, 'sweep', 'Exact, local risk', 25);
  await expect(status(lab), 'the references come without training').toHaveText(/^10 runs, about/);
  await page.getByLabel('Vary').and(page.locator('select')).selectOption('model.mu');
  await enter(lab, 'Vary', { Points: '2', From: '0', To: '2,0' });
  await expect(status(lab)).toHaveText('Done: 4 of 4 solved');
  const solved = await seriesNamed(lab, 'sweep', 'Mean-variance', 2);
  expect(solved.y[1], 'a point is the run of its value').toBeCloseTo(price, 4);
  const exact = await seriesNamed(lab, 'sweep', 'Exact, local risk', 25);
  expect(exact.y[12]).toBeCloseTo(
    exactReference({ model: { ...model, mu: 1 }, criterion: 'local-risk' }).exact!.price,
    8,
  );
  const csv = (await lab.exportChart('sweep', 'CSV data')).buffer.toString();
  expect(csv).toContain(`Mean-variance,2,${solved.y[1]}`);
  await lab.expectAccessible();

  await page.getByRole('radio', { name: 'Opportunity' }).check();
  await expect.poll(async () => (await seriesNamed(lab, 'sweep', 'Mean-variance')).y[0]).toBe(1);
  const sweep = { axes: [{ field: 'model.mu', from: 0, to: 2, count: 2 }], quantity: 'opportunity' };
  await expect.poll(() => lab.address().sweep).toEqual(sweep);
  const colleague = await stranger(lab.url);
  await colleague.page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('Denied.', 'SecurityError');
    };
  });
  await colleague.page.goto(page.url());
  expect(await seriesNamed(colleague, 'sweep', 'Mean-variance', 2)).toEqual(
    await seriesNamed(lab, 'sweep', 'Mean-variance'),
  );
  await expect(colleague.note('storage is blocked'), 'the sweep needs no storage').toBeVisible();
  await colleague.page.close();

  await openView(lab, 'compare');
  await expect(lab.note('Press Pin')).toBeVisible();
  await lab.button('Pin').click();
  await lab.field('criterion').selectOption('local-risk');
  await lab.enter('model.sigma', '0.2');
  const table = card(lab, 'compare-table');
  await expect(table.locator('[data-rows="settings"] tr')).toHaveText([
    /^Volatility of variance.*0\.350\.2$/,
    'Criterion Mean-varianceLocal risk',
  ]);
  expect((await figuresIn(table.getByRole('row', { name: /^Price/ })))[0]).toBe(price);
  const [pinned, present] = [
    await seriesNamed(lab, 'compare-shares', 'Run A'),
    await seriesNamed(lab, 'compare-shares', 'Present'),
  ];
  expect(pinned.y).not.toEqual(present.y);
  await lab.expectAccessible();

  await lab.button('Pin').click();
  await lab.button('Open Run A').click();
  await expect(lab.field('model.sigma')).toHaveValue('0.35');
  await page.reload();
  await lab.button('Unpin Run B').click();
  await expect(table.getByRole('columnheader')).toHaveText(['Run', /Run A/]);
});

test('a bad axis is refused with its cause, and a convergence study shows the added variance falling as 1/N', async ({
  lab,
  page,
}) => {
  await lab.open({ view: 'sweep', sweep: { axes: [{ field: 'model.rh', from: 0, to: 1, count: 2 }] } });
  await expect(lab.note(/model\.rh: .*did you mean .*correlation/)).toBeVisible();
  await expect(lab.button('Run sweep')).toBeDisabled();
  await page.getByLabel('Vary').and(page.locator('select')).selectOption('model.rho');
  await enter(lab, 'Vary', { To: '2', Points: '2.5' });
  await expect(lab.note(/^Spot–variance correlation: .*2/)).toBeVisible();
  await expect(lab.note('Points: “2.5” is not a positive whole number.')).toBeVisible();
  await expect
    .poll(() => lab.address().sweep!.axes)
    .toEqual([{ field: 'model.rho', from: -1, to: 2, count: 2 }]);

  await lab.button('Convergence study').click();
  await enter(lab, 'Vary', { Points: '2', From: '4', To: '16' });
  await expect(status(lab)).toHaveText('Done: 4 of 4 solved');
  const { x, y } = await seriesNamed(lab, 'sweep-error', 'Local risk', 2);
  expect(x).toEqual([4, 16]);
  expect(Math.log(y[0] / y[1]) / Math.log(4)).toBeCloseTo(1, 0.5);

  await openView(lab, 'overview');
  await page.goBack();
  await expect(status(lab), 'it is kept').toHaveText('Done: 4 of 4 solved', { timeout: 5000 });
});

test('a long heat map waits, streams, is cancelled, resumes after a reload, and is marked when the settings move on', async ({
  lab,
  page,
}) => {
  const axes = [
    { field: 'model.rho', from: -0.9, to: 0.5, count: 8 },
    { field: 'model.sigma', from: 0.1, to: 1, count: 10 },
  ];
  const experiment = { model: { mu: 3 }, solver: { ...quick.solver, iterations: 1500 } };
  await lab.open({ view: 'sweep', experiment, sweep: { axes } });
  await expect(status(lab)).toHaveText(/^160 runs, about/);
  await lab
    .note(/points left out/)
    .locator('summary')
    .click();
  await expect(lab.note(/points left out/)).toContainText(/Mean-variance at -0\.9, 1\. .*blows up/);
  const corner = () =>
    lab
      .chart('sweep-local-risk')
      .locator('.chart-canvas')
      .evaluate((plot: HTMLElement & { data?: { z?: number[][] }[] }) => plot.data?.[0].z?.[9][0] ?? 0);
  const exact = exactReference({ model: { mu: 3, rho: -0.9, sigma: 1 }, criterion: 'local-risk' }).exact!
    .price;
  await expect.poll(corner).toBeCloseTo(exact, 8);

  await lab.button('Run sweep').click();
  await seriesNamed(lab, 'sweep-local-risk', 'Solver');
  await expect(status(lab)).toHaveText(/Solving: \d+ of 160 solved · .* left/);
  await lab.button('Cancel').click();
  await expect(status(lab)).toHaveText(/^Cancelled: \d+ of 160 solved$/);
  await lab.expectAccessible();

  const solved = async () => Number(/\d+/.exec((await status(lab).textContent())!));
  const table = async () => {
    const [download] = await Promise.all([page.waitForEvent('download'), lab.button('Table as CSV').click()]);
    return (await readFile(await download.path(), 'utf8')).split('\n');
  };
  const [count, rows] = [await solved(), await table()];
  await page.reload();
  await expect(status(lab)).toHaveText(/^Kept: \d+ of 160 solved, about .* for the rest$/);
  expect(await solved()).toBeGreaterThanOrEqual(count);
  expect((await table()).slice(0, 1 + count)).toEqual(rows.slice(0, 1 + count));
  await lab.button('Resume sweep').click();
  await expect(status(lab)).toHaveText(/^Solving: /);
  await lab.button('Cancel').click();
  expect(await solved()).toBeGreaterThanOrEqual(count);

  await lab.enter('claim.strike', '110');
  await expect(page.locator('.view').getByText('Older settings')).toHaveCount(4);
  await expect(status(lab)).toHaveText(/^160 runs, about/);
});
