/** A claim along a path: what it remembers, how a date updates that, and what it pays. */
import { fixingDate } from '../experiment/formula/index.ts';
import { type Formula, type FormulaOf, meaningOf, partsOf } from '../experiment/formula/tree.ts';
import type { Builder, Cell } from '../kernel/builder.ts';
// prettier-ignore
import {
  abs, add, and, datum, div, equal, type Index, less, type Mask, max, min, mul, not, type Real, realOf, select,
} from '../kernel/expression.ts';
import { column, indexAt, recordAt, type Table, tabulate } from '../kernel/records.ts';
import type { MarketState } from '../market/dynamics.ts';
import type { Timeline } from '../market/timeline.ts';
import type { Contract } from './contract.ts';
import { apply, isPartial, LARGEST } from './operators.ts';

/** A part of the formula that remembers. An average keeps its sum, and `previous` what it will give next. */
export type Entry = FormulaOf<'fold' | 'previous' | 'at'>;

/** `fault` is 0 where the value is defined, and else counts the part of the formula that is not: see `partAt`. */
export interface Checked<T = Real> {
  value: T;
  fault: T;
}

/** One path at one time, with a cell for each of the claim's entries. */
export interface PathState extends MarketState {
  memory: Checked<Cell>[];
}

const firstFault = (faults: Real[]): Real =>
  faults.reduceRight(
    (later, fault) => (fault === 0 ? later : later === 0 ? fault : select(less(0, fault), fault, later)),
    0,
  );

const canFail = (formula: Formula): boolean =>
  partsOf(formula).some((part) => part.kind === 'apply' && isPartial(part));

/** The fault of a path whose prices have overflowed themselves, which no formula is to blame for. */
export const MARKET_FAULT = 1e6;

/** None stands for a payoff that is too large as a whole. */
export const partAt = ({ formula }: Contract, fault: number): Formula | undefined =>
  partsOf(formula)[fault - 1];

export class Ledger {
  /** Each after those that it reads. */
  readonly entries: Entry[] = [];
  readonly weights: Table<'value'>;
  private readonly slots = new Map<Formula, number>();
  private readonly parts: Formula[];
  /** For the end of each leg: how many fixings it is, and as 0 or 1, whether the first, and whether each `at`'s date. */
  private readonly calendar: Table<string>;

  constructor(
    readonly contract: Contract,
    private readonly timeline: Timeline,
  ) {
    this.weights = column(contract.weights);
    this.parts = partsOf(contract.formula);
    const byMeaning = new Map<string, number>();
    for (const part of this.parts) {
      if (part.kind !== 'fold' && part.kind !== 'previous' && part.kind !== 'at') continue;
      const meaning = meaningOf(part);
      if (!byMeaning.has(meaning)) byMeaning.set(meaning, this.entries.push(part) - 1);
      this.slots.set(part, byMeaning.get(meaning)!);
    }
    const fixings = Array.from({ length: contract.fixings }, (_, k) =>
      this.legOf(fixingDate(contract, k + 1)),
    );
    const counts = new Float64Array(timeline.legs);
    for (const leg of fixings) counts[leg]++;
    const dated = this.entries.flatMap((entry, slot) =>
      entry.kind === 'at' ? [[slot, this.legOf(entry.time)]] : [],
    );
    this.calendar = tabulate(timeline.legs, (leg) => ({
      fixing: counts[leg],
      first: Number(leg === fixings[0]),
      ...Object.fromEntries(dated.map(([slot, its]) => [`at ${slot}`, Number(leg === its)])),
    }));
  }

  /** The leg that ends on a date; −1 for time 0. */
  private legOf(date: number): number {
    return this.timeline.legsUntil(date) - 1;
  }

  fixingsDone(step: number): number {
    return Math.floor((step * this.contract.fixings) / this.timeline.grid.steps);
  }

  isPending(date: number, step: number): boolean {
    return this.legOf(date) >= this.timeline.firstLeg[step];
  }

  /** What an entry has come to at a step, from the values in a path's memory; null before it has seen anything. */
  reading(entry: Entry, memory: Float64Array, step: number): number | null {
    const value = memory[this.slots.get(entry)!];
    if (entry.kind !== 'fold') return entry.kind === 'at' && this.isPending(entry.time, step) ? null : value;
    const done = this.fixingsDone(step);
    return done === 0 ? null : entry.fold === 'average' ? value / done : value;
  }

  private basket(
    kernel: Builder,
    { spot, discount }: MarketState,
    combine: (x: Real, y: Real) => Real,
  ): Real {
    const position = (i: Index): Real => mul(recordAt(this.weights, i).value, spot.get(i));
    const start = combine === add ? 0 : position(0);
    return div(
      kernel.fold(this.contract.weights.length, start, (soFar, i) => combine(soFar, position(i))),
      discount.get(),
    );
  }

