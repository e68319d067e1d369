import { readFileSync } from 'node:fs';
import { checksum } from '../../src/formats/checksum.ts';
import { decodeLink } from '../../src/formats/link.ts';
import { expect, test } from './support/test.ts';
import { chartless, openView } from './support/views.ts';

const fixture = (ending: string) =>
  readFileSync(`tests/fixtures/version-1/correlated/fast-local-risk.${ending}`);
const old = JSON.parse(fixture('expected.json').toString());

test('a link of release 1 keeps its market, until the new meaning is taken', async ({ lab, page }) => {
  await page.goto(lab.url + new URL(old.link).hash);
  await openView(lab, chartless.view);
  await expect(lab.note(/^Reproduced/)).toBeVisible();
  await expect(lab.note('Cholesky')).toHaveCount(1);
  await expect(lab.note('stray')).toContainText('the volatility of asset 2 is 32.6% today, not 10%');

  await lab.enter('claim.maturity', '0.5');
  await expect.poll(() => lab.address().experiment).toMatchObject({ version: 1, claim: { maturity: 0.5 } });

  await lab.button('Use version 2').click();
  await expect(lab.note(/Cholesky/)).toHaveCount(0);
  await expect.poll(() => lab.address().experiment.version).toBeUndefined();
  await lab.button('Volatilities and correlations').click();
  const today = page.getByRole('table', { name: 'Today' });
  await expect(today.getByRole('row').last()).toHaveText(/Asset 2\s*10\.\d%\s*0\.8\d\d\s*1\.000/);
  await lab.expectAccessible();
});

test('the runs that release 1 kept and pinned open with their old price', async ({ lab, page }) => {
  // A saved run describes itself as release 1 held it in memory, so it gives the records of that release.
  const bytes = fixture('hedgerun');
  const weightsAt = 23 + bytes.readUInt32LE(19);
  const { result, learned, curves } = JSON.parse(bytes.subarray(23, weightsAt).toString());
  const settings = JSON.stringify(result.experiment);
  const stored = { result, learned, curves, settings, slot: checksum(Buffer.from(settings)) };

  await page.route('**/blank', (route) => route.fulfill({ contentType: 'text/html', body: '' }));
  await page.goto(`${lab.url}blank`);
  await page.evaluate(
    async ({ result, learned, curves, settings, slot, weights }) => {
      const price = new Float32Array(Uint8Array.from(weights).buffer);
      const run = { result, learned: { ...learned, weights: { price } }, curves };
      const request = indexedDB.open('hedgelab', 1);
      request.onupgradeneeded = () => {
        const runs = request.result.createObjectStore('runs');
        runs.createIndex('keptAt', 'keptAt');
        runs.put({ settings, keptAt: 1, run }, slot);
        const pins = request.result.createObjectStore('pins', { keyPath: 'id' });
        pins.put({ id: `cpu-${result.fingerprint}`, label: 'Pinned long ago', pinnedAt: 1, run });
      };
      await new Promise((resolve) => (request.onsuccess = resolve));
      request.result.close();
    },
    { ...stored, weights: [...bytes.subarray(weightsAt)] },
  );
  // The link leaves `secondLearningRate` to its default, which for `fast` is no longer that of the run.
  const { experiment } = decodeLink(old.link);
  await lab.open({ ...chartless, experiment: { ...experiment, solver: result.experiment.solver } });

  expect(await lab.finished()).toBe(result.fingerprint);
  await expect(page.locator('.run-engine')).toContainText('kept in this browser');
  await expect(lab.output('price')).toContainText(old.price.toPrecision(6));

  await lab.button('Use version 2').click();
  await expect(lab.output('fingerprint')).not.toHaveText(result.fingerprint);
  await lab.finished();
  await openView(lab, 'compare');
  await expect(page.getByRole('table').getByText('Pinned long ago')).toBeVisible();
  await expect(page.getByRole('row', { name: /Version of the experiment/ })).toContainText(/1.*2|2.*1/);
});
