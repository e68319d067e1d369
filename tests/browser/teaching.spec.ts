import type { Page } from '@playwright/test';
import { compactExperiment, resolveExperiment } from '../../src/experiment/resolve.ts';
import { lessons } from '../../src/ui/lessons/content/index.ts';
import type { Lesson } from '../../src/ui/lessons/lesson.ts';
import { faultsOfSlide, slideSettled } from './support/slide.ts';
import { expect, test, type Lab } from './support/test.ts';
import { card, figuresIn } from './support/views.ts';

test.describe.configure({ mode: 'parallel' });

const panel = (lab: Lab) => lab.page.getByRole('complementary', { name: 'Lesson' });

const stepTitle = (lab: Lab) => lab.page.locator('.lesson-text h3');

function linkTo({ id, steps }: Lesson, step: number) {
  const { experiment, view, sweep } = steps[step];
  return { experiment, view, sweep, lesson: { id, step } };
}

/** Each differs from the one before in one thing, so that the charts are drawn once for it. */
const screens = [
  { width: 390, height: 844, presenting: false },
  { width: 1024, height: 768, presenting: false },
  { width: 1024, height: 768, presenting: true },
  { width: 1366, height: 768, presenting: true },
  { width: 1366, height: 768, presenting: false },
  { width: 1920, height: 1080, presenting: false },
  { width: 1920, height: 1080, presenting: true },
];

async function faultsOnEveryScreen(page: Page, ids: string[], order: typeof screens) {
  const faults = [];
  for (const { width, height, presenting } of order) {
    if (page.viewportSize()!.width !== width) await page.setViewportSize({ width, height });
    if ((await page.evaluate(() => document.documentElement.dataset.presentation)) !== `${presenting}`)
      await page.keyboard.press('p');
    const screen = `${width} × ${height}${presenting ? ', presenting' : ''}`;
    faults.push(...(await faultsOfSlide(page, ids)).map((fault) => `${screen}: ${fault}`));
  }
  return faults;
}

/** Gives a way to ask whether a run has been seen training since. */
async function watchTraining(page: Page) {
  const seen = await page.locator('.run-status').evaluateHandle((status) => {
    const states: unknown[] = [];
    new MutationObserver(() => states.push(status.dataset.status)).observe(status, { attributes: true });
    return states;
  });
  return () => seen.evaluate((states) => states.includes('running'));
}

// Neighbouring lessons share their runs, so each half of the course takes one visit.
for (const half of [lessons.slice(0, 4), lessons.slice(4)]) {
  test(`every step is a slide on every screen, from “${half[0].title}” on`, async ({ lab, page }) => {
    test.setTimeout(900_000);
    const places = half.flatMap((lesson) => lesson.steps.map((step, at) => ({ lesson, at, ...step })));
    // The picture of the solver then stands still.
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await page.setViewportSize(screens[0]);
    await lab.open(linkTo(half[0], 0));
    await slideSettled(page);
    const hasTrained = await watchTraining(page);
    const faults = [];
    for (const [turn, { lesson, at, title, experiment, highlight, answer }] of places.entries()) {
      if (turn > 0) {
        await page.locator('.stepper[data-next-ready]').waitFor({ timeout: 150_000 });
        await page.getByRole('button', { name: /^Next/ }).press('Enter');
      }
      await expect(stepTitle(lab)).toHaveText(title);
      if (answer) await page.keyboard.press('PageDown');
      const found = await faultsOnEveryScreen(page, highlight, turn % 2 ? screens.toReversed() : screens);
      faults.push(...found.map((fault) => `${lesson.id} ${at + 1} at ${fault}`));
      expect(await page.locator('.lesson-text details[open]').count()).toBe(answer ? 1 : 0);
      const feller = page.getByText('Feller').filter({ visible: true });
      expect(await feller.count(), 'a note that is the lesson’s to explain').toBe(0);
      expect(await hasTrained(), `“${title}” was not trained ahead`).toBe(false);
      expect(lab.address().lesson).toEqual({ id: lesson.id, step: at });
      expect(lab.address().experiment).toEqual(compactExperiment(resolveExperiment(experiment)));
    }
    expect(faults).toEqual([]);
  });
}

