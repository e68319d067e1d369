/** Whole paths of the generated kernels, against the plain simulator and the plain evaluator. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fastProblemOf } from '../../src/bsde/fast/problem.ts';
import { slopesOf } from '../../src/bsde/fast/slopes.ts';
import { paperWorld } from '../../src/bsde/paper/stage.ts';
import { MOVE, Simulator, Snapshot } from '../../src/claim/simulator.ts';
import { evaluatorOf } from '../../src/experiment/formula/index.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { setRows } from '../../src/kernel/builder.ts';
import { size } from '../../src/kernel/expression.ts';
import { marketOf } from '../../src/market/market.ts';
import { draw } from '../../src/market/noise.ts';
import { Noise } from '../../src/market/random.ts';
import { KEY, launch, precisions, range } from '../support/launch.ts';
import { models } from '../support/markets.ts';
import { plainPath } from '../support/plain-market.ts';
import { largestGap } from '../support/sample.ts';

/** Of numbers near 1. Rounding adds up over some twenty substeps, and grows under the root of a small variance. */
const TOLERANCE = { double: 1e-11, single: 2e-5 };
const PATHS = 5;

test.each(precisions)('in %s precision a kernel draws the numbers of `Noise`', (precision) => {
  const write = (kernel) =>
    setRows(kernel.buffer('draw', 1, 3)(0), Object.values(draw(size(4095), size(77))));
  const expected = range(2000).map((path) => {
    const { first, second, uniform } = new Noise(KEY).draw(path, 4095, 77);
    return [first, second, uniform];
  });
  const gap = largestGap(launch(precision, write, { paths: 2000 }).draw, expected);
  expect(gap).toBeLessThan(precision === 'single' ? 2e-6 : 1e-14);
});

const experiments = fc
  .record({
    model: fc.oneof(...[1, 2, 3, 10].map(models)),
    claim: fc.record({
      formula: fc.constant(
        '(average(best - previous(S1)) + highest(B / m) - at(0.37 * T, worst) + lowest(S1)) / 100',
      ),
      fixings: fc.integer({ min: 1, max: 9 }),
      maturity: fc.constantFrom(0.3, 1),
    }),
    solver: fc.record({ steps: fc.integer({ min: 1, max: 6 }), substeps: fc.integer({ min: 1, max: 3 }) }),
  })
  .chain((input) => fc.constantFrom(input, { ...input, claim: { formula: 'B / m / 100' } }))
  .map((input) => resolveExperiment(input));

/** A step's state and move for each asset, and its discount. */
const rowsOf = (assets, ofAsset, discount) => [...range(assets).flatMap(ofAsset), discount];

function plainRows(experiment, { market, timeline }, path, scheme) {
  const states = plainPath(market, timeline, KEY, path, scheme);
  const pricesOn = (date) => {
    const { spot, discount } = states[timeline.dates.findIndex((each) => Math.abs(each - date) < 1e-9)];
    return spot.map((value) => value / discount);
  };
  const steps = timeline.firstLeg.slice(1).flatMap((leg, step) => {
    const [now, before] = [states[leg], states[timeline.firstLeg[step]]];
    const ofAsset = (i) => [
      now.spot[i],
      now.variance[i],
      ...['clock', 'spotShock', 'ownShock'].map((name) => now[name][i] - before[name][i]),
      now.held[i] / before.held[i] - 1,
    ];
    return rowsOf(market.assets, ofAsset, now.discount);
  });
  return [...steps, states.at(-1).discount * evaluatorOf(experiment)(pricesOn)];
}

function kernelRows(precision, world, realWorld) {
  const write = (kernel) => {
    const state = world.start(kernel);
    kernel.loop(0, size(world.steps), (step) => {
      const move = world.advance(kernel, state, step);
      const ofAsset = (i) => [state.spot.get(i), state.variance.get(i), ...MOVE.map((name) => move[name](i))];
      const rows = rowsOf(world.market.assets, ofAsset, state.discount.get());
      setRows(kernel.buffer('steps', world.steps, rows.length)(step), rows);
    });
    setRows(kernel.buffer('payoff', 1, 1)(0), [world.ledger.payoff(kernel, state).value]);
  };
  const { steps, payoff } = launch(precision, write, { paths: PATHS, realWorld });
  return steps.map((rows, path) => [...rows, ...payoff[path]]);
}

function walkedRows(world) {
  const [simulator, state] = [new Simulator(world), new Snapshot(world)];
  return range(PATHS).map((path) => {
    simulator.reset(state);
    const steps = range(world.steps).flatMap((step) => {
      simulator.advance(state, KEY, path, step);
      const ofAsset = (i) => ['spot', 'variance', ...MOVE].map((name) => state[name][i]);
      return rowsOf(world.market.assets, ofAsset, state.discount);
    });
    return [...steps, simulator.payoff(state).value];
  });
}

test.each(['real-world', 'pricing', 'Euler'])(
  '%s paths are the plain ones, in any market and on any dates',
  (name) => {
    const property = fc.property(experiments, (experiment) => {
      const market = marketOf(experiment);
      const world =
        name === 'Euler' ? paperWorld(experiment, market) : fastProblemOf(experiment, market).world;
      const scheme = {
        Euler: { floor: experiment.solver.varianceFloor },
        pricing: { slopes: slopesOf(experiment, market, world.timeline.grid) },
      }[name];
      const expected = range(PATHS).map((path) => plainRows(experiment, world, path, scheme));
      const scaled = (paths) =>
        paths.map((rows, path) => rows.map((value, at) => value / (1 + Math.abs(expected[path][at]))));
      const expectPlain = (rows, precision) =>
        expect(largestGap(scaled(rows), scaled(expected))).toBeLessThan(TOLERANCE[precision]);
      for (const precision of precisions)
        expectPlain(kernelRows(precision, world, name !== 'pricing'), precision);
      if (name !== 'pricing') expectPlain(walkedRows(world), 'double');
    });
    fc.assert(property, { seed: 1, numRuns: 15, endOnFailure: true });
  },
);
