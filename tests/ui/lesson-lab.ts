/** What the lab shows for an experiment, computed once, and a way to hold a lesson's text against it. */
import { expect, test } from 'vitest';
import { withParameter } from '../../src/experiment/parameters.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import type { Criterion, ExperimentInput } from '../../src/experiment/types.ts';
import { problemOf } from '../../src/reference/problem.ts';
import { unhedgeableRisk } from '../../src/reference/unhedgeable.ts';
import { compareHedges } from '../../src/study/analysis/compare-hedges.ts';
import { referencePaths } from '../../src/study/analysis/reference-paths.ts';
import type { Strategy } from '../../src/study/analysis/types.ts';
import { Film } from '../../src/study/learning/film.ts';
import type { Frame } from '../../src/study/learning/types.ts';
import { exactReference } from '../../src/study/reference.ts';
import { train } from '../../src/study/run.ts';
import { lessons } from '../../src/ui/lessons/content/index.ts';
import type { Lesson } from '../../src/ui/lessons/lesson.ts';
import { swept } from '../support/sweeps.ts';

/** The course is a long sweep: some forty runs at their full size. */
const checked = swept(lessons, ({ id }) => ['local-risk', 'mean-variance', 'real-market'].includes(id));

export function testLesson(lesson: Lesson, check: () => Promise<void>) {
  if (checked.includes(lesson)) test(`“${lesson.title}” says what the lab shows`, check);
}

function once<T>(compute: (input: ExperimentInput) => T) {
  const known = new Map<string, T>();
  return (input: ExperimentInput) => {
    const key = JSON.stringify(resolveExperiment(input));
    if (!known.has(key)) known.set(key, compute(input));
    return known.get(key)!;
  };
}

export const set = withParameter;

export const runOf = once((input) => train(input, { paths: 4, threads: 1 }));

export const resultOf = async (input: ExperimentInput) => (await runOf(input)).result;

export const pathsOf = async (input: ExperimentInput) => (await resultOf(input)).paths!;

export const comparisonOf = once(async (input) => compareHedges([await runOf(input)]));

export async function rmsOf(input: ExperimentInput, strategy: Strategy) {
  const { strategies } = await comparisonOf(input);
  return Math.sqrt(strategies.find((one) => one.strategy === strategy)!.meanSquare);
}

export const deviationOf = async (input: ExperimentInput) =>
  Math.sqrt((await resultOf(input)).hedgingError.variance);

/** From the run's own test on fresh paths, which costs nothing more. */
export async function ownRmsOf(input: ExperimentInput) {
  const { mean, variance } = (await resultOf(input)).hedgingError;
  return Math.hypot(mean, Math.sqrt(variance));
}

export function floorOf(input: ExperimentInput) {
  const experiment = resolveExperiment(input);
  return Math.sqrt(unhedgeableRisk(problemOf(experiment), experiment.seed)!.mean);
}

/** For a market whose comparison another claim needs anyway. */
export const tabledFloorOf = async (input: ExperimentInput) =>
  Math.sqrt((await comparisonOf(input)).unhedgeable[0].meanSquare);

/** The picture of the solver after so many iterations. */
export async function framesOf(input: ExperimentInput, iterations: number[]) {
  const film = new Film(resolveExperiment(input));
  const frames: Frame[] = [];
  for (const iteration of iterations)
    for await (const news of film.frameAt(iteration, 0)) if ('cloud' in news) frames.push(news);
  await film.dispose();
  return frames;
}

export const exactPriceOf = (input: ExperimentInput, criterion = input.criterion as Criterion) =>
  exactReference(set(input, 'criterion', criterion)).exact!.price;

export const opportunityOf = (input: ExperimentInput) => exactReference(input).opportunity!;

export const largestGap = (one: number[], other: number[]) =>
  Math.max(...one.map((value, at) => Math.abs(value - other[at])));

export const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

/** The mean distance of the solid shares from the dashed ones, over the four scenarios drawn. */
export async function sharesGapOf(input: ExperimentInput) {
  const { experiment, paths } = await resultOf(input);
  const exact = referencePaths(experiment, paths!).hedge!.shares.flat(2);
  return mean(paths!.shares.flat(2).map((held, at) => Math.abs(held - exact[at])));
}

/** Reads the figures out of a lesson's steps, and keeps count of those that were not checked. */
export function reading({ steps }: Lesson) {
  const texts = steps.map(({ paragraphs, watch, answer = '' }) => [...paragraphs, watch, answer].join(' '));
  const unchecked = texts.map((text) => new Set(text.match(/\d+\.\d+/g)));

  /** The figure as a number, once it is found in the step. */
  function quoted(step: number, figure: string) {
    expect(texts[step].match(/\d+(\.\d+)?/g), `the figures of step ${step + 1}`).toContain(figure);
    unchecked[step].delete(figure);
    return Number(figure);
  }

  /** To `units` of the figure's last digit, the value must be the figure. */
  const within = (units: number) => (step: number, figure: string, value: number) => {
    const lastDigit = 10 ** -(figure.split('.')[1]?.length ?? 0);
    const miss = Math.abs(value - quoted(step, figure));
    expect(miss, `step ${step + 1} says ${figure}, and the lab shows ${value}`).toBeLessThanOrEqual(
      units * lastDigit,
    );
  };

  return {
    experiments: steps.map(({ experiment }) => experiment),
    quoted,
    says: within(0.5),
    /** For the sampled figures that the text calls "about". */
    saysAbout: within(1),
    expectNothingUnchecked: () => expect(unchecked.flatMap((figures) => [...figures])).toEqual([]),
  };
}
