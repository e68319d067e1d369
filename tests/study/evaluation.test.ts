/** What is traded is the best hedge for its dates, and the evaluation can tell when it is not. */
import { describe, expect, onTestFinished, test } from 'vitest';
import { Noise, Purpose } from '../../src/market/random.ts';
import { normalCdf } from '../../src/reference/normal.ts';
import { evaluate } from '../../src/study/evaluation.ts';
import { Hedge } from '../../src/study/hedge.ts';
import { removableShare } from '../../src/study/second-fit.ts';
import { criteria } from '../support/cases.ts';
import { KEY, range } from '../support/launch.ts';
import { audit, finish, learn } from '../support/learn.ts';
import { quickSolver } from '../support/quick.ts';
import { largestGap } from '../support/sample.ts';

function hedgeOf({ experiment, learned, groundwork }) {
  const hedge = new Hedge(experiment, learned, groundwork);
  onTestFinished(() => hedge.dispose());
  return hedge;
}

test.each([1, 2, 4])(
  'a call on %i steps is hedged by Cov(H, ΔS) / Var(ΔS), not by its delta',
  async (steps) => {
    const v = 0.49;
    const d = (spot) => Math.log(spot / 100) / Math.sqrt(v) + Math.sqrt(v) / 2;
    const call = (spot) => spot * normalCdf(d(spot)) - 100 * normalCdf(d(spot) - Math.sqrt(v));
    // With the asset as the numeraire, E[H S₁] = S₀ · call(S₀ e^(v Δt)).
    const grown = 100 * Math.exp(v / steps);
    const best = (call(grown) - call(100)) / (grown - 100);
    const { shares } = await learn({
      model: { mu: 0, sigma: 0, v0: v, theta: v },
      criterion: 'local-risk',
      solver: { steps, batch: 512, pricingPaths: 1024 },
    });
    expect(best - normalCdf(d(100))).toBeGreaterThan(0.03);
    expect(Math.abs(shares[0] - best)).toBeLessThan(0.008);
  },
);

describe.each(criteria)('%s', (criterion) => {
  test.each([
    ['a call', { mu: 2, sigma: 0.5, rho: -0.7 }, {}],
    [
      'a barrier on three assets with dividends and a random rate',
      {
        assets: 3,
        correlation: 0.4,
        mu: [2, -1, 1],
        sigma: 0.4,
        rate: 0.03,
        rbar: 0.3,
        dividend: [0.05, 0, 0.02],
      },
      { formula: '(lowest(worst) > 80) * max(average(B) / m - 95, 0)', fixings: 7 },
    ],
    ['a best-of on ten assets', { assets: 10, correlation: 0.2, mu: 0.5 }, { formula: 'max(best - 110, 0)' }],
  ])("the audit kernel's errors are the walk's, for %s", async (_, model, claim) => {
    const run = await learn({ model, claim, criterion, solver: { ...quickSolver, steps: 5 } });
    const [batch, hedge] = [48, hedgeOf(run)];
    const walked = [];
    for (const { step, paths } of hedge.walk(Purpose.evaluation, 2 * batch, batch))
      if (step === 5) walked.push(...paths.map((path) => hedge.payoff(path) - run.price - path.gains));
    const audited = [...(await audit(run, batch, 0)).errors, ...(await audit(run, batch, 1)).errors];
    // Float32 rounds prices of 100 by 1e-5 at each step.
    expect(largestGap(audited, walked)).toBeLessThan(1e-3);
    expect(Math.max(...walked.map(Math.abs))).toBeGreaterThan(1);
  });

  test('under a strong drift, the second fit finds the excess of a bad hedge, and none in a good one', async () => {
    const model = { mu: 3, sigma: 0.3, rho: -0.5, kappa: 2, v0: 0.04, theta: 0.04 };
    const run = await learn({
      model,
      criterion,
      solver: { steps: 20, pricingPaths: 8192, riccati: 'exact' },
    });
    const { shape } = await audit(run, 16);
    const lastLayer = shape.width * (shape.inputs + 1 + (shape.layers - 1) * (shape.width + 1));
    /** With all of the network's outputs times a factor. */
    const errorAt = async (factor) => {
      const price = run.learned.weights.price.map((weight, at) =>
        at < lastLayer ? weight : factor * weight,
      );
      const scaled = { ...run, learned: { ...run.learned, weights: { price } } };
      return (await finish(evaluate(hedgeOf(scaled), scaled, 1))).hedgingError;
    };
    const good = await errorAt(1);
    // A share is measured to about 0.01.
    expect(good.removable).toBeLessThan(0.02);
    for (const factor of [0, 0.8]) {
      const bad = await errorAt(factor);
      const excess = 1 - good.variance / bad.variance;
      expect(excess).toBeGreaterThan(0.1);
      // The probes of local risk leave alone the part of the excess that comes from the drift.
      expect(bad.removable).toBeGreaterThan(criterion === 'local-risk' ? 0.7 * excess : excess - 0.05);
      expect(bad.removable).toBeLessThan(excess + 0.05);
    }
  });

  test("it finds the excess of the paper's hedge before training", async () => {
    const run = await learn({
      model: { mu: 2 },
      criterion,
      solver: { method: 'paper', steps: 4, iterations: 1 },
    });
    expect((await finish(evaluate(hedgeOf(run), run, 1))).hedgingError.removable).toBeGreaterThan(0.6);
  });
});

describe('the share that probes remove', () => {
  const noise = new Noise(KEY);
  const normals = (stream, count = 8192) =>
    Float64Array.from(range(count), (path) => noise.draw(path, stream, 0).first);

  test('is that of the variance which they explain, however they are scaled, repeated or idle', () => {
    const [own, first, second] = [0, 1, 2].map((stream) => normals(stream));
    const errors = own.map((value, at) => 5 + value + first[at] - second[at]);
    const probes = [
      first.map((value) => 1e6 * value),
      first,
      second.map((value) => 1e-6 * value),
      own.map(() => 0),
    ];
    expect(Math.abs(removableShare(errors, probes) - 2 / 3)).toBeLessThan(0.02);
  });

  test('is nothing for probes that only fit noise, and where there is no error', () => {
    const [errors, ...probes] = range(65).map((stream) => normals(stream, 512));
    expect([removableShare(errors, probes), removableShare(errors.fill(0), probes)]).toEqual([0, 0]);
  });
});
