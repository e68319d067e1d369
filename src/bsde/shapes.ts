/** How the networks' weights are laid out. */

/** inputs → width → … → width → outputs, softsign. Each layer has a matrix [out][in], and then a bias [out]. */
export interface NetworkShape {
  inputs: number;
  outputs: number;
  /** Hidden ones. */
  layers: number;
  width: number;
}

/** See paper/network.ts. The outputs are the loadings on W, then those on B. */
export interface PaperShape extends NetworkShape {
  normEpsilon: number;
  head: number;
  stride: number;
  trainable: number;
}

export const roundUp = (count: number, multiple: number): number => Math.ceil(count / multiple) * multiple;

/** [out, in] of each layer's matrix. */
export function matricesOf(shape: NetworkShape): [number, number][] {
  const sizes = [shape.inputs, ...Array<number>(shape.layers).fill(shape.width), shape.outputs];
  return sizes.slice(1).map((rows, layer) => [rows, sizes[layer]]);
}

export function weightCountOf(shape: NetworkShape): number {
  return roundUp(
    matricesOf(shape).reduce((sum, [rows, columns]) => sum + rows * (columns + 1), 0),
    4,
  );
}
