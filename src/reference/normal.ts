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
