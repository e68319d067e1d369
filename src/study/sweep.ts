import { gridOf } from '../bsde/fast/grid.ts';
import { checkSweptConstants, gridValues, withAxisValue } from '../experiment/axes.ts';
import { criterionOf } from '../experiment/criteria.ts';
import { refuse } from '../experiment/errors.ts';
import { checkFields } from '../experiment/fields.ts';
import type { SweepAxis } from '../experiment/axes.ts';
import { effectiveValue } from '../experiment/parameters.ts';
import type { Criterion, Experiment, ExperimentInput } from '../experiment/types.ts';
import { marketOf } from '../market/market.ts';
import { problemOf } from '../reference/problem.ts';
import { unhedgeableRisk } from '../reference/unhedgeable.ts';
import { estimateSeconds } from './estimate.ts';
import { checkExperiment, exactReference } from './reference.ts';
import {
  type Failure,
  failureOf,
  type Figures,
  interruptibly,
  Series,
  type SeriesOptions,
  type SeriesProgress,
} from './series.ts';

export interface SweepOptions extends SeriesOptions {
  /** By default, that of the experiment. */
  criteria?: Criterion[];
  /** Trains nothing. */
  exactOnly?: boolean;
  /** Adds each point's `exact.unhedgeable`, at about half a second a point. */
  unhedgeable?: boolean;
  /** Points that this same sweep solved earlier. They are in the start event, and are not trained again. */
  done?: SweepPoint[];
}

/** Each is null where no exact value is known. */
export interface ExactFigures {
  price: number | null;
  shares: number[] | null;
  /** L₀, for mean-variance. */
  opportunity: number | null;
  /** If asked for: the mean squared error that continuous trading leaves, which is known for one asset. */
  unhedgeable?: number | null;
}

/** One value of each axis under one criterion, with all that is known of it so far. */
export interface SweepPoint {
  /** Its place in the `points` of the start event. */
  index: number;
  /** One for each axis. */
  values: number[];
  criterion: Criterion;
  exact?: ExactFigures;
  solved?: Figures;
  failure?: Failure;
}

export interface SweepStart {
  type: 'start';
  axes: { field: string; values: number[] }[];
  /** The first axis varies slowest, and the criterion fastest. Refused points have their `failure` already. */
  points: SweepPoint[];
  /** The most assets at any point. */
  assets: number;
  estimatedSeconds: number;
}

/** After the start come all exact values, then the solver's. Each `point` replaces the one of its index. */
export type SweepEvent =
  SweepStart | SeriesProgress | { type: 'exact' | 'solved' | 'failed'; point: SweepPoint };

function pointsOf(values: number[][], criteria: Criterion[]): SweepPoint[] {
  if (!criteria.length) refuse('criterion', 'a sweep needs at least one');
  return values
    .reduce<number[][]>((nodes, axis) => nodes.flatMap((node) => axis.map((value) => [...node, value])), [[]])
    .flatMap((node) => criteria.map((criterion) => ({ values: node, criterion })))
    .map((point, index) => ({ index, ...point }));
}

/** The experiment at one point of a sweep. The seed stays, which gives all points common random numbers. */
function experimentAt(
  input: ExperimentInput,
  axes: { field: string }[],
  { values, criterion }: SweepPoint,
): ExperimentInput {
  return axes.reduce<ExperimentInput>((next, { field }, at) => withAxisValue(next, field, values[at]), {
    ...input,
    criterion,
  });
}

function exactFiguresOf(input: ExperimentInput): ExactFigures {
  const { experiment, exact: known, opportunity } = exactReference(input);
  const exact = known?.frictionless ? null : known;
  return {
    price: exact?.price ?? null,
    shares: exact?.shares ?? null,
    opportunity: criterionOf(experiment).hasOpportunity ? opportunity : null,
  };
}

/** No setting of the solver moves it, so `known` spares a sweep over one of those all but the first. */
function unhedgeableOf(experiment: Experiment, known: Map<string, number | null>): number | null {
  if (criterionOf(experiment).setting || experiment.trading.varianceSwap) return null;
  const key = JSON.stringify({ ...experiment, solver: undefined });
  if (!known.has(key)) known.set(key, unhedgeableRisk(problemOf(experiment), experiment.seed)?.mean ?? null);
  return known.get(key)!;
}

