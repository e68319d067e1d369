/** A world's paths one at a time, in double precision, for following a hedge along them. */
import { type Builder, cellOf, type Cells } from '../kernel/builder.ts';
import { argument } from '../kernel/expression.ts';
import { Routine } from '../kernel/routine.ts';
import type { Key } from '../market/random.ts';
import type { PathState } from './ledger.ts';
import type { World } from './world.ts';

/** A `PathState`'s numbers, with what moved it over its last step. */
export class Snapshot {
  readonly spot: Float64Array;
  readonly variance: Float64Array;
  readonly discounts = new Float64Array(1);
  /** The values of the claim's entries, and their faults. */
  readonly memory: Float64Array;
  readonly faults: Float64Array;
  readonly clock: Float64Array;
  readonly spotShock: Float64Array;
  readonly ownShock: Float64Array;
  readonly returns: Float64Array;

  constructor({ market, ledger }: World) {
    const perAsset = (): Float64Array => new Float64Array(market.assets);
    [this.spot, this.variance] = [perAsset(), perAsset()];
    [this.clock, this.spotShock, this.ownShock, this.returns] = [
      perAsset(),
      perAsset(),
      perAsset(),
      perAsset(),
    ];
    this.memory = new Float64Array(ledger.entries.length);
    this.faults = new Float64Array(ledger.entries.length);
  }

  /** 1/S⁰ */
  get discount(): number {
    return this.discounts[0];
  }

  set discount(value: number) {
    this.discounts[0] = value;
  }
}

export const STATE = ['spot', 'variance', 'discounts', 'memory', 'faults'] as const;
export const MOVE = ['clock', 'spotShock', 'ownShock', 'returns'] as const;
type Part = (typeof STATE | typeof MOVE)[number];

/** The state in a routine's buffers, which `load` fills. */
export function stateIn(kernel: Builder, { market, ledger }: World): PathState {
  const rows = (name: Part, count: number): Cells => kernel.buffer(name, 1, count)(0);
  const [values, faults] = [rows('memory', ledger.entries.length), rows('faults', ledger.entries.length)];
  return {
    spot: rows('spot', market.assets),
    variance: rows('variance', market.assets),
    discount: cellOf(rows('discounts', 1), 0),
    memory: ledger.entries.map((_, slot) => ({ value: cellOf(values, slot), fault: cellOf(faults, slot) })),
  };
}

/** A loop beats `set` on a few numbers. */
export function copy(from: ArrayLike<number>, to: Float64Array): void {
  for (let at = 0; at < to.length; at++) to[at] = from[at];
}

/** Copies between a snapshot and the buffers of the same names that a routine has. */
export function exchangeWith(
  routine: Routine,
  parts: readonly Part[],
): Record<'load' | 'store', (snapshot: Snapshot) => void> {
  const names = parts.filter((name) => routine.buffers[name]);
  const buffers = names.map((name) => routine.buffers[name]!);
  return {
    load: (snapshot) => names.forEach((name, at) => copy(snapshot[name], buffers[at])),
    store: (snapshot) => names.forEach((name, at) => copy(buffers[at], snapshot[name])),
  };
}

/** Runs `write` on a snapshot's state, at the step or leg that a call gives. */
function routineOn(
  world: World,
  write: (kernel: Builder, state: PathState) => void,
): { routine: Routine; run(snapshot: Snapshot, path: number, item: number): void } {
  const routine = new Routine((kernel) => write(kernel, stateIn(kernel, world)));
  const { load } = exchangeWith(routine, STATE);
  const { store } = exchangeWith(routine, [...STATE, ...MOVE]);
  return {
    routine,
    run(snapshot, path, item) {
      load(snapshot);
      routine.run(path, item);
      store(snapshot);
    },
  };
}

export class Simulator {
  private readonly opening;
  private readonly stepping;
  private readonly paying;
  private looking?: ReturnType<typeof routineOn>;

  constructor(readonly world: World) {
    const { market, ledger } = world;
    this.opening = routineOn(world, (kernel, state) =>
      ledger.open(kernel, state).memory.forEach(({ value, fault }, slot) => {
        state.memory[slot].value.set(value.get());
        state.memory[slot].fault.set(fault.get());
      }),
    );
    this.stepping = routineOn(world, (kernel, state) => {
      const move = world.advance(kernel, state, argument('item'));
      const buffers = MOVE.map((name) => kernel.buffer(name, 1, market.assets)(0));
      kernel.each(market.assets, (j) => MOVE.forEach((name, at) => buffers[at].set(j, move[name](j))));
    });
    this.paying = routineOn(world, (kernel, state) => {
      const { value, fault } = ledger.payoff(kernel, state);
      kernel.buffer('payoff', 1, 1)(0).set(0, value);
      kernel.buffer('fault', 1, 1)(0).set(0, fault);
    });
  }

  /** Puts a path at time 0. */
  reset(snapshot: Snapshot): void {
    snapshot.spot.set(this.world.market.s0);
    snapshot.variance.set(this.world.market.v0);
    snapshot.discount = 1;
    this.opening.run(snapshot, 0, 0);
  }

  /** Moves the path numbered `path` of a stream from `step` to the next, under the real-world measure. */
  advance(snapshot: Snapshot, key: Key, path: number, step: number): void {
    this.stepping.routine.setArguments(key, true);
    this.stepping.run(snapshot, path, step);
  }

  /** Lets the claim see the market as it stands on all the dates within a step, for a path that is set by hand. */
  look(snapshot: Snapshot, step: number): void {
    const { ledger, timeline } = this.world;
    this.looking ??= routineOn(this.world, (kernel, state) => ledger.look(kernel, state, argument('item')));
    for (let leg = timeline.firstLeg[step]; leg < timeline.firstLeg[step + 1]; leg++)
      this.looking.run(snapshot, 0, leg);
  }

  /** H, discounted, and its fault, for a path at maturity. */
  payoff(snapshot: Snapshot): { value: number; fault: number } {
    this.paying.run(snapshot, 0, 0);
    const { payoff, fault } = this.paying.routine.buffers;
    return { value: payoff![0], fault: fault![0] };
  }
}
