/** The matrix A, which turns the moves of the independent factors into the assets' returns. */
import { cholesky, invert, matrixFunction, symmetricEigensystem } from '../experiment/matrix.ts';
import { valueForAsset } from '../experiment/parameters.ts';
import type { Experiment, Model } from '../experiment/types.ts';

/** A, as plain data. The first two forms cost O(m) to apply. */
export type MixingForm =
  | { kind: 'diagonal'; diagonal: Float64Array }
  /** diag(diagonal) + left rightᵀ */
  | { kind: 'rank-one'; diagonal: Float64Array; left: Float64Array; right: Float64Array }
  | { kind: 'dense'; rows: Float64Array };

/** In every product, `out` must be another array than `x`. */
export class Mixing {
  private inverse?: Mixing;
  private spelledOut?: Float64Array;

  constructor(
    readonly size: number,
    readonly form: MixingForm,
    /** For a caller that knows a better way to A⁻¹ than the general one. */
    private readonly findInverse: () => MixingForm = () => inverseOf(form, size),
  ) {}

  get diagonal(): boolean {
    return this.form.kind === 'diagonal';
  }

  /** The diagonal of a diagonal A, and all rows of any other. */
  get entries(): Float64Array {
    const { form, size } = this;
    if (form.kind !== 'rank-one') return form.kind === 'dense' ? form.rows : form.diagonal;
    return (this.spelledOut ??= tabulate(
      size,
      (i, j) => form.left[i] * form.right[j] + (i === j ? form.diagonal[i] : 0),
    ));
  }

  /** out = A x */
  apply(x: Float64Array, out: Float64Array): void {
    const { form, size } = this;
    if (form.kind === 'diagonal') return multiplyTransposed(form, size, x, out);
    if (form.kind === 'rank-one') return multiplyRankOne(form.diagonal, form.left, form.right, x, out);
    const { rows } = form;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += rows[i * size + j] * x[j];
      out[i] = sum;
    }
  }

  /** out = Aᵀ x */
  applyTransposed(x: Float64Array, out: Float64Array): void {
    multiplyTransposed(this.form, this.size, x, out);
  }

  /** out = A⁻ᵀ x */
  solveTransposed(x: Float64Array, out: Float64Array): void {
    const { form, size } = this;
    if (form.kind === 'diagonal') for (let i = 0; i < size; i++) out[i] = x[i] / form.diagonal[i];
    else multiplyTransposed(this.inverted().form, size, x, out);
  }

  inverted(): Mixing {
    return (this.inverse ??= new Mixing(this.size, this.findInverse()));
  }

  /** The matrix of squared entries, in the same form. It turns the factors' variances into the assets'. */
  squared(): Mixing {
    return new Mixing(this.size, squaresOf(this.form));
  }
}

function tabulate(size: number, entry: (row: number, column: number) => number): Float64Array {
  const rows = new Float64Array(size * size);
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) rows[i * size + j] = entry(i, j);
  return rows;
}

function multiplyRankOne(
  diagonal: Float64Array,
  left: Float64Array,
  right: Float64Array,
  x: Float64Array,
  out: Float64Array,
): void {
  let common = 0;
  for (let j = 0; j < right.length; j++) common += right[j] * x[j];
  for (let i = 0; i < left.length; i++) out[i] = diagonal[i] * x[i] + left[i] * common;
}

function multiplyTransposed(form: MixingForm, size: number, x: Float64Array, out: Float64Array): void {
  if (form.kind === 'diagonal') {
    for (let i = 0; i < size; i++) out[i] = form.diagonal[i] * x[i];
  } else if (form.kind === 'rank-one') {
    multiplyRankOne(form.diagonal, form.right, form.left, x, out);
  } else {
    const { rows } = form;
    out.fill(0);
    for (let i = 0; i < size; i++) {
      const factor = x[i];
      for (let j = 0; j < size; j++) out[j] += rows[i * size + j] * factor;
    }
  }
}

function squaresOf(form: MixingForm): MixingForm {
  const square = (entries: Float64Array): Float64Array => entries.map((entry) => entry * entry);
  if (form.kind === 'dense') return { kind: 'dense', rows: square(form.rows) };
  if (form.kind === 'diagonal') return { kind: 'diagonal', diagonal: square(form.diagonal) };
  const { left, right } = form;
  const diagonal = form.diagonal.map((entry, i) => entry * (entry + 2 * left[i] * right[i]));
  return { kind: 'rank-one', diagonal, left: square(left), right: square(right) };
}

/** In the same form: for rank one, by Sherman and Morrison's formula. */
function inverseOf(form: MixingForm, size: number): MixingForm {
  if (form.kind === 'dense') return { kind: 'dense', rows: invert(form.rows, size)! };
  const diagonal = form.diagonal.map((entry) => 1 / entry);
  if (form.kind === 'diagonal') return { kind: 'diagonal', diagonal };
  const right = form.right.map((entry, j) => entry * diagonal[j]);
  const denominator = right.reduce((sum, entry, j) => sum + entry * form.left[j], 1);
  const left = form.left.map((entry, i) => (-entry * diagonal[i]) / denominator);
  return { kind: 'rank-one', diagonal, left, right };
}

