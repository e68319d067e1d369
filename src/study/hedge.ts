/** A trained hedge, followed in float64 along paths of the real-world market, or along given ones. */
import { Book } from '../bsde/direct/book.ts';
import { DirectPolicy } from '../bsde/direct/policy.ts';
import { FastPolicy } from '../bsde/fast/policy.ts';
import { type FastProblem, fastProblemOf } from '../bsde/fast/problem.ts';
import { FirstFastPolicy } from '../bsde/fast/release-1/policy.ts';
import { PaperPolicy } from '../bsde/paper/policy.ts';
import { logOpportunityMove, type Network, type Policy, sharesOf } from '../bsde/policy.ts';
import type { NetworkShape } from '../bsde/shapes.ts';
import type { Contract } from '../claim/contract.ts';
import { copy, type Simulator, type Snapshot } from '../claim/simulator.ts';
import type { World } from '../claim/world.ts';
import { Machine } from '../engines/simd/machine.ts';
import { fastNetwork, paperNetwork } from '../engines/simd/networks.ts';
import { criterionOf, learnsOpportunity } from '../experiment/criteria.ts';
import type { Experiment } from '../experiment/types.ts';
import { LANES } from '../kernel/wasm/frame.ts';
import { costRatesOf, dot, type Market, marketOf } from '../market/market.ts';
import { type Key, type Purpose, streamKey } from '../market/random.ts';
import { undefinedPayoff } from './failures.ts';
import { HedgedPath } from './hedged-path.ts';
import type { Learned } from './types.ts';

/** A few paths at one time step, from 0 to `steps`. The objects are reused: copy what must last. */
export interface Moment {
  step: number;
  paths: readonly HedgedPath[];
}

/** The variances at which a claim is sold, and its price there. */
export interface Sale {
  variance: ArrayLike<number>;
  price: number;
}

/** Where numbered paths come from: the model, or a history. */
export interface Course {
  /** By default each is sold as the experiment is. */
  saleOf?(path: number): Sale;
  /** Takes a state from `step` to the next, with its `returns`, and lets the claim see it. */
  move(state: Snapshot, path: number, step: number): void;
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
  if (!network) return new FirstFastPolicy(experiment, market, weights.riccati, networkOf);
  const posed = problem ?? fastProblemOf(experiment, market, weights.riccati);
  return solver.method === 'direct'
    ? new DirectPolicy(new Book(experiment, posed), posed.simulator, solver, networkOf)
    : new FastPolicy(posed, solver, networkOf);
}

/** It borrows a Wasm machine: use `withHedge`, or call `dispose`. One walk at a time. */
export class Hedge {
  readonly simulator: Simulator;
  readonly world: World;
  readonly market: Market;
  readonly contract: Contract;
  private readonly machine = Machine.acquire(1);
  private readonly policy: Policy;
  private readonly lanes: HedgedPath[];
  private readonly scratch: Float64Array;
  private readonly costRates: Float64Array;
  /** [lane][asset, then swap]: what was held before a decision. */
  private readonly before: Float64Array[][];

  constructor(
    readonly experiment: Experiment,
    private readonly learned: Learned,
    groundwork: Groundwork = { market: marketOf(experiment) },
  ) {
    this.policy = policyOf(this.machine, experiment, learned, groundwork);
    this.simulator = this.policy.simulator;
    this.world = this.simulator.world;
    this.market = this.world.market;
    this.contract = this.world.contract;
    this.lanes = Array.from(
      { length: LANES },
      () => new HedgedPath(this.world, experiment.trading.varianceSwap),
    );
    this.scratch = new Float64Array(this.market.assets);
    this.costRates = costRatesOf(experiment);
    this.before = this.lanes.map(() => [this.scratch.slice(), this.scratch.slice()]);
  }

  dispose(): void {
    this.machine.release();
  }

  /** H, for a path at maturity. Throws a `RunError` where it is undefined. */
  payoff({ state }: HedgedPath): number {
    const { value, fault } = this.simulator.payoff(state);
    if (fault) throw undefinedPayoff(this.contract, fault);
    return value;
  }

  /**
   * The paths 0 to `count` − 1 of a purpose's stream, a block at a time, each block from start to maturity.
   * The paths depend on the market, the claim's dates, the method, the steps and the seed, but not on the criterion.
   * With `batch`, a multiple of `LANES`, they are those that an engine takes in batches of that size.
   */
  walk(purpose: Purpose, count: number, batch = Infinity): Generator<Moment> {
    return this.follow(count, { move: this.modelMove(purpose, batch) });
  }

  /** The model's move under the real-world measure, on a purpose's stream. */
  modelMove(purpose: Purpose, batch = Infinity): Course['move'] {
    const keys: Key[] = [];
    return (state, path, step) => {
      const number = Math.floor(path / batch);
      const key = (keys[number] ??= streamKey(this.experiment.seed, purpose, number));
      this.simulator.advance(state, key, path % batch, step);
    };
  }

