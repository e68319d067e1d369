/**
 * Prints a program as a Wasm module that exports `run(frame, tile, item)`. In single precision a call takes a tile,
 * four paths at a time. In double precision it takes one path, whose number is `tile`.
 */
import type { Block, Program, Value } from '../program.ts';
import { type Dialect, dialects, NUMBER_LANES } from './dialects.ts';
import { encode, Op, signed, unsigned, ValueType, VOID } from './encoding.ts';
import { FRAME_ARGUMENTS, LANES, slotsOf, STRIDES } from './frame.ts';

const [FRAME, TILE, ITEM, PARAMETERS] = [0, 1, 2, 3];
const VECTOR_LANES = 4;

class Printer {
  readonly code: number[] = [];
  readonly locals: number[] = [];
  private readonly dialect: Dialect;
  private readonly slots: ReturnType<typeof slotsOf>;
  private readonly localOf = new Map<Value, number>();
  /** The vector's first path within the tile. */
  private readonly lane = this.local(ValueType.i32);
  /** For each table its address; for each place its value, or else its address on this path. */
  private tables: number[] = [];
  private places: number[] = [];

  constructor(private readonly program: Program) {
    this.dialect = dialects[program.precision];
    this.slots = slotsOf(program);
  }

  private local(type: number): number {
    return PARAMETERS + this.locals.push(type) - 1;
  }

  private get(local: number): void {
    this.code.push(Op.get, ...unsigned(local));
  }

  private set(local: number): number {
    this.code.push(Op.set, ...unsigned(local));
    return local;
  }

  private constant(value: number): void {
    this.code.push(Op.constant, ...signed(value));
  }

  private word(slot: number): void {
    this.code.push(Op.get, FRAME, Op.load, 2, ...unsigned(4 * slot));
  }

  private stride(place: number, name: (typeof STRIDES)[number]): void {
    this.word(this.slots.places + place * STRIDES.length + STRIDES.indexOf(name));
  }

  /** Adds `index` times `bytes` to the address on the stack, or returns that as an offset if it is constant. */
  private advance(index: Value, bytes: number): number {
    if (index.op === 'constant') return index.value * bytes;
    this.push(index);
    this.constant(bytes);
    this.code.push(Op.mul, Op.add);
    return 0;
  }

  /** Leaves a row's address, but for the offset that it returns. */
  private address(place: number, step: Value, row: Value): number {
    const { valueBytes } = this.dialect;
    this.get(this.places[place]);
    if (this.program.places[place].kind === 'scratch') return this.advance(row, valueBytes);
    this.push(step);
    this.stride(place, 'step');
    this.code.push(Op.mul, Op.add);
    return this.advance(row, this.program.precision === 'single' ? 4 * LANES : valueBytes);
  }

  private isVariable(place: number): boolean {
    return this.program.places[place].kind === 'variable';
  }

  private push(value: Value): void {
    const local = this.localOf.get(value);
    if (local === undefined) this.compute(value);
    else this.get(local);
  }

  private compute(value: Value): void {
    const { code, dialect } = this;
    const { type, operands } = value;
    switch (value.op) {
      case 'constant':
        return void code.push(...dialect.constant(type, value.value));
      case 'size':
        return this.word(this.slots.sizes + value.slot);
      case 'argument':
        return value.name === 'item' ? this.get(ITEM) : this.word(FRAME_ARGUMENTS.indexOf(value.name));
      case 'path':
        this.get(TILE);
        if (this.program.precision === 'double') return;
        return void code.push(Op.constant, LANES, Op.mul, Op.get, this.lane, Op.add, ...NUMBER_LANES);
      case 'lookUp': {
        this.get(this.tables[value.table]);
        const offset = this.advance(operands[0], value.width * dialect.entryBytes);
        const kind = type === 'index' ? 'index' : 'real';
        code.push(...dialect.lookUp[kind], 0, ...unsigned(offset + value.field * dialect.entryBytes));
        return void (kind === 'index' && code.push(...dialect.truncate));
      }
      case 'read': {
        if (this.isVariable(value.place)) return this.get(this.places[value.place]);
        const offset = this.address(value.place, operands[0], operands[1]);
        return void code.push(...dialect.load, 0, ...unsigned(offset));
      }
      case 'counter':
        throw new Error('A kernel uses a counter outside its loop.');
      default:
        operands.forEach((operand) => this.push(operand));
        code.push(...dialect.opcodes[operands[0].type][value.op]!);
    }
  }

  /** Runs `body` until the counter, which `by` is added to, reaches what `end` leaves. */
  private loop(counter: number, by: number, end: () => void, body: () => void): void {
    this.code.push(Op.block, VOID, Op.loop, VOID);
    this.get(counter);
    end();
    this.code.push(Op.atLeast, Op.branchIf, 1);
    body();
    this.get(counter);
    this.code.push(Op.constant, by, Op.add);
    this.set(counter);
    this.code.push(Op.branch, 0, Op.end, Op.end);
  }

  /** A pure value with one use is computed there, which spares a local. */
  private block({ instructions }: Block): void {
    for (const each of instructions) {
      if (each.kind === 'value') {
        const { value } = each;
        if (value.op !== 'read' && (value.uses < 2 || (value.op === 'constant' && value.type === 'index')))
          continue;
        this.compute(value);
        this.localOf.set(value, this.set(this.local(this.dialect.types[value.type])));
      } else if (each.kind === 'loop') {
        this.push(each.from);
        const counter = this.set(this.local(ValueType.i32));
        this.localOf.set(each.counter, counter);
        this.loop(
          counter,
          1,
          () => this.push(each.to),
          () => this.block(each.body),
        );
      } else if (this.isVariable(each.place)) {
        this.push(each.value);
        this.set(this.places[each.place]);
      } else {
        const offset = this.address(each.place, each.step, each.row);
        this.push(each.value);
        this.code.push(...this.dialect.store, 0, ...unsigned(offset));
      }
    }
  }

  private paths(): void {
    const { code, program } = this;
    this.places = program.places.map(({ kind }, place) => {
      if (kind === 'variable') return this.local(this.dialect.types.real);
      this.stride(place, 'address');
      this.stride(place, 'tile');
      code.push(Op.get, TILE, Op.mul, Op.add);
      this.stride(place, 'item');
      code.push(Op.get, ITEM, Op.mul, Op.add);
      if (kind === 'buffer') code.push(Op.get, this.lane, Op.constant, 4, Op.mul, Op.add);
      return this.set(this.local(ValueType.i32));
    });
    this.block(program.body);
  }

  print(): void {
    this.tables = this.program.tables.map((_, table) => {
      this.word(this.slots.tables + table);
      return this.set(this.local(ValueType.i32));
    });
    if (this.program.precision === 'double') return this.paths();
    this.loop(
      this.lane,
      VECTOR_LANES,
      () => this.constant(LANES),
      () => this.paths(),
    );
  }
}

export function printWasm(program: Program, sharedMemory = false): Uint8Array<ArrayBuffer> {
  const printer = new Printer(program);
  printer.print();
  const { imports } = dialects[program.precision];
  return encode({
    sharedMemory,
    imports,
    parameters: PARAMETERS,
    locals: printer.locals,
    code: printer.code,
  });
}
