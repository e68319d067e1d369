import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { boundsOf, datesOf, evaluatorOf } from '../../../src/experiment/formula/index.ts';
import { resolveExperiment } from '../../../src/experiment/resolve.ts';
import { formulaTexts } from '../../support/formulas.ts';

const termsOf = (claim) =>
  resolveExperiment({ model: { assets: 2 }, claim: { fixings: 4, maturity: 2, ...claim } });

describe('the value on a path', () => {
  const first = { 0: 100, 0.5: 120, 0.7: 77, 1: 90, 1.5: 80, 2: 110 };
  const path = (date) => [first[date], 50];

  it.each([
    [{ payoff: 'call', strike: 70 }, 20],
    [{ payoff: 'put' }, 40],
    [{ payoff: 'straddle', weights: [1, -1], strike: 0 }, 60],
    [{ payoff: 'digital', strike: 79 }, 1],
    [{ payoff: 'digital', strike: 80 }, 0],
    [{ formula: 'best - worst / 10', weights: [1, 3] }, 139],
    [{ formula: 'average(S1)' }, 100],
    [{ formula: 'highest(S1) - lowest(S1)' }, 40],
    [{ formula: 'highest(-abs(S1 - 100))' }, -10],
    [{ formula: 'total(abs(S1 - previous(S1))) + at(0.7, S1)' }, 90 + 77],
    [{ formula: 'total(previous(previous(S1)))' }, 410],
    [{ formula: 'total(S1 > at(0, S1)) + lowest(at(0.5, S1))' }, 122],
    [{ formula: 'at(1, S1 - at(0.7, S1))' }, 13],
    [{ formula: '(S2 - 52)^3 + (S2 - 48)^-2' }, -7.75],
    [{ formula: 'if(S1 > 200, log(S1 - 200), 3)' }, 3],
    [{ formula: '(S1 > 200) * log(S1 - 200)' }, NaN],
    [{ formula: 'min(1 / (S2 - 50), 1)' }, NaN],
    [{ formula: 'if(sqrt(-S1) > 0, 1, 2)' }, NaN],
    [{ formula: 'sqrt(-S1)^0' }, NaN],
    [{ formula: 'highest(log(S1 - 85))' }, NaN],
    [{ formula: 'exp(10 * S1) > 1' }, NaN],
  ])('%j pays %d', (claim, value) => {
    expect(evaluatorOf(termsOf(claim))(path)).toBe(value);
  });

  it('takes fractional powers as the platform does, to rounding', () => {
    expect(evaluatorOf(termsOf({ formula: 'S1^(S2 / 40)' }))(path)).toBeCloseTo(110 ** 1.25, 10);
  });
});

it.each([
  ['max(S1 - K, 0)', [2]],
  ['S1 - at(0.7, S1) - at(0, S2)', [0.7, 2]],
  ['average(S1) - at(0.7, S1) - at(T / 2, S2)', [0.5, 0.7, 1, 1.5, 2]],
])('%s looks at the market on %j', (formula, dates) => {
  expect(datesOf(termsOf({ formula }))).toEqual(dates);
});

describe('bounds', () => {
  it.each([
    [{ payoff: 'call' }, 0, Infinity],
    [{ payoff: 'put' }, 0, 200],
    [{ payoff: 'put', weights: [1, -1] }, 0, Infinity],
    [{ payoff: 'digital' }, 0, 1],
    [{ formula: 'S1 - K' }, -100, Infinity],
    [{ formula: 'highest(S1) - S1' }, 0, Infinity],
    [{ formula: 'average(B) - lowest(B)' }, 0, Infinity],
    [{ formula: 'max(highest(S1), K) - at(1, S1)' }, 0, Infinity],
    [{ formula: 'max(S1, S2) - S2' }, 0, Infinity],
    [{ formula: '1 - S1 / highest(S1)' }, 0, 1],
    [{ formula: 'highest(S1) - S2' }, -Infinity, Infinity],
    [{ formula: 'highest(S1) - at(0, S1)' }, -Infinity, Infinity],
    [{ formula: 'highest(S1) - at(0.7, S1)' }, -Infinity, Infinity],
    [{ formula: 'highest(S1) - total(S1)' }, -Infinity, Infinity],
    [{ formula: '(highest(S1) < 135) * max(S1 - K, 0)' }, 0, Infinity],
    [{ formula: 'K - (lowest(worst) < 70) * max(K - worst, 0)' }, 0, 100],
    [{ formula: 'total(log(S1 / previous(S1))^2)' }, 0, Infinity],
    [{ formula: 'total(min(max(S1 / previous(S1) - 1, -0.25), 0.5))' }, -1, 2],
  ])('%j lies from %d to %d', (claim, lower, upper) => {
    expect(boundsOf(termsOf(claim))).toEqual({ lower, upper });
  });

  it.each([false, true])('hold for random formulas on random paths (tame: %s)', (tame) => {
    const weights = fc.array(fc.constantFrom(1, 0.5, 0, -1), { minLength: 2, maxLength: 2 });
    const prices = fc.array(fc.integer({ min: 1, max: 3000 }), { minLength: 20, maxLength: 20 });
    let bounded = 0;
    const property = fc.property(formulaTexts({ tame }), weights, prices, (formula, weights, prices) => {
      const terms = termsOf({ formula, weights, maturity: 1 });
      const value = evaluatorOf(terms)((_, index) => [prices[2 * index] / 10, prices[2 * index + 1] / 10]);
      if (Number.isNaN(value)) return void expect(tame).toBe(false);
      const { lower, upper } = boundsOf(terms);
      const rounding = 1e-9 * (1 + Math.abs(value));
      expect(value + rounding).toBeGreaterThanOrEqual(lower);
      expect(value - rounding).toBeLessThanOrEqual(upper);
      if (Number.isFinite(lower) || Number.isFinite(upper)) bounded++;
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
    expect(bounded).toBeGreaterThan(200);
  });
});