  /** The paths 0 to `count` − 1 of a course, a block at a time, each block from start to maturity. */
  *follow(count: number, course: Course): Generator<Moment> {
    const { steps } = this.world;
    for (let first = 0; first < count; first += LANES) {
      const paths = this.lanes.slice(0, count - first);
      paths.forEach((path, lane) => this.start(path, first + lane, course.saleOf?.(first + lane)));
      for (let step = 0; step < steps; step++) {
        this.decide(step, paths);
        yield { step, paths };
        for (let lane = 0; lane < paths.length; lane++) this.advance(step, lane, course);
      }
      yield { step: steps, paths };
    }
  }

  /**
   * The decision at a time step of a portfolio that holds nothing and is on track (V = X), in a state that `place` sets
   * from the start's. The claim has seen the starting prices on all its dates so far. The object is reused.
   */
  decisionAt(step: number, place: (state: Snapshot) => void = () => {}): HedgedPath {
    const [path] = this.lanes;
    this.start(path, 0);
    if (this.world.ledger.entries.length)
      for (let earlier = 0; earlier < step; earlier++) this.simulator.look(path.state, earlier);
    place(path.state);
    path.onTrack = true;
    this.decide(step, [path]);
    return path;
  }

  /** ξ there. */
  sharesAt(step: number, place?: (state: Snapshot) => void): number[] {
    return Array.from(this.decisionAt(step, place).shares);
  }

  private start(path: HedgedPath, index: number, sale?: Sale): void {
    this.simulator.reset(path.state);
    if (sale) copy(sale.variance, path.state.variance);
    path.index = index;
    path.onTrack = false;
    path.capital = path.price = path.wealth = (sale ?? this.learned).price;
    path.gains = path.costs = path.due = path.turnover = 0;
    path.logOpportunity = Math.log(this.learned.opportunity ?? 1);
    for (const held of [path.shares, path.swaps?.units, path.accrued]) held?.fill(0);
    this.valueSwaps(path, 0);
  }

  /** Gives what the swaps that are held have gained by it. */
  private valueSwaps({ swaps, swapValues, accrued, state }: HedgedPath, step: number): number {
    const { policy } = this;
    if (!swaps || !(policy instanceof DirectPolicy)) return 0;
    const before = dot(swaps.units, swapValues);
    swapValues.forEach((_, j) => (swapValues[j] = accrued[j] + policy.swapAhead(step, j, state.variance[j])));
    return dot(swaps.units, swapValues) - before;
  }

  /** The direct method has no price along a path, and its wealth stands in for one. */
  private fund(path: HedgedPath): void {
    const { selfFinancing } = criterionOf(this.experiment);
    path.wealth = selfFinancing ? path.capital + path.gains - path.costs : path.price;
    if (this.policy instanceof DirectPolicy) path.price = path.wealth;
  }

  /** A BSDE's hedge knows of no costs, so they are no part of its shortfall. */
  private decide(step: number, paths: HedgedPath[]): void {
    const { policy, market, costRates, before } = this;
    const invests = criterionOf(this.experiment).selfFinancing;
    paths.forEach(({ shares, swaps }, lane) => {
      copy(shares, before[lane][0]);
      if (swaps) copy(swaps.units, before[lane][1]);
    });
    policy.decide(step, paths);
    paths.forEach((path, lane) => {
      const { shares, swaps, swapValues, state } = path;
      this.fund(path);
      const shortfall = invests && !path.onTrack ? path.price - path.wealth - path.costs : 0;
      if (!(policy instanceof DirectPolicy)) sharesOf(market, path, shortfall, this.scratch, shares);
      for (let i = 0; i < shares.length; i++) {
        const traded = Math.abs(shares[i] - before[lane][0][i]) * state.spot[i];
        path.turnover += traded;
        path.due +=
          costRates[i] *
          (traded + (swaps ? Math.abs(swaps.units[i] - before[lane][1][i]) * swapValues[i] : 0));
      }
    });
  }

  private advance(step: number, lane: number, course: Course): void {
    const path = this.lanes[lane];
    const { shares, state } = path;
    const amounts = this.scratch;
    for (let i = 0; i < shares.length; i++) amounts[i] = shares[i] * state.spot[i];
    course.move(state, path.index, step);
    if (path.swaps) state.clock.forEach((clock, j) => (path.accrued[j] += clock));
    path.gains += dot(amounts, state.returns) + this.valueSwaps(path, step + 1);
    path.costs += path.due;
    path.due = 0;
    this.policy.settle(step, lane, path);
    this.fund(path);
    if (learnsOpportunity(this.experiment)) path.logOpportunity += logOpportunityMove(this.market, path);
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
