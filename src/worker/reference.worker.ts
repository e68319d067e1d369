import type { Experiment } from '../experiment/types.ts';
import { referencePaths, type MarketPaths } from '../study/analysis/reference-paths.ts';
import type { ReferenceSource } from '../study/analysis/types.ts';
import { exactReference, reference } from '../study/reference.ts';
import { serve } from './serve.ts';

const api = {
  exact: exactReference,
  all: (experiment: Experiment) => reference(experiment, { impliedAssets: 0 }),
  paths: (job: { experiment: Experiment; paths: MarketPaths; source: ReferenceSource }) =>
    referencePaths(job.experiment, job.paths, job.source),
};

export type ReferenceApi = typeof api;

serve(api);
