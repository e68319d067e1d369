/**
 * Levenberg and Marquardt's method within bounds, with Nielsen's rule for the damping. It is written here because
 * ml-levenberg-marquardt keeps steps that go uphill, and stops early only at an error known beforehand.
 */
import { matrixFunction, symmetricEigensystem } from '../experiment/matrix.ts';

export interface Residual {
  value: number;
  gradient: number[];
}

export type Bounds = Record<'lower' | 'upper', number[]>;

/** Of the sum of squares. */
export type Tolerance = Record<'relative' | 'absolute', number>;

/** A point, with the residuals r and their Jacobian J there. */
export interface Estimate {
  point: number[];
  /** rᵀr; NaN if a residual is. */
  squares: number;
  /** Jᵀr */
  gradient: number[];
  /** JᵀJ, row by row. */
  normal: Float64Array;
}

const MOST_STEPS = 80;
/** The longest step of any coordinate. */
const LONGEST_STEP = 1;

function estimateAt(point: number[], residuals: Residual[]): Estimate {
  const size = point.length;
  const estimate = { point, squares: 0, gradient: point.map(() => 0), normal: new Float64Array(size * size) };
  for (const { value, gradient } of residuals) {
    estimate.squares += value * value;
    for (let i = 0; i < size; i++) {
      estimate.gradient[i] += value * gradient[i];
      for (let j = 0; j < size; j++) estimate.normal[i * size + j] += gradient[i] * gradient[j];
    }
  }
  if (!estimate.normal.every(Number.isFinite)) estimate.squares = NaN;
  return estimate;
}

/** (JᵀJ + damping · I)⁻¹ */
export function dampedInverse(normal: Float64Array, damping: number): Float64Array {
  const system = symmetricEigensystem(normal, Math.sqrt(normal.length));
  return matrixFunction(system, (value) => 1 / (Math.max(value, 0) + damping));
}

function times(matrix: Float64Array, vector: number[]): number[] {
  return vector.map((_, i) =>
    vector.reduce((sum, entry, j) => sum + matrix[i * vector.length + j] * entry, 0),
  );
}

/** The damped Gauss–Newton step, in the coordinates that do not press against a bound. */
function nextPoint(
  { point, gradient, normal }: Estimate,
  { lower, upper }: Bounds,
  damping: number,
): number[] {
  const size = point.length;
  const free = point.map((at, i) => (gradient[i] > 0 ? at > lower[i] : at < upper[i]));
  const reduced = normal.map((entry, at) => (free[at % size] && free[Math.floor(at / size)] ? entry : 0));
  const descent = gradient.map((slope, i) => (free[i] ? -slope : 0));
  const step = times(dampedInverse(reduced, damping), descent);
  const shrink = Math.min(1, LONGEST_STEP / Math.max(...step.map(Math.abs)));
  return point.map((at, i) => (free[i] ? Math.min(Math.max(at + shrink * step[i], lower[i]), upper[i]) : at));
}

/** A local minimum of the sum of squares, to within `tolerance`. Coordinates should have like scales. */
export function leastSquares(
  residualsAt: (point: number[]) => Residual[],
  start: number[],
  bounds: Bounds,
  tolerance: Tolerance,
): Estimate {
  const inside = start.map((at, i) => Math.min(Math.max(at, bounds.lower[i]), bounds.upper[i]));
  let best = estimateAt(inside, residualsAt(inside));
  let damping = 1e-2 * best.squares;
  let increase = 2;
  for (let count = 0; count < MOST_STEPS && best.squares > 0; count++) {
    const { point, squares, gradient, normal } = best;
    const next = nextPoint(best, bounds, damping);
    const step = next.map((at, i) => at - point[i]);
    if (step.every((length) => Math.abs(length) < 1e-7)) break;
    const promised = -times(normal, step).reduce(
      (sum, bend, i) => sum + step[i] * (2 * gradient[i] + bend),
      0,
    );
    if (promised > 0 && promised < tolerance.relative * squares + tolerance.absolute) break;
    const trial = estimateAt(next, residualsAt(next));
    if (trial.squares < squares) {
      const gain = (squares - trial.squares) / Math.abs(promised);
      damping *= Math.max(0.1, 1 - (2 * gain - 1) ** 3);
      [best, increase] = [trial, 2];
    } else {
      damping *= increase;
      increase *= 2;
    }
  }
  return best;
}
