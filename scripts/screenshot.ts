/** Makes the README's picture from the built page: `npm run build && npx tsx scripts/screenshot.ts`. */
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { lessons } from '../src/ui/lessons/content/index.ts';
import { launchOptions } from '../tests/browser/support/chrome.ts';
import { pageFolder, projectFolder } from '../tests/browser/support/folders.ts';
import { Lab } from '../tests/browser/support/lab.ts';
import { serveIsolated } from '../tests/browser/support/servers.ts';
import { slideSettled } from '../tests/browser/support/slide.ts';

/** Of the first lesson. It has a slider, a chart and a table. */
const STEP = 1;

const browser = await chromium.launch(launchOptions());
const site = await serveIsolated(pageFolder);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 810 }, deviceScaleFactor: 1.5 });
  const [{ id, steps }] = lessons;
  const { experiment, view } = steps[STEP];
  await new Lab(page, site.url).open({ experiment, view, lesson: { id, step: STEP } });
  await slideSettled(page);
  await page.screenshot({ path: join(projectFolder, 'docs/screenshot.png') });
} finally {
  await browser.close();
  site.close();
}
