import { expect, type Locator } from '@playwright/test';
import { topicOf, viewNamed } from '../../../src/ui/views/index.ts';
import type { Lab } from './lab.ts';

/** For a test that looks at no chart: this view spares it plotly and the drawing. */
export const chartless = { view: 'benchmark' };

/** Clicks the way to the view with this id: its topic in the top bar, then its tab. */
export async function openView({ page }: Lab, id: string) {
  const tab = page.locator(`#tab-${id}`);
  if (!(await tab.count())) await page.locator(`#topic-${topicOf(viewNamed(id)).id}`).click();
  if ((await tab.getAttribute('aria-selected')) !== 'true') await tab.click();
}

/** Picks an item of the top bar's last menu, such as "Share" or "Dark theme". */
export async function chooseTool(lab: Lab, name: string) {
  await lab.button('More').click();
  await lab.button(name).click();
}

export const card = (lab: Lab, id: string) => lab.page.locator(`[data-card="${id}"]`);

const firstNumber = (text: string) => Number(/-?\d[\d.]*(e-?\d+)?/.exec(text.replaceAll('−', '-'))?.[0]);

export const numberIn = async (element: Locator) => firstNumber((await element.textContent())!);

/** The first number in each cell; NaN for a cell without one. */
export const figuresIn = async (row: Locator, cell = 'td') =>
  (await row.locator(cell).allTextContents()).map(firstNumber);

/** Waits until a chart has drawn this series, with at least so many points. */
export async function seriesNamed(lab: Lab, id: string, name: string, points = 1) {
  const find = async () => (await lab.series(id)).find((series) => series.name === name);
  await expect
    .poll(async () => (await find())?.y.length ?? 0, `${name} in ${id}`)
    .toBeGreaterThanOrEqual(points);
  return (await find())!;
}
