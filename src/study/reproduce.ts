import { criterionOf, quadraticCriteria } from '../experiment/criteria.ts';
import { paperAssets, paperSteps } from '../experiment/presets.ts';
import type { Criterion, Experiment, Solver } from '../experiment/types.ts';
import { estimateSeconds } from './estimate.ts';
import { SOLVER_VERSION } from './fingerprint.ts';
import { type Published, published } from './published.ts';
import { checkExperiment, exactReference } from './reference.ts';
import {
  type Failure,
  type Figures,
  interruptibly,
  Series,
  type SeriesOptions,
  type SeriesProgress,
} from './series.ts';

/** Which cells to run, and how. By default all 24, with the fast method. */
export interface ReproducePlan {
  assets?: readonly number[];
  steps?: readonly number[];
  criteria?: readonly Criterion[];
  /** The method, the engine and any other setting but the steps. */
  solver?: Partial<Omit<Solver, 'steps'>>;
  seed?: number;
}

export interface ReproduceOptions extends SeriesOptions {
  /** The `solved` figures of earlier runs, by their cell's `key`. Those cells are not trained again. */
  done?: { get(key: string): Figures | undefined };
}

export interface TableCell {
  /** Its place in the `cells` of the start event. */
  index: number;
  /** Spells out the solver's version and every setting, so that nothing else can pass for this cell. */
  key: string;
  criterion: Criterion;
  assets: number;
  steps: number;
  published: Published | null;
  /** `opportunity` is null for local risk. */
  exact: { price: number | null; opportunity: number | null };
  estimatedSeconds: number;
  solved?: Figures;
  failure?: Failure;
}

export type ReproduceEvent =
  /** The cells in the paper's order; those already done have `solved`. The estimate is for the rest. */
  | { type: 'start'; cells: TableCell[]; estimatedSeconds: number }
  | SeriesProgress
  /** Replaces the cell of its index. */
  | { type: 'solved' | 'failed'; cell: TableCell };

function experimentsOf(plan: ReproducePlan): Experiment[] {
  const { assets = paperAssets, steps = paperSteps, criteria = quadraticCriteria, solver, seed } = plan;
  return [...new Set(criteria)].flatMap((criterion) =>
    [...new Set(assets)].flatMap((m) =>
      [...new Set(steps)].map((N) =>
        checkExperiment({ model: { assets: m }, criterion, solver: { ...solver, steps: N }, seed }),
      ),
    ),
  );
}

function exactOf(experiment: Experiment): TableCell['exact'] {
  const { exact, opportunity } = exactReference(experiment);
  return {
    price: exact?.price ?? null,
    opportunity: criterionOf(experiment).hasOpportunity ? opportunity : null,
  };
}

async function cellsOf(experiments: Experiment[], { done, signal }: ReproduceOptions): Promise<TableCell[]> {
  const cells: TableCell[] = [];
  for await (const experiment of interruptibly(experiments, signal)) {
    const {
      criterion,
      model: { assets },
      solver: { steps },
    } = experiment;
    const key = JSON.stringify([SOLVER_VERSION, experiment]);
    const solved = done?.get(key);
    const sameMarket = cells.find((cell) => cell.criterion === criterion && cell.assets === assets);
    cells.push({
      index: cells.length,
      key,
      criterion,
      assets,
      steps,
      published: published(criterion, assets, steps),
      exact: sameMarket?.exact ?? exactOf(experiment),
      estimatedSeconds: estimateSeconds(experiment),
      ...(solved && { solved }),
    });
  }
  return cells;
}

/** The paper's two result tables, cheap cells first. Stop after the start event to get them without training. */
export async function* reproduce(
  plan: ReproducePlan = {},
  options: ReproduceOptions = {},
): AsyncGenerator<ReproduceEvent, void> {
  const experiments = experimentsOf(plan);
  const cells = await cellsOf(experiments, options);
  const open = cells.filter(({ solved }) => !solved).sort((a, b) => a.estimatedSeconds - b.estimatedSeconds);
  const series = new Series(new Map(open.map((cell) => [cell.index, cell.estimatedSeconds])), options);
  yield { type: 'start', cells, estimatedSeconds: series.estimatedSeconds };
  for (const cell of open) {
    const outcome = yield* series.train(cell.index, experiments[cell.index]);
    yield { type: 'solved' in outcome ? 'solved' : 'failed', cell: { ...cell, ...outcome } };
  }
}
