import { Control, type Lane, Position } from '../bsde/policy.ts';
import { Snapshot } from '../claim/simulator.ts';
import type { World } from '../claim/world.ts';
import { dot } from '../market/market.ts';

/** One path at one time. Its control and positions are those for the coming step; at maturity, those of the last. */
export class HedgedPath implements Lane {
  readonly state: Snapshot;
  readonly control: Control;
  readonly assets: Position;
  readonly swaps?: Position;
  /** What each swap has accrued, and what it is worth. */
  readonly accrued: Float64Array;
  readonly swapValues: Float64Array;
  onTrack = false;
  /** The path's number in its stream. */
  index = 0;
  /** What the claim was sold for. */
  capital = 0;
  /** X */
  price = 0;
  opening = 0;
  /** V, before this step's trade. */
  wealth = 0;
  /** Σ ξ·ΔS, with the dividends and the swaps. */
  gains = 0;
  /** Of the earlier trades, and of this step's. */
  costs = 0;
  due = 0;
  /** The value of all trades in the assets, this step's too. */
  turnover = 0;
  /** log L, where the run has one. */
  logOpportunity = 0;

  constructor(world: World, withSwaps: boolean) {
    const { assets } = world.market;
    this.state = new Snapshot(world);
    this.control = new Control(assets);
    this.assets = new Position(assets);
    this.swaps = withSwaps ? new Position(assets) : undefined;
    this.accrued = new Float64Array(assets);
    this.swapValues = new Float64Array(assets);
  }

  get shares(): Float64Array {
    return this.assets.units;
  }

  /** V − ξ·S, after this step's trade. */
  get cash(): number {
    const inSwaps = this.swaps ? dot(this.swaps.units, this.swapValues) : 0;
    return this.wealth - this.due - dot(this.shares, this.state.spot) - inSwaps;
  }
}
