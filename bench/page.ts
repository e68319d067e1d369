/** What the built page costs a first visitor, who watches the default experiment train. */
import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium, type Page } from '@playwright/test';
import { launchOptions } from '../tests/browser/support/chrome.ts';
import { pageFolder } from '../tests/browser/support/folders.ts';
import { serveIsolated } from '../tests/browser/support/servers.ts';

/** Set by the page once its controls are on screen and wired. */
const READY = 'controls-ready';

export interface PageFigures {
  /** Of every script asked for before the controls work, workers included, after gzip. */
  scriptBytes: number;
  /** The longest main-thread task from then until the finished run is drawn, by the clock. */
  longestTaskMs: number;
  /** The same in the thread's own CPU time, which other processes do not inflate. */
  longestTaskCpuMs: number;
}

/** Times are in microseconds. */
interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  dur?: number;
  tdur?: number;
}

async function earlyScriptBytes(page: Page, folder: string): Promise<number> {
  const addresses = await page.evaluate((mark) => {
    const [ready] = performance.getEntriesByName(mark);
    const early = performance
      .getEntriesByType('resource')
      .filter((entry) => entry.startTime < ready.startTime);
    return early.map(({ name }) => name);
  }, READY);
  let bytes = 0;
  const scripts = new Set(
    addresses.map((address) => new URL(address).pathname).filter((path) => path.endsWith('.js')),
  );
  for (const path of scripts) {
    const source = await readFile(join(folder, path), 'utf8');
    bytes += gzipSync(source).length;
    // What a worker imports is missing from the page's own timings.
    for (const [, name] of source.matchAll(/(?:from|import)"(\.\/[^"]+\.js)"/g))
      scripts.add(posix.join(path, '..', name));
  }
  if (bytes === 0) throw new Error('The page seems to have loaded no script.');
  return bytes;
}

function longestTasks(events: TraceEvent[]): Omit<PageFigures, 'scriptBytes'> {
  const ready = events.find(({ name }) => name === READY);
  const tasks = events.filter(
    ({ name, pid, tid, ts }) =>
      name === 'RunTask' && pid === ready?.pid && tid === ready.tid && ts > ready.ts,
  );
  if (tasks.length === 0) throw new Error('The trace holds no task of the page’s main thread.');
  const longest = (clock: 'dur' | 'tdur'): number =>
    tasks.reduce((most, task) => Math.max(most, task[clock] ?? 0), 0) / 1000;
  return { longestTaskMs: longest('dur'), longestTaskCpuMs: longest('tdur') };
}

/** Needs `npm run build` first. */
export async function measurePage(folder = pageFolder): Promise<PageFigures> {
  const browser = await chromium.launch(launchOptions());
  const site = await serveIsolated(folder);
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const categories = ['disabled-by-default-devtools.timeline', 'blink.user_timing'];
    await browser.startTracing(page, { categories });
    await page.goto(site.url);
    // Playwright's locators would put tasks of their own on the thread that is measured.
    while (!(await page.evaluate(`document.querySelector('[name="fingerprint"]')?.value`))) {
      const failure = await page.evaluate(`document.querySelector('[role="alert"]')?.innerText`);
      if (failure) throw new Error(`The page’s run failed: ${failure}`);
      await page.waitForTimeout(500);
    }
    await page.waitForTimeout(2000);
    const { traceEvents } = JSON.parse((await browser.stopTracing()).toString());
    return { scriptBytes: await earlyScriptBytes(page, folder), ...longestTasks(traceEvents) };
  } finally {
    await browser.close();
    site.close();
  }
}
