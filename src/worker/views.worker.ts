/** The work behind every tab but the overview. */
import { type Adapter, findAdapter } from '../engines/tfjs/adapter.ts';
import type { SweepAxis } from '../experiment/axes.ts';
import type { Criterion, Experiment, ExperimentInput } from '../experiment/types.ts';
import { boundIndicators } from '../study/analysis/bound.ts';
import { compareHedges } from '../study/analysis/compare-hedges.ts';
import { pathErrors } from '../study/analysis/path-errors.ts';
import { riskByDates } from '../study/analysis/risk-by-dates.ts';
import {
  bandProfile,
  exactBandProfile,
  exactShareProfile,
  shareProfile,
} from '../study/analysis/share-profile.ts';
import type { ReferenceSource } from '../study/analysis/types.ts';
import { benchmark, benchmarkCases, type BenchmarkCase } from '../study/benchmark.ts';
import { estimateSeconds } from '../study/estimate.ts';
import { checkExperiment } from '../study/reference.ts';
import { reproduce, type ReproducePlan } from '../study/reproduce.ts';
import { run } from '../study/run.ts';
import { canReplay } from '../study/saved-run.ts';
import { scenarios } from '../study/scenarios.ts';
import type { Figures } from '../study/series.ts';
import { sweep, type SweepPoint } from '../study/sweep.ts';
import type { TrainedRun } from '../study/types.ts';
import { serve } from './serve.ts';

export interface SweepJob {
  input: ExperimentInput;
  axes: SweepAxis[];
  criteria: Criterion[];
  exactOnly?: boolean;
  unhedgeable?: boolean;
  done?: SweepPoint[];
}

export interface ProfileJob {
  experiment: Experiment;
  step: number;
  asset: number;
  ofBand: boolean;
}

/** A hedge along one sample scenario. */
export interface Track {
  time: number[];
  price: number[];
  /** Of one asset. */
  shares: number[];
}

/** Null for a run of another solver version that did not keep this scenario. */
function track(job: { run: TrainedRun; scenario: number; asset: number }): Track | null {
  const { result, learned } = job.run;
  const paths = canReplay(job.run) ? scenarios(result.experiment, learned, job.scenario + 1) : result.paths;
  if (!paths?.price[job.scenario]) return null;
  const shares = paths.shares[job.scenario].map((held) => held[job.asset]);
  return { time: paths.time, price: paths.price[job.scenario], shares };
}

export type AdapterFacts = Pick<Adapter, 'name' | 'software'>;

/** Asked for here, since a browser may offer WebGPU to the page and not to its workers. */
async function adapter(): Promise<AdapterFacts | null> {
  const found = await findAdapter().catch(() => undefined);
  return found ? { name: found.name, software: found.software } : null;
}

const api = {
  errors: (job: { run: TrainedRun; source: ReferenceSource }) => pathErrors(job.run, job.source),
  bound: boundIndicators,
  profile: (job: { run: TrainedRun; step: number; asset: number }) =>
    shareProfile(job.run, job.step, job.asset),
  band: (job: { run: TrainedRun; step: number; asset: number }) => bandProfile(job.run, job.step, job.asset),
  exactProfile: ({ experiment, step, asset, ofBand }: ProfileJob) =>
    (ofBand ? exactBandProfile : exactShareProfile)(experiment, step, asset),
  hedges: compareHedges,
  dates: (job: { experiment: Experiment; steps: number[] }) => riskByDates(job.experiment, job.steps),
  track,
  estimate: (experiment: Experiment) => estimateSeconds(checkExperiment(experiment)),
  train: (experiment: Experiment, signal: AbortSignal) => run(experiment, { signal }),
  sweep: ({ input, axes, ...options }: SweepJob, signal: AbortSignal) =>
    sweep(input, axes, { ...options, signal }),
  reproduce: (job: { plan: ReproducePlan; done?: Map<string, Figures> }, signal: AbortSignal) =>
    reproduce(job.plan, { done: job.done, signal }),
  adapter,
  benchmarkCases: () => benchmarkCases,
  benchmark: (cases: BenchmarkCase[], signal: AbortSignal) => benchmark({ cases, signal }),
};

export type ViewsApi = typeof api;

serve(api);
