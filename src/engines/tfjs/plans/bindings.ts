/** Gives a stage's path kernels their tables and buffers in its layout. */
import type { Stage, Step } from '../../../bsde/stage.ts';
import type { Place } from '../../../kernel/builder.ts';
import type { Records } from '../../../kernel/expression.ts';
import { type Buffer, type Program, workOf } from '../../../kernel/program.ts';
import { WEIGHTS } from '../../../kernel/records.ts';
import { streamKey } from '../../../market/random.ts';
import { type Binding, frameOf, MOST_BATCHES, programKernel } from '../kernels/program.ts';
import { type Launch, launch, type Layout, MOST_WORK } from './layout.ts';

/** The memory that a round's batches may take together. */
const ROUND_BYTES = 32e6;

type Rows = Exclude<Place, { kind: 'variable' }>;

const rowsOf = ({ places }: Program): Rows[] => places.filter((place) => place.kind !== 'variable');
const stepsOf = (place: Rows): number => (place.kind === 'buffer' ? place.steps : 1);

/** Paths do not depend on the weights, and one batch has too few to fill a GPU. So a launch simulates this many. */
export function roundLengthOf({ simulate, batch }: Stage): number {
  // A program has a place for each time that it names a buffer.
  const rows = new Map(
    rowsOf(simulate).map((place) => [
      place.kind === 'buffer' ? place.name : place,
      stepsOf(place) * place.rows,
    ]),
  );
  const bytes = 4 * batch * [...rows.values()].reduce((sum, count) => sum + count, 0);
  const fitting = Math.min(ROUND_BYTES / bytes, MOST_WORK.submission / (batch * workOf(simulate)));
  return Math.max(1, Math.min(Math.floor(fitting), MOST_BATCHES));
}

/** Follows the paths of the steps' batches, in the copies of its buffers from `first` on. */
export type Follow = (steps: readonly Step[], first?: number) => Launch;

export class Bindings {
  private readonly tables = new Map<Records, number>();
  private readonly buffers = new Map<string, Binding>();

  constructor(
    private readonly layout: Layout,
    private readonly stage: Pick<Stage, 'seed' | 'batch'>,
    weights: number,
  ) {
    this.tables.set(WEIGHTS, weights);
  }

  private place(steps: number, rows: number, copies: number): Binding {
    const step = rows * this.stage.batch;
    return { address: this.layout.floats(copies * steps * step), copy: copies > 1 ? steps * step : 0, step };
  }

  /** Where a buffer lies. Whoever asks first says how many copies it has. */
  buffer({ name, steps, rows }: Omit<Buffer, 'kind'>, copies = 1): Binding {
    if (!this.buffers.has(name)) this.buffers.set(name, this.place(steps, rows, copies));
    return this.buffers.get(name)!;
  }

  /** A buffer of one row. */
  row(name: string, copies = 1): Binding {
    return this.buffer({ name, steps: 1, rows: 1 }, copies);
  }

  /** Makes room for a launch with so many batches and items. */
  load(program: Program, batches = 1, items = 1): Follow {
    const { layout, tables } = this;
    const { seed, batch } = this.stage;
    const addresses = program.tables.map((records) => {
      if (!tables.has(records)) tables.set(records, layout.copy(records.values!));
      return tables.get(records)!;
    });
    const copies = batches * items;
    const bindings = rowsOf(program).map((place) =>
      place.kind === 'buffer' ? this.buffer(place, copies) : this.place(1, place.rows, copies),
    );
    const frame = layout.copy(frameOf(program, addresses, bindings));
    const [kernel, work] = [programKernel(program), workOf(program)];
    return (steps, first = 0) => {
      const streams = steps.map(({ purpose, iteration, realWorld }) => [
        ...streamKey(seed, purpose, iteration),
        Number(realWorld),
        0,
      ]);
      return launch(kernel, [batch, items, steps.length], { frame, first, batch, streams }, work);
    };
  }
}

/** The address of one of a buffer's copies. */
export const copyAt = ({ address, copy }: Binding, which: number): number => address + which * copy;
