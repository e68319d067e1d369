import { matricesOf } from '../../src/bsde/shapes.ts';
import type { Stage } from '../../src/bsde/stage.ts';

/** Where each vector or matrix of a stage's trainable weights starts and ends. */
export function blocksOf(stage: Stage) {
  const blocks: { name: string; from: number; to: number }[] = [];
  let next = 0;
  const add = (name: string, count: number) => blocks.push({ name, from: next, to: (next += count) });
  if (stage.kind === 'curves') {
    stage.units.forEach((_, curve) => add(`curve ${curve}`, stage.knots));
  } else if (stage.kind === 'network') {
    matricesOf(stage.shape).forEach(([rows, columns], layer) => {
      add(`matrix ${layer}`, rows * columns);
      add(`bias ${layer}`, rows);
    });
  } else {
    const { shape, steps } = stage;
    add('y', 1);
    add('the control at time zero', shape.outputs);
    for (let step = 1; step < steps; step++) {
      next = shape.head + (step - 1) * shape.stride;
      matricesOf(shape).forEach(([rows, columns], layer) => {
        add(`γ and β ${layer} of step ${step}`, 2 * columns);
        add(`matrix ${layer} of step ${step}`, rows * columns);
      });
      add(`bias of step ${step}`, shape.outputs);
    }
  }
  return blocks;
}

/** The largest difference, over the largest expected entry. Not a number if all expected entries are zero. */
export function relativeError(actual: ArrayLike<number>, expected: ArrayLike<number>) {
  const size = Math.max(...Array.from(expected, Math.abs));
  const difference = Math.max(...Array.from(expected, (value, at) => Math.abs(actual[at] - value)));
  return size > 0 ? difference / size : NaN;
}

/** Each block is held to its own size, so that a small one cannot hide behind a large one. */
export function blocksBeyond(tolerance: number, stage: Stage, actual: Float32Array, expected: Float32Array) {
  return blocksOf(stage)
    .map(({ name, from, to }) => ({
      name,
      error: relativeError(actual.subarray(from, to), expected.subarray(from, to)),
    }))
    .filter(({ error }) => !(error <= tolerance));
}
