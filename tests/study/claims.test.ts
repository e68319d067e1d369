/** Claims that are typed in, from training to the paths that a run shows. */
import { describe, expect, test } from 'vitest';
import { builtInFormulas } from '../../src/experiment/formula/index.ts';
import { normalCdf } from '../../src/reference/normal.ts';
import { criteria } from '../support/cases.ts';
import { range } from '../support/launch.ts';
import { learn } from '../support/learn.ts';
import { quickSolver } from '../support/quick.ts';
import { largestGap } from '../support/sample.ts';

const pricesOf = ({ spot, discount }, path, asset = 0) =>
  spot[path].map((all, n) => all[asset] / discount[path][n]);

test.each([
  ['call', 'max(S1 + S2 - 2 * K, 0)'],
  ['put', 'max(200 - B, 0)'],
  ['straddle', 'max(B - 200, 200 - B)'],
  ['digital', 'if(B > 2 * K, 1, 0)'],
])('a built-in %s is its formula to the bit, and agrees with %s', async (payoff, respelt) => {
  const solver = { steps: 10, iterations: 100, pricingPaths: 8192, riccati: 'exact' };
  const runs = [];
  for (const claim of [{ payoff }, { formula: builtInFormulas[payoff] }, { formula: respelt }])
    runs.push(await learn({ model: { assets: 2, correlation: 0.3, rate: 0.02 }, claim, solver }));
  const [builtIn, typed, other] = runs;
  expect(typed.learned).toEqual(builtIn.learned);
  expect(Math.abs(other.price - builtIn.price)).toBeLessThan(
    4 * Math.hypot(other.standardError, builtIn.standardError),
  );
  // A hundredth of a share for a call; a digital pays about a twentieth as much.
  expect(largestGap(other.shares, builtIn.shares)).toBeLessThan(payoff === 'digital' ? 1e-3 : 0.02);
});

describe.each([
  ['one asset', {}],
  [
    'two assets and a random rate',
    { assets: 2, correlation: 0.4, mu: 1, rate: 0.03, rbar: 0.3, dividend: 0.02 },
  ],
])('with %s, a claim that is knocked out holds nothing and is worth nothing', (_, model) => {
  test.each([
    '(highest(S1) < U) * max(S1 - K, 0)',
    'max(S1 - K, 0) * (U > highest(S1)) / 2',
    'if(highest(S1) < U, max(S1 - K, 0), 0)',
    'if(highest(S1) >= U, 0, max(best - K, 0))',
    '(1 - (highest(S1) >= U)) * max(S1 - K, 0)',
    '(1 - highest(S1 >= U)) * max(S1 - K, 0)',
    'lowest(S1 < U) * max(S1 - K, 0)',
    '(total(S1 >= U) < 1) * max(S1 - K, 0)',
    '(lowest(U - S1) > 0) * max(average(S1) - K, 0)',
    'max((highest(S1) < U) * (S1 - K), 0)',
    '(highest(S1 / U) < 1) * (highest(S1) < 2 * U) * S1',
    'if(highest(S1 >= U), 0, S1)',
    'if(total(S1 >= U), 0, S1)',
  ])('%s', async (formula) => {
    const claim = { formula, strike: 90, constants: { U: 108 }, fixings: 3 };
    const solver = { ...quickSolver, steps: 6, iterations: 10 };
    const paths = (await learn({ model, claim, criterion: 'local-risk', solver })).paths(48);
    const [alive, dead] = [[], []];
    paths.shares.forEach((shares, path) => {
      const knocked = pricesOf(paths, path).findIndex((price, n) => n > 0 && n % 2 === 0 && price >= 108);
      shares.forEach((held, n) =>
        (knocked > 0 && n >= knocked ? dead : alive).push([...held, paths.price[path][n]]),
      );
    });
    expect(dead.length).toBeGreaterThan(20);
    expect(dead.filter((numbers) => numbers.some((number) => number !== 0))).toEqual([]);
    expect(alive.filter(([held]) => held === 0)).toEqual([]);
  });
});

describe.each(criteria)('%s', (criterion) => {
  test.each([
    ['max(S1 - K, 0)', 0, Infinity],
    ['max(K - average(S1), 0)', 0, 100],
    ['lowest(S1) > 90', 0, 1],
    ['min(max(S1 - K, -5), 10)', -5, 10],
  ])('the price of %s keeps within its bounds, and ends at the payoff', async (formula, lower, upper) => {
    const model = { mu: 1, sigma: 0.8, rho: -0.8, rate: 0.05 };
    const run = await learn({
      model,
      claim: { formula, fixings: 4 },
      criterion,
      solver: { ...quickSolver, steps: 12 },
    });
    const { price, payoff } = run.paths(100);
    const atMaturity = price.flat().map((value) => value * Math.exp(0.05));
    expect(Math.min(...atMaturity)).toBeGreaterThanOrEqual(lower * (1 + 1e-12));
    expect(Math.max(...atMaturity)).toBeLessThanOrEqual(upper * (1 + 1e-12));
    expect(price.map((path) => [path[0], path.at(-1)])).toEqual(payoff.map((paid) => [run.price, paid]));
    // It gets there by steps: the last brings about a twelfth of the variance, and a digital's more.
    const squareOf = (n) => price.reduce((sum, path) => sum + (path.at(-1) - path[n]) ** 2, 0);
    expect(squareOf(11)).toBeLessThan(0.3 * squareOf(0));
  });
});