  remembered({ memory }: PathState, entry: Entry): Checked {
    const { value, fault } = memory[this.slots.get(entry)!];
    return { value: value.get(), fault: canFail(entry) ? fault.get() : 0 };
  }

  /** A part of the formula at today's prices, with the path functions as far as they have come. */
  evaluate(kernel: Builder, state: PathState, formula: Formula): Checked {
    switch (formula.kind) {
      case 'number':
        return { value: datum(formula.value), fault: 0 };
      case 'price':
        return { value: div(state.spot.get(formula.asset), state.discount.get()), fault: 0 };
      case 'basket':
      case 'best':
      case 'worst':
        return {
          value: this.basket(kernel, state, { basket: add, best: max, worst: min }[formula.kind]),
          fault: 0,
        };
      case 'fold': {
        const { value, fault } = this.remembered(state, formula);
        return {
          value: formula.fold === 'average' ? div(value, datum(this.contract.fixings)) : value,
          fault,
        };
      }
      case 'previous':
      case 'at':
        return this.remembered(state, formula);
      case 'apply': {
        const operands = formula.operands.map((operand) => this.evaluate(kernel, state, operand));
        const { value, defined } = apply(
          formula,
          operands.map((operand) => operand.value),
        );
        const faults = operands.map((operand) => operand.fault);
        const read =
          formula.operator === 'if'
            ? [faults[0], select(equal(operands[0].value, 0), faults[2], faults[1])]
            : faults;
        return { value, fault: firstFault([...read, select(defined, 0, this.parts.indexOf(formula) + 1)]) };
      }
    }
  }

  private remember({ memory }: PathState, entry: Entry, { value, fault }: Checked): void {
    const cells = memory[this.slots.get(entry)!];
    cells.value.set(value);
    cells.fault.set(fault);
  }

  /** The claim at time 0, in a market that is there too. */
  open(kernel: Builder, market: MarketState): PathState {
    const memory = this.entries.map(() => ({ value: kernel.variable(0), fault: kernel.variable(0) }));
    const state = { ...market, memory };
    for (const entry of this.entries) {
      if (entry.kind === 'previous' || (entry.kind === 'at' && this.legOf(entry.time) < 0))
        this.remember(state, entry, this.evaluate(kernel, state, entry.of));
    }
    return state;
  }

  private afterFixing(kernel: Builder, state: PathState, entry: Entry, isFirst: Mask): Checked {
    const now = this.evaluate(kernel, state, entry.of);
    if (entry.kind !== 'fold') return now;
    const before = this.remembered(state, entry);
    const fault = firstFault([before.fault, now.fault]);
    if (entry.fold === 'average' || entry.fold === 'total')
      return { value: add(before.value, now.value), fault };
    const extreme = (entry.fold === 'highest' ? max : min)(before.value, now.value);
    return { value: select(isFirst, now.value, extreme), fault };
  }

  /** Lets the claim see the market at the end of a leg. A loop that runs once or never is the kernels' `if`. */
  look(kernel: Builder, state: PathState, leg: Index): void {
    const on = (date: string, body: (repeat: Index) => void): void =>
      kernel.loop(0, indexAt(this.calendar, leg, date), body);
    this.entries.forEach((entry, slot) => {
      if (entry.kind === 'at')
        on(`at ${slot}`, () => this.remember(state, entry, this.evaluate(kernel, state, entry.of)));
    });
    on('fixing', (repeat) => {
      const isFirst = less(realOf(repeat), recordAt(this.calendar, leg).first);
      const running = this.entries.filter(({ kind }) => kind !== 'at');
      const updated = running.map((entry) => this.afterFixing(kernel, state, entry, isFirst));
      running.forEach((entry, at) => this.remember(state, entry, updated[at]));
    });
  }

  /** H, discounted, for a path at maturity. It is 0 where it has a fault. */
  payoff(kernel: Builder, state: PathState): Checked {
    const checked = this.evaluate(kernel, state, this.contract.formula);
    const value = mul(checked.value, state.discount.get());
    const fault = firstFault([checked.fault, select(less(abs(value), LARGEST), 0, this.parts.length + 1)]);
    const pricesFit = less(kernel.sum(this.contract.weights.length, state.spot.get), LARGEST);
    const fails = less(0, fault);
    return { value: select(fails, 0, value), fault: select(and(fails, not(pricesFit)), MARKET_FAULT, fault) };
  }
}
