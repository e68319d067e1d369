/** Each lesson's claims, against the runs that its own steps start. */
import { expect } from 'vitest';
import { axisValues } from '../../src/experiment/axes.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import type { ExperimentInput } from '../../src/experiment/types.ts';
import { assumptionWarnings } from '../../src/experiment/warnings.ts';
import { BlackScholes } from '../../src/reference/black-scholes.ts';
import { pdePrice } from '../../src/reference/pde/price.ts';
import { problemOf } from '../../src/reference/problem.ts';
import { compareHedges } from '../../src/study/analysis/compare-hedges.ts';
import { pathErrors } from '../../src/study/analysis/path-errors.ts';
import { referencePaths } from '../../src/study/analysis/reference-paths.ts';
import { published } from '../../src/study/published.ts';
import { yardstick } from '../../src/study/reference.ts';
import { differ } from '../../src/ui/lessons/content/differ.ts';
import { hundred } from '../../src/ui/lessons/content/hundred.ts';
import { incomplete } from '../../src/ui/lessons/content/incomplete.ts';
import { localRisk } from '../../src/ui/lessons/content/local-risk.ts';
import { meanVariance } from '../../src/ui/lessons/content/mean-variance.ts';
import { noFormula } from '../../src/ui/lessons/content/no-formula.ts';
import { solver } from '../../src/ui/lessons/content/solver.ts';
import type { Step } from '../../src/ui/lessons/lesson.ts';
import { tracksOf } from '../../src/ui/views/scenario/tracks.ts';
import * as lab from './lesson-lab.ts';

const { set, reading } = lab;

function sweptBy({ experiment, sweep }: Step) {
  const [axis] = sweep!.axes;
  return axisValues(axis).map((value) => set(experiment, axis.field, value));
}

function expectFalling(values: number[]) {
  expect(values).toEqual([...new Set(values)].sort((a, b) => b - a));
}

const spread = (values: number[]) => Math.max(...values) - Math.min(...values);
const problem = (input: ExperimentInput) => problemOf(resolveExperiment(input));

/** A question's right answer must raise no warning, under either criterion: the full lab shows both. */
function expectNoWarning(input: ExperimentInput) {
  for (const criterion of ['local-risk', 'mean-variance'])
    expect(assumptionWarnings(resolveExperiment(set(input, 'criterion', criterion)))).toEqual([]);
}

/** A slide's fixed frame must not cut off what it is there to compare. */
function expectFramed({ cues }: Step, chart: string, values: number[]) {
  const [low, high] = cues!.frames![chart].y!;
  expect(Math.min(...values)).toBeGreaterThanOrEqual(low);
  expect(Math.max(...values)).toBeLessThanOrEqual(high);
}

lab.testLesson(incomplete, async () => {
  const { experiments, quoted, says, saysAbout, expectNothingUnchecked } = reading(incomplete);
  const [coarse, fine, restless, , question, completed] = experiments;

  says(0, '7.97', lab.exactPriceOf(coarse));
  expect(Math.floor(await lab.rmsOf(coarse, 'unhedged'))).toBe(quoted(0, '13'));
  const hedged = await lab.rmsOf(coarse, 'local-risk');
  saysAbout(0, '2.1', hedged);
  expect(hedged / (await lab.rmsOf(coarse, 'black-scholes'))).toBeCloseTo(1, 2);

  saysAbout(1, '1.1', await lab.deviationOf(fine));
  expect((await lab.deviationOf(fine)) / hedged).toBeCloseTo(0.5, 1);
  expect(lab.floorOf(fine)).toBe(0);

  expect(await lab.sharesGapOf(restless)).toBeLessThan(0.01);

  const floor = await lab.tabledFloorOf(restless);
  says(3, '1.85', floor);
  const risks = [];
  for (const point of sweptBy(incomplete.steps[3])) risks.push(await lab.deviationOf(point));
  expectFalling([...risks, floor]);

  const [atMinusOne, atHalf, atOne] = [-1, 0.5, 1].map((rho) => lab.floorOf(set(question, 'model.rho', rho)));
  const atZero = await lab.tabledFloorOf(set(question, 'model.rho', 0));
  expect([atMinusOne, atOne]).toEqual([0, 0]);
  for (const rho of [-1, 1]) expectNoWarning(set(question, 'model.rho', rho));
  saysAbout(4, '2.2', atZero);
  expect(atZero).toBeGreaterThan(Math.max(floor, atHalf));

  says(5, '1.85', floor);
  const withSwap = await lab.deviationOf(completed);
  saysAbout(5, '1.1', withSwap);
  saysAbout(5, '2.1', await lab.deviationOf(set(completed, 'trading.varianceSwap', false)));
  expect(withSwap / (await lab.deviationOf(set(completed, 'solver.steps', 10)))).toBeCloseTo(0.5, 1);
  expectNothingUnchecked();
});

