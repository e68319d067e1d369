/** Square matrices, stored row by row in one array. */

/** The lower triangular L with L Lᵀ = `matrix`, or null if `matrix` is not positive definite. */
export function cholesky(matrix: Float64Array, size: number): Float64Array | null {
  const factor = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i * size + j];
      for (let k = 0; k < j; k++) rest -= factor[i * size + k] * factor[j * size + k];
      if (i === j && !(rest > 1e-12)) return null;
      factor[i * size + j] = i === j ? Math.sqrt(rest) : rest / factor[j * size + j];
    }
  }
  return factor;
}

/** The rows of `matrix`, followed by those of the identity if `width` has room, each scaled to a largest entry of 1. */
function scaledRows(matrix: Float64Array, size: number, width: number): Float64Array[] {
  return Array.from({ length: size }, (_, i) => {
    const source = matrix.subarray(i * size, (i + 1) * size);
    const largest = source.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    const row = new Float64Array(width);
    row.set(source);
    if (width > size) row[size + i] = 1;
    return row.map((entry) => entry / largest);
  });
}

/** Elimination with partial pivoting, in place. False if a pivot is lost in rounding. */
function eliminate(rows: Float64Array[], clear: 'below' | 'all'): boolean {
  const size = rows.length;
  const width = rows[0].length;
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let i = column + 1; i < size; i++) {
      if (Math.abs(rows[i][column]) > Math.abs(rows[best][column])) best = i;
    }
    const pivotRow = rows[best];
    [rows[best], rows[column]] = [rows[column], pivotRow];
    const pivot = pivotRow[column];
    if (!(Math.abs(pivot) > 1e-10)) return false;
    for (let k = column; k < width; k++) pivotRow[k] /= pivot;
    for (let i = clear === 'all' ? 0 : column + 1; i < size; i++) {
      const row = rows[i];
      const multiple = row[column];
      if (i === column || multiple === 0) continue;
      for (let k = column; k < width; k++) row[k] -= multiple * pivotRow[k];
    }
  }
  return true;
}

/** Whether `invert` succeeds: it meets the same pivots, for a fraction of the work. */
export function isInvertible(matrix: Float64Array, size: number): boolean {
  return eliminate(scaledRows(matrix, size, size), 'below');
}

/** Whether a symmetric matrix is positive definite by more than rounding. */
export function isPositiveDefinite(matrix: Float64Array, size: number): boolean {
  const factor = cholesky(matrix, size);
  return factor !== null && isInvertible(factor, size);
}

/** The inverse by Gauss–Jordan elimination, or null if a pivot is lost in rounding. */
export function invert(matrix: Float64Array, size: number): Float64Array | null {
  const rows = scaledRows(matrix, size, 2 * size);
  if (!eliminate(rows, 'all')) return null;
  const inverse = new Float64Array(size * size);
  rows.forEach((row, i) => inverse.set(row.subarray(size), i * size));
  return inverse;
}

/** A symmetric matrix as Σₖ λₖ qₖ qₖᵀ. */
export interface Eigensystem {
  /** The λₖ, in no particular order. */
  values: Float64Array;
  /** The qₖ, orthonormal. */
  vectors: Float64Array[];
}

/** A matrix as Bᵀ T B, with T symmetric and tridiagonal, and B orthogonal. */
interface Tridiagonal {
  diagonal: Float64Array;
  /** Entry i joins rows i and i + 1. The last is 0. */
  beside: Float64Array;
  /** The rows of B. */
  basis: Float64Array[];
}

function leadingDot(x: Float64Array, y: Float64Array, length: number): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += x[i] * y[i];
  return sum;
}

/** M ← H M H with H = I − n nᵀ, on the lower triangle of the leading block that `normal` spans. */
function reflect(rows: Float64Array[], normal: Float64Array): void {
  const size = normal.length;
  const image = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    const [row, own] = [rows[i], normal[i]];
    let sum = row[i] * own;
    for (let j = 0; j < i; j++) {
      sum += row[j] * normal[j];
      image[j] += row[j] * own;
    }
    image[i] = sum;
  }
  const half = leadingDot(normal, image, size) / 2;
  for (let i = 0; i < size; i++) {
    image[i] -= half * normal[i];
    const [row, own, mirrored] = [rows[i], normal[i], image[i]];
    for (let j = 0; j <= i; j++) row[j] -= own * image[j] + mirrored * normal[j];
  }
}

