/** How much of a hedge's error other strategies can still remove. */
import { invert } from '../experiment/matrix.ts';
import { dot } from '../market/market.ts';

/** Probes are nearly collinear. This is added to the diagonal of their correlation matrix. */
const RIDGE = 1e-4;

type Sample = Float32Array | Float64Array;

/** The covariances, times the sample's size, of the errors (first) and the probes, over some of the paths. */
function scatterOf(samples: Sample[], from: number, to: number): number[][] {
  const centred = samples.map((sample) => {
    const values = Float64Array.from(sample.subarray(from, to));
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    return values.map((value) => value - mean);
  });
  const lower = centred.map((x, i) => centred.slice(0, i + 1).map((y) => dot(x, y)));
  return lower.map((_, i) => lower.map((_, j) => lower[Math.max(i, j)][Math.min(i, j)]));
}

/** The combination of the errors, with weight 1, and the probes that has the least variance. */
function fit(scatter: number[][]): number[] {
  const count = scatter.length - 1;
  const scales = scatter.slice(1).map((row, i) => (row[i + 1] > 0 ? 1 / Math.sqrt(row[i + 1]) : 0));
  const correlations = new Float64Array(count * count).map((_, at) => {
    const [i, j] = [Math.floor(at / count), at % count];
    return scatter[i + 1][j + 1] * scales[i] * scales[j] + (i === j ? RIDGE : 0);
  });
  const inverse = invert(correlations, count) ?? correlations.fill(0);
  const weights = scales.map(
    (scale, i) =>
      -scale * scales.reduce((sum, other, j) => sum + inverse[i * count + j] * other * scatter[0][j + 1], 0),
  );
  return [1, ...weights];
}

/** The share of the errors' variance that the probes' gains remove. Each half of the paths judges the other's fit. */
export function removableShare(errors: Sample, probes: Sample[]): number {
  const half = Math.floor(errors.length / 2);
  const scatters = [0, half].map((from) => scatterOf([errors, ...probes], from, from + half));
  const left = scatters.map((scatter, which) => {
    const weights = fit(scatters[1 - which]);
    return scatter.reduce(
      (sum, row, i) => sum + weights[i] * row.reduce((part, entry, j) => part + entry * weights[j], 0),
      0,
    );
  });
  return Math.max(0, 1 - (left[0] + left[1]) / (scatters[0][0][0] + scatters[1][0][0])) || 0;
}