lab.testLesson(localRisk, async () => {
  const { experiments, quoted, says, saysAbout, expectNothingUnchecked } = reading(localRisk);
  const [market] = experiments;
  expect(new Set(experiments).size).toBe(1);
  const paths = await lab.pathsOf(market);
  expect(paths.wealth[0].at(-1), 'in the scenario that the step shows').toBeCloseTo(paths.payoff[0], 0);

  expect(tracksOf(paths, 0, 0).learned.error.at(-1)).toBeLessThan(0);

  for (const [path, cost] of paths.cost.entries()) {
    says(1, '7.60', cost[0]);
    expect(spread(cost)).toBeLessThan(spread(paths.price[path]) / 2);
  }

  const leaping = paths.cost.findIndex((cost) => cost.at(-1)! - cost.at(-2)! > 3);
  says(1, '14.9', paths.cost[leaping].at(-1)!);
  const [before, after] = paths.spot[leaping].slice(-2).flat();
  expect((before - 100) * (after - 100)).toBeLessThan(0);
  for (const chart of ['price', 'cost'] as const)
    expectFramed(localRisk.steps[1], chart, paths[chart].flat());

  const cost = (await lab.comparisonOf(market)).cost!;
  expect(spread(cost.mean)).toBeLessThan(0.05 * cost.deviation.at(-1)!);
  expect(Math.abs(cost.correlation)).toBeLessThan(quoted(2, '0.06'));

  const [down, up] = [99.99, 100.01].map((spot) => lab.exactPriceOf(set(market, 'model.s0', spot)));
  says(3, '0.586', (up - down) / 0.02);
  says(3, '0.51', (await lab.resultOf(market)).shares[0]);
  const delta = new BlackScholes(problem(market), problem(market).positions, [problem(market).maturity, 0]);
  delta.update(0, problem(market).market.s0, problem(market).market.v0, 1);
  says(3, '0.54', delta.shares[0]);
  saysAbout(3, '2.13', await lab.rmsOf(market, 'local-risk'));
  saysAbout(3, '2.24', await lab.rmsOf(market, 'black-scholes'));

  const unrelated = set(market, 'model.rho', 0);
  const [own, plain] = [
    await lab.rmsOf(unrelated, 'local-risk'),
    await lab.rmsOf(unrelated, 'black-scholes'),
  ];
  for (const rms of [own, plain]) saysAbout(4, '2.4', rms);
  expect(Math.abs(own - plain)).toBeLessThan(0.02);
  expectNothingUnchecked();
});

lab.testLesson(meanVariance, async () => {
  const { experiments, quoted, says, expectNothingUnchecked } = reading(meanVariance);
  const [market] = experiments;
  expect(new Set(experiments).size).toBe(1);
  const { experiment, opportunity, paths } = await lab.resultOf(market);
  const shown = meanVariance.steps[0].cues!.scenario!;
  const leads = paths!.wealth[shown].map((wealth, step) => wealth - paths!.price[shown][step]).slice(1);
  expect(Math.min(...leads)).toBeGreaterThan(0.5);
  says(0, '2.4', Math.max(...leads));

  says(1, '0.385', opportunity!);
  says(1, '1.26', Math.sqrt(1 / opportunity! - 1));
  const dashed = referencePaths(experiment, paths!).opportunity!;
  for (const path of dashed) expect(path.at(-1)).toBe(1);
  expect(lab.largestGap(paths!.opportunity!.flat(), dashed.flat())).toBeLessThan(quoted(1, '0.03'));

  const opportunities = sweptBy(meanVariance.steps[2]).map(lab.opportunityOf);
  expect(opportunities[0]).toBe(1);
  expectFalling(opportunities);

  expect(meanVariance.steps[3].cues!.scenario).toBe(quoted(3, '4') - 1);
  const [third, fourth] = [2, 3].map((path) => tracksOf(paths!, path, 0).learned);
  expect(Math.min(...third.error)).toBeGreaterThanOrEqual(0);
  expect(third.shares.at(-1)).toBeGreaterThan(1.01);
  expect(Math.max(...fourth.error)).toBeLessThanOrEqual(0);
  expect(Math.min(...fourth.shares)).toBeLessThan(-0.05);

  says(4, '0.56', lab.opportunityOf(set(market, 'model.mu', -3)));
  expectNothingUnchecked();
});

