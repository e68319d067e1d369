import type { Simulator, Snapshot } from '../claim/simulator.ts';
import { LANES } from '../kernel/wasm/frame.ts';
import type { Market } from '../market/market.ts';

/** A trained network, on an engine. Inputs and outputs are `[feature · LANES + lane]`. */
export interface Network {
  readonly inputs: Float32Array;
  /** The outputs at a time step, valid until the next call. */
  evaluate(step: number): Float32Array;
}

export function setLane({ inputs }: Network, lane: number, values: Float64Array): void {
  for (let row = 0; row < values.length; row++) inputs[row * LANES + lane] = values[row];
}

/** Both BSDEs' controls at one state, each divided by √vⱼ, so that they stay defined where a variance is zero. */
export class Control {
  /** η₁ / (S⁰ √v) */
  readonly spot: Float64Array;
  /** η₂ / (S⁰ √v) */
  readonly own: Float64Array;
  /** Λ₁ / (L √v); zero for local risk. */
  readonly riccatiSpot: Float64Array;
  /** Λ₂ / (L √v); zero for local risk. */
  readonly riccatiOwn: Float64Array;

  constructor(assets: number) {
    this.spot = new Float64Array(assets);
    this.own = new Float64Array(assets);
    this.riccatiSpot = new Float64Array(assets);
    this.riccatiOwn = new Float64Array(assets);
  }
}

/** What is held of the assets, or of the swaps, and the band within which the direct method leaves it alone. */
export class Position {
  readonly units: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;

  constructor(count: number) {
    [this.units, this.lower, this.upper] = [0, 0, 0].map(() => new Float64Array(count));
  }
}

export interface Lane {
  readonly state: Snapshot;
  readonly control: Control;
  /** X */
  price: number;
  /** The network's own value at time 0, which `decide` sets there. The paper method has none. */
  opening: number;
  /** Over the last step, until the next is decided. */
  readonly assets: Position;
  readonly swaps?: Position;
  /** So far. */
  readonly gains: number;
  readonly costs: number;
  /** For a state that was set by hand: its wealth is taken to be just what the claim is worth. */
  readonly onTrack: boolean;
}

/** A method's trained solution, along paths of the real-world market. */
export interface Policy {
  /** The method's own scheme. */
  readonly simulator: Simulator;
  /**
   * For up to `LANES` paths at a time step. A BSDE fills in their controls, and their prices if it knows them from the
   * state. The direct method sets their positions.
   */
  decide(step: number, lanes: readonly Lane[]): void;
  /** Moves on the price of one of those lanes, once its state has moved on from `step`. */
  settle(step: number, index: number, lane: Lane): void;
}

/** d log L = (|φ|² + 2 φ·λ₁ + ½|λ₁|² − ½|λ₂|²) dt + λ·d𝒲 with λ = Λ/L and φ = μ √v, over the state's last step. */
export function logOpportunityMove({ mu }: Market, { state, control }: Lane): number {
  let move = 0;
  for (let j = 0; j < mu.length; j++) {
    const spot = control.riccatiSpot[j];
    const own = control.riccatiOwn[j];
    const driver = mu[j] * (mu[j] + 2 * spot) + 0.5 * (spot * spot - own * own);
    move += driver * state.clock[j] + spot * state.spotShock[j] + own * state.ownShock[j];
  }
  return move;
}

/**
 * ξ = diag(S)⁻¹ σ⁻ᵀ (η₁/S⁰ + (φ + Λ₁/L) · shortfall), with σ = A diag(√v). The shortfall X − V is zero for
 * local risk, where the paper omits the transpose.
 */
export function sharesOf(
  market: Market,
  lane: Lane,
  shortfall: number,
  scratch: Float64Array,
  out: Float64Array,
): void {
  const { state, control } = lane;
  for (let j = 0; j < market.assets; j++) {
    scratch[j] = control.spot[j] + (market.mu[j] + control.riccatiSpot[j]) * shortfall;
  }
  market.mixing.solveTransposed(scratch, out);
  // A price can underflow in a wild market, and then there is nothing left to hold.
  for (let i = 0; i < market.assets; i++) out[i] = state.spot[i] > 1e-29 ? out[i] / state.spot[i] : 0;
}
