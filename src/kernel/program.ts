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

/** A value that is computed once; a `uniform` one is the same on all paths. `table`, `slot` and `place` count in the program's lists. */
export type Value = {
  id: number;
  type: Type;
  operands: Value[];
  block: Block;
  uses: number;
  uniform: boolean;
} & (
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

type Details = Partial<
  Record<'value' | 'slot' | 'table' | 'width' | 'field' | 'place', number> & { name: Argument }
>;

class Scheduler {
  readonly root: Block = { depth: 0, instructions: [] };
  readonly data: number[] = [];
  readonly tables: Records[] = [{ fields: ['value'] }];
  readonly sizes: number[] = [];
  readonly places: Place[] = [];
  private readonly values = new Map<Expr, Value>();
  /** The pure values made so far: by id, those whose latest operand has it; and those without operands. */
  private readonly users: Value[][] = [];
  private readonly leaves = new Map<string, Value>();

  constructor(
    private readonly precision: Precision,
    private readonly live: Set<Expr | Place>,
  ) {}

  /** All values have one shape, which keeps scheduling and printing quick. */
  private define(op: Value['op'], type: Type, operands: Value[], block: Block, details: Details = {}): Value {
    const { value: constant, slot, name, table, width, field, place } = details;
    const id = this.users.push([]) - 1;
    const uniform = op !== 'path' && op !== 'read' && operands.every((operand) => operand.uniform);
    // prettier-ignore
    const value = { op, id, type, operands, block, uses: 0, uniform, value: constant, slot, name, table, width, field, place } as Value;
    for (const operand of operands) this.use(operand, block);
    if (op !== 'counter') block.instructions.push({ kind: 'value', value });
    return value;
  }

  /** A use from an inner loop counts as many. */
  private use(value: Value, block: Block): Value {
    value.uses += value.block === block ? 1 : 2;
    return value;
  }

  /** A loop joins its block only once it is closed, so what is added to an outer block lands before it. */
  private pure(op: Value['op'], type: Type, operands: Value[], details: Details = {}): Value {
    let [latest, block] = [0, this.root];
    for (const operand of operands) {
      latest = Math.max(latest, operand.id);
      if (operand.block.depth > block.depth) block = operand.block;
    }
    const candidates = this.users[latest];
    for (const known of candidates as (Value & Details)[]) {
      const isAlike =
        known.op === op &&
        known.type === type &&
        known.table === details.table &&
        known.field === details.field;
      if (isAlike && known.operands.every((operand, at) => operand === operands[at])) return known;
    }
    candidates.push(this.define(op, type, operands, block, details));
    return candidates.at(-1)!;
  }

  private leaf(op: Value['op'], type: Type, details: Details = {}): Value {
    const meaning = `${op} ${type} ${details.value ?? details.slot ?? details.name}`;
    if (!this.leaves.has(meaning)) this.leaves.set(meaning, this.define(op, type, [], this.root, details));
    return this.leaves.get(meaning)!;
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
        return this.leaf(op, type, { value: expression.value });
      case 'size':
        return this.leaf(op, type, { slot: this.sizes.push(expression.value) - 1 });
      case 'argument':
        return this.leaf(op, type, { name: expression.name });
      case 'path':
        return this.leaf(op, type);
      case 'datum': {
        const field = this.data.push(expression.value) - 1;
        return this.pure('lookUp', type, [this.leaf('constant', 'index', { value: 0 })], {
          table: 0,
          width: 1,
          field,
        });
      }
      case 'lookUp': {
        const { records, field } = expression;
        return this.pure(op, type, operands, {
          table: placeIn(this.tables, records),
          width: records.fields.length,
          field,
        });
      }
      default:
        return this.pure(op, type, operands);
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
        const counter = this.define('counter', 'index', [], body);
        this.values.set(statement.counter, counter);
        this.schedule(statement.body, body);
        block.instructions.push({ kind: 'loop', counter, from, to, body });
        continue;
      }
      const place = placeIn(this.places, statement.place);
      if (statement.kind === 'read') {
        const address = [statement.step, statement.row].map((index) => this.valueOf(index));
        this.values.set(statement.value, this.define('read', 'real', address, block, { place }));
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
