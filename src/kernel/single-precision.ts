/**
 * The elementary functions in single precision, good to the last places, from operations that IEEE 754 rounds
 * exactly. Wasm has none of its own, and WGSL lets `sin` err by 2⁻¹¹ and `log` have the wrong sign near 1.
 */
import {
  add,
  clamp,
  div,
  type Elementary,
  mul,
  polynomial,
  type Real,
  round,
  square,
  sub,
  words,
} from './expression.ts';

const MANTISSA_BITS = 23;

/** Added to a small whole number, this leaves it in the lowest bits. */
const TO_LOWEST_BITS = 12582912;

/** log 2 in two parts, of which the first times any exponent is exact. */
const LN2 = [0.693359375, -2.1219444e-4];

/** 2ᵏ eʳ with |r| ≤ ½ log 2, by Taylor's series. */
function exp(exponent: Real): Real {
  const x = clamp(exponent, -80, 80);
  const k = round(mul(x, Math.LOG2E));
  const r = sub(sub(x, mul(k, LN2[0])), mul(k, LN2[1]));
  const tail = polynomial(r, [1 / 2, 1 / 6, 1 / 24, 1 / 120, 1 / 720, 1 / 5040]);
  const power = words.shiftLeft(words.toBits(add(k, TO_LOWEST_BITS)), MANTISSA_BITS);
  return words.fromBits(words.add(words.toBits(add(1, add(mul(square(r), tail), r))), power));
}

/** k log 2 + 2 artanh(s), where x = 2ᵏ (1 + s)/(1 − s). */
function log(x: Real): Real {
  const bits = words.toBits(x);
  const k = words.shiftSigned(words.sub(bits, words.toBits(Math.SQRT1_2)), MANTISSA_BITS);
  const mantissa = words.fromBits(words.sub(bits, words.shiftLeft(k, MANTISSA_BITS)));
  const s = div(sub(mantissa, 1), add(mantissa, 1));
  return add(mul(words.toReal(k), Math.LN2), mul(s, polynomial(square(s), [2, 2 / 3, 2 / 5, 2 / 7, 2 / 9])));
}

function sinTurns(turns: Real): Real {
  const x = mul(turns, 2 * Math.PI);
  const tail = polynomial(square(x), [-1 / 6, 1 / 120, -1 / 5040, 1 / 362880, -1 / 39916800]);
  return add(mul(x, square(x), tail), x);
}

export const singlePrecision: Record<Elementary, (x: Real) => Real> = { exp, log, sinTurns };
