/** Mends a correlation matrix that is invalid only because it was rounded. */
import { refuse } from '../../experiment/errors.ts';
import { CORRELATION_ROUNDING } from '../../experiment/fields.ts';
import { isPositiveDefinite, matrixFunction, symmetricEigensystem } from '../../experiment/matrix.ts';
import type { TableContext } from './types.ts';

/** One unit of the second decimal. A larger lack of symmetry, or gap to 1 on the diagonal, is a mistake. */
const ASYMMETRY = 0.01 + CORRELATION_ROUNDING;

/** Two decimals move an entry by up to 0.005. A matrix that needs four times as much contradicts itself. */
const LARGEST_CHANGE = 0.02;

/** Shares divide by the matrix's root, so a mended matrix keeps this far from a singular one. */
const LEAST_EIGENVALUE = 1e-4;

const DECIMALS = 8;

/** A projection costs size³, so the largest matrices get few, and end valid but not quite nearest. */
const PROJECTIONS = { most: 200, work: 5e8 };

const short = (value: number): number => Number(value.toPrecision(2));

function largestGap(a: Float64Array, b: Float64Array): number {
  return a.reduce((most, entry, at) => Math.max(most, Math.abs(entry - b[at])), 0);
}

function withEigenvalueFloor(matrix: Float64Array, size: number): Float64Array {
  return matrixFunction(symmetricEigensystem(matrix, size), (value) => Math.max(value, LEAST_EIGENVALUE));
}

/**
 * The nearest correlation matrix in the Frobenius norm, by Higham's alternating projections with Dykstra's
 * correction: onto the matrices whose eigenvalues reach the floor, and onto those with a unit diagonal.
 */
function nearestCorrelation(matrix: Float64Array, size: number): Float64Array {
  const projections = Math.min(PROJECTIONS.most, PROJECTIONS.work / (size * size * size));
  const corrected = matrix.slice();
  let definite = withEigenvalueFloor(corrected, size);
  const diagonal = (i: number): number => definite[i * size + i];
  for (let done = 1; done < projections; done++) {
    // The second projection changes only the diagonal, so only there does the correction build up.
    const gaps = Array.from({ length: size }, (_, i) => 1 - diagonal(i));
    if (gaps.every((gap) => Math.abs(gap) < 1e-8)) break;
    gaps.forEach((gap, i) => (corrected[i * size + i] += gap));
    definite = withEigenvalueFloor(corrected, size);
  }
  return definite.map((entry, at) =>
    Number((entry / Math.sqrt(diagonal(Math.floor(at / size)) * diagonal(at % size))).toFixed(DECIMALS)),
  );
}

/** A valid matrix comes back as it is, and so does one that is no correlation matrix at all. */
export function withoutRounding(rows: number[][], { name, warnings }: TableContext): number[][] {
  const size = rows.length;
  const given = Float64Array.from(rows.flat());
  const mirrored = Float64Array.from(rows.flatMap((row, i) => row.map((_, j) => (i === j ? 1 : rows[j][i]))));
  const asymmetry = largestGap(given, mirrored);
  if (asymmetry > ASYMMETRY || given.some((entry) => Math.abs(entry) > 1 + ASYMMETRY)) return rows;
  const symmetric = given.map((entry, at) => (at % (size + 1) ? (entry + mirrored[at]) / 2 : 1));
  const rowsOf = (matrix: Float64Array): number[][] =>
    rows.map((_, i) => Array.from(matrix.subarray(i * size, (i + 1) * size)));

  if (isPositiveDefinite(symmetric, size)) {
    if (asymmetry <= CORRELATION_ROUNDING) return rows;
    const change = short(largestGap(given, symmetric));
    warnings.push(
      `${name}: the matrix was made symmetric, with 1 on its diagonal. The largest change of an entry is ${change}.`,
    );
    return rowsOf(symmetric);
  }
  const least = Math.min(...symmetricEigensystem(symmetric, size).values);
  const nearest = nearestCorrelation(symmetric, size);
  const change = largestGap(given, nearest);
  const fault = `is not positive definite (its least eigenvalue is ${short(Number(least.toFixed(12)))})`;
  if (change > LARGEST_CHANGE) {
    refuse(
      name,
      `model.correlation ${fault}: these correlations contradict each other. The nearest valid matrix ` +
        `differs by ${short(change)} in an entry, which is more than rounding explains`,
    );
  }
  warnings.push(
    `${name}: the matrix ${fault}, so the nearest valid correlation matrix was taken. ` +
      `It differs by ${short(change)} at most, in any entry.`,
  );
  return rowsOf(nearest);
}
