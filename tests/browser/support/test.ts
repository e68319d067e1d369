import { test as base, expect, type BrowserContext, type BrowserContextOptions } from '@playwright/test';
import { launchOptions } from './chrome.ts';
import { pageFolder } from './folders.ts';
import { Lab } from './lab.ts';
import { serveIsolated, servePlain, type Site } from './servers.ts';

export { expect };
export { Lab, quick, slow } from './lab.ts';

interface Fixtures {
  /** Console errors that the test provokes on purpose. */
  expectedErrors: RegExp | undefined;
  /** Collects console errors, uncaught errors and requests to other hosts. Any one fails the test. */
  watch: (context: BrowserContext) => void;
  lab: Lab;
  /** Another person's browser, which shares nothing with the first. */
  stranger: (url: string, options?: BrowserContextOptions) => Promise<Lab>;
}

interface WorkerFixtures {
  moreFlags: string[];
  sites: { isolated: Site; plain: Site };
}

/**
 * A test's page lives for seconds, too few to repay V8's last compiler and its background threads: without them the
 * suite takes a quarter less time. The benchmark runs the browser with them, as users do.
 */
const SHORT_LIVED = '--js-flags=--single-threaded --no-turbofan';

export const test = base.extend<Fixtures, WorkerFixtures>({
  moreFlags: [[], { option: true, scope: 'worker' }],
  launchOptions: [({ moreFlags }, use) => use(launchOptions(SHORT_LIVED, ...moreFlags)), { scope: 'worker' }],
  sites: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const isolated = await serveIsolated(pageFolder);
      const plain = await servePlain(pageFolder);
      await use({ isolated, plain });
      isolated.close();
      plain.close();
    },
    { scope: 'worker' },
  ],
  expectedErrors: [undefined, { option: true }],
  watch: [
    async ({ context, expectedErrors }, use) => {
      const faults: string[] = [];
      const report = (text: string) => expectedErrors?.test(text) || faults.push(text);
      const watch = (watched: BrowserContext) => {
        watched.on('console', (message) => message.type() === 'error' && report(message.text()));
        watched.on('weberror', (error) => report(error.error().stack || error.error().message));
        watched.on('request', (request) => {
          const { protocol, hostname } = new URL(request.url());
          if (protocol.startsWith('http') && hostname !== '127.0.0.1')
            faults.push(`Asked for ${request.url()}`);
        });
      };
      watch(context);
      await use(watch);
      expect(faults, 'console errors, and requests to other hosts').toEqual([]);
    },
    { auto: true },
  ],
  lab: ({ page, sites }, use) => use(new Lab(page, sites.isolated.url)),
  stranger: async ({ browser, watch }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async (url, options) => {
      const context = await browser.newContext(options);
      contexts.push(context);
      watch(context);
      return new Lab(await context.newPage(), url);
    });
    for (const context of contexts) await context.close();
  },
});
