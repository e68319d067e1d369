/** Whatever is accepted must run: to finite figures, or to the reason why its payoff has none. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { limits } from '../../src/experiment/limits.ts';
import { solve } from '../../src/study/run.ts';
import { areFinite } from '../../src/study/scenarios.ts';
import { RunError } from '../../src/study/types.ts';
import { randomClaims } from '../support/formulas.ts';
import { range } from '../support/launch.ts';
import { audit, learn } from '../support/learn.ts';
import { summary } from '../support/sample.ts';
import { draws, swept } from '../support/sweeps.ts';

const brief = { engine: 'cpu', steps: 3, substeps: 1, iterations: 8, batch: 32, width: 4, pricingPaths: 256 };

/** A short run, with one batch of its evaluation and without its reference. */
async function expectFinite(input, batch = 16) {
  const run = await learn({ ...input, solver: { ...brief, ...input.solver } });
  const { errors = [], probes = [] } = run.groundwork.problem ? await audit(run, batch) : {};
  const figures = [
    run.price,
    run.standardError ?? 0,
    ...run.shares,
    ...errors,
    ...probes.flatMap((gains) => [...gains]),
  ];
  expect(figures.filter((figure) => !Number.isFinite(figure))).toEqual([]);
  expect(areFinite(run.paths(4))).toBe(true);
  return { ...run, errors };
}

test.each([
  ['fast', true, draws(20)],
  ['fast', false, draws(30)],
  ['paper', false, draws(20)],
])('%s: random formulas in random markets (defined everywhere: %s)', async (method, tame, numRuns) => {
  let finished = 0;
  const property = fc.asyncProperty(randomClaims({ tame }), async (input) => {
    try {
      await expectFinite({ ...input, solver: { method } });
      finished++;
    } catch (error) {
      if (tame || !(error instanceof RunError && error.kind === 'payoff')) throw error;
      expect(error.message).toMatch(/^claim\.formula: the payoff is not finite on some paths, where /);
    }
  });
  await fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
  expect(finished).toBeGreaterThanOrEqual(numRuns / 2);
});

describe.each(['fast', 'paper'])('%s', (method) => {
  test.each([
    ['log(S1 - K)', /log\(S1 - K\).* takes the logarithm/],
    ['total(1 / (S1 > K))', /1 \/ \(S1 > K\).* divides by zero/],
    ['sqrt(lowest(S1) - 90)', /takes the root of a negative number/],
    ['exp(S1)', /exp\(S1\).* grows past single precision/],
  ])('%s ends the run with its cause', async (formula, message) => {
    const error = await solve(
      { claim: { formula, fixings: 4 }, solver: { ...brief, method } },
      { threads: 1 },
    ).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RunError);
    expect([error.kind, error.message]).toEqual(['payoff', expect.stringMatching(message)]);
  });
});

describe('at the limits of a formula', () => {
  /** As many terms as fit. */
  const longest = (term, sign) => {
    const text = range(limits.formulaLength).map(term).join(sign);
    return text.slice(0, text.lastIndexOf(sign, limits.formulaLength));
  };
  const nested = (wrap, depth) => range(depth).reduce(wrap, 'S1');
  const most = range(limits.formulaState);

  const extremes = [
    ['the most terms', longest(() => 'B', '+')],
    ['the most kinks', longest((k) => `max(S${1 + (k % 2)}-${k},0)`, '+')],
    ['the most factors', longest((k) => `(B>${k})`, '*')],
    ['the most leaders', longest((k) => `abs(${k % 2 ? 'best' : 'worst'}-${k})`, '+')],
    [
      'the deepest calls',
      nested(
        (inner, k) => `${k % 2 ? 'max' : 'min'}(${inner},${k % 2 ? 'S2' : 150 - k})`,
        limits.formulaDepth - 1,
      ),
    ],
    [
      'the deepest conditions',
      nested((inner, k) => `if(B>${150 + k},${inner},${k})`, limits.formulaDepth - 2),
    ],
    [
      'the longest chain of fixings',
      `total(${nested((inner) => `previous(${inner}/2+S2)`, limits.formulaDepth - 3)})`,
    ],
    ['the most dates', `max(${most.map((k) => `at(${(k + 1) / 100},S1)`).join('+')}-6400,0)`],
    ['the most dates under a maximum', `max(${most.map((k) => `at(${(k + 1) / 100},S1)`).join()})`],
    ['the most path functions', most.map((k) => `(highest(S1-${k})<110)`).join('+')],
  ];

  test.each(swept(extremes, ([name]) => /kinks|deepest|chain|dates$/.test(name)))(
    'a formula with %s runs',
    async (name, formula) => {
      // The paper's networks see nothing of a formula but its memory.
      for (const method of /chain|path functions/.test(name) ? ['fast', 'paper'] : ['fast'])
        await expectFinite({
          model: { assets: 2, correlation: 0.3 },
          claim: { formula, fixings: 5 },
          criterion: 'local-risk',
          solver: { method, iterations: 2, pricingPaths: 32 },
        });
    },
  );
});

