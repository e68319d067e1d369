/** The dates on which a claim will still read a price, as seen from each time step, and what follows from them. */
import type { World } from '../../../claim/world.ts';
import { fixingDate } from '../../../experiment/formula/index.ts';
import { exp } from '../../../kernel/portable.ts';
import { type Table, tabulate } from '../../../kernel/records.ts';
import type { Slopes } from '../../../market/measure.ts';
import { type Outlook, outlookOf } from '../outlook.ts';

export interface Horizon {
  name: string;
  /** The years from a step to each of its dates, in order. A date that is past counts as 0. */
  waits(step: number): number[];
  /** A horizon of several dates stands for their mean. If it has this, it stands for any one of them instead. */
  mean?: Horizon;
  /** Where it has one date at a time: all that it will have. */
  ends?: number[];
}

const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The covariance of a Brownian motion at two horizons. */
function covariance(first: Horizon, second: Horizon, step: number): number {
  const [a, b] = [first.waits(step), second.waits(step)];
  if (first.mean && second.mean) return meanOf(a.map((wait, k) => Math.min(wait, b[k])));
  let [earlier, sum] = [0, 0];
  return meanOf(
    a.map((wait) => {
      while (earlier < b.length && b[earlier] < wait) sum += b[earlier++];
      return (sum + wait * (b.length - earlier)) / b.length;
    }),
  );
}

export class Horizons {
  readonly maturity: Horizon;
  readonly nextFixing: Horizon;
  private readonly known = new Map<string, unknown>();
  private readonly fixings: number[];

  constructor(
    private readonly world: World,
    private readonly slopes: Slopes,
  ) {
    const { contract, timeline } = world;
    this.fixings = Array.from({ length: contract.fixings }, (_, k) =>
      timeline.observed(fixingDate(contract, k + 1)),
    );
    this.maturity = { name: 'maturity', waits: (step) => [this.wait(step, contract.maturity)] };
    this.nextFixing = {
      name: 'next',
      waits: (step) => [this.wait(step, this.fixings[this.world.ledger.fixingsDone(step)])],
      ends: this.fixings,
    };
  }

  private once<T>(key: string, make: () => T): T {
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key) as T;
  }

  private wait(step: number, date: number): number {
    return Math.max(0, date - this.world.timeline.timeAt(step));
  }

  /** A table with a record for each step. */
  byStep<Field extends string>(key: string, recordOf: (step: number) => Record<Field, number>): Table<Field> {
    return this.once(key, () => tabulate(this.world.steps, recordOf));
  }

  /** How many fixings follow the next. */
  laterCount(step: number): number {
    return this.fixings.length - this.world.ledger.fixingsDone(step) - 1;
  }

  on(date: number): Horizon {
    const name = `at ${date}`;
    const seen = this.world.timeline.observed(date);
    return this.once(name, () => ({ name, waits: (step: number) => [this.wait(step, seen)], ends: [seen] }));
  }

  /** Any one of the fixings after the next, or the one `lag` before it. Where there is none, the last stands in. */
  laterFixing(lag: number): Horizon {
    const { fixings } = this;
    const waits = (step: number): number[] => {
      const count = Math.max(1, this.laterCount(step));
      return Array.from({ length: count }, (_, k) =>
        this.wait(step, fixings[fixings.length - count + k - lag] ?? 0),
      );
    };
    const name = `later ${lag}`;
    return this.once(name, () => ({ name, waits, mean: { name: `mean ${name}`, waits } }));
  }

  /** The horizon whose remaining variance serves all of these. */
  spanOf(horizons: Horizon[]): Horizon {
    return horizons.length === 1 && horizons[0].ends ? horizons[0] : this.maturity;
  }

  outlook({ name, ends }: Horizon): Outlook {
    const { market, timeline } = this.world;
    return this.once(`outlook ${name}`, () => outlookOf(market, timeline, this.slopes, ends));
  }

  /** The covariance of a Brownian motion at two horizons, as a share of its variance at `span`. */
  overlap(first: Horizon, second: Horizon, span: Horizon): Table<'share'> {
    return this.byStep(`overlap ${first.name}, ${second.name}, ${span.name}`, (step) => ({
      share: covariance(first, second, step) / span.waits(step)[0] || 0,
    }));
  }

  /** One time step over the wait, and the mean wait over the time to maturity. */
  lengths(horizon: Horizon): Table<'stepShare' | 'lifeShare'> {
    const { timeline } = this.world;
    return this.byStep(`lengths ${horizon.name}`, (step) => {
      const wait = meanOf(horizon.waits(step));
      return {
        stepShare: wait > 0 ? timeline.timeAt(1) / wait : 0,
        lifeShare: wait / this.maturity.waits(step)[0],
      };
    });
  }

  /** The forward over the spot, at the constant rate: [step][asset] */
  carry(horizon: Horizon): Table<'factor'> {
    const { market, steps } = this.world;
    return this.once(`carry ${horizon.name}`, () => {
      const waits = Array.from({ length: steps }, (_, step) => meanOf(horizon.waits(step)));
      return tabulate(steps * market.assets, (row) => ({
        factor: exp(
          (market.rate - market.dividend[row % market.assets]) * waits[Math.floor(row / market.assets)],
        ),
      }));
    });
  }

  /**
   * By how many of its deviations the highest of the later fixings is expected above their mean. By Spitzer's
   * identity, the expected maximum of a standard random walk of n steps is Σₖ 1/√(2πk).
   */
  lift(): Table<'lift'> {
    const mean = this.laterFixing(0).mean!;
    return this.byStep('lift', (step) => {
      let maximum = 0;
      for (let k = 1; k < this.laterCount(step); k++) maximum += 1 / Math.sqrt(2 * Math.PI * k);
      return { lift: maximum * Math.sqrt(fixingDate(this.world.contract, 1) / covariance(mean, mean, step)) };
    });
  }
}
