import { expect, test } from './support/test.ts';
import { card, chartless, figuresIn, numberIn, openView, seriesNamed } from './support/views.ts';

test('costs: learn a band, compare it with the other hedges, and find a way out of each combination', async ({
  lab,
  page,
}) => {
  await lab.open({
    ...chartless,
    experiment: {
      model: { mu: 0, theta: 0.04, sigma: 0, v0: 0.04 },
      claim: { maturity: 0.12 },
      solver: { steps: 8, iterations: 150, pricingPaths: 16_384 },
    },
  });
  await expect(lab.field('trading.cost')).toHaveCount(0);
  await lab.button('Costs and swaps').click();
  await lab.enter('trading.cost', '0.01');
  await lab.field('criterion').selectOption('entropic');
  await expect(lab.field('solver.method')).toHaveValue('direct');
  await expect(lab.field('solver.method').locator('option:enabled')).toHaveText(['Direct']);
  await lab.finished();
  await openView(lab, 'overview');

  const risk = page.getByRole('group', { name: 'Entropic risk' });
  const optimum = await numberIn(risk.locator('[data-reference="Exact"] [data-value]'));
  expect((await numberIn(lab.output('price'))) / optimum).toBeCloseTo(1, 1.4);
  await expect(risk.locator('[data-reference="Frictionless"] [data-value]')).toContainText('2.76');
  await expect(risk.locator('[data-reference="Frictionless"] .figure-error')).toBeEmpty();

  await seriesNamed(lab, 'shares', 'Exact band');
  const series = await lab.series('shares');
  const [lower, upper] = series.filter(({ name }) => name === 'Band');
  for (const [step, held] of series.find(({ name }) => name === 'Held')!.y.entries()) {
    expect(held).toBeGreaterThanOrEqual(lower.y[step]);
    expect(held).toBeLessThanOrEqual(upper.y[step]);
  }

  await openView(lab, 'hedging');
  const row = (name: string) => card(lab, 'hedging-table').getByRole('row', { name });
  await expect(row('Mean-variance, BSDE')).toBeVisible();
  const [own, bsde] = [await figuresIn(row('Entropic risk, direct')), await figuresIn(row('BSDE'))];
  expect(own[0], 'the capital').toBe(bsde[0]);
  expect(own[1], 'the risk').toBeLessThan(bsde[1]);
  expect(own.at(-1), 'the costs').toBeLessThan(bsde.at(-1)!);
  await seriesNamed(lab, 'risk-by-dates', 'Exact optimum', 3);
  await lab.expectAccessible();

  await openView(lab, chartless.view);
  await expect(lab.field('trading.varianceSwap')).toHaveCount(0);
  await lab.enter('model.sigma', '0.1');
  await lab.field('trading.varianceSwap').check();
  await lab.field('criterion').selectOption('local-risk');
  await expect(lab.note('the method is now Fast, without the swap')).toBeVisible();
  await expect(lab.field('trading.varianceSwap')).not.toBeChecked();
  await expect
    .poll(() => lab.address().experiment)
    .toMatchObject({ criterion: 'local-risk', trading: { cost: 0.01 } });
});