test.each(['fast', 'paper'])(
  '%s: the paths show what the claim remembers, once it has seen something',
  async (method) => {
    const model = { assets: 2, rate: 0.05, rbar: 0.5, dividend: 0.03 };
    const formula =
      'average(S1) + highest(S2) - at(T / 2, S1) + total(abs(S2 - previous(S2))) - average(s1) / at(0, S2)';
    const solver = { ...quickSolver, method, steps: 6, iterations: 2 };
    const paths = (await learn({ model, claim: { formula, fixings: 3 }, solver })).paths(3);
    const sum = (values) => values.reduce((x, y) => x + y);
    const expected = range(3).map((path) => {
      const [first, second] = [0, 1].map((asset) => pricesOf(paths, path, asset));
      const soFar = (fold) =>
        range(7).map((n) => (n < 2 ? null : fold([2, 4, 6].filter((fixing) => fixing <= n))));
      return {
        'average(S1)': soFar((done) => sum(done.map((n) => first[n])) / done.length),
        'highest(S2)': soFar((done) => Math.max(...done.map((n) => second[n]))),
        'at(T / 2, S1)': range(7).map((n) => (n < 3 ? null : first[3])),
        'total(abs(S2 - previous(S2)))': soFar((done) =>
          sum(done.map((n) => Math.abs(second[n] - second[n - 2]))),
        ),
        'at(0, S2)': range(7).map(() => 100),
      };
    });
    expect(paths.memory).toEqual(
      Object.keys(expected[0]).map((text) => ({
        text,
        values: expected.map((path) => path[text].map((value) => value && expect.closeTo(value, 9))),
      })),
    );
    expect((await learn({ solver })).paths(1)).not.toHaveProperty('memory');
  },
);

describe('dividends', () => {
  // A published Heston price. With μ = 0 both criteria have it, and without the dividend it would be 17.3.
  const model = { mu: 0, v0: 0.04, kappa: 4, theta: 0.25, sigma: 1, rho: -0.5, rate: 0.01, dividend: 0.02 };
  const exact = 16.070155;

  test('the fast method finds the price', async () => {
    const { price, standardError } = await learn({
      model,
      solver: { steps: 10, iterations: 100, pricingPaths: 32_768 },
    });
    expect(standardError).toBeLessThan(2e-3 * exact);
    expect(Math.abs(price - exact)).toBeLessThan(4 * standardError + 1e-3 * exact);
  });

  test("so does the paper's, but for Euler's bias", async () => {
    const solver = { method: 'paper', steps: 25, iterations: 600, layers: 1, width: 8 };
    const { price } = await learn({ model, criterion: 'local-risk', solver });
    expect(Math.abs(price / exact - 1)).toBeLessThan(0.02);
  });

  test.each(['fast', 'paper'])(
    '%s: they are reinvested over a step, and count in the wealth',
    async (method) => {
      const dividend = [0.1, 0.04];
      const input = {
        model: { assets: 2, correlation: 0.3, mu: 1, rate: 0.03, rbar: 0.2, dividend },
        solver: { ...quickSolver, method },
      };
      const run = await learn({ ...input, claim: { formula: 'max(average(B) - m * K, 0)', fixings: 7 } });
      const { spot, shares, cash, wealth } = run.paths(5);
      const worth = (path, n) =>
        shares[path][n].reduce(
          (sum, held, i) => sum + held * Math.exp(dividend[i] / 4) * spot[path][n + 1][i],
          cash[path][n],
        );
      expect(
        largestGap(
          wealth,
          range(5).map((path) => [run.price, ...range(4).map((n) => worth(path, n))]),
        ),
      ).toBeLessThan(1e-9);
    },
  );

  test('one share at maturity is hedged by the shares that grow into it', async () => {
    const { price, shares } = await learn({
      model: { mu: 1, rate: 0.03, dividend: 0.1 },
      claim: { formula: 'S1' },
      solver: { steps: 4, pricingPaths: 2048 },
    });
    expect([price / 100, shares[0]]).toEqual([
      expect.closeTo(Math.exp(-0.1), 3),
      expect.closeTo(Math.exp(-0.1), 2),
    ]);
  });
});

describe.each([
  [{ method: 'fast', iterations: 150, pricingPaths: 16_384 }, 0.003, 0.005],
  // Euler's steps have no skew, and y is a trained weight.
  [{ method: 'paper', iterations: 1500, layers: 2 }, 0.02, 0.02],
])('$method', (solver, priceTolerance, shareTolerance) => {
  test.each([3, 13])(
    'a geometric Asian call on %i fixings, hedged in 10 steps, has its closed form',
    async (fixings) => {
      const v = 0.025;
      const variance = (v * (fixings + 1) * (2 * fixings + 1)) / (6 * fixings ** 2);
      const forward = 100 * Math.exp(variance / 2 - (v * (fixings + 1)) / (4 * fixings));
      const d = Math.log(forward / 100) / Math.sqrt(variance) + Math.sqrt(variance) / 2;
      const exact = forward * normalCdf(d) - 100 * normalCdf(d - Math.sqrt(variance));
      const run = await learn({
        model: { mu: 0, sigma: 0, v0: v, theta: v },
        claim: { formula: 'max(exp(average(log(S1))) - K, 0)', fixings },
        criterion: 'local-risk',
        solver: { ...solver, steps: 10 },
      });
      expect(Math.abs(run.price / exact - 1)).toBeLessThan(priceTolerance);
      // Ten dates move the best shares by up to 0.01 from the delta.
      expect(Math.abs(run.shares[0] - (forward * normalCdf(d)) / 100)).toBeLessThan(0.01 + shareTolerance);
      // A hedge that saw only the spot would leave about a fifth of the payoff's variance.
      const { payoff, gains } = run.paths(500);
      const squareOf = (share) =>
        payoff.reduce((sum, paid, path) => sum + (paid - exact - share * gains[path].at(-1)) ** 2, 0);
      expect(squareOf(1) / squareOf(0)).toBeLessThan(0.08);
    },
  );
});
