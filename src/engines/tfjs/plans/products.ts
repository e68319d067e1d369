/** Launches of the matrix kernels. Each takes all time steps at once. */
import { Finish, product } from '../kernels/matrix.ts';
import { type Launch, launch, NONE } from './layout.ts';

/** `count` matrices [rows][columns] at `matrix`, `stride` floats apart, each for its own [columns][batch] inputs. */
export interface Stack {
  matrix: number;
  rows: number;
  columns: number;
  /** 0 where one matrix serves all. */
  stride: number;
  count: number;
  batch: number;
}

function multiplyBy(
  { matrix, stride, count, batch }: Stack,
  shape: { rows: number; depth: number; leftRow: number; leftDepth: number },
  more: Record<'right' | 'out' | 'bias' | 'finish', number>,
): Launch {
  return launch(
    product,
    [batch, shape.rows, count],
    {
      ...shape,
      columns: batch,
      left: matrix,
      leftStack: stride,
      rightStack: shape.depth * batch,
      rightDepth: batch,
      rightColumn: 1,
      outStack: shape.rows * batch,
      sums: NONE,
      ...more,
    },
    shape.depth,
  );
}

/** out = M · input + bias. The biases lie as far apart as the matrices. */
export function multiply(
  stack: Stack,
  input: number,
  out: number,
  bias = NONE,
  finish: number = Finish.plain,
): Launch {
  const { rows, columns } = stack;
  return multiplyBy(
    stack,
    { rows, depth: columns, leftRow: columns, leftDepth: 1 },
    { right: input, out, bias, finish },
  );
}

/** out = Mᵀ · input */
export function multiplyTransposed(
  stack: Stack,
  input: number,
  out: number,
  finish: number = Finish.plain,
): Launch {
  const { rows, columns } = stack;
  const shape = { rows: columns, depth: rows, leftRow: 1, leftDepth: columns };
  return multiplyBy(stack, shape, { right: input, out, bias: NONE, finish });
}

/** Fills a stack of gradients: M[r, c] = Σ delta[r] · input[c], over the paths. `sums` gets Σ delta[r]. */
export function outer(
  { matrix, rows, columns, stride, count, batch }: Stack,
  delta: number,
  input: number,
  sums = NONE,
): Launch {
  return launch(
    product,
    [columns, rows, count],
    {
      rows,
      columns,
      depth: batch,
      left: delta,
      leftStack: rows * batch,
      leftRow: batch,
      leftDepth: 1,
      right: input,
      rightStack: columns * batch,
      rightColumn: batch,
      rightDepth: 1,
      out: matrix,
      outStack: stride,
      bias: NONE,
      sums,
      finish: Finish.plain,
    },
    batch,
  );
}

/** A bias follows its matrix. */
export const biasOf = ({ matrix, rows, columns }: Stack): number => matrix + rows * columns;
