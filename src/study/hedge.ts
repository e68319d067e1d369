/** A trained hedge, followed along paths of the real-world market in float64. */
import { FastPolicy } from '../bsde/fast/policy.ts';
import { type FastProblem, fastProblemOf } from '../bsde/fast/problem.ts';
import { FirstFastPolicy } from '../bsde/fast/release-1/policy.ts';
import { PaperPolicy } from '../bsde/paper/policy.ts';
import {
  Control,
  type Lane,
  logOpportunityMove,
  type Network,
  type Policy,
  sharesOf,
} from '../bsde/policy.ts';
import type { NetworkShape } from '../bsde/shapes.ts';
import type { Contract } from '../claim/contract.ts';
import { Snapshot } from '../claim/simulator.ts';
import type { World } from '../claim/world.ts';
import { Machine } from '../engines/simd/machine.ts';
import { fastNetwork, paperNetwork } from '../engines/simd/networks.ts';
import { criterionOf } from '../experiment/criteria.ts';
import type { Experiment } from '../experiment/types.ts';
import { LANES } from '../kernel/wasm/frame.ts';
import { dot, type Market, marketOf } from '../market/market.ts';
import { type Key, type Purpose, streamKey } from '../market/random.ts';
import { undefinedPayoff } from './failures.ts';
import type { Learned } from './types.ts';

/** One path at one time. Its control and shares are those for the coming step; at maturity, those of the last. */
export class HedgedPath implements Lane {
  readonly state: Snapshot;
  readonly control: Control;
  readonly shares: Float64Array;
  /** The path's number in its stream. */
  index = 0;
  /** X */
  price = 0;
  /** V */
  wealth = 0;
  /** Σ ξ·ΔS, with the dividends. */
  gains = 0;
  /** log L; 0 for local risk. */
  logOpportunity = 0;

  constructor(world: World) {
    this.state = new Snapshot(world);
    this.control = new Control(world.market.assets);
    this.shares = new Float64Array(world.market.assets);
  }

  /** V − ξ·S */
  get cash(): number {
    return this.wealth - dot(this.shares, this.state.spot);
  }
}

/** A few paths at one time step, from 0 to `steps`. The objects are reused: copy what must last. */
export interface Moment {
  step: number;
  paths: readonly HedgedPath[];
}

/** What a run has made already, so that it need not be made again. */
export interface Groundwork {
  market: Market;
  problem?: FastProblem;
}

function policyOf(
  machine: Machine,
  experiment: Experiment,
  { weights, network }: Learned,
  { market, problem }: Groundwork,
): Policy {
  const { solver } = experiment;
  if (solver.method === 'paper')
    return new PaperPolicy(experiment, market, weights, (shape, values) =>
      paperNetwork(machine, shape, values),
    );
  const networkOf = (shape: NetworkShape): Network => fastNetwork(machine, shape, weights.price);
  return network
    ? new FastPolicy(problem ?? fastProblemOf(experiment, market, weights.riccati), solver, networkOf)
    : new FirstFastPolicy(experiment, market, weights.riccati, networkOf);
}

/** It borrows a Wasm machine: use `withHedge`, or call `dispose`. One walk at a time. */
export class Hedge {
  readonly world: World;
  readonly market: Market;
  readonly contract: Contract;
  private readonly machine = Machine.acquire(1);
  private readonly policy: Policy;
  private readonly lanes: HedgedPath[];
  private readonly scratch: Float64Array;

  constructor(
    readonly experiment: Experiment,
    private readonly learned: Learned,
    groundwork: Groundwork = { market: marketOf(experiment) },
  ) {
    this.policy = policyOf(this.machine, experiment, learned, groundwork);
    this.world = this.policy.simulator.world;
    this.market = this.world.market;
    this.contract = this.world.contract;
    this.lanes = Array.from({ length: LANES }, () => new HedgedPath(this.world));
    this.scratch = new Float64Array(this.market.assets);
  }

  dispose(): void {
    this.machine.release();
  }

  /** H, for a path at maturity. Throws a `RunError` where it is undefined. */
  payoff({ state }: HedgedPath): number {
    const { value, fault } = this.policy.simulator.payoff(state);
    if (fault) throw undefinedPayoff(this.contract, fault);
    return value;
  }

  /**
   * The paths 0 to `count` − 1 of a purpose's stream, a block at a time, each block from start to maturity.
   * The paths depend on the market, the claim's dates, the method, the steps and the seed, but not on the criterion.
   * With `batch`, a multiple of `LANES`, they are those that an engine takes in batches of that size.
   */
  *walk(purpose: Purpose, count: number, batch = Infinity): Generator<Moment> {
    const { steps } = this.world;
    for (let first = 0; first < count; first += LANES) {
      const key = streamKey(this.experiment.seed, purpose, Math.floor(first / batch));
      const paths = this.lanes.slice(0, count - first);
      paths.forEach((path, lane) => this.start(path, first + lane));
      for (let step = 0; step < steps; step++) {
        this.decide(step, paths);
        yield { step, paths };
        for (let lane = 0; lane < paths.length; lane++) this.advance(step, lane, key, (first + lane) % batch);
      }
      yield { step: steps, paths };
    }
  }

  /**
   * ξ at a time step for a portfolio that is on track (V = X), in a state that `place` sets from the start's.
   * The claim has seen the starting prices on all its dates so far.
   */
  sharesAt(step: number, place: (state: Snapshot) => void = () => {}): number[] {
    const [path] = this.lanes;
    this.start(path, 0);
    if (this.world.ledger.entries.length)
      for (let earlier = 0; earlier < step; earlier++) this.policy.simulator.look(path.state, earlier);
    place(path.state);
    this.policy.decide(step, [path]);
    sharesOf(this.market, path, 0, this.scratch, path.shares);
    return Array.from(path.shares);
  }

  private start(path: HedgedPath, index: number): void {
    this.policy.simulator.reset(path.state);
    path.index = index;
    path.price = path.wealth = this.learned.price;
    path.gains = 0;
    path.logOpportunity = Math.log(this.learned.opportunity ?? 1);
  }

  private fund(path: HedgedPath): void {
    path.wealth = criterionOf(this.experiment).selfFinancing ? this.learned.price + path.gains : path.price;
  }

  private decide(step: number, paths: HedgedPath[]): void {
    this.policy.decide(step, paths);
    for (const path of paths) {
      this.fund(path);
      sharesOf(this.market, path, path.price - path.wealth, this.scratch, path.shares);
    }
  }

  private advance(step: number, lane: number, key: Key, number: number): void {
    const path = this.lanes[lane];
    const { shares, state } = path;
    const amounts = this.scratch;
    for (let i = 0; i < shares.length; i++) amounts[i] = shares[i] * state.spot[i];
    this.policy.simulator.advance(state, key, number, step);
    path.gains += dot(amounts, state.returns);
    this.policy.settle(step, lane, path);
    this.fund(path);
    if (criterionOf(this.experiment).hasOpportunity)
      path.logOpportunity += logOpportunityMove(this.market, path);
  }
}

export function withHedge<T>(
  experiment: Experiment,
  learned: Learned,
  use: (hedge: Hedge) => T,
  groundwork?: Groundwork,
): T {
  const hedge = new Hedge(experiment, learned, groundwork);
  try {
    return use(hedge);
  } finally {
    hedge.dispose();
  }
}
