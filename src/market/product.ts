/** Products with A and its kin in a kernel. Each costs what its form does: O(m), unless it is dense. */
import { type Builder, increase, type Vector } from '../kernel/builder.ts';
import { add, mul, plus, size, times } from '../kernel/expression.ts';
import { column, recordAt, type Table, tabulate } from '../kernel/records.ts';
import type { Mixing } from './mixing.ts';

/** A sum waits for its last term, so a dense product keeps this many going at once. */
const BLOCK = 8;

/** The result may read `vector` again, so use it before that changes, or keep it. */
export type Product = (kernel: Builder, vector: Vector) => Vector;

/** [block][column][row of the block], with zeros below the last row. */
function inBlocks(
  entry: (row: number, column: number) => number,
  count: number,
  block: number,
): Table<'value'> {
  const entries = new Float64Array(Math.ceil(count / block) * block * count).map((_, at) => {
    const row = block * Math.floor(at / (block * count)) + (at % block);
    return row < count ? entry(row, Math.floor(at / block) % count) : 0;
  });
  return column(entries);
}

function denseProduct(entry: (row: number, column: number) => number, count: number): Product {
  const block = Math.min(count, BLOCK);
  const blocks = Math.ceil(count / block);
  const entries = {
    ...inBlocks(entry, count, block),
    fields: Array.from({ length: block }, (_, r) => `${r}`),
  };
  return (kernel, vector) => {
    const factors = kernel.keep(count, vector);
    const result = kernel.cells(blocks * block);
    kernel.each(blocks, (which) => {
      const sums = entries.fields.map(() => kernel.variable(0));
      kernel.each(count, (j) => {
        const [record, factor] = [recordAt(entries, plus(times(which, size(count)), j)), factors(j)];
        sums.forEach((sum, row) => increase(sum, mul(record[row], factor)));
      });
      sums.forEach((sum, row) => result.set(plus(times(which, block), row), sum.get()));
    });
    return result.get;
  };
}

export function productOf({ form, size: count }: Mixing, transposed = false): Product {
  switch (form.kind) {
    case 'diagonal': {
      if (form.diagonal.every((entry) => entry === 1)) return (_, vector) => vector;
      const diagonal = column(form.diagonal);
      return (_, vector) => (i) => mul(recordAt(diagonal, i).value, vector(i));
    }
    case 'rank-one': {
      const [left, right] = transposed ? [form.right, form.left] : [form.left, form.right];
      const entries = tabulate(count, (i) => ({
        diagonal: form.diagonal[i],
        left: left[i],
        right: right[i],
      }));
      return (kernel, vector) => {
        const common = kernel.sum(count, (j) => mul(recordAt(entries, j).right, vector(j)));
        return (i) =>
          add(mul(recordAt(entries, i).diagonal, vector(i)), mul(recordAt(entries, i).left, common));
      };
    }
    case 'dense':
      return denseProduct((i, j) => form.rows[transposed ? j * count + i : i * count + j], count);
  }
}
