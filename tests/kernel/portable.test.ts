import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cosTurns, exp, exprel, exprel2, log, sinTurns } from '../../src/kernel/portable.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const holds = (values, check) => fc.assert(fc.property(values, check), { seed: 1, numRuns: 2000 });

// Math's own functions are good to one unit of the last place, 2.2e-16; these are allowed a few.
const FEW_UNITS = 1e-15;

test('exp agrees with Math.exp', () => {
  holds(between(-700, 700), (x) => Math.abs(exp(x) / Math.exp(x) - 1) < FEW_UNITS);
  expect([exp(-800), exp(0), exp(800)]).toEqual([0, 1, Infinity]);
});

test('log agrees with Math.log, down to the subnormal numbers', () => {
  holds(
    between(Number.MIN_VALUE, 1e308),
    (x) => Math.abs(log(x) - Math.log(x)) <= FEW_UNITS * Math.abs(Math.log(x)),
  );
  expect([log(0), log(1), log(Infinity), log(-1)]).toEqual([-Infinity, 0, Infinity, NaN]);
});

test('the relative exponentials lose nothing near zero', () => {
  holds(
    between(-30, 30),
    (x) => x === 0 || Math.abs((exprel(x) * x) / Math.expm1(x) - 1) < 2 * FEW_UNITS || Math.abs(x) < 1e-300,
  );
  expect([exprel(0), exprel2(0)]).toEqual([1, 0.5]);
  expect(exprel2(1e-9)).toBeCloseTo(0.5 + 1e-9 / 6, 15);
  expect(exprel2(2)).toBeCloseTo((Math.exp(2) - 3) / 4, 14);
});

test('sine and cosine agree with Math', () => {
  holds(fc.integer({ min: -1e6, max: 1e6 }), (k) => {
    const angle = (2 * Math.PI * k) / 1e6;
    return (
      Math.hypot(sinTurns(k / 1e6) - Math.sin(angle), cosTurns(k / 1e6) - Math.cos(angle)) < 3 * FEW_UNITS
    );
  });
});
