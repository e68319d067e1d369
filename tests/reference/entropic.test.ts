import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BlackScholes } from '../../src/reference/black-scholes.ts';
import { normalShortfall } from '../../src/reference/drift-bet.ts';
import { entropicOptimum } from '../../src/reference/entropic/optimum.ts';
import { timesLeftOf } from '../../src/reference/problem.ts';
import { between, blackScholes, problem } from './support.ts';

const flat = { mu: 0, sigma: 0, v0: 0.04, theta: 0.04 };
const optimumOf = (model, claim, terms) =>
  entropicOptimum(
    problem({ model: { ...flat, ...model }, claim: { strike: 100, maturity: 0.12, ...claim } }, 'entropic'),
    {
      steps: 30,
      cost: 0.01,
      aversion: 1,
      ...terms,
    },
  );

/** The least value of a convex function on [−1, 2], by golden sections. */
function least(f) {
  let [low, high] = [-1, 2];
  while (high - low > 1e-4) {
    const [left, right] = [high - 0.618 * (high - low), low + 0.618 * (high - low)];
    if (f(left) < f(right)) high = right;
    else low = left;
  }
  return { at: low, value: f(low) };
}

describe('the entropic optimum', () => {
  it.each([
    [0.001, 1, 3.0422],
    [0.01, 1, 4.1053],
    [0.01, 0.1, 3.391],
  ])('has the known value at a cost of %f and an aversion of %f', (cost, aversion, known) => {
    expect(Math.abs(optimumOf({}, {}, { cost, aversion }).result.price - known)).toBeLessThan(0.001);
  });

  it('is that of a plain search over two dates, with a drift, interest, dividends and a moving variance', () => {
    const model = { mu: 1.5, v0: 0.09, theta: 0.02, kappa: 4, rate: 0.05, rbar: 0.3, dividend: 0.04 };
    const [cost, aversion, dt] = [0.005, 0.1, 0.1];
    const clock = (time) => 0.02 * time + (0.07 * (1 - Math.exp(-4 * time))) / 4;
    const strike = 100 * Math.exp(-0.05 * 2 * dt - 0.3 * clock(2 * dt));
    const movesOf = (variance, count) =>
      Array.from({ length: count }, (_, k) => {
        const z = (14 * (k + 0.5)) / count - 7;
        const weight = ((14 / count) * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
        return { weight, growth: Math.exp((1.5 - 0.5) * variance + Math.sqrt(variance) * z) };
      });
    const moves = [movesOf(clock(dt), 40), movesOf(clock(2 * dt) - clock(dt), 400)];
    const best = (step, spot, held) => {
      if (step === 2) return { value: Math.max(strike - spot, 0) };
      return least((holding) => {
        let mean = 0;
        for (const { weight, growth } of moves[step]) {
          const later = best(step + 1, spot * growth * Math.exp(-0.04 * dt), holding).value;
          mean += weight * Math.exp(aversion * (later - holding * spot * (growth - 1)));
        }
        return cost * spot * Math.abs(holding - held) + Math.log(mean) / aversion;
      });
    };
    const searched = best(0, 100, 0);
    const { result } = optimumOf(model, { payoff: 'put', maturity: 2 * dt }, { steps: 2, cost, aversion });
    expect(Math.abs(result.price - searched.value)).toBeLessThan(0.001);
    expect(Math.abs(result.shares[0] - searched.at)).toBeLessThan(0.002);
    const { lower, upper } = result.bandAt(1, 97);
    expect(Math.abs(lower - best(1, 97, -1).at)).toBeLessThan(0.002);
    expect(Math.abs(upper - best(1, 97, 2).at)).toBeLessThan(0.002);
  });

  it('is the Black–Scholes price of a digital, without costs and nearly without aversion', () => {
    const { result } = optimumOf(
      {},
      { payoff: 'digital', strike: 103 },
      { steps: 8, cost: 0, aversion: 1e-3 },
    );
    expect(Math.abs(result.price - blackScholes(100, 103, 0.04 * 0.12).exercise)).toBeLessThan(1e-4);
    const { lower, upper } = result.bandAt(3, 101);
    expect(upper).toBe(lower);
  });

  it('lies above the Black–Scholes price, and rises with the cost and the aversion', () => {
    const cases = fc.tuple(between(90, 110), between(0, 0.02), between(0.05, 0.5));
    fc.assert(
      fc.property(cases, ([strike, cost, aversion]) => {
        const priceAt = (terms) =>
          optimumOf({}, { strike }, { steps: 3, cost, aversion, ...terms }).result.price;
        const price = priceAt({});
        expect(price).toBeGreaterThan(blackScholes(100, strike, 0.04 * 0.12).price);
        expect(priceAt({ cost: cost + 0.002 })).toBeGreaterThan(price - 1e-6);
        expect(priceAt({ aversion: 1.2 * aversion })).toBeGreaterThan(price);
      }),
      { seed: 1, numRuns: 6 },
    );
  });

  it.each([
    [{ sigma: 0.1 }, {}, {}, /σ is zero/],
    [{ assets: 2 }, {}, {}, /one asset/],
    [{}, { formula: 'average(S1)' }, {}, /maturity alone/],
    [{}, { formula: 'sqrt(S1 - 90)' }, { steps: 2 }, /not finite/],
    [{ v0: 0, theta: 0 }, {}, {}, /too small/],
    [{}, { maturity: 1 }, { steps: 2, aversion: 10 }, /rarest moves/],
  ])('is declined for %j, %j, %j', (model, claim, terms, reason) => {
    expect(optimumOf(model, claim, terms)).toEqual({ result: null, reason: expect.stringMatching(reason) });
  });
});

it('gives Leland’s delta at the variance v (1 + √(8/π) c / √(v Δt))', () => {
  const claim = problem({ model: flat, claim: { strike: 100, maturity: 1 } }, 'local-risk');
  const model = new BlackScholes(claim, claim.positions, timesLeftOf(1, 10), Float64Array.of(0.01));
  model.update(4, [110], [0.04], 1);
  const variance = 0.04 * (1 + (Math.sqrt(8 / Math.PI) * 0.01) / Math.sqrt(0.004));
  expect(model.shares[0]).toBeCloseTo(blackScholes(110, 100, 0.6 * variance).delta, 9);
});

it('knows the shortfall of a normal loss', () => {
  expect(normalShortfall(0.5)).toBeCloseTo(Math.sqrt(2 / Math.PI), 9);
  expect(normalShortfall(0.99)).toBeCloseTo(2.6652, 4);
});
