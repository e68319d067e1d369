/** One number for all assets, or a list with one for each. */
export type PerAsset = number | number[];

export type BuiltInPayoff = 'call' | 'put' | 'straddle' | 'digital';
export type Payoff = BuiltInPayoff | 'formula';
/** Those that a BSDE solves. */
export type QuadraticCriterion = 'mean-variance' | 'local-risk';
export type Criterion = QuadraticCriterion | 'entropic' | 'expected-shortfall';
export type Method = 'paper' | 'fast' | 'direct';
export type EngineName = 'webgpu' | 'cpu';

export interface Model {
  assets: number;
  mu: PerAsset;
  kappa: PerAsset;
  theta: PerAsset;
  sigma: PerAsset;
  rho: PerAsset;
  s0: PerAsset;
  v0: PerAsset;
  rate: number;
  rbar: PerAsset;
  /** A continuous yield. */
  dividend: PerAsset;
  /** A list of rows; the identity if absent. */
  A?: number[][];
  /** Of the assets' returns. It stands in place of `A`: see `mixingOf`. */
  correlation?: number | number[][];
  names?: string[];
}

/** Numbers that a formula can name. */
export type Constants = Record<string, number>;

export interface Claim {
  payoff: Payoff;
  /** What the claim pays at maturity. Present just when the payoff is `formula`. */
  formula?: string;
  constants?: Constants;
  /** The number F of dates kT/F, k = 1…F, that a formula's path functions run over. */
  fixings: number;
  strike: number;
  maturity: number;
  weights: PerAsset;
}

export interface Trading {
  /** Each trade costs this share of its value, the first one too. Nothing is sold at maturity. */
  cost: PerAsset;
  /** Whether each factor also has a swap that trades, worth E[∫₀ᵀ v dt | now] under the minimal measure. */
  varianceSwap: boolean;
}

export interface Risk {
  /** The a of the entropic risk, log E exp(a · loss) / a. */
  aversion: number;
  /** The expected shortfall is the mean of the worst 1 − level of the losses. */
  level: number;
}

/** Every field is filled in for all methods, although some serve only one. */
export interface Solver {
  method: Method;
  engine: EngineName | 'auto';
  steps: number;
  /** For each BSDE. */
  iterations: number;
  batch: number;
  /** Hidden layers. */
  layers: number;
  width: number;
  /** `paper`: the rate up to `partialIterations`. `fast`: the peak after the warm-up. */
  learningRate: number;
  /** `paper`: the rate after `partialIterations`. `fast`: where the decay ends. */
  secondLearningRate: number;
  adamEpsilon: number;

  /** `fast`: whether mean-variance learns the Riccati equation or takes its closed form. */
  riccati: 'learned' | 'exact';
  /** `fast`: simulation steps in each time step; 0 chooses them from the market. */
  substeps: number;
  /** `fast`: the most fresh paths spent on the price. Fewer serve once its standard error is small. */
  pricingPaths: number;

  /** `paper` */
  partialIterations: number;
  /** `paper`: the price starts uniformly between these multiples of a Monte Carlo price. */
  priceStartLow: number;
  priceStartHigh: number;
  /** `paper`: L₀ starts uniformly between these. */
  opportunityStartLow: number;
  opportunityStartHigh: number;
  /** `paper`: batch normalisation. */
  normMomentum: number;
  normEpsilon: number;
  /** `paper`: the Euler scheme keeps the variance above this. */
  varianceFloor: number;
  /** `paper`: the loss turns linear beyond this residual. */
  linearLossFrom: number;
}

/** A valid experiment with every default filled in. */
export interface Experiment {
  /** In version 1, `model.correlation` stands for its Cholesky factor. */
  version: 1 | 2;
  title?: string;
  model: Model;
  claim: Claim;
  criterion: Criterion;
  risk: Risk;
  trading: Trading;
  solver: Solver;
  /** A whole number from 0 to 2³² − 1. */
  seed: number;
}

/** An experiment as people write it: every field is optional. */
export interface ExperimentInput extends Partial<
  Omit<Experiment, 'model' | 'claim' | 'risk' | 'trading' | 'solver'>
> {
  model?: Partial<Model>;
  claim?: Partial<Claim>;
  risk?: Partial<Risk>;
  trading?: Partial<Trading>;
  solver?: Partial<Solver>;
}
