import type { Experiment } from '../experiment/types.ts';
import { referencePaths, type MarketPaths } from '../study/analysis/reference-paths.ts';
import type { ReferenceSource, TimedReferencePaths } from '../study/analysis/types.ts';
import { exactReference, reference } from '../study/reference.ts';
import { serve } from './serve.ts';

export interface PathsJob {
  experiment: Experiment;
  source: ReferenceSource;
  /** A run's own paths, or how many to simulate on the random numbers of which experiment. */
  along: MarketPaths | { count: number; like?: Experiment };
}

/** A run's paths are mostly those that were simulated while it started. */
let latest: { key: string; paths: TimedReferencePaths } | undefined;

async function paths({ experiment, source, along }: PathsJob): Promise<TimedReferencePaths> {
  const market =
    'count' in along
      ? (await import('../study/analysis/market-paths.ts')).marketPaths(experiment, along.count, along.like)
      : along;
  const key = JSON.stringify([experiment, source, market]);
  if (latest?.key !== key)
    latest = { key, paths: { time: market.time, ...referencePaths(experiment, market, source) } };
  return latest.paths;
}

const api = {
  exact: exactReference,
  all: (experiment: Experiment) => reference(experiment, { impliedAssets: 0 }),
  paths,
};

export type ReferenceApi = typeof api;

serve(api);