/** Householder's reduction, from the last row up, of `rows` whose largest entry is 1. It overwrites them. */
function tridiagonalise(rows: Float64Array[]): Tridiagonal {
  const size = rows.length;
  const beside = new Float64Array(size);
  const normals: Float64Array[] = [];
  for (let k = size - 1; k > 0; k--) {
    const last = rows[k][k - 1];
    const unwanted = leadingDot(rows[k], rows[k], k - 1);
    beside[k - 1] = last;
    if (unwanted <= Number.EPSILON * Number.EPSILON) continue;
    // Of the two mirrors, take the one whose normal suffers no cancellation.
    const length = Math.sqrt(unwanted + last * last);
    beside[k - 1] = last < 0 ? length : -length;
    rows[k][k - 1] -= beside[k - 1];
    const scale = Math.sqrt(length * (length + Math.abs(last)));
    const normal = rows[k].subarray(0, k).map((entry) => entry / scale);
    reflect(rows, normal);
    normals.push(normal);
  }
  const basis = rows.map((_, i) => new Float64Array(size).fill(1, i, i + 1));
  for (const normal of normals.reverse()) {
    for (const row of basis.slice(0, normal.length)) {
      const along = leadingDot(row, normal, normal.length);
      for (let j = 0; j < normal.length; j++) row[j] -= along * normal[j];
    }
  }
  return { diagonal: Float64Array.from(rows, (row, i) => row[i]), beside, basis };
}

function rotate(x: Float64Array, y: Float64Array, cosine: number, sine: number): void {
  for (let k = 0; k < x.length; k++) {
    const before = x[k];
    x[k] = cosine * before - sine * y[k];
    y[k] = sine * before + cosine * y[k];
  }
}

/** One implicit QL step with Wilkinson's shift on rows `first` to `last`: rotations chase a bulge upwards. */
function stepQL({ diagonal, beside, basis }: Tridiagonal, first: number, last: number): void {
  const gap = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
  const shift = diagonal[first] - beside[first] / (gap + (gap < 0 ? -1 : 1) * Math.sqrt(gap * gap + 1));
  let pivot = diagonal[last] - shift;
  let bulge = beside[last - 1];
  for (let i = last - 1; i >= first; i--) {
    const length = Math.sqrt(pivot * pivot + bulge * bulge);
    const [cosine, sine] = length > 0 ? [pivot / length, bulge / length] : [1, 0];
    if (i < last - 1) beside[i + 1] = length;
    const turned = sine * (diagonal[i] - diagonal[i + 1]) + 2 * cosine * beside[i];
    diagonal[i] -= sine * turned;
    diagonal[i + 1] += sine * turned;
    pivot = beside[i] = cosine * turned - beside[i];
    if (i > first) {
      bulge = sine * beside[i - 1];
      beside[i - 1] *= cosine;
    }
    rotate(basis[i], basis[i + 1], cosine, sine);
  }
}

/** The eigenvalues and eigenvectors of a finite symmetric matrix, of which it reads the lower triangle. */
export function symmetricEigensystem(matrix: Float64Array, size: number): Eigensystem {
  const scale = matrix.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0) || 1;
  const reduced = tridiagonalise(
    Array.from({ length: size }, (_, i) =>
      matrix.subarray(i * size, i * size + i + 1).map((entry) => entry / scale),
    ),
  );
  const { diagonal, beside, basis } = reduced;
  const joined = (i: number): boolean =>
    Math.abs(beside[i]) > Number.EPSILON * (1 + Math.abs(diagonal[i]) + Math.abs(diagonal[i + 1]));
  for (let first = 0; first < size - 1; first++) {
    while (joined(first)) {
      let last = first + 1;
      while (last < size - 1 && joined(last)) last++;
      stepQL(reduced, first, last);
    }
  }
  return { values: diagonal.map((value) => value * scale), vectors: basis };
}

/** Σₖ f(λₖ) qₖ qₖᵀ, exactly symmetric. With `Math.sqrt` it is the symmetric root. */
export function matrixFunction({ values, vectors }: Eigensystem, f: (value: number) => number): Float64Array {
  const size = values.length;
  const images = values.map((value) => f(value));
  const columns = vectors.map((_, i) => Float64Array.from(vectors, (vector) => vector[i]));
  const result = new Float64Array(size * size);
  columns.forEach((column, i) => {
    const weighted = column.map((entry, k) => entry * images[k]);
    for (let j = 0; j <= i; j++) {
      result[i * size + j] = result[j * size + i] = leadingDot(weighted, columns[j], size);
    }
  });
  return result;
}
