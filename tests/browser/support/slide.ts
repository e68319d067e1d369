import type { Page } from '@playwright/test';

/** Resolves once the slide has stopped computing, and its charts are drawn for the room they have. */
export async function slideSettled(page: Page) {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await page.waitForFunction(
    () =>
      document.querySelector('.main [data-highlighted]') &&
      document.fonts.status === 'loaded' &&
      !document.querySelector(
        '.slide-progress, i.formula, [data-highlighted]:not([data-empty]) .chart-canvas:not([data-drawn])',
      ),
    null,
    { polling: 30, timeout: 150_000 },
  );
}

/** Runs in the page. */
function audit({ ids, leastType }: { ids: string[]; leastType: number }) {
  const faults: string[] = [];
  const all = (selector: string, within: ParentNode = document) =>
    [...within.querySelectorAll<HTMLElement>(selector)].filter(
      (one) => one.checkVisibility() && one.getBoundingClientRect().height > 1,
    );
  const idOf = ({ dataset }: HTMLElement) =>
    dataset.chart ?? dataset.card ?? dataset.figure ?? dataset.parameter ?? dataset.control ?? 'the text';
  const holds = (outer: DOMRect, { left, right, top, bottom }: DOMRect) =>
    left >= outer.left - 1 && right <= outer.right + 1 && top >= outer.top - 1 && bottom <= outer.bottom + 1;

  const pointedAt = all('[data-highlighted]');
  const figures = all('.main [data-highlighted]');
  const present = pointedAt.map(idOf);
  faults.push(...ids.filter((id) => !present.includes(id)).map((id) => `${id} is missing`));
  for (const other of all('.chart, .panel, .figure, .parameter, .main :is(input, select)'))
    if (!other.closest('[data-highlighted]')) faults.push(`${idOf(other)} is not asked for`);
  if (figures.length > 2) faults.push('there are more than two figures');

  const screen = new DOMRect(0, 0, innerWidth, innerHeight);
  const onPhone = innerWidth < 700;
  for (const part of onPhone ? figures : [...all('.lesson-text'), ...pointedAt])
    if (!holds(screen, part.getBoundingClientRect())) faults.push(`${idOf(part)} is not wholly in view`);
  for (const box of all('html, .slide-bar, .slide-words, .main, .panel-body, .formula-block, .figure dl')) {
    const down = box.scrollHeight > box.clientHeight + 1 && !onPhone && !box.matches('.formula-block, dl');
    if (down || box.scrollWidth > box.clientWidth + 1)
      faults.push(`${box.classList[0] ?? 'the page'} scrolls`);
  }

  /** The box of a label's letters, without the leading above and below them. */
  function inkOf(label: Element) {
    const range = document.createRange();
    range.selectNodeContents(label);
    const { x, y, width, height } = (label instanceof SVGElement ? label : range).getBoundingClientRect();
    const trim = 0.15 * parseFloat(getComputedStyle(label).fontSize);
    const upright = label.closest('[class*="title"]') && height > width;
    return upright
      ? new DOMRect(x + trim, y, width - 2 * trim, height)
      : new DOMRect(x, y + trim, width, height - 2 * trim);
  }

  for (const figure of figures) {
    const id = idOf(figure);
    const waits = figure.matches('[data-empty], [data-stale], :has(.placeholder)');
    const blank = figure.querySelector('.chart-canvas') && !figure.querySelector('.chart-canvas svg text');
    if (waits || blank || figure.innerText.includes('…')) faults.push(`${id} is not drawn`);
    const frame = figure.getBoundingClientRect();
    const labels = all(
      'svg text, .legend li, h2 > span, h2:not(:has(span)), th, td, dt, dd:not(:has(summary)), summary, .figure-value',
      figure,
    )
      .filter((label) => label.textContent.trim())
      .map((label) => ({ label, text: label.textContent, ink: inkOf(label) }));
    for (const [at, { label, text, ink }] of labels.entries()) {
      const room = label.closest('.chart-canvas')?.getBoundingClientRect() ?? frame;
      if (!holds(room, ink)) faults.push(`“${text}” is cut off in ${id}`);
      const size = parseFloat(getComputedStyle(label).fontSize);
      if (size < leastType) faults.push(`“${text}” is too small in ${id}: ${size} px`);
      for (const {
        text: other,
        ink: { left, right, top, bottom },
      } of labels.slice(at + 1))
        if (ink.left < right - 1 && left < ink.right - 1 && ink.top < bottom && top < ink.bottom)
          faults.push(`“${text}” overlaps “${other}” in ${id}`);
    }
  }
  if (all('.katex-error').length > 0) faults.push('a formula is not typeset');
  return faults;
}

/**
 * What keeps the open slide from showing `ids` whole, legibly and alone. A phone must have the figures on its
 * first screen. Elsewhere the smallest type must be a sixtieth of the screen's height.
 */
export async function faultsOfSlide(page: Page, ids: string[]) {
  await slideSettled(page);
  const { width, height } = page.viewportSize()!;
  return page.evaluate(audit, { ids, leastType: width < 700 ? 10 : height / 60 });
}
