import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluatorOf } from '../../src/experiment/formula/index.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { setRows } from '../../src/kernel/builder.ts';
import { size } from '../../src/kernel/expression.ts';
import { Dynamics } from '../../src/market/dynamics.ts';
import { eulerScheme } from '../../src/market/euler.ts';
import { hittingTimeScheme } from '../../src/market/hitting-time.ts';
import { marketOf } from '../../src/market/market.ts';
import { Timeline } from '../../src/market/timeline.ts';
import { referenceCase } from '../support/cases.ts';
import { launch } from '../support/launch.ts';
import { expectMean } from '../support/sample.ts';

const marketWith = (model) => marketOf(resolveExperiment({ model }));

const schemes = {
  real: hittingTimeScheme,
  minimal: (market, timeline) =>
    hittingTimeScheme(market, timeline, new Float64Array(timeline.substeps.length * market.assets)),
  euler: (market, timeline) => eulerScheme(market, timeline, 1e-5),
};

/** The spots, the variances and the discount at maturity. */
function endings(market, scheme, grid, paths) {
  const { assets } = market;
  const timeline = new Timeline({ maturity: 1, substeps: 1, ...grid });
  const dynamics = new Dynamics(market, timeline, schemes[scheme](market, timeline));
  const write = (kernel) => {
    const state = dynamics.start(kernel);
    kernel.loop(0, size(grid.steps), (step) => dynamics.advance(kernel, state, step, () => {}));
    const ofAssets = (cells) => Array.from({ length: assets }, (_, i) => cells.get(i));
    const rows = [...ofAssets(state.spot), ...ofAssets(state.variance), state.discount.get()];
    setRows(kernel.buffer('end', 1, rows.length)(0), rows);
  };
  return launch('single', write, { paths, realWorld: false }).end.map((end) => ({
    spot: end.slice(0, assets),
    variance: end.slice(assets, -1),
    discount: end.at(-1),
  }));
}

describe('the hitting-time scheme', () => {
  test("gives the square-root process's mean and variance in a few steps", () => {
    const [kappa, theta, sigma, v0] = [2, 0.09, 0.3, 0.04];
    const market = marketWith({ kappa, theta, sigma, v0 });
    const ends = endings(market, 'real', { steps: 4, substeps: 4 }, 40_000);
    const decay = Math.exp(-kappa);
    const mean = theta + (v0 - theta) * decay;
    const variance = (sigma ** 2 / kappa) * (v0 * decay * (1 - decay) + (theta / 2) * (1 - decay) ** 2);
    expectMean(
      ends.map((end) => end.variance[0]),
      mean,
      3e-4,
    );
    expectMean(
      ends.map((end) => (end.variance[0] - mean) ** 2),
      variance,
      2e-5,
    );
  });

  test('keeps correlated prices martingales in two steps, far outside Feller', () => {
    const market = marketWith({ assets: 2, correlation: 0.6, mu: 1, sigma: 1, rho: [-0.8, 0.2] });
    const ends = endings(market, 'minimal', { steps: 2 }, 100_000);
    for (const asset of [0, 1])
      expectMean(
        ends.map((end) => end.spot[asset]),
        100,
        0.08,
      );
  });

  test.each(['Feller violated', 'constant and variance-linked rate'])('prices the case "%s"', (name) => {
    const { model, claim, 'local-risk': exact } = referenceCase(name);
    const experiment = resolveExperiment({ model, claim });
    const market = marketOf(experiment);
    const payoff = evaluatorOf(experiment);
    // The price's own move is a control variate.
    const payoffs = endings(market, 'minimal', { steps: 10, substeps: 4 }, 50_000).map(
      ({ spot, discount }) => discount * payoff(() => [spot[0] / discount]) - 0.6 * (spot[0] - 100),
    );
    expectMean(payoffs, exact.price, 0.05);
  });
});

test("Euler's scheme has the drift and the covariance of A", () => {
  const market = marketWith({
    assets: 2,
    A: [
      [1, 0],
      [0.6, 0.8],
    ],
    mu: [2, -1],
    v0: [0.04, 0.09],
  });
  const moves = endings(market, 'euler', { maturity: 0.25, steps: 1 }, 100_000).map(({ spot }) =>
    spot.map((s) => s / 100 - 1),
  );
  const drift = [0.25 * 2 * 0.04, 0.25 * (0.6 * 2 * 0.04 - 0.8 * 0.09)];
  expectMean(
    moves.map((move) => move[1]),
    drift[1],
    5e-4,
  );
  expectMean(
    moves.map((move) => (move[0] - drift[0]) * (move[1] - drift[1])),
    0.25 * 0.6 * 0.04,
    6e-5,
  );
});

test('both schemes keep prices and variances finite and not negative', () => {
  const between = (min, max) => fc.oneof(fc.constantFrom(min, max), fc.double({ min, max, noNaN: true }));
  const models = fc.record({
    mu: between(-3, 3),
    kappa: between(0, 5),
    theta: between(0, 1),
    sigma: between(0, 2),
    rho: between(-1, 1),
    v0: between(0, 1),
  });
  const sound = (model) => {
    const market = marketWith(model);
    for (const scheme of ['minimal', 'euler']) {
      const values = endings(market, scheme, { steps: 3 }, 20).flatMap(({ spot, variance }) => [
        spot[0],
        variance[0],
      ]);
      expect(values.every((value) => value >= 0 && value < Infinity)).toBe(true);
    }
  };
  fc.assert(fc.property(models, sound), { seed: 1, numRuns: 300 });
});
