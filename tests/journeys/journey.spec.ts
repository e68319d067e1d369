/** The built page in Firefox and in Safari's engine. `npm run test:journeys` runs this. */
import { appendFile, cp, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import type { ExperimentInput } from '../../src/experiment/types.ts';
import { encodeLink } from '../../src/formats/link.ts';
import { solve } from '../../src/study/run.ts';
import { pageFolder } from '../browser/support/folders.ts';
import { quick } from '../browser/support/lab.ts';
import { serveIsolated, servePlain } from '../browser/support/servers.ts';
import { type Browser, withBrowser } from './driver.ts';
import { firefox } from './firefox.ts';
import { webkit } from './webkit.ts';

const test = base.extend<object, { driven: Browser }>({
  driven: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    ({}, use, { project }) => withBrowser({ Firefox: firefox, WebKit: webkit }[project.name]!, use),
    { scope: 'worker', timeout: 120_000 },
  ],
});

/** A copy of the page whose workers find three cores, and this expression as `navigator.gpu`. */
async function pageWith(gpu: string): Promise<string> {
  const folder = test.info().outputPath('page');
  await cp(pageFolder, folder, { recursive: true });
  const stub = `\n;Object.defineProperties(navigator, { gpu: { value: ${gpu} }, hardwareConcurrency: { value: 3 } });`;
  const workers = (await readdir(join(folder, 'assets'))).filter((name) => /\.worker-.*\.js$/.test(name));
  expect(workers).not.toEqual([]);
  for (const name of workers) await appendFile(join(folder, 'assets', name), stub);
  return folder;
}

const textOf = (selector: string) => `document.querySelector('${selector}')?.textContent`;

/** Opens a link in a new document, and holds its run to Node's. The view has no chart, which would be slow to paint. */
async function expectNodesRun(browser: Browser, url: string, experiment: ExperimentInput) {
  await browser.open('about:blank');
  await browser.open(`${url}#${encodeLink({ experiment, view: 'benchmark' })}`);
  const { fingerprint } = await solve(experiment, { threads: 1 });
  const outcome = () => browser.evaluate(`${textOf('[role="alert"]')} || ${textOf('[name="fingerprint"]')}`);
  await expect.poll(outcome, { intervals: [250] }).toBeTruthy();
  expect(await outcome()).toBe(fingerprint);
  expect(await browser.evaluate(textOf('[name="engine"]'))).toBe('cpu');
}

/** Clicks whatever lies at the element's centre, as a finger would. */
function press(browser: Browser, selector: string) {
  const inPage = (element: Element) => {
    element.scrollIntoView();
    const { x, y, width, height } = element.getBoundingClientRect();
    (document.elementFromPoint(x + width / 2, y + height / 2) as HTMLElement).click();
  };
  return browser.evaluate(`(${inPage})(document.querySelector('${selector}'))`);
}

async function expectInView(browser: Browser, text: string) {
  await expect.poll(() => browser.evaluate(textOf('#view'))).toContain(text);
}

test("without WebGPU, on a host without headers, both methods give Node's bits, and a second visit is isolated", async ({
  driven,
}) => {
  const site = await servePlain(await pageWith('undefined'));
  await expectNodesRun(driven, site.url, { ...quick, model: { assets: 3, correlation: 0.3 } });
  await expectInView(driven, 'offers no WebGPU adapter');
  expect(await driven.evaluate('crossOriginIsolated')).toBe(false);
  await expect
    .poll(() => driven.evaluate('!!navigator.serviceWorker.controller'), { intervals: [100] })
    .toBe(true);

  const solver = { method: 'paper', steps: 6, iterations: 60 } as const;
  await expectNodesRun(driven, site.url, { model: { assets: 2 }, solver });
  expect(await driven.evaluate('crossOriginIsolated')).toBe(true);
  site.close();
});

/** It passes for hardware. Only the engine's own chunk asks for a device, so only that can give this reason. */
const STUB = `{
  requestAdapter: async () => ({
    info: { vendor: 'apple' },
    limits: {},
    requestDevice: async () => ({ createBuffer: () => ({ mapAsync: () => Promise.reject(new Error('stub')) }) }),
  }),
}`;

test("with a WebGPU adapter, the default run and one that loads the GPU's engine give Node's bits", async ({
  driven,
}) => {
  const site = await serveIsolated(await pageWith(STUB));
  await expectNodesRun(driven, site.url, {});
  await expectInView(driven, 'a hardware adapter (apple)');
  await expectNodesRun(driven, site.url, { solver: { ...quick.solver, engine: 'webgpu' } });
  expect(await driven.evaluate(textOf('.run-engine'))).toContain('WebGPU could not be started.');

  await press(driven, '#topic-hedge');
  const lines = `document.querySelectorAll('[data-chart="shares"] .js-line').length`;
  await expect.poll(() => driven.evaluate(lines)).toBeGreaterThan(0);
  site.close();
});
