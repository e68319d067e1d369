/**
 * Puts a kernel in the order in which a printer writes it. What reaches no buffer is dropped, equal expressions
 * are computed once, and each stands outside every loop that it does not depend on.
 */
import { Builder, type Place, type Statement } from './builder.ts';
import {
  type Argument,
  type Elementary,
  type Expr,
  expressionOf,
  type Operation,
  type Real,
  type Records,
  type Type,
} from './expression.ts';
import { singlePrecision } from './single-precision.ts';

export type Precision = 'single' | 'double';

/** A value that is computed once. `table`, `slot` and `place` count in the program's lists. */
export type Value = { id: number; type: Type; operands: Value[]; block: Block; uses: number } & (
  | { op: Operation | Elementary | 'path' | 'counter' }
  | { op: 'constant'; value: number }
  | { op: 'size'; slot: number }
  | { op: 'argument'; name: Argument }
  /** The operand is the row. */
  | { op: 'lookUp'; table: number; width: number; field: number }
  /** The operands are the step and the row. */
  | { op: 'read'; place: number }
);

export type Instruction =
  | { kind: 'value'; value: Value }
  | { kind: 'write'; place: number; step: Value; row: Value; value: Value }
  | { kind: 'loop'; counter: Value; from: Value; to: Value; body: Block };

export interface Block {
  depth: number;
  instructions: Instruction[];
}

/** Code, and the data that it reads. Programs of the same shape print to the same code. */
export interface Program {
  precision: Precision;
  body: Block;
  /** The first holds each `datum`. */
  tables: Records[];
  sizes: number[];
  places: Place[];
}

/** The expressions and places that a buffer's content depends on. */
function liveParts(statements: Statement[]): Set<Expr | Place> {
  const needs = new Map<Expr | Place, (Expr | Place)[]>();
  const pending: (Expr | Place)[] = [];
  const survey = (block: Statement[], bounds: Expr[]): void => {
    for (const statement of block) {
      if (statement.kind === 'loop') {
        survey(statement.body, [...bounds, statement.from, statement.to]);
        continue;
      }
      const { kind, place, step, row, value } = statement;
      if (kind === 'read') needs.set(value, [place, step, row]);
      else if (!needs.has(place)) needs.set(place, [value, step, row, ...bounds]);
      else needs.get(place)!.push(value, step, row, ...bounds);
      if (kind === 'write' && place.kind === 'buffer') pending.push(place);
    }
  };
  survey(statements, []);
  const live = new Set<Expr | Place>();
  for (let part = pending.pop(); part; part = pending.pop()) {
    if (live.has(part)) continue;
    live.add(part);
    for (const needed of needs.get(part) ?? ('operands' in part ? part.operands : [])) pending.push(needed);
  }
  return live;
}

function placeIn<T>(list: T[], item: T): number {
  const at = list.indexOf(item);
  return at < 0 ? list.push(item) - 1 : at;
}

type Described = Value extends infer One
  ? One extends Value
    ? Omit<One, 'id' | 'type' | 'operands' | 'block' | 'uses'>
    : never
  : never;

class Scheduler {
  readonly root: Block = { depth: 0, instructions: [] };
  readonly data: number[] = [];
  readonly tables: Records[] = [{ fields: ['value'] }];
  readonly sizes: number[] = [];
  readonly places: Place[] = [];
  private readonly values = new Map<Expr, Value>();
  private readonly byMeaning = new Map<string, Value>();
  private count = 0;

  constructor(
    private readonly precision: Precision,
    private readonly live: Set<Expr | Place>,
  ) {}

  private define(described: Described, type: Type, operands: Value[], block: Block): Value {
    const value = { ...described, id: this.count++, type, operands, block, uses: 0 } as Value;
    operands.forEach((operand) => this.use(operand, block));
    if (value.op !== 'counter') block.instructions.push({ kind: 'value', value });
    return value;
  }

  /** A use from an inner loop counts as many. */
  private use(value: Value, block: Block): Value {
    value.uses += value.block === block ? 1 : 2;
    return value;
  }

  /** A loop joins its block only once it is closed, so what is added to an outer block lands before it. */
  private pure(described: Described, type: Type, operands: Value[]): Value {
    const meaning = `${Object.values(described)} ${type} ${operands.map(({ id }) => id)}`;
    const known = this.byMeaning.get(meaning);
    if (known) return known;
    const block = operands.reduce(
      (inner, { block }) => (block.depth > inner.depth ? block : inner),
      this.root,
    );
    const value = this.define(described, type, operands, block);
    this.byMeaning.set(meaning, value);
    return value;
  }