lab.testLesson(differ, async () => {
  const { experiments, says, saysAbout, expectNothingUnchecked } = reading(differ);
  const [paper, , market, question] = experiments;
  const prices = (input: ExperimentInput) => [
    lab.exactPriceOf(input, 'local-risk'),
    lab.exactPriceOf(input, 'mean-variance'),
  ];
  const both = async <T>(input: ExperimentInput, of: (input: ExperimentInput) => Promise<T>) => [
    await of(set(input, 'criterion', 'mean-variance')),
    await of(set(input, 'criterion', 'local-risk')),
  ];

  says(0, '0.9997', lab.opportunityOf(paper));
  says(0, '0.00006', spread(prices(paper)));
  expect(spread(await both(paper, lab.ownRmsOf))).toBeLessThan(0.005);

  const swept = sweptBy(differ.steps[1]).map(prices);
  expect(spread(swept[0])).toBeLessThan(1e-8);
  for (const pair of swept.slice(1)) expectFalling(pair);
  says(1, '12.14', swept.at(-1)![0]);
  says(1, '10.54', swept.at(-1)![1]);

  const { strategies } = compareHedges(await both(market, lab.runOf));
  const [global, local, delta] = strategies.map(({ meanSquare }) => Math.sqrt(meanSquare));
  expect(delta, 'the full lab’s third row, which the text passes over').toBeGreaterThan(local);
  saysAbout(2, '4.1', local);
  saysAbout(2, '2.9', global);

  for (const price of prices(set(question, 'model.sigma', 0))) says(3, '11.92', price);
  for (const price of prices(set(question, 'model.rho', 1))) says(3, '9.48', price);
  expectNoWarning(set(question, 'model.sigma', 0));
  expectNoWarning(set(question, 'model.rho', 1));
  expectNothingUnchecked();
});

lab.testLesson(solver, async () => {
  const { experiments, quoted, says, saysAbout, expectNothingUnchecked } = reading(solver);
  const [begun, learned, measured, papers, question] = experiments;
  const lossOf = async (input: ExperimentInput) => (await lab.runOf(input)).curves.price.loss;
  const lastLossOf = async (input: ExperimentInput) => lab.mean((await lossOf(input)).slice(-50));

  expect(begun).toBe(learned);
  const [untrained, early] = await lab.framesOf(learned, [0, quoted(1, '30')]);
  expect(spread(untrained.cloud.wealth as number[])).toBe(0);
  says(1, '2', early.cloud.error!);
  says(1, '2', await lab.deviationOf(learned));
  expect(spread(early.surface.shares.flat() as number[])).toBeGreaterThan(0.8);
  expect(await lab.sharesGapOf(learned)).toBeLessThan(0.01);
  expect((await lossOf(learned))[0] / (await lastLossOf(learned))).toBeGreaterThan(100);

  const shares = pathErrors(await lab.runOf(measured)).shares!;
  expect(shares.mean).toBeLessThan(1e-4);
  expect(shares.values.at(-1)).toBe(Math.max(...shares.values));

  expectFramed(solver.steps[3], 'loss', await lossOf(papers));
  saysAbout(3, '4', await lastLossOf(papers));
  expect(Math.log10((await lastLossOf(papers)) / (await lastLossOf(learned)))).toBeCloseTo(
    Math.log10(30),
    0.5,
  );
  for (const input of [papers, learned]) saysAbout(3, '2.1', await lab.deviationOf(input));

  const [poor, good] = [await lab.resultOf(question), await lab.resultOf(learned)];
  expect(100 * Math.abs(poor.price / poor.reference.price - 1)).toBeLessThan(quoted(4, '0.5'));
  expect(await lab.sharesGapOf(question)).toBeGreaterThan(0.03);
  expect(poor.doubts).not.toEqual([]);
  says(4, '5', 100 * ((await lab.runOf(question)).curves.price.estimate.at(-1)! / poor.reference.price - 1));
  expect(good.standardError).toBeLessThan(poor.standardError! / 2);
  expectNothingUnchecked();
});

