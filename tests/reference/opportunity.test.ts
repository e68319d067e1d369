import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { blowUpTime, exactSlopes, Opportunity, opportunityAt } from '../../src/reference/opportunity.ts';
import { cases } from '../support/cases.ts';
import { between, problem, rungeKutta } from './support.ts';

/** [χ₀, χ] from the paper's Riccati system, term by term. */
function integrated({ mu, kappa, theta, sigma, rho }, time, steps = 4000) {
  const slopes = ([, psi]) => [
    kappa * theta * psi,
    -psi * kappa + 0.5 * (psi * sigma) ** 2 - mu ** 2 - 2 * psi * sigma * rho * mu - (psi * sigma * rho) ** 2,
  ];
  return rungeKutta(slopes, [0, 0], time, steps);
}

function expectToSolveTheOde(model, time) {
  const [level, slope] = integrated(model, time);
  const closed = new Opportunity(problem({ model }).market, time);
  expect(Math.abs(closed.level - level)).toBeLessThanOrEqual(1e-7 * Math.abs(level) + 1e-300);
  expect(Math.abs(closed.slopes[0] - slope)).toBeLessThanOrEqual(1e-7 * Math.abs(slope) + 1e-300);
}

const base = { mu: 1, kappa: 0.5, theta: 0.05, sigma: 0.5, rho: -0.3 };

describe('the closed-form opportunity process', () => {
  it.each(cases.filter((c) => c.opportunity))('gives L₀ within 1e-7: $name', (entry) => {
    const { market, maturity } = problem(entry);
    expect(Math.abs(opportunityAt(market, maturity, market.v0) - entry.opportunity)).toBeLessThan(1e-7);
  });

  it.each([
    ['σ = 0', { sigma: 0 }, 2],
    ['σ = κ = 0', { sigma: 0, kappa: 0 }, 2],
    ['σ and κ tiny', { sigma: 1e-9, kappa: 1e-8 }, 2],
    ['ρ² = ½', { rho: Math.SQRT1_2 }, 2],
    ['ρ² = ½ with χ growing', { rho: -Math.SQRT1_2, mu: 3 }, 2],
    ['ρ² = ½ with no linear term', { rho: -Math.SQRT1_2, kappa: Math.SQRT1_2 }, 2],
    ['𝔇 = 0', { rho: -1, kappa: 1 + Math.SQRT1_2 }, 2],
    ['𝔇 imaginary', { rho: -0.9, kappa: 1 }, 2],
    ['a hundred years', {}, 100],
    ['a century with a linear term of the unstable sign', { mu: 6, sigma: 1, rho: -0.6 }, 100],
    ['one second', {}, 3e-8],
  ])('solves the Riccati equations at %s', (_, change, time) =>
    expectToSolveTheOde({ ...base, ...change }, time),
  );

  it('solves them in any market, up to near the blow-up', () => {
    const models = fc.record({
      mu: between(-3, 3),
      kappa: between(0, 5),
      theta: between(0, 0.25),
      sigma: between(0, 1),
      rho: between(-1, 1),
    });
    const property = fc.property(models, between(0.01, 5), (model, time) => {
      expectToSolveTheOde(model, Math.min(time, 0.9 * blowUpTime(problem({ model }).market)));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it.each([
    ['real', { mu: 3, kappa: 0.5, sigma: 1, rho: -0.9 }],
    ['imaginary', { mu: 3, kappa: 3, sigma: 1, rho: -0.9 }],
    ['zero', { mu: 1, kappa: 1 - Math.SQRT1_2, sigma: 0.5, rho: -1 }],
  ])('finds the blow-up where 𝔇 is %s', (_, change) => {
    const model = { ...base, ...change };
    const time = blowUpTime(problem({ model }).market);
    expect(integrated(model, 0.999 * time, 20_000)[1]).toBeGreaterThan(-1e5);
    expect(integrated(model, 1.001 * time, 20_000)[1] > -1e10).toBe(false);
  });

  it('finds none for ρ² < ½, and takes the first of several assets', () => {
    expect(blowUpTime(problem({ model: { mu: 3, sigma: 1, rho: -0.7 } }).market)).toBe(Infinity);
    const time = blowUpTime(problem({ model: { assets: 2, mu: 3, sigma: 1, rho: [0, -0.9] } }).market);
    expect(time).toBeGreaterThan(0.5);
    expect(time).toBeLessThan(0.6);
  });

  it('lays the slopes out by step and asset, at the middle of each step', () => {
    const slopes = exactSlopes(problem({ model: { ...base, assets: 2, mu: [1, 2] } }).market, 2, 4);
    expect(slopes[0]).toBeCloseTo(integrated(base, 1.75)[1], 9);
    expect(slopes[7]).toBeCloseTo(integrated({ ...base, mu: 2 }, 0.25)[1], 9);
  });

  it('gives Λ as the loadings of L on W and on B', () => {
    const opportunity = new Opportunity(problem({ model: base }).market, 1);
    const at = (v) => opportunity.value(Float64Array.of(v));
    const loading = ((at(0.04001) - at(0.03999)) / 2e-5) * base.sigma * 0.2;
    const { traded, untraded } = opportunity.controls(Float64Array.of(0.04));
    expect(traded[0]).toBeCloseTo(loading * base.rho, 9);
    expect(untraded[0]).toBeCloseTo(loading * Math.sqrt(1 - base.rho ** 2), 9);
  });
});
