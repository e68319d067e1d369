import type { Feature } from '../../bsde/fast/terms.ts';
import type { Phase } from '../types.ts';

export type Range = [low: number, high: number];

/** The paper's networks see the state as it is. The other methods' see features of it. */
export type InputRole = Feature | 'spot' | 'variance' | 'discount' | 'memory';

export type OutputRole =
  | 'value'
  | 'holdings'
  | 'noise'
  | 'traded-control'
  | 'untraded-control'
  | 'band-width'
  | 'feedback'
  | 'swaps'
  | 'swap-band-width';

/** The nodes of a layer that have one role. Of many, only the first are drawn. */
export interface Group<Role> {
  role: Role;
  count: number;
  drawn: number;
}

/** As much of a network as a picture can hold. */
export interface NetworkSketch {
  inputs: Group<InputRole>[];
  outputs: Group<OutputRole>[];
  hidden: { layers: number; width: number; drawn: number };
  /** The time step that it serves, where each has a network of its own. */
  step?: number;
  /** For each matrix: the weights [to][from] between the drawn nodes, and the deviation of Glorot's start. */
  matrices: { weights: number[][]; scale: number }[];
}

/** One hedge at maturity, on paths that are the same at every iteration and that training never sees. */
export interface Cloud {
  /** H: [path] */
  payoff: number[];
  /** price + gains − costs: [path]. Null where it has overflowed. */
  wealth: (number | null)[];
  /** The standard deviations of H − wealth, and of H. */
  error: number | null;
  unhedged: number;
}

/** The states in which one asset's shares are shown. All but its price is as in a share profile. */
export interface Grid {
  asset: number;
  time: number[];
  /** Discounted. */
  spot: number[];
}

/** [time][spot] */
export type Shares = (number | null)[][];

export interface ExactSurface extends Grid {
  shares: Shares;
}

export interface Surface extends ExactSurface {
  /** For a colour scale. It is the same at every iteration. */
  range: Range;
  /** Between these prices lie `VISITED` of the cloud's paths: [time] */
  visited: { lower: number[]; upper: number[] };
}

export const VISITED = 0.95;

/** The solver after so many iterations on the price equation. */
export interface Frame {
  iteration: number;
  /** Its estimate so far; after the last iteration, the run's. */
  price: number;
  /** Null where there is none: the paper's method with a single time step. */
  network: NetworkSketch | null;
  cloud: Cloud;
  surface: Surface;
}

/** What the solver is at while no frame comes. */
export interface Wait {
  phase: Phase;
  fraction: number;
}

/** Estimates for the whole training, and for one iteration on the price equation. */
export interface Effort {
  seconds: number;
  iterationSeconds: number;
}
