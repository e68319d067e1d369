import * as tf from '@tensorflow/tfjs';
import fc from 'fast-check';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { fastPricePeer, fastRiccatiPeer } from '../../bench/peers/fast.ts';
import { batchStatistics, paperPeer } from '../../bench/peers/paper.ts';
import { stepSize } from '../../src/bsde/schedule.ts';
import type { PaperStage, Stage } from '../../src/bsde/stage.ts';
import { cpuEngine } from '../../src/engines/simd/engine.ts';
import type { ExperimentInput } from '../../src/experiment/types.ts';
import { blocksBeyond, blocksOf } from './blocks.ts';
import { type Kind, kinds, problem, shapes, stepsOf } from './problems.ts';

/**
 * Float32 paths against float64 ones. A price is rounded to 6e-8 of itself, but enters as a difference some
 * hundred times smaller, and a gradient is a sum that cancels further. A wrong term gives errors above 1e-2.
 */
const REPORT_TOLERANCE = 1e-4;
const GRADIENT_TOLERANCE = 5e-4;

const awkward = Object.values(shapes)[1];

beforeAll(() => tf.setBackend('cpu'));

async function open(stage: Stage, threads = 1) {
  const trainer = await cpuEngine(threads).open(stage);
  onTestFinished(() => trainer.dispose());
  return trainer;
}

function peerOf({ experiment, stage }: ReturnType<typeof problem>) {
  if (stage.kind === 'paper') return paperPeer(experiment, stage);
  return stage.kind === 'network' ? fastPricePeer(experiment, stage) : fastRiccatiPeer(experiment, stage);
}

async function expectAutodiff(kind: Kind, input: ExperimentInput) {
  const posed = problem(kind, input);
  const peer = peerOf(posed);
  const trainer = await open(posed.stage);
  for (const step of stepsOf(2)) {
    const expected = peer(await trainer.weights(), step);
    const [{ loss, estimate }] = await trainer.run([step]);
    expect(Math.abs(loss / expected.loss - 1)).toBeLessThan(REPORT_TOLERANCE);
    expect(Math.abs(estimate - expected.estimate)).toBeLessThan(REPORT_TOLERANCE * Math.sqrt(expected.loss));
    expect(
      blocksBeyond(GRADIENT_TOLERANCE, posed.stage, await trainer.gradient(), expected.gradient),
    ).toEqual([]);
  }
}

describe.each(kinds)('%s', (kind) => {
  test.each(Object.keys(shapes))('loss, y and every gradient match autodiff with %s', (name) =>
    expectAutodiff(kind, shapes[name]),
  );

  test('they match for any small shape', () => {
    const between = (min: number, max: number) => fc.integer({ min, max });
    const solvers = fc.record({
      steps: between(1, 4),
      batch: between(12, 50),
      layers: between(1, 3),
      width: between(3, 13),
      substeps: between(1, 3),
    });
    const property = fc.asyncProperty(solvers, between(0, 1e9), (solver, seed) =>
      expectAutodiff(kind, { ...awkward, solver, seed }),
    );
    return fc.assert(property, { seed: 1, numRuns: 6 });
  });

  test('threads, and the way steps are split over calls, change no bit', async () => {
    const { stage } = problem(kind, { ...awkward, solver: { ...awkward.solver, batch: 100, steps: 8 } });
    const steps = stepsOf(300);
    const outcome = async (threads: number, cuts: number[]) => {
      const trainer = await open(stage, threads);
      const reports = [];
      for (const [k, from] of cuts.entries())
        reports.push(...(await trainer.run(steps.slice(from, cuts[k + 1]))));
      return { reports, weights: await trainer.weights(), gradient: await trainer.gradient() };
    };
    const plain = await outcome(1, [0]);
    expect(plain.reports.every(({ loss }) => loss > 0 && loss < Infinity)).toBe(true);
    expect(await outcome(1, [0, 1, 1, 8, 299])).toEqual(plain);
    expect(await outcome(2, [0])).toEqual(plain);
    expect(await outcome(3, [0, 150])).toEqual(plain);
  });
});

