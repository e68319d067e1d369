import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/experiment/errors.ts';
import { monteCarloPrice } from '../../src/reference/monte-carlo/price.ts';
import { pdePrice } from '../../src/reference/pde/price.ts';
import { claimScale, problemOf } from '../../src/reference/problem.ts';
import { checkExperiment, exactReference, reference, yardstick } from '../../src/study/reference.ts';
import { between, numbersIn, payoffs } from '../reference/support.ts';
import { criteria } from '../support/cases.ts';
import { draws } from '../support/sweeps.ts';

const quick = { monteCarlo: { paths: 500 } };
const explosive = { mu: 3, kappa: 0.5, sigma: 1, rho: -0.9 };

describe('reference', () => {
  it('gives all four references for the paper’s market', () => {
    const { opportunity, exact, pde, monteCarlo, reasons, warnings } = reference({}, quick);
    expect(opportunity).toBeCloseTo(0.99969567, 7);
    expect(exact.price).toBeCloseTo(6.852612, 5);
    expect(pde.shares[0]).toBeCloseTo(0.514867, 4);
    expect(Math.abs(monteCarlo.price - 6.852612)).toBeLessThan(4 * monteCarlo.standardError);
    expect([reasons, warnings]).toEqual([{}, []]);
  });

  it('gives Λ₁ = ρσ √v ∂L/∂v, and Λ₂ likewise', () => {
    const at = (v0) => exactReference({ model: { v0 } });
    const loading = (0.1 * Math.sqrt(0.025) * (at(0.026).opportunity - at(0.024).opportunity)) / 0.002;
    expect(at(0.025).lambda.traded[0]).toBeCloseTo(-0.45 * loading, 12);
    expect(at(0.025).lambda.untraded[0]).toBeCloseTo(Math.sqrt(1 - 0.45 ** 2) * loading, 12);
  });

  it('gives null and a reason for each that does not apply', () => {
    const result = reference(
      { model: { ...explosive, assets: 2, correlation: 0.5 }, criterion: 'local-risk' },
      quick,
    );
    expect(result).toMatchObject({ opportunity: null, exact: null, pde: null, monteCarlo: { paths: 500 } });
    expect(Object.keys(result.reasons).sort()).toEqual(['exact', 'opportunity', 'pde']);
  });

  it('takes a dividend, and a typed sum of options with a negative price, in all three prices', () => {
    const { exact, pde, monteCarlo } = reference(
      {
        model: { dividend: 0.04, rate: 0.02 },
        claim: { formula: 'max(S1 - 120, 0) - max(0, 100 - S1) + (S1 < 90)' },
      },
      quick,
    );
    expect(exact.price).toBeLessThan(-5);
    expect(pde.price).toBeCloseTo(exact.price, 2);
    expect(pde.shares[0]).toBeCloseTo(exact.shares[0], 3);
    expect(Math.abs(monteCarlo.price - exact.price)).toBeLessThan(4 * monteCarlo.standardError);
    expect(Math.abs(monteCarlo.shares[0] - exact.shares[0])).toBeLessThan(4 * monteCarlo.sharesError[0]);
  });

  it('declines a claim that only Monte Carlo knows', () => {
    const { exact, pde, reasons } = reference({ claim: { formula: 'highest(S1) - S1' } }, quick);
    expect([exact, pde]).toEqual([null, null]);
    expect(reasons).toEqual({
      exact: expect.stringMatching(/not a sum of/),
      pde: expect.stringMatching(/calls/),
    });
  });

  it('refuses mean-variance past the blow-up, and only then', () => {
    expect(() => reference({ model: explosive })).toThrow(/claim\.maturity: .*blows up 0\.5\d+ years/);
    expect(exactReference({ model: explosive, claim: { maturity: 0.5 } }).exact.price).toBeGreaterThan(0);
  });

  it('refuses a Monte Carlo run that would never end', () => {
    expect(() => reference({}, { monteCarlo: { paths: Infinity } })).toThrow(/monteCarlo\.paths/);
  });
});

