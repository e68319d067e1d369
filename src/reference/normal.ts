import { GAUSS_LEGENDRE } from './quadrature.ts';

export const normalDensity = (x: number): number => Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);

/** Hart's rational approximation 5666 to the normal tail over exp(−x²/2), highest power first. */
const ABOVE = [
  3.52624965998911e-2, 0.700383064443688, 6.37396220353165, 33.912866078383, 112.079291497871,
  221.213596169931, 220.206867912376,
];
const BELOW = [
  8.83883476483184e-2, 1.75566716318264, 16.064177579207, 86.7807322029461, 296.564248779674,
  637.333633378831, 793.826512519948, 440.413735824752,
];

function polynomial(coefficients: number[], x: number): number {
  let sum = 0;
  for (let k = 0; k < coefficients.length; k++) sum = sum * x + coefficients[k];
  return sum;
}

/** Φ, good to 1e-15. */
export function normalCdf(x: number): number {
  const size = Math.min(Math.abs(x), 40);
  const tail = (Math.exp(-0.5 * size * size) * polynomial(ABOVE, size)) / polynomial(BELOW, size);
  return x > 0 ? 1 - tail : tail;
}

/**
 * P(X < a, Y < b) for standard normals of this correlation, by Sheppard's integral
 *
 *     Φ(a) Φ(b) + 1/(2π) ∫ exp(−(a² + b² − 2ab sin θ) / (2 cos² θ)) dθ,   from θ = 0 to arcsin ρ.
 *
 * The integrand is singular at ±π/2, so each panel covers a third of the way there.
 */
export function bivariateCdf(a: number, b: number, correlation: number): number {
  if (correlation < 0) return normalCdf(a) - bivariateCdf(a, -b, -correlation);
  if (correlation >= 1 || Math.max(Math.abs(a), Math.abs(b)) > 10) return normalCdf(Math.min(a, b));
  const last = Math.acos(correlation);
  let integral = 0;
  for (let far = Math.PI / 2; far > last; far /= 1.5) {
    const width = far - Math.max(far / 1.5, last);
    for (const { node, weight } of GAUSS_LEGENDRE) {
      const angle = far - node * width;
      const exponent = (0.5 * (a - b) ** 2) / Math.sin(angle) ** 2 + (a * b) / (1 + Math.cos(angle));
      integral += width * weight * Math.exp(-exponent);
    }
  }
  return normalCdf(a) * normalCdf(b) + integral / (2 * Math.PI);
}
