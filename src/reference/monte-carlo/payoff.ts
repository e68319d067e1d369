import { datesOf, evaluatorOf, partsOf, type PricePath } from '../../experiment/formula/index.ts';
import type { Problem } from '../problem.ts';
import { type Simulation, tableOf } from './simulation.ts';

/** The claim's payoff on the simulation's present path, or on a changed copy of it. */
export class Payoff {
  /** The places in the grid of time 0 and of the claim's dates. */
  readonly indices: number[];
  /** In money of their own day: [date][asset]. Those of time 0 never change. */
  readonly prices: Float64Array[];
  /** Seconds of a typical core for one evaluation. */
  readonly cost: number;
  /** Whether every payoff so far was a finite number. */
  isDefined = true;
  private readonly evaluate: (path: PricePath) => number;

  constructor(
    { terms, formula, market }: Problem,
    private readonly simulation: Simulation,
  ) {
    const places = new Map(simulation.grid.times.map((time, index) => [time, index]));
    this.indices = [0, ...datesOf(terms, formula)].map((date) => places.get(date)!);
    this.prices = tableOf(this.indices.length, market.assets);
    this.evaluate = evaluatorOf(terms, formula);
    const parts = partsOf(formula);
    const repeated = parts.flatMap((part) => (part.kind === 'fold' ? partsOf(part) : []));
    const work = (some: typeof parts): number =>
      some.reduce(
        (sum, { kind }) => sum + (['basket', 'best', 'worst'].includes(kind) ? market.assets : 1),
        0,
      );
    this.cost = 1e-8 * (work(parts) + work(repeated) * terms.claim.fixings);
  }

  /** Takes the prices of the present path. */
  load(): void {
    const { spot, discount } = this.simulation;
    const { indices, prices } = this;
    for (let date = 0; date < indices.length; date++) {
      const n = indices[date];
      for (let i = 0; i < spot[n].length; i++) prices[date][i] = spot[n][i] / discount[n];
    }
  }

  /** Undiscounted. */
  on(prices: Float64Array[]): number {
    const payoff = this.evaluate((_, date) => prices[date]);
    if (Number.isNaN(payoff) && prices.every((row) => row.every(Number.isFinite))) this.isDefined = false;
    return payoff;
  }
}