describe('yardstick', () => {
  it('is exact where it can be', () => {
    const result = yardstick(checkExperiment({ model: { assets: 5 } }));
    expect(result).toMatchObject({ source: 'exact', standardError: 0, sharesError: [0, 0, 0, 0, 0] });
    expect(result.shares).toEqual(exactReference({ model: { assets: 5 } }).exact.shares);
    expect(result.opportunity).toBeCloseTo(0.9984793, 7);
  });

  it('is a Monte Carlo price elsewhere', () => {
    const result = yardstick(
      checkExperiment({ model: { assets: 5, correlation: 1e-9 }, criterion: 'local-risk' }),
    );
    expect(result.source).toBe('monte-carlo');
    expect(Math.abs(result.price - 15.375)).toBeLessThan(4 * result.standardError);
    expect(result.opportunity).toBeUndefined();
    const { shares } = exactReference({ model: { assets: 5 }, criterion: 'local-risk' }).exact;
    expect(Math.abs(result.shares[4] - shares[4])).toBeLessThan(4 * result.sharesError[4]);
    expect(result.sharesError[4]).toBeLessThan(0.005);
  });

  it('ends the run if the payoff is not a finite number on some path', () => {
    expect(() => yardstick(checkExperiment({ claim: { formula: 'sqrt(S1 - 80)' } }))).toThrow(
      expect.objectContaining({ kind: 'payoff', message: expect.stringMatching(/claim\.formula/) }),
    );
  });
});

/** The sliders' range, or one of the extremes. */
const control = (low, high, ...extremes) =>
  fc.oneof({ arbitrary: between(low, high), weight: 3 }, fc.constantFrom(low, high, ...extremes));

const inputs = fc.record({
  model: fc.record({
    assets: fc.constantFrom(1, 1, 1, 2, 5),
    mu: control(-3, 3, 0, 30),
    kappa: control(0, 5, 1e-9, 100),
    theta: control(0, 0.25, 4),
    sigma: control(0, 1, 1e-9, 5),
    rho: control(-1, 1, Math.SQRT1_2),
    s0: control(50, 150, 0.01, 1e6),
    v0: control(0, 0.25, 4),
    rate: control(-0.02, 0.1, 0),
    rbar: fc.oneof(fc.constant(0), control(0, 1, -1)),
    dividend: control(0, 0.1, 0),
  }),
  claim: fc.record({
    payoff: fc.constantFrom(...payoffs),
    strike: control(50, 150, 0, -100, 0.01, 1e6),
    maturity: control(0.05, 5, 1 / 365, 30),
    weights: fc.oneof(fc.constant(1), between(-2, 2)),
  }),
  criterion: fc.constantFrom(...criteria),
});

function accepted(input) {
  try {
    return checkExperiment(input);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

describe('over the whole range of the controls', () => {
  it('each reference is finite, and agrees with the exact one unless it warns', () => {
    const compared = { pde: 0, monteCarlo: 0 };
    const property = fc.property(inputs, (input) => {
      const experiment = accepted(input);
      fc.pre(experiment !== null);
      const problem = problemOf(experiment);
      const { opportunity, exact, reasons } = exactReference(experiment);
      const pde = pdePrice(problem, 64).result;
      const monteCarlo = monteCarloPrice(problem, 1, { effort: 0.1 }).result;
      expect(numbersIn([opportunity, exact, pde, monteCarlo]).every(Number.isFinite)).toBe(true);
      expect(opportunity ?? 0).toBeLessThanOrEqual(1);
      if (!exact) return void expect(reasons.exact).toMatch(/exact price/);

      const scale = claimScale(problem) + exact.price;
      if (pde?.warnings.length === 0) {
        compared.pde++;
        expect(Math.abs(pde.price - exact.price)).toBeLessThanOrEqual(2e-3 * exact.price + 2e-5 * scale);
      }
      if (monteCarlo?.warnings.length === 0) {
        compared.monteCarlo++;
        const allowed = 4.5 * monteCarlo.standardError + 1e-7 * scale;
        expect(Math.abs(monteCarlo.price - exact.price)).toBeLessThanOrEqual(allowed);
      }
    });
    fc.assert(property, { seed: 6, numRuns: draws(120), endOnFailure: true });
    expect(compared.pde).toBeGreaterThan(draws(20));
    expect(compared.monteCarlo).toBeGreaterThan(draws(50));
  });
});
