/** What the built page costs a first visitor, who watches the default experiment train and then looks around. */
import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium, type Browser, type Page } from '@playwright/test';
import { incomplete } from '../src/ui/lessons/content/incomplete.ts';
import { launchOptions } from '../tests/browser/support/chrome.ts';
import { pageFolder } from '../tests/browser/support/folders.ts';
import { serveIsolated } from '../tests/browser/support/servers.ts';
import { type Figure, atMost, short } from './table.ts';

/** Set by the page once its controls are on screen and wired. */
const READY = 'controls-ready';

/** Set where the measuring of a scene starts. */
const SCENE = 'scene';

/** Times are in microseconds. */
interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  dur?: number;
  tdur?: number;
}

/** Of every script asked for before the controls work, workers included, after gzip. */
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

/** In milliseconds: by the clock, and in the thread's own CPU time, which other processes do not inflate. */
function longestTask(events: TraceEvent[], mark: string): { clock: number; cpu: number } {
  const start = events.find(({ name }) => name === mark);
  const tasks = events.filter(
    ({ name, pid, tid, ts }) =>
      name === 'RunTask' && pid === start?.pid && tid === start.tid && ts > start.ts,
  );
  if (tasks.length === 0) throw new Error('The trace holds no task of the page’s main thread.');
  const longest = (clock: 'dur' | 'tdur'): number =>
    tasks.reduce((most, task) => Math.max(most, task[clock] ?? 0), 0) / 1000;
  return { clock: longest('dur'), cpu: longest('tdur') };
}

const MOST_POLLS = 600;

/** Playwright's locators would put tasks of their own on the thread that is measured. */
async function until(page: Page, condition: string): Promise<void> {
  for (let poll = 0; poll < MOST_POLLS; poll++) {
    await page.waitForTimeout(500);
    const failure = await page.evaluate(`document.querySelector('[role="alert"]')?.innerText`);
    if (failure) throw new Error(`The page failed: ${failure}`);
    if (await page.evaluate(`Boolean(${condition})`)) return page.waitForTimeout(1000);
  }
  throw new Error(`The page never came to ${condition}.`);
}

const found = (selector: string): string => `document.querySelector('${selector}')`;

const TRAINED = `${found('[name="fingerprint"]')}?.value`;
const DRAWN = `${found('.chart-canvas[data-drawn]')} && !${found('.chart[data-empty]')}`;

async function click(page: Page, name: string): Promise<void> {
  const box = await page.evaluate((text) => {
    const button = [...document.querySelectorAll('button')].find((one) => one.textContent.startsWith(text));
    return button?.getBoundingClientRect().toJSON() as DOMRect | undefined;
  }, name);
  if (!box) throw new Error(`The page has no button “${name}”.`);
  await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
}

/** One after the other, each from where the last one ended. */
const scenes: Record<string, (page: Page) => Promise<void>> = {
  async 'the equations open'(page) {
    await click(page, 'Equations');
    await until(page, found('.passage .katex'));
    await page.keyboard.press('Escape');
  },
  async 'the DAX surface is fitted'(page) {
    await click(page, 'Real markets');
    await until(page, DRAWN);
  },
  async 'the simulated history is back-tested'(page) {
    await click(page, 'Back-test');
    await until(page, DRAWN);
  },
  async 'the picture of the solver plays'(page) {
    await click(page, 'The solver');
    await until(page, `/Iteration \\d{3}/.test(${found('.transport')}?.textContent)`);
  },
  async 'the first lesson is stepped through'(page) {
    await click(page, 'Lesson 1');
    for (let step = 0; step < incomplete.steps.length; step++) {
      if (step > 0) await page.keyboard.press('PageDown');
      await until(page, `${found('.lesson-text')} && !${found('.slide-progress')}`);
    }
  },
};

async function traced(browser: Browser, page: Page, act: () => Promise<void>): Promise<TraceEvent[]> {
  const categories = ['disabled-by-default-devtools.timeline', 'blink.user_timing'];
  await browser.startTracing(page, { categories });
  await page.evaluate(`performance.mark('${SCENE}')`);
  await act();
  return JSON.parse((await browser.stopTracing()).toString()).traceEvents;
}

function taskFigure(scene: string, events: TraceEvent[], mark: string): Figure {
  const { clock, cpu } = longestTask(events, mark);
  const detail = `${short(clock)} ms by the clock`;
  return atMost(`CPU time of the longest main-thread task while ${scene}`, cpu, 100, ' ms', detail);
}

/** Needs `npm run build` first. */
export async function* page(): AsyncGenerator<Figure> {
  const browser = await chromium.launch(launchOptions());
  const site = await serveIsolated(pageFolder);
  try {
    const tab = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const visit = await traced(browser, tab, async () => {
      await tab.goto(site.url);
      await until(tab, `${TRAINED} && ${DRAWN}`);
    });
    const bytes = await earlyScriptBytes(tab, pageFolder);
    yield atMost('compressed script before the controls work', bytes / 1000, 250, ' kB');
    yield taskFigure('training streams', visit, READY);
    for (const [scene, play] of Object.entries(scenes))
      yield taskFigure(scene, await traced(browser, tab, () => play(tab)), SCENE);
  } finally {
    await browser.close();
    site.close();
  }
}
