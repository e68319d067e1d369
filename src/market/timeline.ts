import { DATE_ROUNDING } from '../experiment/formula/fixings.ts';

/** The hedge's time steps, each simulated in about `substeps` parts. */
export interface Grid {
  maturity: number;
  steps: number;
  substeps: number;
}

/**
 * When things happen along a path. The dates on which a claim looks at the market cut the time steps into legs.
 * Prices move a leg at a time, and variances a substep at a time.
 */
export class Timeline {
  /** Leg l runs from date l to date l + 1. */
  readonly dates = [0];
  /** Of each step and each leg, and then the count of all. */
  readonly firstLeg = [0];
  readonly firstSubstep = [0];
  readonly substeps: { start: number; length: number }[] = [];

  constructor(
    readonly grid: Grid,
    looks: readonly number[] = [],
  ) {
    const slack = DATE_ROUNDING * grid.maturity;
    const waiting = looks.toSorted((a, b) => b - a);
    for (let step = 1; step <= grid.steps; step++) {
      const end = this.timeAt(step);
      while (waiting.length && waiting.at(-1)! < end - slack) {
        const date = waiting.pop()!;
        if (date > this.dates.at(-1)! + slack) this.addLeg(date);
      }
      this.addLeg(end);
      this.firstLeg.push(this.legs);
    }
  }

  private addLeg(end: number): void {
    const { maturity, steps, substeps } = this.grid;
    const start = this.dates.at(-1)!;
    const count = Math.max(1, Math.ceil(((end - start) / maturity) * steps * substeps - 1e-6));
    const length = (end - start) / count;
    for (let part = 0; part < count; part++) this.substeps.push({ start: start + part * length, length });
    this.dates.push(end);
    this.firstSubstep.push(this.substeps.length);
  }

  get legs(): number {
    return this.dates.length - 1;
  }

  timeAt(step: number): number {
    return (this.grid.maturity * step) / this.grid.steps;
  }

  lengthOf(leg: number): number {
    return this.dates[leg + 1] - this.dates[leg];
  }

  /** How many legs lie before a date. One that the timeline was not made for counts as the next that it has. */
  legsUntil(date: number): number {
    const earliest = date - DATE_ROUNDING * this.grid.maturity;
    let [low, high] = [0, this.legs];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.dates[middle] < earliest) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** When the market is seen for a date: then, or at the end of the leg that holds it. */
  observed(date: number): number {
    const end = this.dates[this.legsUntil(date)];
    return end - date > DATE_ROUNDING * this.grid.maturity ? end : date;
  }

  /** Which of the grid's own, even substeps holds the middle of this one. */
  evenSubstep(substep: number): number {
    const { maturity, steps, substeps } = this.grid;
    const { start, length } = this.substeps[substep];
    return Math.floor(((start + length / 2) / maturity) * steps * substeps);
  }
}
