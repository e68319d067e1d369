/** What the analyses return. All of it survives `structuredClone`, and all prices are discounted. */
import type { Criterion, Method } from '../../experiment/types.ts';

/** Where the reference strategies come from: Fourier integrals and closed forms, or the paper's PDE. */
export type ReferenceSource = 'exact' | 'pde';

/**
 * The Černý–Kallsen or the Heath–Platen–Schweizer strategy, or Hodges and Neuberger's for the entropic risk. It pays
 * the experiment's costs, and is shaped like the same fields of `Paths`: for the direct method, `price` is the wealth.
 */
export interface ReferenceHedge {
  source: ReferenceSource;
  /** [path][n], n = 0…steps */
  price: number[][];
  wealth: number[][];
  /** [path][n][asset], n < steps */
  shares: number[][][];
  /** [path][n], n < steps */
  cash: number[][];
  /** The exact no-trade band of the entropic risk, if trading costs anything: [path][n][asset], n < steps */
  band?: { lower: number[][][]; upper: number[][][] };
}

export interface ReferencePaths {
  /** Null where the source does not apply; `notes` then says why. */
  hedge: ReferenceHedge | null;
  /** The closed-form L, for mean-variance and any number of assets: [path][n], n = 0…steps */
  opportunity: number[][] | null;
  notes: string[];
}

export interface TimedReferencePaths extends ReferencePaths {
  /** [n], n = 0…steps */
  time: number[];
}

/** A mean squared error at each time, and its mean over time. */
export interface ErrorCurve {
  time: number[];
  values: number[];
  mean: number;
}

/** The solver against the reference on fresh paths. A curve is null where there is no reference. */
export interface PathErrors {
  paths: number;
  source: ReferenceSource;
  price: ErrorCurve | null;
  /** The mean over the assets. */
  shares: ErrorCurve | null;
  cash: ErrorCurve | null;
  /** Of ψ/S, which is what the paper plots as the units of cash. For one asset only. */
  cashOverSpot: ErrorCurve | null;
  opportunity: ErrorCurve | null;
  notes: string[];
}

/** The hedges that need no training. */
export type Baseline = 'whalley-wilmott' | 'leland' | 'black-scholes' | 'unhedged';
export type Strategy = Criterion | Baseline;

/** A figure from a sample of paths. Where it is null, its tail was too thin to estimate, and a note says so. */
export interface Sampled {
  value: number;
  standardError: number;
}

/**
 * What an experiment's hedges are judged by. The first two are of the loss H + costs − gains, like the direct method's
 * `price`. A quadratic criterion takes the root mean square of that loss less the capital.
 */
export type RiskMeasure = 'entropic' | 'expected-shortfall' | 'root-mean-square';

/** Of H + costs − price − Σ ξₙ·ΔSₙ: the seller loses where it is positive. */
export interface ErrorDistribution {
  strategy: Strategy;
  /** Of a trained hedge. Two of them can share a criterion, and then differ in this. */
  method?: Method;
  /** The capital it starts from: the first run's price. Only BSDEs compared without costs each start from their own. */
  price: number;
  /** The means of the costs paid, and of the value of all trades in the assets. */
  costs: number;
  turnover: number;
  /** The expected shortfall of this distribution, so net of the capital, at the comparison's `level`. */
  shortfall: Sampled | null;
  /** By the comparison's `measure`. */
  risk: Sampled | null;
  mean: number;
  deviation: number;
  meanSquare: number;
  /** At the levels 0.01, 0.05, 0.5, 0.95 and 0.99. */
  quantiles: { level: number; value: number }[];
  /** Each strategy has its own bins, of one width. `density` leaves out the few paths beyond them. */
  histogram: { centres: number[]; density: number[] };
}

/** The mean squared error that is left when trading is continuous: E ∫ L |η₂|² dt, without L for local risk. */
export interface UnhedgeableRisk {
  criterion: Criterion;
  /** Whose η₂ was averaged over the paths. */
  source: 'exact' | 'solver';
  meanSquare: number;
  standardError: number;
}

/** The cost C = V − gains + trading costs of the local-risk hedge. All lists run over n = 0…steps. */
export interface CostProcess {
  time: number[];
  mean: number[];
  deviation: number[];
  /** The 5% and 95% quantiles. */
  low: number[];
  high: number[];
  /** A few paths: [path][n] */
  samples: number[][];
  /** Of the cost's increments with those of the basket's martingale part; 0 in theory. */
  correlation: number;
}

/** From `compareHedges(runs)`. The first run sets the capital, the measure and the level. */
export interface HedgeComparison {
  paths: number;
  measure: RiskMeasure;
  /** Of each `shortfall`: `risk.level` if that is the criterion's, else 0.95. */
  level: number;
  /** The trained hedges in the order given, then those baselines that have a meaning, in the order of `Baseline`. */
  strategies: ErrorDistribution[];
  /** One for each quadratic criterion among the runs, where it is known. It is before costs, and without swaps. */
  unhedgeable: UnhedgeableRisk[];
  /** Null without a local-risk run. */
  cost: CostProcess | null;
  notes: string[];
}

/** One term of the paper's a-posteriori bound. Its constant is unknown, so the terms only indicate. */
export interface BoundTerm {
  name: 'time-step' | 'terminal' | 'transform' | 'payoff' | 'kernel';
  label: string;
  tex: string;
  /** Null if it cannot be computed. */
  value: number | null;
  /** A sentence on what it measures, or on why it cannot be computed. */
  meaning: string;
}

export interface BoundIndicators {
  paths: number;
  terms: BoundTerm[];
}

/** The shares of one asset as its price moves, with the other prices and all earlier fixings as at the start, expected variances and V = X. */
export interface ShareProfile {
  step: number;
  time: number;
  /** 1/S⁰ at that time. */
  discount: number;
  asset: number;
  /** That asset's variance. */
  variance: number;
  spot: number[];
  /** Where the hedge has a band, these are its middle. */
  learned: number[];
  exact: number[] | null;
}

/** In shares, at each of a profile's prices. */
export interface Band {
  lower: number[];
  upper: number[];
}

/** From `bandProfile(run, step, asset = 0)`: the no-trade band in the states of a `ShareProfile`. */
export interface BandProfile extends Omit<ShareProfile, 'learned' | 'exact'> {
  /** It has no width without costs, nor for a BSDE's hedge. */
  learned: Band;
  /** Each is null where it does not exist, and `notes` says why. Without costs there is no Whalley–Wilmott band. */
  exact: Band | null;
  whalleyWilmott: Band | null;
  /** The Black–Scholes delta. */
  delta: number[] | null;
  notes: string[];
}

/** What a profile holds before any training. */
export type Unlearned<Profile> = Omit<Profile, 'learned'>;

/**
 * From `riskByDates(experiment, steps?)`, which trains nothing. Each list has an entry for each of `steps`. A run with
 * so many steps compares by its `price`, or for the root mean square by √(mean² + variance) of its `hedgingError`.
 */
export interface RiskByDates {
  measure: RiskMeasure;
  steps: number[];
  paths: number;
  /** The least risk that any hedge has. Null if it is known for none of the steps. */
  exact: (number | null)[] | null;
  baselines: { strategy: Baseline; risk: (Sampled | null)[]; costs: number[] }[];
  notes: string[];
}