describe('extreme scales', () => {
  const solver = { steps: 4, iterations: 40, batch: 64, width: 8, pricingPaths: 2048 };

  test.each([
    'max(S1 - K, 0)',
    '(highest(S1) < 1.3 * K) * max(best - K, 0)',
    'sqrt(S1 * S2)',
    'K * total(log(S1 / previous(S1))^2)',
    'K * (B > 2 * K)',
  ])('%s is priced and hedged alike at spots of 1e-8, 100 and 1e12', async (formula) => {
    const at = (s0) =>
      expectFinite(
        {
          model: { assets: 2, s0 },
          claim: { formula, strike: s0, fixings: 4 },
          criterion: 'local-risk',
          solver,
        },
        256,
      );
    const usual = await at(100);
    for (const s0 of [1e-8, 1e12]) {
      const { price, errors } = await at(s0);
      expect(Math.abs((100 * price) / s0 - usual.price)).toBeLessThan(4 * usual.standardError);
      expect(((100 / s0) ** 2 * summary(errors).variance) / summary(usual.errors).variance).toBeCloseTo(1, 1);
    }
  });

  test.each(['exp(-2 * S1)', '(0^S1)^2', 'S1^-100'])(
    '%s, which is too small for single precision, is worth nothing',
    async (formula) => {
      expect(Math.abs((await expectFinite({ claim: { formula } })).price)).toBeLessThan(1e-24);
    },
  );

  test.each(['total(S1 < 40) > 0', '(S1 > 300) > 0', '(S1 > 1) >= 1'])(
    '%s counts in units near its size',
    async (formula) => {
      const { groundwork } = await expectFinite({ claim: { formula, fixings: 4 } });
      expect(groundwork.problem.unit).toBeLessThan(3);
    },
  );

  const still = { v0: 0, theta: 0 };
  const lognormal = { mu: 0, sigma: 0, v0: 0.04, theta: 0.04 };
  // Black and Scholes at the money: 100 (2Φ(σ√T / 2) − 1), and for a short time 100 σ √(T / 2π).
  const [atTheMoney, instant] = [7.965567, 0.02 / Math.sqrt(2 * Math.PI)];

  test.each([
    ['no variance', still, { formula: 'max(average(S1) - 90, 0)' }, {}, 10],
    [
      'no variance, on the barrier and the strike',
      still,
      { formula: '(highest(S1) < 101) * (1 + max(S1 - K, 0))' },
      {},
      1,
    ],
    ['no variance and a tie for the lead', { ...still, assets: 3 }, { formula: 'best + worst' }, {}, 200],
    ['a maturity of 1e-6', lognormal, { maturity: 1e-6 }, {}, instant],
    [
      'a maturity of 1e-6 and fixings',
      lognormal,
      { maturity: 1e-6, formula: 'max(at(T, S1) - K, 0) * (highest(S1) < 101)' },
      {},
      instant,
    ],
    ['no weights', { assets: 2 }, { weights: 0, formula: 'max(B, best) + max(worst + 3, 0)' }, {}, 3],
    [
      'a zero and a negative weight',
      { ...lognormal, assets: 2 },
      { weights: [0, -1], formula: 'max(-worst - K, 0) + best' },
      {},
      atTheMoney,
    ],
    ['a constant', {}, { formula: '7' }, {}, 7],
    [
      'one step for all fixings',
      lognormal,
      { formula: 'total(max(S1 / previous(S1) - 1, 0))', fixings: 4 },
      { steps: 1 },
      4 * 0.03987761,
    ],
    [
      'the most fixings',
      lognormal,
      { formula: 'total(log(S1 / previous(S1))^2)', fixings: limits.fixings },
      { iterations: 4, batch: 16, pricingPaths: 256 },
      0.04,
    ],
  ])('%s', async (_, model, claim, changes, exact) => {
    const { price, standardError } = await expectFinite({ model, claim, solver: { ...solver, ...changes } });
    expect(standardError).toBeLessThan(0.02 * exact);
    expect(Math.abs(price - exact)).toBeLessThan(4 * standardError + 1e-4 * exact);
  });
});
