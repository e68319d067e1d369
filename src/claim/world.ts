/** A market with a claim on it: the whole of a path, as every kernel simulates it. */
import type { Builder } from '../kernel/builder.ts';
import type { Index } from '../kernel/expression.ts';
import { Dynamics, type Move } from '../market/dynamics.ts';
import type { Market } from '../market/market.ts';
import type { Scheme } from '../market/scheme.ts';
import type { Timeline } from '../market/timeline.ts';
import type { Contract } from './contract.ts';
import { Ledger, type PathState } from './ledger.ts';

export class World {
  readonly dynamics: Dynamics;
  readonly ledger: Ledger;

  constructor(
    readonly market: Market,
    readonly contract: Contract,
    readonly timeline: Timeline,
    scheme: Scheme,
  ) {
    this.dynamics = new Dynamics(market, timeline, scheme);
    this.ledger = new Ledger(contract, timeline);
  }

  get steps(): number {
    return this.timeline.grid.steps;
  }

  start(kernel: Builder): PathState {
    return this.ledger.open(kernel, this.dynamics.start(kernel));
  }

  advance(kernel: Builder, state: PathState, step: Index): Move {
    return this.dynamics.advance(kernel, state, step, (leg) => this.ledger.look(kernel, state, leg));
  }
}
