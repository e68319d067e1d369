/**
 * Elementary functions built from +, −, × and ÷ alone, good to a few units of the last place.
 * The language leaves the last bits of `Math.exp` and its kin to each engine; these are the same everywhere.
 */

const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

/** 2ᵏ at index k + 1074. */
const POWERS_OF_TWO = new Float64Array(2098);
POWERS_OF_TWO[0] = Number.MIN_VALUE;
for (let i = 1; i < POWERS_OF_TWO.length; i++) POWERS_OF_TWO[i] = 2 * POWERS_OF_TWO[i - 1];

const bytes = new DataView(new ArrayBuffer(8));

/** (eˣ − 1 − x)/x² for |x| ≤ ½ log 2. */
function expTail(x: number): number {
  const high = 1 / 40320 + x * (1 / 362880 + x * (1 / 3628800 + x * (1 / 39916800 + x * (1 / 479001600))));
  return 1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720 + x * (1 / 5040 + x * high)))));
}

const isSmall = (x: number): boolean => Math.abs(x) <= 0.5 * Math.LN2;

export function exp(x: number): number {
  if (isSmall(x)) return 1 + (x + x * x * expTail(x));
  if (x > 709) return Infinity;
  if (x < -744) return 0;
  const k = Math.round(x * Math.LOG2E);
  const r = x - k * LN2_HIGH - k * LN2_LOW;
  return (1 + (r + r * r * expTail(r))) * POWERS_OF_TWO[k + 1074];
}

/** (eˣ − 1)/x, which is 1 at 0. */
export function exprel(x: number): number {
  return isSmall(x) ? 1 + x * expTail(x) : (exp(x) - 1) / x;
}

/** (eˣ − 1 − x)/x², which is ½ at 0. */
export function exprel2(x: number): number {
  return isSmall(x) ? expTail(x) : (exprel(x) - 1) / x;
}

export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return x === 0 ? -Infinity : x > 0 ? x : NaN;
  if (x < 1e-300) return log(x * POWERS_OF_TWO[1074 + 100]) - 100 * Math.LN2;
  bytes.setFloat64(0, x);
  let k = (bytes.getUint16(0) >>> 4) - 1023;
  let mantissa = x * POWERS_OF_TWO[1074 - k];
  if (mantissa > Math.SQRT2) {
    mantissa /= 2;
    k++;
  }
  // log((1 + s)/(1 − s)) = 2 (s + s³/3 + s⁵/5 + …)
  const s = (mantissa - 1) / (mantissa + 1);
  const q = s * s;
  const high = 1 / 11 + q * (1 / 13 + q * (1 / 15 + q * (1 / 17 + q * (1 / 19))));
  const series = q * (1 / 3 + q * (1 / 5 + q * (1 / 7 + q * (1 / 9 + q * high))));
  return k * LN2_HIGH + (2 * s + (2 * s * series + k * LN2_LOW));
}

/** sin(2π · turns) */
export function sinTurns(turns: number): number {
  const nearest = turns - Math.round(turns);
  const size = Math.abs(nearest);
  const x = 2 * Math.PI * Math.min(size, 0.5 - size);
  const q = -x * x;
  const highest = 1 / 1307674368000 + q * (1 / 355687428096000 + q * (1 / 121645100408832000));
  const high = 1 / 362880 + q * (1 / 39916800 + q * (1 / 6227020800 + q * highest));
  return Math.sign(nearest) * (x + x * q * (1 / 6 + q * (1 / 120 + q * (1 / 5040 + q * high))));
}

/** cos(2π · turns) */
export function cosTurns(turns: number): number {
  return sinTurns(0.25 - Math.abs(turns - Math.round(turns)));
}
