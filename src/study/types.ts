import type { EngineName, Experiment } from '../experiment/types.ts';

/** Sample scenarios under the real-world measure, all discounted. */
export interface Paths {
  /** [n], n = 0…steps */
  time: number[];
  /** [path][n][asset], n = 0…steps. A spot is without the dividends that it has paid. */
  spot: number[][][];
  variance: number[][][];
  /** 1/S⁰: [path][n], n = 0…steps */
  discount: number[][];
  /** The price BSDE's X: [path][n], n = 0…steps */
  price: number[][];
  /** The portfolio's value V: self-financing for mean-variance, equal to the price for local risk. */
  wealth: number[][];
  /** Σ ξ·ΔS so far. */
  gains: number[][];
  /** C = V − gains + tradingCosts */
  cost: number[][];
  /** L, for mean-variance. */
  opportunity?: number[][];
  /** [path][n][asset], n < steps */
  shares: number[][][];
  /** ψ = V − ξ·S: [path][n], n < steps */
  cash: number[][];
  /** What the trades before each date have cost, if trading costs anything: [path][n], n = 0…steps */
  tradingCosts?: number[][];
  /** The direct method's no-trade band, if trading costs anything: [path][n][asset], n < steps */
  band?: { lower: number[][][]; upper: number[][][] };
  /** The variance swaps' values, for n = 0…steps, and the units held, for n < steps: [path][n][factor] */
  swaps?: { value: number[][][]; units: number[][][] };
  /** H: [path] */
  payoff: number[];
  /** What each path function and each `at` of the formula has come to, not discounted. Absent if there is none. */
  memory?: {
    /** That part of the formula. */
    text: string;
    /** [path][n], n = 0…steps; null until it has looked at the market. */
    values: (number | null)[][];
  }[];
}

/** What a run is measured against. No figure of the solver comes from it. */
export interface Yardstick {
  source: 'exact' | 'monte-carlo';
  price: number;
  /** 0 for an exact price. */
  standardError: number;
  /** ξ₀ of continuous trading or of the entropic optimum, and the standard error of each. Runs stored by release 1 have neither. */
  shares?: number[];
  sharesError?: number[];
  opportunity?: number;
  /** Set where nothing prices what the run does. These are then the figures without costs, under the minimal measure. */
  frictionless?: true;
}

export interface RunResult {
  experiment: Experiment;
  engine: EngineName;
  price: number;
  /** Of the price; the `paper` method has none. */
  standardError: number | null;
  /** L₀, for mean-variance. */
  opportunity?: number;
  /** ξ₀ */
  shares: number[];
  /** The units of each variance swap at time 0, if they trade. */
  swaps?: number[];
  /** Of H + costs − price − Σ ξₙ·ΔSₙ, on this many fresh paths under the real-world measure. */
  hedgingError: {
    mean: number;
    variance: number;
    paths: number;
    /** The share of that variance which a second, independent fit could still remove. Release 1 gave none. */
    removable?: number;
  };
  reference: Yardstick;
  trainingSeconds: number;
  /** A short hash of the trained numbers. */
  fingerprint: string;
  /** Fingerprints can be compared only within one version. */
  solverVersion: number;
  warnings: string[];
  /** Those of the warnings that say this result may be inaccurate, as against notes on assumptions. */
  doubts: string[];
  paths?: Paths;
}

/** A stretch of one BSDE's learning curve. Long runs are thinned: a point is the mean since the last one. */
export interface Curve {
  iteration: number[];
  /** In the claim's units squared; for the Riccati equation, that of log L. */
  loss: number[];
  /** The running estimate of the price, or of L₀. */
  estimate: number[];
}

/** All that training produced: enough to hedge along any path. */
export interface Learned {
  price: number;
  /** Mean-variance only. */
  opportunity?: number;
  /** The version of the fast method's network. Release 1's had none. */
  network?: 2;
  /** The weights of the price BSDE, and of the Riccati equation if it was learned. */
  weights: { price: Float32Array; riccati?: Float32Array };
}

/** A finished run. It survives `structuredClone`. */
export interface TrainedRun {
  result: RunResult;
  learned: Learned;
  curves: { price: Curve; riccati?: Curve };
}

export type Phase = 'riccati' | 'price' | 'pricing' | 'evaluation';

export type RunEvent =
  /** `reason` is a sentence that says why this engine runs. */
  | { type: 'start'; experiment: Experiment; engine: EngineName; reason: string; warnings: string[] }
  /** `fraction` is of the whole run. In the first two phases, `curve` holds the points since the last event. */
  | { type: 'progress'; phase: Phase; fraction: number; secondsLeft: number; curve?: Curve }
  /** The hedge as learned so far, always on the same scenarios. The last one is of the final hedge. */
  | { type: 'scenarios'; paths: Paths }
  | { type: 'done'; run: TrainedRun };

export interface RunOptions {
  /** Aborting makes the stream throw the signal's reason. To pause, stop asking for events. */
  signal?: AbortSignal;
  /** How many paths `result.paths` holds; none by default. */
  paths?: number;
  /** How many scenarios to stream while training; none by default. */
  scenarios?: number;
  /** Threads of the `cpu` engine. By default, as many as pay. They change no result. */
  threads?: number;
}

/** A run that started and could not finish. The command exits with status 1. */
export class RunError extends Error {
  override readonly name = 'RunError';

  constructor(
    readonly kind: 'diverged' | 'engine' | 'payoff' | 'risk',
    message: string,
  ) {
    super(message);
  }
}
