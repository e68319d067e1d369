import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fastNetwork } from '../../src/engines/simd/networks.ts';
import { Machine } from '../../src/engines/simd/machine.ts';
import { LANES } from '../../src/kernel/wasm/frame.ts';
import { normalCdf } from '../../src/reference/normal.ts';
import { fingerprintOf } from '../../src/study/fingerprint.ts';
import { Film } from '../../src/study/learning/film.ts';
import { rolesOf, sketchOf } from '../../src/study/learning/network.ts';
import { Stepper } from '../../src/study/learning/stepper.ts';
import { exactSurface } from '../../src/study/learning/surface.ts';
import { checkExperiment } from '../../src/study/reference.ts';
import { solve, train } from '../../src/study/run.ts';
import { quickSolver } from '../support/quick.ts';

const quick = (input = {}, solver = {}) =>
  checkExperiment({ ...input, solver: { ...quickSolver, ...solver } });

async function standingAt(stepper, iteration) {
  const advancing = stepper.advanceTo(iteration);
  for (;;) {
    const { done, value } = await advancing.next();
    if (done) return value;
  }
}

async function lastOf(items) {
  let last;
  for await (last of items);
  return last;
}

async function framesOf(experiment, iterations, asset = 0) {
  const film = new Film(experiment);
  const frames = [];
  try {
    for (const iteration of iterations) frames.push(await lastOf(film.frameAt(iteration, asset)));
  } finally {
    await film.dispose();
  }
  return frames;
}

const counts = (groups) => Object.fromEntries(groups.map(({ role, count }) => [role, count]));
const largestGap = (one, other) => Math.max(...one.map((value, at) => Math.abs(value - other[at])));

describe('the stepper', () => {
  test.each([
    ['fast, mean-variance', quick()],
    ['fast, local risk', quick({ criterion: 'local-risk' })],
    ['paper', quick({}, { method: 'paper' })],
    ['direct', quick({ trading: { cost: 0.01 } }, { method: 'direct' })],
  ])('%s: wherever it stops on the way, it ends at the run’s own numbers', async (_, experiment) => {
    const { fingerprint } = await solve(experiment);
    const stops = fc.uniqueArray(fc.nat(quickSolver.iterations - 1), { minLength: 1, maxLength: 5 });
    const property = fc.asyncProperty(stops, async (iterations) => {
      const stepper = new Stepper(experiment);
      for (const iteration of iterations.toSorted((a, b) => a - b)) await standingAt(stepper, iteration);
      const { learned } = await standingAt(stepper, quickSolver.iterations);
      expect(fingerprintOf(learned)).toBe(fingerprint);
    });
    await fc.assert(property, { seed: 1, numRuns: 2 });
  });

  test('a step is exactly one iteration', async () => {
    // At one constant rate, a shorter run is the beginning of a longer one. The start's price is then all that could differ.
    const solver = { method: 'paper', partialIterations: 0, priceStartLow: 0, priceStartHigh: 0 };
    const lasting = (iterations) => quick({ criterion: 'local-risk' }, { ...solver, iterations });
    const stepper = new Stepper(lasting(30));
    for (const iteration of [1, 2, 3, 4]) {
      const { learned } = await standingAt(stepper, iteration);
      expect(learned.weights.price).toEqual((await train(lasting(iteration))).learned.weights.price);
    }
    await expect(standingAt(stepper, 3)).rejects.toThrow(/iteration: must be a whole number from 4 to 30/);
    await stepper.dispose();
  });
});

