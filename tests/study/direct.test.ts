import { describe, expect, it } from 'vitest';
import { Book } from '../../src/bsde/direct/book.ts';
import { directStage } from '../../src/bsde/direct/stage.ts';
import { fastProblemOf } from '../../src/bsde/fast/problem.ts';
import { cpuEngine } from '../../src/engines/simd/engine.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { marketOf } from '../../src/market/market.ts';
import { Noise, Purpose, streamKey } from '../../src/market/random.ts';
import { withHedge } from '../../src/study/hedge.ts';
import { entropicRisk, expectedShortfall } from '../../src/study/risk.ts';
import { solve, train } from '../../src/study/run.ts';
import { decodeRun, encodeRun } from '../../src/study/saved-run.ts';
import { quickSolver } from '../support/quick.ts';

const blackScholes = {
  model: { mu: 0, sigma: 0, v0: 0.04, theta: 0.04 },
  claim: { maturity: 0.12 },
  criterion: 'entropic',
  trading: { cost: 0.01 },
};

/** Every part of the kernels at once, under each criterion. */
const awkward = (criterion) =>
  resolveExperiment({
    model: { assets: 2, mu: [0.8, 0.3], sigma: 0.4, correlation: 0.3, rate: 0.02, dividend: 0.03 },
    claim: { formula: 'max(average(B) - 2 * K, 0)', fixings: 3 },
    criterion,
    risk: criterion === 'entropic' ? { aversion: 0.05 } : {},
    trading: { cost: [0.01, 0.002], varianceSwap: true },
    solver: { ...quickSolver, width: 4, layers: 1 },
  });

/** A stage whose last layer is not zero, and one batch of it under the real-world measure. */
function shaken(experiment) {
  const problem = fastProblemOf(experiment, marketOf(experiment));
  const stage = directStage(experiment, new Book(experiment, problem));
  const weights = stage.weights.map((weight, at) => weight + 0.05 * Math.sin(at * at));
  const take = async (given, stepSize = 0) => {
    const trainer = await cpuEngine(1).open({ ...stage, weights: given });
    const [{ estimate }] = await trainer.run([
      { purpose: Purpose.evaluation, iteration: 0, realWorld: true, stepSize },
    ]);
    const [loss] = trainer.rows('loss', 1);
    const gradient = await trainer.gradient();
    trainer.dispose();
    return { loss, estimate, gradient };
  };
  return { problem, weights, take };
}

describe('the kernels', () => {
  it.each(['mean-variance', 'entropic', 'expected-shortfall'])(
    'lose what a walk does: %s',
    async (criterion) => {
      const experiment = awkward(criterion);
      const { problem, weights, take } = shaken(experiment);
      const { loss } = await take(weights);
      withHedge(experiment, { price: 0, network: 2, weights: { price: weights } }, (hedge) => {
        let compared = 0;
        for (const { step, paths } of hedge.walk(Purpose.evaluation, loss.length)) {
          for (const path of step === experiment.solver.steps ? paths : []) {
            // Single precision, on prices of 100.
            expect(problem.unit * loss[path.index]).toBeCloseTo(
              hedge.payoff(path) + path.costs - path.gains,
              2,
            );
            compared += Number(path.costs > 0);
          }
        }
        expect(compared).toBe(loss.length);
      });
    },
  );

  it('have the gradient of finite differences', async () => {
    // Without a drift every path weighs 1, and the batch's estimate is its objective.
    const { model, ...rest } = awkward('entropic');
    const experiment = { ...rest, model: { ...model, mu: 0 } };
    const { weights, take } = shaken(experiment);
    const { gradient } = await take(weights, 1e-9);
    const objective = async (moved) => (await take(moved)).estimate;
    const length = Math.hypot(...gradient);
    const along = (by) => objective(weights.map((weight, at) => weight + (by * gradient[at]) / length));
    const slope = ((await along(2e-3)) - (await along(-2e-3))) / 4e-3;
    expect(slope / length).toBeCloseTo(1, 1);
  });
});