test.each(kinds.filter((kind) => kind !== 'fast price'))(
  "%s: the weights follow Adam's recursion",
  async (kind) => {
    const { stage } = problem(kind, { ...awkward, solver: { ...awkward.solver, adamEpsilon: 1e-4 } });
    const { beta1, beta2, epsilon } = stage.adam;
    const trainer = await open(stage);
    const [moved, first, second] = [0, 1, 2].map(() => new Float32Array(stage.weights.length));
    for (const step of stepsOf(5, 0.02)) {
      await trainer.run([step]);
      (await trainer.gradient()).forEach((slope, at) => {
        first[at] = beta1 * first[at] + (1 - beta1) * slope;
        second[at] = beta2 * second[at] + (1 - beta2) * slope * slope;
        moved[at] -= (step.stepSize * first[at]) / (Math.sqrt(second[at]) + epsilon);
      });
    }
    const change = (await trainer.weights()).map((weight, at) => weight - stage.weights[at]);
    // In float32, 1 − 0.999 is off by 1.3e-5 of itself.
    expect(blocksBeyond(1e-4, stage, change, moved)).toEqual([]);
  },
);

test("with the schedule's bias correction, the updates are those of TensorFlow.js's Adam", async () => {
  const solver = { ...awkward.solver, learningRate: 0.01, adamEpsilon: 1e-16 };
  const { experiment, stage } = problem('paper price', { ...awkward, solver });
  const trainer = await open(stage);
  const weights = tf.tensor(stage.weights.slice()).variable();
  const optimizer = tf.train.adam(0.01, 0.9, 0.999, 1e-16);
  for (const step of stepsOf(5)) {
    await trainer.run([{ ...step, stepSize: stepSize(experiment.solver, step.iteration) }]);
    optimizer.applyGradients([{ name: weights.name, tensor: tf.tensor(await trainer.gradient()) }]);
  }
  const change = (after: Float32Array) => after.map((weight, at) => weight - stage.weights[at]);
  expect(
    blocksBeyond(1e-4, stage, change(await trainer.weights()), change(weights.dataSync<'float32'>())),
  ).toEqual([]);
});

test('running statistics start as plain averages, and then forget at their momentum', async () => {
  const posed = problem('paper Riccati', { ...awkward, solver: { ...awkward.solver, normMomentum: 0.6 } });
  const stage = posed.stage as PaperStage;
  const { head, stride, trainable } = stage.shape;
  const trainer = await open(stage);
  let running: number[][] = [];
  for (const step of stepsOf(4)) {
    const share = [1, 1 / 2, 0.4, 0.4][step.iteration];
    running = batchStatistics(posed.experiment, stage, await trainer.weights(), step).map((row, n) =>
      row.map((value, k) => share * value + (1 - share) * (running[n]?.[k] ?? 0)),
    );
    await trainer.run([step]);
  }
  const weights = await trainer.weights();
  expect(running).toHaveLength(2);
  running.forEach((row, n) =>
    row.forEach((value, k) => {
      const kept = weights[head + n * stride + trainable + k];
      expect(Math.abs(kept - value)).toBeLessThan(1e-4 * Math.abs(value) + 1e-6);
    }),
  );
});

test.each(['fast price', 'fast Riccati'] as const)('%s: a step of size 0 only measures', async (kind) => {
  const { stage } = problem(kind, awkward);
  const [first, second] = stepsOf(2);
  const [interrupted, plain] = [await open(stage), await open(stage)];
  const reports = await interrupted.run([first, { ...second, stepSize: 0 }, second]);
  await plain.run([first, second]);
  expect(reports[1]).toEqual(reports[2]);
  expect(await interrupted.weights()).toEqual(await plain.weights());
});

test('the blocks that are compared hold every weight that has a gradient', () => {
  for (const kind of kinds) {
    const posed = problem(kind, awkward);
    const { gradient } = peerOf(posed)(posed.stage.weights, stepsOf(1)[0]);
    const rest = gradient.slice();
    for (const { from, to } of blocksOf(posed.stage)) rest.fill(0, from, to);
    expect(rest.every((slope) => slope === 0)).toBe(true);
  }
});
