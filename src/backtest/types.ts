import type { EngineName, Experiment } from '../experiment/types.ts';
import type { ErrorDistribution } from '../study/analysis/types.ts';
import type { Learned } from '../study/types.ts';

/** The first and the last day that windows may use, as ISO dates. */
export interface Period {
  from?: string;
  to?: string;
}

export interface BacktestProgress {
  phase: 'training' | 'pricing' | 'history';
  /** Of the whole work. */
  fraction: number;
}

export interface BacktestOptions extends Period {
  /** Aborting makes the back-test throw the signal's reason. */
  signal?: AbortSignal;
  /** Threads of the `cpu` engine. They change no result. */
  threads?: number;
  onProgress?: (progress: BacktestProgress) => void;
}

/** The price at one level of the variances, measured on fresh paths. */
export interface Rung {
  /** See `levelOf`. */
  level: number;
  /** What that price exceeds the network's own value by. */
  correction: number;
  standardError: number;
  /** The risk rests on too few of the paths. */
  isThin: boolean;
}

/** A hedge for every starting variance of a range. It knows of no history, and survives `structuredClone`. */
export interface RangeHedge {
  /** As it was trained: with a step for each trading day. */
  experiment: Experiment;
  engine: EngineName;
  learned: Learned;
  /** By rising level. */
  ladder: Rung[];
  trainingSeconds: number;
  warnings: string[];
}

/** A day on which the market was outside what training saw. */
export interface Flag {
  date: string;
  asset: number;
  cause: 'low variance' | 'high variance' | 'far price';
}

/** One claim, sold at a close and hedged to maturity. Money is discounted to its start. */
export interface BacktestWindow {
  start: string;
  end: string;
  /** [n], n = 0…steps */
  dates: string[];
  /** [n][asset], n = 0…steps: discounted, without the dividends paid, and rescaled to begin at `model.s0`. */
  spot: number[][];
  /** [n][asset], n = 0…steps: the model's v. With A other than the identity, that is a factor's and not an asset's. */
  variance: number[][];
  /** [n][asset], n < steps */
  shares: number[][];
  price: number;
  payoff: number;
  costs: number;
  /** Σ sharesₙ · (spotₙ₊₁ exp(dividend · maturity / steps) − spotₙ) */
  gains: number;
  /** payoff + costs − price − gains: what the seller lost. */
  error: number;
  /** The errors from the same price with a Black–Scholes delta, which not every claim has, and with no hedge. */
  deltaError: number | null;
  unhedgedError: number;
  /** What the seller has made by the end of this window: minus the sum of the errors. */
  accumulated: number;
  flags: Flag[];
}

/** A figure of a sample of windows. Fewer than three give no standard error. */
export interface Estimate {
  value: number;
  standardError: number | null;
}

/** Of one strategy's errors. */
export interface Summary {
  mean: Estimate;
  deviation: Estimate | null;
  rootMeanSquare: Estimate;
  /** The largest error. */
  worst: number;
  /** The mean of the costs paid in a window. */
  costs: number;
}

/** The learned hedge's errors on fresh paths of the model, equally many from each window's starting variance. */
export type Promised = Summary & Pick<ErrorDistribution, 'quantiles' | 'histogram'> & { paths: number };

export interface Backtest {
  /** As it was trained: with a step for each trading day. */
  experiment: Experiment;
  engine: EngineName;
  windows: BacktestWindow[];
  summary: { learned: Summary; delta: Summary | null; unhedged: Summary };
  /** The delta's root mean square less the learned hedge's, on the same windows. */
  advantage: Estimate | null;
  promised: Promised;
  /** How many windows ended outside the promised 5% and 95% quantiles. A tenth would, if the model were true. */
  surprises: number;
  /** The volatilities √v that training covered, for each asset. */
  trainedOn: { low: number[]; high: number[] };
  flaggedDays: number;
  /** How far the shares were from the exact hedge's on a sample of the days, where there is one; and its largest holding. */
  check: { sharesRms: number; days: number; largest: number } | null;
  trainingSeconds: number;
  fingerprint: string;
  warnings: string[];
  /** Those of the warnings that say this result may be inaccurate, as against notes on assumptions. */
  doubts: string[];
}
