/** What the analyses return. All of it survives `structuredClone`, and all prices are discounted. */
import type { Criterion } from '../../experiment/types.ts';

/** Where the reference strategies come from: Fourier integrals and closed forms, or the paper's PDE. */
export type ReferenceSource = 'exact' | 'pde';

/** The Černý–Kallsen or the Heath–Platen–Schweizer strategy, shaped like the same fields of `Paths`. */
export interface ReferenceHedge {
  source: ReferenceSource;
  /** [path][n], n = 0…steps */
  price: number[][];
  wealth: number[][];
  /** [path][n][asset], n < steps */
  shares: number[][][];
  /** [path][n], n < steps */
  cash: number[][];
}

export interface ReferencePaths {
  /** Null where the source does not apply; `notes` then says why. */
  hedge: ReferenceHedge | null;
  /** The closed-form L, for mean-variance and any number of assets: [path][n], n = 0…steps */
  opportunity: number[][] | null;
  notes: string[];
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

export type Strategy = Criterion | 'black-scholes' | 'unhedged';

/** Of H − price − Σ ξₙ·ΔSₙ: the seller loses where it is positive. */
export interface ErrorDistribution {
  strategy: Strategy;
  /** The capital it starts from: its own price if it was trained, else that of the first run. */
  price: number;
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

/** The cost C = V − gains of the local-risk hedge. All lists run over n = 0…steps. */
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

export interface HedgeComparison {
  paths: number;
  /** The trained hedges in the order given, then the Black–Scholes delta if the claim has one, then no hedge. */
  strategies: ErrorDistribution[];
  /** One for each trained hedge. */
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
  learned: number[];
  exact: number[] | null;
}
