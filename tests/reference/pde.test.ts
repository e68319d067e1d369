import { describe, expect, it } from 'vitest';
import { exactPrice } from '../../src/reference/exact.ts';
import { pdePrice, solveOnMesh } from '../../src/reference/pde/price.ts';
import { referenceCase } from '../support/cases.ts';
import { payoffs, pricedCases, problem } from './support.ts';
import { swept } from '../support/sweeps.ts';

const applies = ({ problem: { market } }) => market.assets === 1 && market.rbar[0] === 0;
const strong = referenceCase('criteria differ strongly').model;

describe('the PDE benchmark', () => {
  const cases = swept(pricedCases.filter(applies), ({ name }) => !name.startsWith('Kahl'));

  it.each(cases)('meets its target without a warning: $name', (entry) => {
    const { price, shares, error, warnings } = pdePrice(entry.problem).result;
    const target = entry.name.startsWith('paper') ? 2e-4 * entry.price : Math.max(2e-3 * entry.price, 0.002);
    expect(Math.abs(price - entry.price)).toBeLessThan(Math.min(target, error + 1e-6));
    expect(Math.abs(shares[0] - entry.shares)).toBeLessThan(2e-4);
    expect(warnings).toEqual([]);
  });

  it.each(['call', 'digital'])('converges at order two for a %s, with κ depending on time', (payoff) => {
    const claim = problem({ model: strong, claim: { payoff, strike: 110 } });
    const { price } = exactPrice(claim).result;
    const errors = [32, 64, 128].map((size) => solveOnMesh(claim, size).price - price);
    for (const k of [0, 1]) expect(Math.abs(Math.log2(errors[k] / errors[k + 1]) - 2)).toBeLessThan(0.2);
  });

  it.each(payoffs)('prices a %s with a rate, a loading and a negative weight', (payoff) => {
    const claim = problem({
      model: { ...strong, rate: 0.05, A: [[-0.7]] },
      claim: { payoff, weights: -2, strike: -190 },
    });
    const [pde, exact] = [pdePrice(claim).result, exactPrice(claim).result];
    expect(Math.abs(pde.price / exact.price - 1)).toBeLessThan(2e-4);
    expect(Math.abs(pde.shares[0] / exact.shares[0] - 1)).toBeLessThan(1e-3);
  });

  it('warns where its grid is too coarse, with an error that covers the true one', () => {
    const hard = referenceCase('Kahl-Jaeckel');
    const { price, error, warnings } = pdePrice(problem(hard, 'local-risk'), 64).result;
    expect(warnings[0]).toMatch(/too coarse/);
    expect(Math.abs(price - hard['local-risk'].price)).toBeLessThan(error);
  });

  it('says where it does not apply', () => {
    expect(pdePrice(problem({ model: { rbar: 0.5 } })).reason).toMatch(/r̄ is not zero/);
    expect(pdePrice(problem({ model: { assets: 2 } })).reason).toMatch(/one asset/);
  });
});
