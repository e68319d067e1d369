import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { quoteBasket } from '../../src/reference/basket.ts';
import { exactPrice } from '../../src/reference/exact.ts';
import { Valuers } from '../../src/reference/valuers.ts';
import { referenceCase } from '../support/cases.ts';
import { between, blackScholes, payoffs, pricedCases, problem } from './support.ts';

const exact = (input, criterion?) => exactPrice(problem(input, criterion)).result;
const strong = referenceCase('criteria differ strongly').model;
const withRates = referenceCase('constant and variance-linked rate').model;

/** ρ² < ½, so that both criteria are defined. */
const models = fc.record({
  mu: between(-3, 3),
  kappa: between(0, 5),
  theta: between(0, 0.25),
  sigma: between(0, 1),
  rho: between(-0.7, 0.7),
  v0: between(0, 0.25),
  rate: between(-0.02, 0.1),
  dividend: between(0, 0.08),
});

describe('exact prices of one asset', () => {
  it.each(pricedCases.filter((c) => c.shares !== undefined))('are within 1e-6: $name', (entry) => {
    const { price, shares } = exactPrice(entry.problem).result;
    expect(Math.abs(price - entry.price)).toBeLessThan(1e-6);
    expect(Math.abs(shares[0] - entry.shares)).toBeLessThan(1e-6);
  });

  it.each([0, 2])('are those of Black and Scholes at σ = 0, κ = %d', (kappa) => {
    const model = { sigma: 0, kappa, v0: 0.09, theta: 0.04, rate: 0.03, rbar: 0.5, A: [[-1.5]] };
    const clock = kappa ? 0.04 * 2 + (0.05 * (1 - Math.exp(-2 * kappa))) / kappa : 0.18;
    const discount = Math.exp(-0.06 - 0.5 * clock);
    const expected = blackScholes(100, 120 * discount, 2.25 * clock);
    const call = exact({ model, claim: { strike: 120, maturity: 2 } });
    expect(call.price).toBeCloseTo(expected.price, 7);
    expect(call.shares[0]).toBeCloseTo(expected.delta, 8);
    const digital = exact({ model, claim: { strike: 120, maturity: 2, payoff: 'digital' } });
    expect(digital.price).toBeCloseTo(discount * expected.exercise, 8);
  });

  it('give Lewis’s price with a dividend', () => {
    const model = { mu: 0, v0: 0.04, kappa: 4, theta: 0.25, sigma: 1, rho: -0.5, rate: 0.01, dividend: 0.02 };
    expect(exact({ model }).price).toBeCloseTo(16.070155, 6);
  });

  it('keep put-call parity, for any signs of weight and strike', () => {
    const claims = fc.record({
      weights: between(-2, 2),
      strike: between(-150, 150),
      maturity: between(0.01, 3),
    });
    const property = fc.property(models, claims, (model, claim) => {
      const [call, put, straddle] = payoffs.map((payoff) => exact({ model, claim: { ...claim, payoff } }));
      const held = claim.weights * Math.exp(-model.dividend * claim.maturity);
      const forward = held * 100 - claim.strike * Math.exp(-model.rate * claim.maturity);
      expect(call.price - put.price).toBeCloseTo(forward, 6);
      expect(call.shares[0] - put.shares[0]).toBeCloseTo(held, 7);
      expect(straddle.price).toBeCloseTo(call.price + put.price, 6);
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  });

  it.each([
    [1, 110],
    [-2, -150],
    [1, -10],
    [-1, 10],
    [0, -10],
  ])(
    'make the digital minus the slope of the call in the strike: weight %d, strike %d',
    (weights, strike) => {
      const price = (payoff, shift) =>
        exact({ model: withRates, claim: { payoff, weights, strike: strike + shift } }).price;
      expect(price('digital', 0)).toBeCloseTo((price('call', -0.01) - price('call', 0.01)) / 0.02, 6);
    },
  );

  it('discount by the Cox–Ingersoll–Ross bond', () => {
    const { kappa, theta, sigma, v0, rbar, rate } = withRates;
    const gamma = Math.sqrt(kappa ** 2 + 2 * sigma ** 2 * rbar);
    const divisor = (gamma + kappa) * Math.expm1(gamma) + 2 * gamma;
    const level =
      ((2 * gamma * Math.exp((gamma + kappa) / 2)) / divisor) ** ((2 * kappa * theta) / sigma ** 2);
    const bond = level * Math.exp(-rate - (2 * Math.expm1(gamma) * rbar * v0) / divisor);
    const claim = { payoff: 'digital', strike: 0 };
    expect(exact({ model: { ...withRates, mu: 0 }, claim }).price).toBeCloseTo(bond, 12);
  });

  it('give no price where a negative r̄ makes the bond infinite', () => {
    const model = { mu: 0, kappa: 0.1, sigma: 1, rbar: -2 };
    expect(exact({ model, claim: { payoff: 'put', maturity: 1 } }).price).toBeGreaterThan(0);
    expect(exactPrice(problem({ model, claim: { payoff: 'put', maturity: 3 } })).reason).toMatch(
      /no exact price/,
    );
  });

  it('coincide for the two criteria at μ = 0', () => {
    const input = { model: { ...strong, mu: 0 } };
    expect(exact(input, 'mean-variance')).toEqual(exact(input, 'local-risk'));
  });

  it('are the payoff itself when there is never any variance', () => {
    expect(exact({ model: { v0: 0, kappa: 0 }, claim: { strike: 90 } })).toEqual({ price: 10, shares: [1] });
  });

  it.each([1e-4, 1e4])('scale with prices %d times as large', (scale) => {
    const { price, shares } = exact({ model: { s0: 100 * scale }, claim: { strike: 100 * scale } });
    expect(price / scale).toBeCloseTo(6.852612, 5);
    expect(shares[0]).toBeCloseTo(0.514867, 5);
  });

  it.each([-1, 1])('are continuous at ρ = %d', (rho) => {
    const price = (at) => exact({ model: { ...strong, rho: at } }, 'local-risk').price;
    expect(price(rho)).toBeCloseTo(2 * price(rho * 0.9999) - price(rho * 0.9998), 5);
  });

  it.each(payoffs)('at a later state are those of the %s that starts there', (payoff) => {
    const model = { ...withRates, mu: 3, dividend: 0.04 };
    const whole = problem({ model, claim: { payoff, maturity: 2 } });
    const timesLeft = [2, 1.5, 0.5, 0.01, 0];
    const value = new Valuers(whole, timesLeft).ofClaim().result;
    for (const [step, v0] of [
      [2, 0.2],
      [3, 0],
    ]) {
      const quote = value(step, { spot: [90], variance: [v0], discount: 0.9 });
      const rest = exact({ model: { ...model, v0 }, claim: { payoff, maturity: timesLeft[step] } });
      expect(quote.value).toBeCloseTo(0.9 * rest.price, 5);
    }
  });

  it('transpose A in the shares', () => {
    const A = [
      [1, 0],
      [0.6, 0.8],
    ];
    const { price, shares } = exact({ model: { assets: 2, A }, claim: { weights: [2, 0] } });
    expect(price).toBeCloseTo(2 * 6.852612, 5);
    expect(shares[0]).toBeCloseTo(2 * 0.514867, 5);
    expect(shares[1]).toBeCloseTo(0, 12);
  });

  it('add up like factors: two halves of a variance move an asset as the whole does', () => {
    const model = {
      ...strong,
      assets: 2,
      v0: 0.045,
      theta: 0.045,
      A: [
        [1, 0],
        [1, 1],
      ],
    };
    const { price, shares } = exact({ model, claim: { weights: [0, 1], strike: 50 } });
    expect(price).toBeCloseTo(10.542546, 5);
    expect(shares[0]).toBeCloseTo(0, 9);
    expect(shares[1]).toBeCloseTo(0.538356, 5);
  });
});

describe('exact prices of baskets', () => {
  it.each(pricedCases.filter((c) => c.shares === undefined))('are within 0.001: $name', (entry) => {
    expect(Math.abs(exactPrice(entry.problem).result.price - entry.price)).toBeLessThan(0.001);
  });

  it.each(payoffs)('agree with the formula for one asset on a %s', (payoff) => {
    const single = problem({
      model: { ...strong, rate: 0.05, dividend: 0.03 },
      claim: { payoff, weights: -2, strike: -230 },
    });
    const [basket, expected] = [quoteBasket(single, single.positions[0].leg, 1), exactPrice(single).result];
    expect(basket.price).toBeCloseTo(expected.price, 5);
    expect(basket.shares[0]).toBeCloseTo(expected.shares[0], 5);
  });

  it('give Margrabe’s price and shares for an exchange option at σ = 0', () => {
    const model = {
      assets: 2,
      sigma: 0,
      kappa: 0,
      v0: [0.04, 0.09],
      s0: [100, 45],
      A: [
        [2, 0],
        [0, 1],
      ],
    };
    const exchange = problem({ model, claim: { weights: [1, -2], strike: 0 } });
    const expected = blackScholes(100, 90, 0.25);
    for (const { price, shares } of [
      exactPrice(exchange).result,
      quoteBasket(exchange, exchange.positions[0].leg, 1),
    ]) {
      expect(price).toBeCloseTo(expected.price, 4);
      expect(shares[0]).toBeCloseTo(expected.delta, 5);
      expect(shares[1]).toBeCloseTo(-2 * expected.exercise, 5);
    }
  });

  it('have the shares ∂f/∂S + ρσ ∂f/∂v / S, for like and unlike assets', () => {
    const model = { ...strong, assets: 3, s0: [100, 100, 80], v0: [0.09, 0.09, 0.04] };
    const claim = { weights: [1, 1, -0.5], strike: 55 };
    const slope = (field, i, h) => {
      const at = (shift) =>
        exact({ model: { ...model, [field]: model[field].with(i, model[field][i] + shift) }, claim });
      return (at(h).price - at(-h).price) / (2 * h);
    };
    exact({ model, claim }).shares.forEach((shares, i) => {
      const leverage = (strong.rho * strong.sigma) / model.s0[i];
      expect(shares).toBeCloseTo(slope('s0', i, 0.1) + leverage * slope('v0', i, 1e-3), 4);
    });
  });

  it('are the intrinsic value far from the money, and without variance', () => {
    const far = exact({ model: { assets: 100 }, claim: { strike: 80, maturity: 1 / 365 } });
    expect(far.price).toBeCloseTo(2000, 6);
    expect(far.shares[99]).toBeCloseTo(1, 6);
    expect(exact({ model: { assets: 3, v0: 0, kappa: 0 }, claim: { strike: 90 } }).price).toBeCloseTo(30, 5);
  });

  it('are those of the forwards when the basket cannot cross the strike, whatever A', () => {
    const model = { assets: 2, correlation: 0.5, rate: Math.LN2 };
    const { price, shares } = exact({ model, claim: { payoff: 'put', weights: [-1, -2], strike: 10 } });
    expect(price).toBeCloseTo(310, 10);
    expect(shares).toEqual([1, 2]);
  });

  it('say why there is none', () => {
    expect(exactPrice(problem({ model: { assets: 2, correlation: 0.5 } })).reason).toMatch(/diagonal/);
    expect(exactPrice(problem({ model: { assets: 2, rbar: 0.5 } })).reason).toMatch(/r̄ is zero/);
    const s0 = Array.from({ length: 300 }, (_, i) => 50 + i);
    expect(exactPrice(problem({ model: { assets: 300, s0 } })).reason).toMatch(/unlike assets/);
  });
});