lab.testLesson(hundred, async () => {
  const { experiments, quoted, says, saysAbout, expectNothingUnchecked } = reading(hundred);
  const [single, basket, ...others] = experiments;
  expect(new Set(others)).toEqual(new Set([basket]));

  const one = await lab.resultOf(single);
  for (const price of [one.price, one.reference.price, pdePrice(problem(single)).result!.price])
    says(0, '6.85', price);

  const { experiment, price, reference, shares, opportunity, paths } = await lab.resultOf(basket);
  expect(pdePrice(problem(basket)).result).toBeNull();
  expect(reference.source).toBe('exact');
  says(1, '68.83', reference.price);
  expect(100 * Math.abs(price / reference.price - 1)).toBeLessThan(quoted(1, '0.3'));
  const sizes = [await lab.runOf(single), await lab.runOf(basket)].map(
    ({ learned }) => learned.weights.price.length,
  );
  expect(sizes[1]).toBeLessThanOrEqual(sizes[0]);

  says(2, '685', 100 * one.price);
  expect(price / (100 * one.price)).toBeCloseTo(0.1, 2);
  expect(lab.largestGap(shares, Array(100).fill(0.5))).toBeLessThan(0.02);
  expect(spread(paths!.spot[0].at(-1)!)).toBeGreaterThan(50);
  expect(Math.max(...paths!.shares[0].map(spread))).toBeLessThan(0.05);

  says(3, '0.9997', one.opportunity!);
  says(3, '0.970', opportunity!);
  expect(one.opportunity! ** 100).toBeCloseTo(opportunity!, 4);
  says(3, '0.124', published('mean-variance', 100, 50)!.opportunity!);
  expect(
    lab.largestGap(paths!.opportunity!.flat(), referencePaths(experiment, paths!).opportunity!.flat()),
  ).toBeLessThan(1e-4);

  saysAbout(4, '69', price);
  const correlated = yardstick(resolveExperiment(set(basket, 'model.correlation', quoted(4, '0.5'))));
  expect(correlated.source).toBe('monte-carlo');
  expect(Math.abs(correlated.price - quoted(4, '493'))).toBeLessThan(4 * correlated.standardError);
  expectNothingUnchecked();
});

lab.testLesson(noFormula, async () => {
  const { experiments, quoted, says, saysAbout, expectNothingUnchecked } = reading(noFormula);
  const [asian, , barrier] = experiments;
  expect(experiments).toEqual([asian, asian, barrier, barrier, barrier]);
  const call = lab.exactPriceOf(set(asian, 'claim.payoff', 'call'));
  const riskLeft = async (input: ExperimentInput) =>
    (await lab.rmsOf(input, 'local-risk')) / (await lab.rmsOf(input, 'unhedged'));

  const averaged = await lab.resultOf(asian);
  expect(averaged.reference.source).toBe('monte-carlo');
  expect(pdePrice(problem(asian)).result).toBeNull();
  for (const { price } of [averaged, averaged.reference]) says(0, '4.7', price);
  says(0, '7.60', call);

  const held = tracksOf(averaged.paths!, 0, 0).learned.shares;
  expect(averaged.paths!.payoff[0]).toBeGreaterThan(10);
  expectFalling(held.filter((_, step) => step >= 12 && step % 2 === 0));
  expect(held.at(-1)).toBeCloseTo(1 / 12, 1.7);

  const { price, paths } = await lab.resultOf(barrier);
  says(2, '3.7', price);
  expect(price / call).toBeCloseTo(0.5, 1);
  const { spot, shares } = tracksOf(paths!, 0, 0).learned;
  const out = spot.findIndex((level) => level >= quoted(2, '125'));
  expect(shares[0]).toBeGreaterThan(0.1);
  expect(shares[out - 1]).toBeLessThan(-0.2);
  expect(Math.max(...shares.slice(out).map(Math.abs))).toBe(0);
  expect(Math.min(...spot.slice(out))).toBeLessThan(120);

  expect(await riskLeft(asian)).toBeCloseTo(1 / 5, 1.5);
  expect(await riskLeft(barrier)).toBeCloseTo(1 / 2, 0.8);
  saysAbout(3, '3.3', await lab.rmsOf(barrier, 'local-risk'));
  saysAbout(3, '6.2', await lab.rmsOf(barrier, 'unhedged'));

  const quarterly = set(barrier, 'claim.fixings', quoted(4, '4'));
  const knockIn = set(quarterly, 'claim.formula', barrier.claim!.formula!.replace('<', '>='));
  const [dying, waking] = [quarterly, knockIn].map((input) => yardstick(resolveExperiment(input)));
  saysAbout(4, '4.1', dying.price);
  says(4, '7.60', call);
  expect(Math.abs(dying.price + waking.price - call)).toBeLessThan(
    3 * (dying.standardError + waking.standardError),
  );
  expectNothingUnchecked();
});