describe('the direct method', () => {
  it('finds the optimum of Hodges and Neuberger, which a delta with a narrow band does not', async () => {
    const best = 4.1053;
    const settings = { steps: 30, pricingPaths: 65_536 };
    const { price, standardError, doubts, paths } = await solve(
      { ...blackScholes, solver: settings },
      { paths: 3 },
    );
    expect(Math.abs(price - best)).toBeLessThan(0.003 * best + 3 * standardError);
    expect(standardError).toBeLessThan(0.006);
    expect(doubts).toEqual([]);
    paths.shares.forEach((shares, path) =>
      shares.forEach(([held], n) => {
        const [[lower], [upper]] = [paths.band.lower[path][n], paths.band.upper[path][n]];
        expect(held).toBe(Math.min(Math.max(shares[n - 1]?.[0] ?? 0, lower), upper));
      }),
    );
    const untrained = await solve({
      ...blackScholes,
      solver: { ...settings, iterations: 1, pricingPaths: 8192 },
    });
    expect(untrained.price).toBeGreaterThan(1.05 * best);
    expect(untrained.doubts).not.toEqual([]);
  });

  it('removes with a swap the risk that the asset leaves', async () => {
    const market = {
      model: { mu: 0, sigma: 1, kappa: 1, rho: -0.3, v0: 0.04, theta: 0.04 },
      claim: { maturity: 0.25 },
    };
    const solver = { method: 'direct', steps: 20, iterations: 150, batch: 128, pricingPaths: 8192 };
    const [alone, swapped, costly] = [
      await solve({ ...market, solver }),
      await solve({ ...market, solver, trading: { varianceSwap: true } }),
      await solve({ ...market, solver, trading: { varianceSwap: true, cost: 0.001 } }),
    ];
    expect(costly.hedgingError.variance).toBeLessThan(alone.hedgingError.variance / 3);
    expect([swapped, costly].map(({ warnings }) => /sure cost/.test(warnings.join()))).toEqual([false, true]);
    expect(swapped.hedgingError.variance).toBeLessThan(alone.hedgingError.variance / 3);
    expect(swapped.swaps[0]).toBeGreaterThan(0);
    // The swap is a martingale, so the mean loss stays the price.
    expect(Math.abs(swapped.price - swapped.reference.price)).toBeLessThan(
      4 * swapped.standardError + 0.003 * swapped.price,
    );
  });

  it('repeats on any threads, and from a saved run', async () => {
    const experiment = awkward('expected-shortfall');
    const [one, two] = [
      await train(experiment, { threads: 1, paths: 2 }),
      await train(experiment, { threads: 2, paths: 2 }),
    ];
    expect(two.result.fingerprint).toBe(one.result.fingerprint);
    expect(decodeRun(encodeRun(one)).result).toEqual(one.result);
  });

  it.each([
    [
      { criterion: 'local-risk', solver: { method: 'direct' } },
      /criterion: local risk is no risk of the final loss/,
    ],
    [{ criterion: 'local-risk', trading: { varianceSwap: true } }, /trading.varianceSwap needs/],
    [{ criterion: 'expected-shortfall', risk: { level: 1 } }, /risk.level: .* has no bound/],
    [{ criterion: 'expected-shortfall', risk: { level: 0.9999 } }, /risk.level: .* too thin/],
    [
      { criterion: 'expected-shortfall', risk: { level: 0.2 }, model: { mu: 8 }, solver: quickSolver },
      /unbounded below/,
    ],
    [{ criterion: 'entropic', risk: { aversion: 30 }, solver: quickSolver }, /risk.aversion: .* too thin/],
    [{ trading: { varianceSwap: 'yes' } }, /trading.varianceSwap: must be true or false/],
  ])('gives no figure for %j', async (input, cause) => {
    await expect(solve(input)).rejects.toThrow(cause);
  });
});

it.each(['fast', 'paper'])('%s learns as without costs, and then pays them', async (method) => {
  const solver = { ...quickSolver, method };
  const [free, costly] = [
    await solve({ solver }),
    await solve({ solver, trading: { cost: 0.01 } }, { paths: 2 }),
  ];
  expect([costly.fingerprint, costly.shares]).toEqual([free.fingerprint, free.shares]);
  const { shares, spot, tradingCosts, wealth, gains } = costly.paths;
  const paid = shares[0].reduce(
    (sum, [held], n) => sum + 0.01 * Math.abs(held - (shares[0][n - 1]?.[0] ?? 0)) * spot[0][n][0],
    0,
  );
  expect(tradingCosts[0].at(-1)).toBeCloseTo(paid, 10);
  expect(wealth[0].at(-1)).toBeCloseTo(costly.price + gains[0].at(-1) - paid, 10);
  expect(costly.hedgingError.mean - free.hedgingError.mean).toBeGreaterThan(Math.abs(costly.shares[0]));
});

it('estimates the risks of a normal loss', () => {
  const noise = new Noise(streamKey(1, Purpose.pricing));
  const losses = new Float64Array(40_000).map((_, path) => 1 + 2 * noise.draw(path, 0, 0).first);
  // μ + aσ²/2, and μ + σφ(z)/(1 − level) with z = 1.28155.
  for (const [{ value, standardError }, right] of [
    [entropicRisk(losses, 0.3), 1.6],
    [expectedShortfall(losses, 0.9), 4.50997],
  ]) {
    expect(Math.abs(value - right)).toBeLessThan(4 * standardError);
    expect(standardError).toBeLessThan(0.025);
  }
});