describe('the frames', () => {
  const complete = quick(
    { criterion: 'local-risk', model: { mu: 0, sigma: 0, v0: 0.04, theta: 0.04 } },
    { steps: 16, iterations: 80, batch: 128 },
  );

  test('in Black and Scholes’ market the cloud collapses as far as the dates allow, and the surface becomes the delta', async () => {
    const [first, last] = await framesOf(complete, [0, 80]);
    expect(new Set(first.cloud.wealth)).toEqual(new Set([first.price]));
    expect(first.cloud.error).toBeCloseTo(first.cloud.unhedged, 9);
    expect(new Set(first.surface.shares.flat().map(Math.abs))).toEqual(new Set([0]));

    // Kamal and Derman's √(π/4N) σ vega, which is good to a few per cent; 512 paths add about 5%.
    const vega = (100 * Math.exp(-0.005)) / Math.sqrt(2 * Math.PI);
    expect(last.cloud.error / (Math.sqrt(Math.PI / 64) * 0.2 * vega)).toBeCloseTo(1, 0.5);

    const { time, spot, shares, visited } = last.surface;
    const exact = await lastOf(exactSurface(complete, 0));
    time.forEach((t, row) => {
      const deviation = 0.2 * Math.sqrt(1 - t);
      const delta = spot.map((price) => normalCdf(Math.log(price / 100) / deviation + deviation / 2));
      expect(largestGap(exact.shares[row], delta)).toBeLessThan(1e-5);
      // An untrained hedge is off by 1.
      const isVisited = (_, at) => spot[at] > visited.lower[row] - 1 && spot[at] < visited.upper[row] + 1;
      expect(largestGap(shares[row].filter(isVisited), delta.filter(isVisited))).toBeLessThan(0.1);
    });

    // What the axes and the colours are made from.
    expect(last.cloud.payoff).toEqual(first.cloud.payoff);
    expect({ ...last.surface, shares: [] }).toEqual({ ...first.surface, shares: [] });
    expect(largestGap(first.surface.range, [0, 1])).toBeLessThan(0.01);
  });

  test('the cloud is net of costs', async () => {
    const [[free], [dear]] = [
      await framesOf(quick({ criterion: 'local-risk' }), [20]),
      await framesOf(quick({ criterion: 'local-risk', trading: { cost: 0.01 } }), [20]),
    ];
    // The first trade alone is about half a share at 100.
    dear.cloud.wealth.forEach((wealth, path) =>
      expect(free.cloud.wealth[path] - wealth).toBeGreaterThan(0.3),
    );
  });

  test.each([
    [
      'a call',
      quick(),
      { 'time-left': 1, moneyness: 1, bell: 1, 'log-spot': 1, 'variance-level': 1 },
      ['value', 'holdings', 'noise'],
    ],
    [
      'a best-of with a date',
      quick({ model: { assets: 2 }, claim: { formula: 'max(best - at(0.5, S1), 0)' } }),
      { date: 1, concentration: 1, lead: 2, 'log-spot': 2 },
      ['value', 'holdings', 'noise'],
    ],
    [
      'an Asian by the paper’s method',
      quick({ model: { assets: 30, rbar: 0.01 }, claim: { formula: 'average(S1)' } }, { method: 'paper' }),
      { spot: 30, variance: 30, discount: 1, memory: 1 },
      ['traded-control', 'untraded-control'],
    ],
    [
      'a swap with costs',
      quick({ trading: { cost: 0.01, varianceSwap: true } }),
      { moneyness: 1 },
      ['value', 'holdings', 'band-width', 'feedback', 'swaps', 'swap-band-width'],
    ],
  ])('%s: every node of the real network has its role', async (_, experiment, inputs, outputs) => {
    const stepper = new Stepper(experiment);
    const { stage, learned, groundwork } = await standingAt(stepper, 0);
    await stepper.dispose();
    const roles = rolesOf(experiment, groundwork);
    expect([roles.inputs.length, roles.outputs.length]).toEqual([stage.shape.inputs, stage.shape.outputs]);
    const sketch = sketchOf(stage, roles, learned.weights.price);
    expect(counts(sketch.inputs)).toMatchObject(inputs);
    expect(Object.keys(counts(sketch.outputs))).toEqual(outputs);
    // Glorot's start is uniform up to √3 deviations. A γ or a running variance, read by mistake, would stand out.
    const { weights, scale } = sketch.matrices[0];
    const sizes = weights.flat().map((weight) => Math.abs(weight) / scale / Math.sqrt(3));
    expect(Math.max(...sizes)).toBeGreaterThan(0.9);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(1);
  });

  test('the lines that are drawn are the weights that the engine computes with', async () => {
    const experiment = quick({ criterion: 'local-risk' }, { layers: 1 });
    const stepper = new Stepper(experiment);
    const { stage, learned, groundwork } = await standingAt(stepper, 10);
    await stepper.dispose();
    const { inputs, width } = stage.shape;
    // Without the hidden biases, the network is linear near zero, with the product of its matrices as its slope.
    const weights = learned.weights.price.slice().fill(0, inputs * width, (inputs + 1) * width);
    const [first, second] = sketchOf(stage, rolesOf(experiment, groundwork), weights).matrices;
    const machine = Machine.acquire(1);
    const network = fastNetwork(machine, stage.shape, weights);
    network.inputs.fill(0)[2 * LANES + 1] = 0.01;
    const outputs = network.evaluate(0).slice();
    machine.release();
    second.weights.forEach((row, to) => {
      const slope = row.reduce((sum, weight, node) => sum + weight * first.weights[node][2], 0);
      expect((outputs[to * LANES + 1] - outputs[to * LANES]) / 0.01).toBeCloseTo(slope, 2);
    });
  });

  test('odd experiments give finite frames, or say what there is none of', async () => {
    const [single] = await framesOf(quick({}, { method: 'paper', steps: 1, iterations: 1 }), [0, 1]);
    expect(single.network).toBeNull();
    expect(single.surface.time).toEqual([0]);

    const [sure] = await framesOf(quick({ claim: { formula: '5' } }), [30]);
    expect(sure.cloud.error).toBeLessThan(1e-6);
    expect(sure.surface.range).toEqual([-1, 1]);

    const exchange = quick({ model: { assets: 2 }, claim: { strike: 0, weights: [1, -1] } });
    const [short] = await framesOf(exchange, [29], 1);
    expect(short.surface.range[0]).toBeLessThan(-0.9);
    expect(Math.min(...short.surface.shares.flat())).toBeLessThan(-0.7);

    expect(await lastOf(exactSurface(quick({ claim: { formula: 'highest(S1) - S1' } }), 0))).toBeNull();
  });

  test('a training that diverges ends in an error, as its run does', async () => {
    const wild = quick({ criterion: 'local-risk' }, { method: 'paper', learningRate: 1e6 });
    await expect(framesOf(wild, [0, 30])).rejects.toThrow(/diverged/);
  });
});
