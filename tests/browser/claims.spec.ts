import { gallery } from '../../src/experiment/gallery.ts';
import { expect, quick, test, type Lab } from './support/test.ts';
import { card, chartless, openView, seriesNamed } from './support/views.ts';

const BARRIER = '(highest(S1) < U) * max(S1 - K, 0)';

const claim = (lab: Lab) => () => lab.address().experiment.claim;

test('a formula is typed, mended at the place of its fault, and given a slider', async ({ lab, page }) => {
  const formula = lab.field('claim.formula');
  const fault = page.locator('.formula-field mark');
  await lab.open(chartless);
  await expect(lab.field('claim.strike')).toBeVisible();
  await expect(formula.or(lab.field('claim.fixings'))).toHaveCount(0);

  await lab.field('claim.payoff').selectOption('formula');
  await expect(formula).toBeFocused();
  await expect(formula).toHaveValue('max(B - m * K, 0)');
  const fingerprint = await lab.finished();

  await lab.enter('claim.formula', '(higest(S1) ≤ U) × max(S1 − K, 0)');
  await expect(fault).toHaveText('higest');
  await expect(formula).toHaveAccessibleDescription(/did you mean highest\?.*last good claim stays/);
  await expect(lab.output('fingerprint')).toHaveText(fingerprint);
  expect(claim(lab)()).toEqual({ formula: 'max(B - m * K, 0)' });
  await lab.expectAccessible();
  await formula.press('Escape');
  await expect(formula).toHaveValue('max(B - m * K, 0)');

  await formula.fill(BARRIER);
  await expect(fault).toHaveText('U');
  await lab.button('Add a slider for U').click();
  await page.getByRole('slider', { name: 'U slider' }).fill('130');
  await expect.poll(claim(lab)).toEqual({ formula: BARRIER, constants: { U: 130 } });
  await expect(lab.field('claim.fixings')).toBeVisible();
  await expect(page.getByRole('img', { name: /^The payoff, from 0 to 2\d\.\d, against S1/ })).toBeVisible();

  await formula.fill('highest(S1) - S1');
  await expect.poll(claim(lab)).toEqual({ formula: 'highest(S1) - S1' });
  await expect(lab.field('claim.payoff')).toHaveValue('lookback');
  await expect(lab.field('claim.strike')).toHaveCount(0);
  await lab.enter('claim.formula', BARRIER);
  await expect(lab.field('claim.constants.U')).toHaveValue('130');

  await lab.field('claim.payoff').selectOption('worst-of');
  await expect(formula).toHaveValue(gallery.find(({ id }) => id === 'worst-of')!.formula);
  await expect(lab.field('model.assets')).toHaveValue('2');
  await lab.field('claim.payoff').selectOption('put');
  await expect.poll(claim(lab)).toEqual({ payoff: 'put' });
});

test('a link’s formula stays text, and one that pays no number fails with that cause', async ({
  lab,
  page,
}) => {
  const formula = '<img src=x onerror=alert(1)>';
  await lab.open({ ...chartless, experiment: { ...quick, claim: { formula } } });
  await expect(lab.field('claim.formula')).toHaveValue(formula);
  await expect(lab.note('Formula: at character 9')).toBeVisible();
  await expect(page.locator('.parameters img')).toHaveCount(0);
  await expect(page.getByText('The settings need mending')).toBeVisible();

  await lab.enter('claim.formula', 'log(S1 - K)');
  await expect(page.locator('.payoff-picture')).toContainText('It pays no finite number on');
  await expect(lab.note(/finite/)).toBeVisible();
  await expect(page.locator('body')).not.toContainText('NaN');
});

test('every view shows a barrier call, or says why it cannot', async ({ lab, page }) => {
  const experiment = {
    model: { rate: 0.1, dividend: 0.03 },
    claim: { formula: BARRIER, constants: { U: 135 }, fixings: 8 },
    criterion: 'local-risk',
    solver: quick.solver,
  } as const;
  await lab.open({ experiment, view: 'scenario' });
  await lab.finished();
  await page.getByRole('slider', { name: /^Time$/ }).press('End');
  const highest = await seriesNamed(lab, 'scenario-spot', 'highest(S1)', 9);
  const spot = await seriesNamed(lab, 'scenario-spot', 'So far', 9);
  // The claim remembers prices in money of their day, so this fails if the spot is drawn discounted.
  expect(highest.y[0]).toBeNull();
  expect(highest.y[8]).toBeCloseTo(Math.max(...spot.y.slice(1)), 2);
  await expect(lab.chart('scenario-spot')).toContainText('Barrier 135');

  await openView(lab, 'overview');
  await seriesNamed(lab, 'estimate', 'Monte Carlo');
  const shares = page.getByRole('group', { name: 'Shares', exact: true });
  await expect(shares.locator('[data-reference="Monte Carlo"]')).toContainText('±');

  await openView(lab, 'accuracy');
  await seriesNamed(lab, 'profile', 'Solver');

  await openView(lab, 'hedging');
  await expect(card(lab, 'hedging-table').getByRole('rowheader', { name: 'Mean-variance' })).toBeVisible();

  await openView(lab, 'sweep');
  await page.getByLabel('Points').fill('3');
  await page.getByRole('combobox', { name: 'Vary' }).selectOption('claim.constants.U');
  const { x, y } = await seriesNamed(lab, 'sweep', 'Local risk', 3);
  expect(x).toEqual([60, 135, 210]);
  expect(y[0]).toBeCloseTo(0, 2);
  expect(y[2]).toBeGreaterThan(y[1] + 1);
  await lab.field('claim.payoff').selectOption('asian');
  await expect(lab.note('U: is not in “Formula”')).toBeVisible();
});
