/** The page's part in costs and other criteria: the controls' combinations, and the lesson's claims. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allCriteria } from '../../src/experiment/criteria.ts';
import { effectiveValue, withParameter } from '../../src/experiment/parameters.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import type { ExperimentInput, Method } from '../../src/experiment/types.ts';
import { bandProfile } from '../../src/study/analysis/share-profile.ts';
import { riskByDates } from '../../src/study/analysis/risk-by-dates.ts';
import { sweep } from '../../src/study/sweep.ts';
import { METHOD, methodsFor, reconciled, SWAP } from '../../src/ui/controls/combinations.ts';
import { costs } from '../../src/ui/lessons/content/costs.ts';
import { TRADING_DATES } from '../../src/ui/views/hedging/specs.ts';
import { planOf } from '../../src/ui/views/sweep/plan.ts';
import * as lab from './lesson-lab.ts';

test('no series of choices leads into a refusal, and the last choice always holds', () => {
  const choice = fc.oneof(
    fc.tuple(fc.constant('criterion'), fc.constantFrom(...allCriteria)),
    fc.tuple(fc.constant(SWAP), fc.boolean()),
    fc.tuple(fc.constant(METHOD), fc.constantFrom('fast', 'paper', 'direct')),
  );
  const property = fc.property(fc.array(choice), (choices) => {
    let input: ExperimentInput = {};
    for (const [path, value] of choices) {
      if (path === METHOD && !methodsFor(input).includes(value as Method)) continue;
      input = reconciled(withParameter(input, path, value), path).input;
      expect(effectiveValue(resolveExperiment(input), path)).toBe(value);
    }
  });
  fc.assert(property, { seed: 1 });
});

test('a sweep draws no exact curve from a reference that leaves out the costs', async () => {
  const axes = [{ field: 'trading.cost', from: 0, to: 0.01, count: 2 }];
  const { job } = planOf(resolveExperiment({ solver: { method: 'direct' } }), axes);
  const prices = [];
  for await (const event of sweep(job.input, axes, { criteria: job.criteria, exactOnly: true }))
    if (event.type === 'exact') prices.push(event.point.exact!.price);
  expect(prices).toEqual([expect.closeTo(6.85, 2), null]);
});

lab.testLesson(costs, async () => {
  const { experiments, quoted, says, saysAbout, expectNothingUnchecked } = lab.reading(costs);
  const [heedless, , banded] = experiments;
  expect(experiments).toEqual([heedless, heedless, banded, banded, banded]);

  says(0, '2.76', lab.exactPriceOf(heedless));
  saysAbout(0, '2.2', (await lab.comparisonOf(heedless)).strategies[0].costs);

  const { steps, baselines } = riskByDates(resolveExperiment(heedless), TRADING_DATES);
  const risks = baselines.find(({ strategy }) => strategy === 'black-scholes')!.risk.map((one) => one!.value);
  says(1, '5', steps[risks.indexOf(Math.min(...risks))]);

  const { price, paths } = await lab.resultOf(banded);
  saysAbout(2, '4.11', price);
  says(2, '4.105', lab.exactPriceOf(banded));
  const held = paths!.shares[0].flat();
  expect(held.filter((shares, step) => shares === held[step - 1]).length).toBeGreaterThan(held.length / 2);

  const [learned, ...others] = (await lab.comparisonOf(banded)).strategies;
  const row = (name: string) => others.find(({ strategy }) => strategy === name)!;
  saysAbout(3, '5.4', row('black-scholes').risk!.value);
  saysAbout(3, '4.3', row('whalley-wilmott').risk!.value);
  for (const { risk } of others) expect(learned.risk!.value).toBeLessThan(risk?.value ?? Infinity);
  expect(learned.costs).toBeLessThan(row('black-scholes').costs / 2);

  const heightOf = async (input: ExperimentInput) => {
    const { spot, learned: band } = bandProfile(await lab.runOf(input), 15);
    const at = spot.findIndex((level) => level >= 100);
    return band.upper[at] - band.lower[at];
  };
  const kept =
    (await heightOf(lab.set(banded, 'trading.cost', quoted(4, '0.001')))) / (await heightOf(banded));
  expect(kept).toBeCloseTo(1 / 3, 1);
  expectNothingUnchecked();
});
