import { readFile } from 'node:fs/promises';
import AxeBuilder from '@axe-core/playwright';
import { expect, type Locator, type Page } from '@playwright/test';
import { decodeLink, encodeLink, type LinkState } from '../../../src/formats/link.ts';
import type { ExperimentInput } from '../../../src/experiment/types.ts';

/** Trains in well under a second, and still to within a few per cent. */
export const quick = { solver: { steps: 8, iterations: 150, pricingPaths: 4096 } } satisfies ExperimentInput;

/** Short enough to start by itself, and long enough to be interrupted. */
export const slow = {
  criterion: 'local-risk',
  solver: { steps: 8, iterations: 60_000 },
} satisfies ExperimentInput;

/** The page, as its user sees it. */
export class Lab {
  constructor(
    readonly page: Page,
    readonly url: string,
  ) {}

  link(state: Partial<LinkState>) {
    return `${this.url}#${encodeLink({ experiment: quick, ...state })}`;
  }

  async open(state: Partial<LinkState> = {}) {
    await this.page.goto(this.link(state));
  }

  /** Waits for the run of the present settings to end, and gives its fingerprint. */
  async finished() {
    await expect(this.output('fingerprint')).not.toBeEmpty();
    return (await this.output('fingerprint').textContent())!;
  }

  trainingWorker() {
    return this.page.workers().findLast((worker) => worker.url().includes('training'))!;
  }

  /** What the address holds. */
  address() {
    return decodeLink(this.page.url());
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  output(name: 'price' | 'engine' | 'fingerprint') {
    return this.page.locator(`output[name="${name}"]`);
  }

  /** The field of the parameter at a dotted path. */
  field(path: string) {
    return this.page.locator(`[name="${path}"]`);
  }

  async enter(path: string, text: string) {
    await this.field(path).fill(text);
    await this.field(path).press('Enter');
  }

  note(text: string | RegExp) {
    return this.page.locator('.note').filter({ hasText: text });
  }

  chart(id: string) {
    return this.page.locator(`[data-chart="${id}"]`);
  }

  /** The series that plotly has drawn in a chart, named as in its legend. Poll it: drawing lags a little. */
  series(id: string) {
    return this.chart(id)
      .locator('.chart-canvas')
      .evaluate((plot: HTMLElement & { data?: { name: string; x: number[]; y: number[] }[] }) =>
        (plot.data ?? []).map(({ name, x, y }) => ({ name, x, y })),
      );
  }

  /** Clicks `item` in the menu that `opener` unfolds, and reads the file that comes. */
  async download(opener: Locator, item: string) {
    await opener.click();
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.button(item).click()]);
    return { name: download.suggestedFilename(), buffer: await readFile(await download.path()) };
  }

  exportChart(id: string, item: 'PNG image' | 'SVG image' | 'CSV data') {
    return this.download(this.chart(id).getByRole('button', { name: 'Export' }), item);
  }

  /** Fails on any serious or critical finding of axe-core. */
  async expectAccessible() {
    // The same rules at a third of the time: no second window for frames, and no report on what passed.
    const axe = new AxeBuilder({ page: this.page }).setLegacyMode().options({ resultTypes: ['violations'] });
    const { violations } = await axe.analyze();
    const findings = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`));
    expect(findings).toEqual([]);
  }
}