  private valueOf(expression: Expr): Value {
    let value = this.values.get(expression);
    if (!value) this.values.set(expression, (value = this.translate(expression)));
    return value;
  }

  private translate(expression: Expr): Value {
    const { op, type } = expression;
    if (this.precision === 'single' && op in singlePrecision) {
      const expanded = singlePrecision[op as Elementary](expression.operands[0] as Real);
      return this.valueOf(expressionOf('real', expanded));
    }
    const operands = expression.operands.map((operand) => this.valueOf(operand));
    switch (op) {
      case 'given':
        throw new Error('A kernel uses a value before the statement that gives it.');
      case 'constant':
        return this.pure({ op, value: expression.value }, type, []);
      case 'size':
        return this.pure({ op, slot: this.sizes.push(expression.value) - 1 }, type, []);
      case 'argument':
        return this.pure({ op, name: expression.name }, type, []);
      case 'datum': {
        const field = this.data.push(expression.value) - 1;
        return this.pure({ op: 'lookUp', table: 0, width: 1, field }, type, [
          this.valueOf(expressionOf('index', 0)),
        ]);
      }
      case 'lookUp': {
        const { records, field } = expression;
        const table = placeIn(this.tables, records);
        return this.pure({ op, table, width: records.fields.length, field }, type, operands);
      }
      default:
        return this.pure({ op }, type, operands);
    }
  }

  private matters(statement: Statement): boolean {
    if (statement.kind === 'loop') return statement.body.some((inner) => this.matters(inner));
    return this.live.has(statement.kind === 'read' ? statement.value : statement.place);
  }

  schedule(statements: Statement[], block: Block): void {
    const used = (expression: Expr): Value => this.use(this.valueOf(expression), block);
    for (const statement of statements.filter((each) => this.matters(each))) {
      if (statement.kind === 'loop') {
        const body: Block = { depth: block.depth + 1, instructions: [] };
        const [from, to] = [used(statement.from), this.use(this.valueOf(statement.to), body)];
        const counter = this.define({ op: 'counter' }, 'index', [], body);
        this.values.set(statement.counter, counter);
        this.schedule(statement.body, body);
        block.instructions.push({ kind: 'loop', counter, from, to, body });
        continue;
      }
      const place = placeIn(this.places, statement.place);
      if (statement.kind === 'read') {
        const address = [statement.step, statement.row].map((index) => this.valueOf(index));
        this.values.set(statement.value, this.define({ op: 'read', place }, 'real', address, block));
      } else {
        const [step, row, value] = [statement.step, statement.row, statement.value].map(used);
        block.instructions.push({ kind: 'write', place, step, row, value });
      }
    }
  }
}

export function programOf(precision: Precision, write: (kernel: Builder) => void): Program {
  const statements = Builder.record(write);
  const scheduler = new Scheduler(precision, liveParts(statements));
  scheduler.schedule(statements, scheduler.root);
  const { root: body, data, tables, sizes, places } = scheduler;
  tables[0].values = Float64Array.from(data);
  return { precision, body, tables, sizes, places };
}

export type Buffer = Place & { kind: 'buffer' };

export function bufferOf({ places }: Program, name: string): Buffer | undefined {
  return places.find((place): place is Buffer => place.kind === 'buffer' && place.name === name);
}

/** About how many operations a path takes. Each loop is judged by its middle turn, and runs at least once. */
export function workOf({ body, sizes, tables }: Program): number {
  const counters = new Map<Value, number>();
  const indexOf = (value: Value): number => {
    if (value.op === 'constant') return value.value;
    if (value.op === 'size') return sizes[value.slot];
    const [x, y] = value.operands.map(indexOf);
    if (value.op === 'lookUp') return tables[value.table].values?.[x * value.width + value.field] ?? 0;
    return value.op === 'add' ? x + y : value.op === 'mul' ? x * y : (counters.get(value) ?? 0);
  };
  const ofBlock = ({ instructions }: Block): number =>
    instructions.reduce((sum, each) => {
      if (each.kind !== 'loop') return sum + 1;
      const from = indexOf(each.from);
      const turns = Math.max(1, indexOf(each.to) - from);
      counters.set(each.counter, from + Math.floor(turns / 2));
      return sum + turns * ofBlock(each.body);
    }, 0);
  return ofBlock(body);
}
