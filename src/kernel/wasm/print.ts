/**
 * Prints a program as a Wasm module that exports `run(frame, tile, item)`. In single precision a call takes a tile,
 * a few vectors of four paths at a time. In double precision it takes one path, whose number is `tile`.
 */
import type { Block, Instruction, Program, Value } from '../program.ts';
import { type Dialect, dialects, NUMBER_LANES } from './dialects.ts';
import { encode, Op, signed, unsigned, ValueType, VOID } from './encoding.ts';
import { FRAME_ARGUMENTS, LANES, slotsOf, STRIDES } from './frame.ts';

const [FRAME, TILE, ITEM, PARAMETERS] = [0, 1, 2, 3];
const VECTOR_LANES = 4;
const UNALIGNED = 0;

class Printer {
  readonly code: number[] = [];
  readonly locals: number[] = [];
  private readonly dialect: Dialect;
  private readonly slots: ReturnType<typeof slotsOf>;
  /** Of a value's first copy, by its id. The others follow. */
  private readonly localOf: number[] = [];
  /** The first path in hand, within the tile. */
  private readonly lane = this.local(ValueType.i32);
  /** For each table its address; for each place its first copy, or else its address for the paths in hand. */
  private tables: number[] = [];
  private places: number[] = [];

  constructor(private readonly program: Program) {
    this.dialect = dialects[program.precision];
    this.slots = slotsOf(program);
  }

  private local(type: number, copies = 1): number {
    for (let copy = 0; copy < copies; copy++) this.locals.push(type);
    return PARAMETERS + this.locals.length - copies;
  }

  private emit(bytes: readonly number[]): void {
    for (let at = 0; at < bytes.length; at++) this.code.push(bytes[at]);
  }

  private number(value: number): void {
    if (value < 0x80) this.code.push(value);
    else this.emit(unsigned(value));
  }

  private get(local: number): void {
    this.code.push(Op.get);
    this.number(local);
  }

  private set(local: number): number {
    this.code.push(Op.set);
    this.number(local);
    return local;
  }

  private constant(value: number): void {
    this.code.push(Op.constant, ...signed(value));
  }

  private access(instruction: readonly number[], offset: number): void {
    this.emit(instruction);
    this.code.push(UNALIGNED);
    this.number(offset);
  }

  private word(slot: number): void {
    this.get(FRAME);
    this.access([Op.load], 4 * slot);
  }

  private stride(place: number, name: (typeof STRIDES)[number]): void {
    this.word(this.slots.places + place * STRIDES.length + STRIDES.indexOf(name));
  }

  /** Adds `index` times `bytes` to the address on the stack, or returns that as an offset if it is constant. */
  private advance(index: Value, bytes: number): number {
    if (index.op === 'constant') return index.value * bytes;
    this.push(index, 0);
    this.constant(bytes);
    this.code.push(Op.mul, Op.add);
    return 0;
  }

  /** Leaves a row's address, but for the offset that it returns. */
  private address(place: number, step: Value, row: Value, copy: number): number {
    const { copies, valueBytes } = this.dialect;
    this.get(this.places[place]);
    if (this.program.places[place].kind === 'scratch')
      return this.advance(row, copies * valueBytes) + copy * valueBytes;
    this.push(step, 0);
    this.stride(place, 'step');
    this.code.push(Op.mul, Op.add);
    return (
      this.advance(row, this.program.precision === 'single' ? 4 * LANES : valueBytes) + copy * valueBytes
    );
  }

  private isVariable(place: number): boolean {
    return this.program.places[place].kind === 'variable';
  }

  private push(value: Value, copy: number): void {
    const local = this.localOf[value.id];
    if (local === undefined) this.compute(value, copy);
    else this.get(local + (value.uniform ? 0 : copy));
  }

  private compute(value: Value, copy: number): void {
    const { dialect } = this;
    const { type, operands } = value;
    switch (value.op) {
      case 'constant':
        return this.emit(dialect.constant(type, value.value));
      case 'size':
        return this.word(this.slots.sizes + value.slot);
      case 'argument':
        return value.name === 'item' ? this.get(ITEM) : this.word(FRAME_ARGUMENTS.indexOf(value.name));
      case 'path':
        this.get(TILE);
        if (this.program.precision === 'double') return;
        this.emit([
          Op.constant,
          LANES,
          Op.mul,
          Op.get,
          this.lane,
          Op.add,
          Op.constant,
          copy * VECTOR_LANES,
          Op.add,
        ]);
        return this.emit(NUMBER_LANES);
      case 'lookUp': {
        this.get(this.tables[value.table]);
        const offset =
          this.advance(operands[0], value.width * dialect.entryBytes) + value.field * dialect.entryBytes;
        this.access(dialect.lookUp[type === 'index' ? 'index' : 'real'], offset);
        return this.emit(type === 'index' ? dialect.truncate : []);
      }
      case 'read':
        if (this.isVariable(value.place)) return this.get(this.places[value.place] + copy);
        return this.access(dialect.load, this.address(value.place, operands[0], operands[1], copy));
      case 'counter':
        throw new Error('A kernel uses a counter outside its loop.');
      default:
        for (const operand of operands) this.push(operand, copy);
        this.emit(dialect.opcodes[operands[0].type][value.op]!);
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

  /** A pure value that is needed once is computed there, which spares a local. */
  private define(value: Value): void {
    const { copies, types } = this.dialect;
    const isCheap = value.op === 'constant' && value.type === 'index';
    if (isCheap || (value.op !== 'read' && value.uses < 2 && (copies === 1 || !value.uniform))) return;
    const count = value.uniform ? 1 : copies;
    const first = this.local(types[value.type], count);
    for (let copy = 0; copy < count; copy++) {
      this.compute(value, copy);
      this.set(first + copy);
    }
    this.localOf[value.id] = first;
  }

  private write({ place, step, row, value }: Instruction & { kind: 'write' }, copy: number): void {
    if (this.isVariable(place)) {
      this.push(value, copy);
      this.set(this.places[place] + copy);
    } else {
      const offset = this.address(place, step, row, copy);
      this.push(value, copy);
      this.access(this.dialect.store, offset);
    }
  }

  private block({ instructions }: Block): void {
    for (const each of instructions) {
      if (each.kind === 'value') {
        this.define(each.value);
      } else if (each.kind === 'write') {
        for (let copy = 0; copy < this.dialect.copies; copy++) this.write(each, copy);
      } else {
        this.push(each.from, 0);
        const counter = (this.localOf[each.counter.id] = this.set(this.local(ValueType.i32)));
        this.loop(
          counter,
          1,
          () => this.push(each.to, 0),
          () => this.block(each.body),
        );
      }
    }
  }

  private paths(): void {
    const { code, program, dialect } = this;
    this.places = program.places.map(({ kind }, place) => {
      if (kind === 'variable') return this.local(dialect.types.real, dialect.copies);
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
      this.dialect.copies * VECTOR_LANES,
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
