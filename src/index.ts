/** The library. Everything here is public, and stays compatible from release to release. */

export * from './backtest/index.ts';
export * from './calibration/index.ts';
export type { SweepAxis } from './experiment/axes.ts';
export { InputError, type Problem } from './experiment/errors.ts';
export { decodeLink, encodeLink, type LinkResult, type LinkState } from './formats/link.ts';
export { resolveExperiment } from './experiment/resolve.ts';
export type {
  Claim,
  Constants,
  Criterion,
  EngineName,
  Experiment,
  ExperimentInput,
  Method,
  Model,
  Payoff,
  PerAsset,
  Risk,
  Solver,
  Trading,
} from './experiment/types.ts';
export { type Reference, reference, type ReferenceOptions } from './study/reference.ts';
export {
  reproduce,
  type ReproduceEvent,
  type ReproduceOptions,
  type ReproducePlan,
  type TableCell,
} from './study/reproduce.ts';
export { run, solve, train } from './study/run.ts';
export { decodeRun, encodeRun } from './study/saved-run.ts';
export { sweep, type SweepEvent, type SweepOptions, type SweepPoint } from './study/sweep.ts';
export {
  type Paths,
  RunError,
  type RunEvent,
  type RunOptions,
  type RunResult,
  type TrainedRun,
} from './study/types.ts';
