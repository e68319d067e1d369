/** The statements of a kernel, which says what happens on one path: loops, and places that hold a value. */
import {
  add,
  equal,
  type Expr,
  expressionOf,
  type Index,
  plus,
  type Real,
  realOf,
  select,
  size,
} from './expression.ts';

/** Where a path keeps reals. Only a buffer is seen from outside, as `steps` panels of `rows` each. */
export type Place =
  | { kind: 'variable' }
  | { kind: 'scratch'; rows: number }
  | { kind: 'buffer'; name: string; steps: number; rows: number };

export type Statement =
  | { kind: 'read' | 'write'; place: Place; step: Expr; row: Expr; value: Expr }
  | { kind: 'loop'; counter: Expr; from: Expr; to: Expr; body: Statement[] };

export interface Cell {
  /** The value as it stands at this point of the kernel. */
  get(): Real;
  set(value: Real): void;
}

/** A value for each asset, factor or other row. It is computed where it is asked for. */
export type Vector = (row: Index) => Real;

/** A value for one row, and zero for the others. */
export const only =
  (row: number, value: Real): Vector =>
  (i) =>
    select(typeof i === 'number' ? i === row : equal(realOf(i), row), value, 0);

export interface Cells {
  get: Vector;
  set(row: Index, value: Real): void;
}

export const cellOf = (cells: Cells, row: Index): Cell => ({
  get: () => cells.get(row),
  set: (value) => cells.set(row, value),
});

export const increase = (cell: Cell, by: Real): void => cell.set(add(cell.get(), by));

export class Builder {
  /** Of the innermost open loop. */
  private statements: Statement[] = [];

  /** The statements that `write` makes. */
  static record(write: (kernel: Builder) => void): Statement[] {
    const kernel = new Builder();
    write(kernel);
    return kernel.statements;
  }

  private cellsOf(place: Place, step: Index): Cells {
    const access = (kind: 'read' | 'write', row: Index, value: Expr): void => {
      const [stepAt, rowAt] = [step, row].map((index) => expressionOf('index', index));
      this.statements.push({ kind, place, step: stepAt, row: rowAt, value });
    };
    return {
      get(row) {
        const value: Real = { op: 'given', type: 'real', operands: [] };
        access('read', row, value);
        return value;
      },
      set: (row, value) => access('write', row, expressionOf('real', value)),
    };
  }

  variable(start: Real): Cell {
    const cell = cellOf(this.cells(1), 0);
    cell.set(start);
    return cell;
  }

  /** Rows of the path's own, which hold anything until they are set. */
  cells(rows: number): Cells {
    return this.cellsOf(rows === 1 ? { kind: 'variable' } : { kind: 'scratch', rows }, 0);
  }

  /** Rows that the engine binds by name, at each step. */
  buffer(name: string, steps: number, rows: number): (step: Index) => Cells {
    const place: Place = { kind: 'buffer', name, steps, rows };
    return (step) => this.cellsOf(place, step);
  }

  /** For `from` ≤ counter < `to`. */
  loop(from: Index, to: Index, body: (counter: Index) => void): void {
    const counter: Index = { op: 'given', type: 'index', operands: [] };
    const outer = this.statements;
    this.statements = [];
    body(counter);
    const [first, end] = [from, to].map((index) => expressionOf('index', index));
    outer.push({ kind: 'loop', counter, from: first, to: end, body: this.statements });
    this.statements = outer;
  }

  /** For 0 ≤ row < `count`. The count is data, unless it is 1. */
  each(count: number, body: (row: Index) => void): void {
    if (count === 1) body(0);
    else this.loop(0, size(count), body);
  }

  fold(count: number, start: Real, next: (soFar: Real, row: Index) => Real): Real {
    if (count === 1) return next(start, 0);
    const result = this.variable(start);
    this.each(count, (row) => result.set(next(result.get(), row)));
    return result.get();
  }

  sum(count: number, term: Vector): Real {
    return this.fold(count, 0, (soFar, row) => add(soFar, term(row)));
  }

  /** Computes a vector here and now, so that it is computed once and outlasts changes to what it reads. */
  keep(count: number, vector: Vector): Vector {
    if (count === 1) {
      const only = vector(0);
      return () => only;
    }
    const kept = this.cells(count);
    this.each(count, (row) => kept.set(row, vector(row)));
    return kept.get;
  }
}

/** Writes values to consecutive rows. */
export function setRows(cells: Cells, values: readonly Real[], first: Index = 0): void {
  values.forEach((value, row) => cells.set(plus(first, row), value));
}