function fromRows(rows: Float64Array, size: number): Mixing {
  const onDiagonal = (_: number, at: number): boolean => at % (size + 1) === 0;
  return rows.every((entry, at) => entry === 0 || onDiagonal(entry, at))
    ? new Mixing(size, { kind: 'diagonal', diagonal: rows.filter(onDiagonal) })
    : new Mixing(size, { kind: 'dense', rows });
}

function identity(size: number): Mixing {
  return new Mixing(size, { kind: 'diagonal', diagonal: new Float64Array(size).fill(1) });
}

/** A typical variance up to this counts as none, since A divides by its root. */
const NO_VARIANCE = 1e-12;

/** D: the root of (v₀ + θ)/2, or of v₀ where κ is 0. It is 0 for a factor that never moves. */
function typicalVolatilities({ assets, v0, theta, kappa }: Model): Float64Array {
  return new Float64Array(assets).map((_, j) => {
    const today = valueForAsset(v0, j);
    const variance = valueForAsset(kappa, j) === 0 ? today : (today + valueForAsset(theta, j)) / 2;
    return variance > NO_VARIANCE ? Math.sqrt(variance) : 0;
  });
}

/** With one correlation c for all pairs of n assets, C^½ = a I + b 11ᵀ, where a² = 1 − c and (a + nb)² = 1 + (n − 1)c. */
function fromCommonCorrelation(correlation: number, volatilities: Float64Array): Mixing {
  const size = volatilities.length;
  const moving = volatilities.filter(Boolean).length;
  if (correlation === 0 || moving < 2) return identity(size);
  const own = Math.sqrt(1 - correlation);
  const shared = correlation / (own + Math.sqrt(1 + (moving - 1) * correlation));
  return new Mixing(size, {
    kind: 'rank-one',
    diagonal: volatilities.map((volatility) => (volatility ? own : 1)),
    left: volatilities.map((volatility) => shared * volatility),
    right: volatilities.map((volatility) => volatility && 1 / volatility),
  });
}

/** A root takes seconds at the largest size, and a run or a sweep asks for the same one again and again. */
let latest: { matrix: Float64Array; root: Float64Array } | undefined;

function symmetricRoot(matrix: Float64Array, size: number): Float64Array {
  if (latest?.matrix.length !== matrix.length || latest.matrix.some((entry, at) => entry !== matrix[at])) {
    // Rounding can take an eigenvalue of a barely definite matrix below zero.
    const root = (value: number): number => Math.sqrt(Math.max(value, size * Number.EPSILON));
    latest = { matrix, root: matrixFunction(symmetricEigensystem(matrix, size), root) };
  }
  return latest.root;
}

/**
 * A = D C^½ D⁻¹, so that at the variances D² the returns have the covariance D C D. An asset whose factor never
 * moves is riskless: it is left out of C, and the others keep their volatilities and correlations.
 */
function fromCorrelation(correlation: number | number[][], volatilities: Float64Array): Mixing {
  if (typeof correlation === 'number') return fromCommonCorrelation(correlation, volatilities);
  const size = volatilities.length;
  const common = correlation[1]?.[0] ?? 0;
  if (correlation.every((row, i) => row.every((entry, j) => i === j || entry === common))) {
    return fromCommonCorrelation(common, volatilities);
  }
  const paired = (i: number, j: number): boolean => i !== j && volatilities[i] > 0 && volatilities[j] > 0;
  const entry = (i: number, j: number): number =>
    paired(i, j) ? (correlation[i][j] + correlation[j][i]) / 2 : Number(i === j);
  const root = (): Float64Array => symmetricRoot(tabulate(size, entry), size);
  const rescaled = (matrix: Float64Array): Float64Array =>
    tabulate(
      size,
      (i, j) => matrix[i * size + j] * (paired(i, j) ? volatilities[i] / volatilities[j] : Number(i === j)),
    );
  // Checks and estimates build a market without reading A, and must not wait for the root.
  let rows: Float64Array | undefined;
  const form: MixingForm = {
    kind: 'dense',
    get rows() {
      return (rows ??= rescaled(root()));
    },
  };
  // Inverted before it is rescaled, since very unlike volatilities would pass for a singular matrix.
  return new Mixing(size, form, () => ({ kind: 'dense', rows: rescaled(invert(root(), size)!) }));
}

/** In version 1 of the experiment, a correlation stands for its Cholesky factor. */
export function mixingOf({ version, model }: Pick<Experiment, 'version' | 'model'>): Mixing {
  const { assets, A, correlation } = model;
  if (A) return fromRows(Float64Array.from(A.flat()), assets);
  if (!correlation) return identity(assets);
  if (version > 1) return fromCorrelation(correlation, typicalVolatilities(model));
  const matrix = tabulate(assets, (i, j) =>
    typeof correlation === 'number' ? (i === j ? 1 : correlation) : correlation[i][j],
  );
  return fromRows(cholesky(matrix, assets)!, assets);
}
