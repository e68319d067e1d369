import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { decodeLink } from '../../src/formats/link.ts';
import { projectFolder } from './support/folders.ts';
import { expect, quick, test } from './support/test.ts';
import { chartless, chooseTool, openView } from './support/views.ts';

async function runCommand(link: string) {
  const command = ['--import', 'tsx', 'src/cli/main.ts', 'run', link, '--json'];
  return JSON.parse((await promisify(execFile)(process.execPath, command, { cwd: projectFolder })).stdout);
}

test('a copied link gives the same bits to a stranger, without isolation, and on the command line', async ({
  lab,
  page,
  context,
  stranger,
  sites,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await lab.open({
    ...chartless,
    experiment: { model: { assets: 3 }, solver: { ...quick.solver, steps: 20 } },
  });
  await lab.enter('model.rho', '-0.2');
  const fingerprint = await lab.finished();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  await expect(lab.note('Reproduced')).toHaveCount(0);
  await lab.button('Copy link').click();
  await expect(page.getByText('Copied')).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(decodeLink(link)).toMatchObject({
    experiment: { model: { rho: -0.2 } },
    result: { engine: 'cpu', fingerprint },
  });

  await chooseTool(lab, 'Share');
  await expect(page.getByRole('img', { name: 'QR code' })).toBeVisible();
  await expect(page.getByRole('textbox', { name: 'Link' })).toHaveValue(link);

  const command = runCommand(link);
  const student = await stranger(sites.plain.url);
  await student.page.goto(`${student.url}${new URL(link).hash}).`);
  expect(await student.finished()).toBe(fingerprint);
  expect(await student.page.evaluate(() => crossOriginIsolated)).toBe(false);
  await expect(student.note('Reproduced bit for bit')).toBeVisible();

  expect(await command).toMatchObject({ fingerprint });
});

test('a link made on WebGPU runs without it, and the verdict tells close from wrong', async ({ lab }) => {
  await lab.open(chartless);
  await lab.finished();
  const result = lab.address().result!;

  const experiment = { solver: { ...quick.solver, engine: 'webgpu' } } as const;
  const price = result.price + result.standardError!;
  await lab.open({
    ...chartless,
    experiment,
    result: { ...result, price, engine: 'webgpu', fingerprint: 'abc' },
  });
  await expect(lab.note('Reproduced within sampling error')).toBeVisible();
  await expect(lab.output('engine')).toHaveText('cpu');
  await expect(lab.note('not on WebGPU')).toBeVisible();

  await lab.open({ ...chartless, result: { ...result, price: 7.5, fingerprint: 'abc' } });
  await expect(lab.note('Not reproduced')).toBeVisible();
  await lab.page.reload();
  await expect(lab.note('Not reproduced')).toBeVisible();
  await lab.enter('claim.strike', '90');
  await lab.finished();
  await expect(lab.note(/reproduced/i)).toHaveCount(0);
});

test('back, forward and reload bring the settings and the finished runs back', async ({ lab, page }) => {
  await lab.open(chartless);
  const first = await lab.finished();
  await lab.enter('claim.strike', '110');
  const second = await lab.finished();
  await lab.button('Pin').click();

  for (const [move, strike, fingerprint] of [
    ['goBack', '100', first],
    ['goForward', '110', second],
    ['reload', '110', second],
  ] as const) {
    await page[move]();
    await expect(lab.field('claim.strike')).toHaveValue(strike);
    await expect(lab.output('fingerprint')).toHaveText(fingerprint);
    await expect(page.locator('.run-engine')).toContainText('kept in this browser');
  }
  await openView(lab, 'overview');
  await expect.poll(async () => (await lab.series('shares')).length).toBe(8);
  await expect(lab.button('Pin')).toHaveAttribute('aria-pressed', 'true');
  await expect(lab.note('Reproduced')).toHaveCount(0);
});

test('a damaged link is explained, and nothing runs in its place', async ({ lab, page }) => {
  const link = lab.link(chartless);
  const damaged = [
    [link.slice(0, -9), 'truncated'],
    [link.replace('#v2x', '#v3x'), 'newer hedgelab'],
    [link.slice(0, -1) + (link.endsWith('0') ? '1' : '0'), 'damaged'],
    [
      lab.link({
        experiment: {
          model: {
            assets: 2,
            A: [
              [1, 2],
              [2, 4],
            ],
          },
        },
      }),
      'Mixing matrix: is singular',
    ],
  ];
  for (const [address, cause] of damaged) {
    await page.goto(address);
    await expect(lab.note(cause)).toBeVisible();
    await page.waitForTimeout(600);
    await expect(lab.output('engine')).toBeEmpty();
    expect(page.url()).toBe(address);
  }
  await page.goto(link);
  await lab.finished();
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('a saved run opens elsewhere without training, and a damaged one is refused', async ({
  lab,
  stranger,
}) => {
  await lab.open({ experiment: { ...quick, claim: { payoff: 'straddle' } } });
  const fingerprint = await lab.finished();
  const file = {
    ...(await lab.download(lab.button('File'), 'Save run')),
    mimeType: 'application/octet-stream',
  };

  const other = await stranger(lab.url);
  await other.open(chartless);
  const picker = other.page.locator('[name="open"]');
  await picker.setInputFiles({ ...file, buffer: file.buffer.subarray(0, -10) });
  await expect(other.note('damaged or truncated')).toBeVisible();
  await picker.setInputFiles(file);
  await expect(other.output('fingerprint')).toHaveText(fingerprint);
  await expect(other.page.locator('.run-engine')).toContainText('without training');
  await expect(other.field('claim.payoff')).toHaveValue('straddle');
  await openView(other, 'overview');
  await expect.poll(async () => (await other.series('cash')).length).toBe(8);
  await expect.poll(() => lab.series('cash')).toEqual(await other.series('cash'));
});

test('an experiment too large for a link says so, and still survives a reload', async ({ lab, page }) => {
  const assets = 340;
  const A = Array.from({ length: assets }, (_, i) =>
    Array.from({ length: assets }, (_, j) => (i === j ? 1 : 1e-3 / (3 + i + j))),
  );
  const buffer = Buffer.from(JSON.stringify({ model: { assets, A }, solver: { iterations: 1e6 } }));
  await lab.open(chartless);
  await page
    .locator('[name="open"]')
    .setInputFiles({ name: 'large.json', mimeType: 'application/json', buffer });
  await expect(lab.note('estimated to take')).toBeVisible();
  await lab.button('Copy link').click();
  await expect(page.getByRole('dialog')).toContainText('share it as a file');
  await page.reload();
  await expect(lab.field('model.assets')).toHaveValue(`${assets}`);
});
