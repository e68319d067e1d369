import type { Market } from './market.ts';
import { exp } from '../kernel/portable.ts';
import type { Noise } from './random.ts';

/** One path at one time, with what moved it there. All lists have one entry for each asset. */
export class PathState {
  /** Discounted. */
  readonly spot: Float64Array;
  readonly variance: Float64Array;
  /** 1/S⁰ */
  discount = 1;
  /** ∫ v dt over the last step. */
  readonly clock: Float64Array;
  /** ∫ √v dW over the last step, for the simulated measure's W. */
  readonly spotShock: Float64Array;
  /** ∫ √v dB over the last step, for the simulated measure's B. */
  readonly ownShock: Float64Array;

  constructor(private readonly market: Market) {
    this.spot = market.s0.slice();
    this.variance = market.v0.slice();
    this.clock = new Float64Array(market.assets);
    this.spotShock = new Float64Array(market.assets);
    this.ownShock = new Float64Array(market.assets);
  }

  /** Back to time zero. */
  reset(): void {
    this.spot.set(this.market.s0);
    this.variance.set(this.market.v0);
    this.discount = 1;
  }

  /** Lets the bank account grow over a step of length `dt`, once `clock` is known. */
  accrue(dt: number): void {
    const { rate, rbar } = this.market;
    let interest = rate * dt;
    for (let j = 0; j < rbar.length; j++) interest += rbar[j] * this.clock[j];
    this.discount *= exp(-interest);
  }
}

/** A scheme for the market in float64: the plain reference of the engines' kernels. */
export interface Simulator {
  readonly steps: number;
  /** Moves `state`, which is the path numbered `path`, from time step `step` to the next. */
  advance(state: PathState, noise: Noise, path: number, step: number): void;
}