/** The experiments by index. Marks the points that are refused, and throws the first refusal if none is left. */
async function survey(
  points: SweepPoint[],
  inputAt: (point: SweepPoint) => ExperimentInput,
  signal?: AbortSignal,
): Promise<Map<number, Experiment>> {
  const experiments = new Map<number, Experiment>();
  let firstRefusal: unknown;
  for await (const point of interruptibly(points, signal)) {
    try {
      experiments.set(point.index, checkExperiment(inputAt(point)));
    } catch (error) {
      point.failure = failureOf(error);
      firstRefusal ??= error;
    }
  }
  if (!experiments.size) throw firstRefusal;
  return experiments;
}

/**
 * Draws are keyed by the simulation step, so common random numbers need a common grid. Where the substeps are
 * left to the market, points of one size all take the most that any of them needs.
 */
function shareGrids(experiments: Experiment[]): void {
  const automatic = experiments.filter(({ solver }) => solver.method !== 'paper' && solver.substeps === 0);
  const sizeOf = ({ model, solver }: Experiment): string => `${model.assets} ${solver.steps}`;
  const finest = new Map<string, number>();
  for (const experiment of automatic) {
    const { substeps } = gridOf(experiment, marketOf(experiment));
    finest.set(sizeOf(experiment), Math.max(substeps, finest.get(sizeOf(experiment)) ?? 1));
  }
  for (const experiment of automatic) experiment.solver.substeps = finest.get(sizeOf(experiment))!;
}

/**
 * Varies one or two numeric parameters. A bad axis throws an InputError before any work. A point that is refused
 * (past a blow-up, say) or that diverges is reported as failed, and the sweep goes on.
 */
export async function* sweep(
  input: ExperimentInput,
  axes: SweepAxis[],
  options: SweepOptions = {},
): AsyncGenerator<SweepEvent, void> {
  checkFields(input);
  const { criteria = [effectiveValue(input, 'criterion') as Criterion], signal } = options;
  const values = gridValues(axes);
  checkSweptConstants(input, axes);
  const points = pointsOf(values, criteria);
  const experiments = await survey(points, (point) => experimentAt(input, axes, point), signal);
  shareGrids([...experiments.values()]);
  for (const { index, values: place, criterion, exact, solved } of options.done ?? []) {
    const isThere =
      experiments.has(index) &&
      `${place} ${criterion}` === `${points[index].values} ${points[index].criterion}`;
    if (isThere && solved) points[index] = { ...points[index], exact, solved };
  }
  const due = [...experiments].filter(([index]) => !points[index].solved);
  const estimates = new Map(due.map(([index, one]) => [index, estimateSeconds(one)]));
  const series = new Series(estimates, options);
  yield {
    type: 'start',
    axes: axes.map(({ field }, at) => ({ field, values: values[at] })),
    points: [...points],
    assets: Math.max(...[...experiments.values()].map(({ model }) => model.assets)),
    estimatedSeconds: options.exactOnly ? 0 : series.estimatedSeconds,
  };

  const accepted: SweepPoint[] = [];
  const risks = new Map<string, number | null>();
  for await (const point of interruptibly(points, signal)) {
    if (point.failure) {
      yield { type: 'failed', point };
      continue;
    }
    const experiment = experiments.get(point.index)!;
    const known = { ...point, exact: { ...(point.exact ?? exactFiguresOf(experiment)) } };
    if (options.unhedgeable) known.exact.unhedgeable = unhedgeableOf(experiment, risks);
    if (!known.solved) accepted.push(known);
    yield { type: 'exact', point: known };
  }
  if (options.exactOnly) return;

  for (const point of accepted) {
    const outcome = yield* series.train(point.index, experiments.get(point.index)!);
    yield { type: 'solved' in outcome ? 'solved' : 'failed', point: { ...point, ...outcome } };
  }
}