test('a lecture: choose a lesson, turn its slides with a clicker, and step into the lab', async ({
  lab,
  page,
}) => {
  const { highlight } = lessons[0].steps[1];
  const errorOf = async (name: string) =>
    (await figuresIn(card(lab, 'hedging-table').getByRole('row', { name })))[0];
  await lab.open({ lesson: { id: 'from-a-later-release', step: 3 } });
  await expect(lab.note('does not have')).toBeVisible();
  await panel(lab).getByRole('button', { name: lessons[0].title }).press('Enter');
  await expect(page.getByRole('heading', { name: lessons[0].title })).toBeFocused();
  await expect(page.getByRole('progressbar', { name: 'Computing' })).toBeVisible();
  await slideSettled(page);
  expect(await errorOf('Local risk')).toBeCloseTo(2.1, 1);

  await test.step('outside programs find the run', async () => {
    const fingerprint = await lab.finished();
    await expect(lab.output('price')).toContainText('7.96');
    await lab.button('Train').click();
    await expect(lab.output('fingerprint')).toBeEmpty();
    expect(await lab.finished()).toBe(fingerprint);
    for (const name of ['Pause', 'Stop', 'Copy link']) await expect(lab.button(name)).toBeVisible();
  });

  await page.keyboard.press('PageDown');
  await expect(stepTitle(lab)).toHaveText('Trade more often');
  expect(await faultsOfSlide(page, highlight)).toEqual([]);
  expect(await errorOf('Local risk')).toBeCloseTo(1.1, 1);
  await lab.expectAccessible();

  await test.step('the check of a slide can fail', async () => {
    const flaws = {
      '.lesson-text { margin-top: 80vh }': /the text is not wholly in view[^]*slide-words scrolls/,
      '.panel { min-height: 110vh !important }': /hedging-table is not wholly in view/,
      '.panel { visibility: collapse; height: 0; padding: 0; border: 0 }': /hedging-table is missing/,
      '.xtick text { font-size: 90px !important }': /overlaps/,
      '.legend li { position: absolute; right: 0 }': /“Local risk” overlaps “No hedge”/,
      '.ytick text { font-size: 9px !important }': /too small/,
      '.chart-grid > .chart { display: flex !important }': /cost-process is not asked for/,
    };
    for (const [content, fault] of Object.entries(flaws)) {
      const style = await page.addStyleTag({ content });
      expect((await faultsOfSlide(page, highlight)).join('\n'), content).toMatch(fault);
      await style.evaluate((tag: Element) => tag.remove());
    }
  });

  await test.step('the keyboard moves a slider, and a clicker is not caught by one', async () => {
    const slider = panel(lab).getByRole('slider');
    await slider.press('ArrowLeft');
    await expect(lab.field('solver.steps')).toHaveValue('39');
    await lab.button('Restore').click();
    await expect(lab.field('solver.steps')).toHaveValue('40');
    await slider.press('PageUp');
    await expect(stepTitle(lab)).toHaveText('A complete market');
    await page.keyboard.press('ArrowRight');
    await slider.click({ position: { x: 12, y: 12 } });
    await expect(lab.field('solver.steps')).not.toHaveValue('40');
    await page.keyboard.press('ArrowLeft');
    await expect(stepTitle(lab)).toHaveText('A complete market');
  });

  await test.step('one key opens the full lab, which the link remembers', async () => {
    await page.keyboard.press('l');
    await expect(lab.field('model.kappa')).toBeVisible();
    await expect(card(lab, 'hedging-table')).toHaveAttribute('data-highlighted');
    await expect(card(lab, 'hedging-table').getByRole('rowheader', { name: 'Mean-variance' })).toBeVisible();
    expect(lab.address()).toMatchObject({ fullLab: true, lesson: { step: 0 } });
    await page.keyboard.press(']');
    await lab.button('Slide').click();
    expect(await faultsOfSlide(page, lessons[0].steps[0].highlight)).toEqual([]);
    await page.goBack();
    await expect(lab.button('Slide')).toBeVisible();
  });

  await test.step('an old link opens, its hidden controls stay hidden, and its doubts do not', async () => {
    const solver = lessons.find(({ id }) => id === 'solver')!;
    // As the first release wrote it, when this step was in the overview.
    const { experiment } = solver.steps[4];
    await lab.open({ experiment, lesson: { id: 'solver', step: 0 }, hidden: ['solver'], presentation: true });
    await expect(card(lab, 'learning-network')).toBeInViewport();
    await lab.button('Step 5').click();
    await expect(lab.note('The hedge is not the best')).toBeInViewport({ ratio: 1 });
    await expect(lab.field('solver.iterations')).toHaveCount(0);
    await expect(panel(lab).getByText('standard error shrinks')).toBeHidden();
    await panel(lab).getByText('The answer').click();
    await expect(panel(lab).getByText('standard error shrinks')).toBeVisible();
    await page.keyboard.press('d');
    await lab.expectAccessible();
  });

  await lab.button('Close the lessons').click();
  await expect(page.locator('[data-highlighted]')).toHaveCount(0);
  await expect.poll(() => lab.address().lesson).toBeUndefined();
  expect(lab.address().experiment.solver).toMatchObject({ iterations: 10 });
});
