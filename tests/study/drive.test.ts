import { afterEach, expect, test, vi } from 'vitest';
import { contractOf } from '../../src/claim/contract.ts';
import { iterationMilliseconds } from '../../src/engines/trial.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { drive, measuring } from '../../src/study/training/drive.ts';

afterEach(() => vi.restoreAllMocks());

/** A trainer on a made-up clock. With a period, it answers only on a timer, as Firefox's WebGPU does. */
function clocked(stepMilliseconds: number, period = 0) {
  const calls: number[] = [];
  const total = () => calls.reduce((sum, each) => sum + each, 0);
  vi.spyOn(performance, 'now').mockImplementation(total);
  const trainer = {
    waitMilliseconds: period,
    dispose() {},
    async run(steps) {
      const work = steps.length * stepMilliseconds;
      calls.push(period ? period * Math.ceil(work / period) : work);
      return steps.map(() => ({ loss: 1, estimate: 1 }));
    },
  };
  const take = async (count: number) => {
    const slices = drive(trainer, contractOf(resolveExperiment({})), 0, count, measuring(0, true));
    while (!(await slices.next()).done);
  };
  return { trainer, calls, total, take };
}

test('slices last 50 ms, or one step if that is longer', async () => {
  for (const step of [2, 80]) {
    const { calls, take } = clocked(step);
    await take(200);
    expect(Math.max(...calls)).toBe(Math.max(50, step));
  }
});

test('slices outgrow a read-back of 100 ms, and stay grown', async () => {
  const { calls, total, take } = clocked(1, 100);
  await take(4000);
  // At most one period in four is lost, and four more while the slices grow.
  expect(total()).toBeLessThan((4000 * 4) / 3 + 400);
  expect(Math.max(...calls)).toBe(400);
  calls.length = 0;
  await take(64);
  expect(calls).toEqual([100]);
});

test('a trial sees past a read-back of 100 ms', async () => {
  const { trainer, total } = clocked(1, 100);
  expect(await iterationMilliseconds({ open: async () => trainer }, {})).toBeLessThan(1.2);
  expect(total()).toBeLessThan(1300);
});
