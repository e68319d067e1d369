import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Follower } from '../../src/ui/follower.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Job n takes `duration(n)` ms, reports −n halfway, and gives 2n. Job 13 fails. */
function following(duration: (job: number) => number) {
  const [started, shown] = [[], []];
  const follower = new Follower<number, number>(
    (job, signal, report) =>
      new Promise((resolve, reject) => {
        started.push(job);
        setTimeout(() => report(-job), duration(job) / 2);
        setTimeout(() => (job === 13 ? reject(new Error('unlucky')) : resolve(2 * job)), duration(job));
        signal.addEventListener('abort', () => reject(signal.reason));
      }),
    (followed) => shown.push(followed),
  );
  return { follower, started, shown };
}

test('jobs slower than the ticks of a drag are finished, and each is followed by the newest', async () => {
  const { follower, started, shown } = following(() => 410);
  for (let job = 100; job < 150; job++) {
    follower.ask(job);
    await vi.advanceTimersByTimeAsync(40);
  }
  await vi.runAllTimersAsync();
  expect(started).toEqual([100, 110, 120, 130, 140, 149]);
  expect(shown.map(({ value }) => value)).toEqual([200, 220, 240, 260, 280, -149, 298]);
  expect(shown.some(({ lagging }) => lagging)).toBe(false);
});

test('once the hand rests, a slow job for older settings is dropped, and what is shown meanwhile lags', async () => {
  const { follower, shown } = following((job) => (job === 1 ? 10 : 5000));
  follower.ask(1);
  await vi.advanceTimersByTimeAsync(100);
  follower.ask(2);
  follower.ask(3);
  await vi.advanceTimersByTimeAsync(1000);
  expect(shown.at(-1)).toEqual({ job: 1, value: 2, lagging: true });
  await vi.advanceTimersByTimeAsync(4300);
  expect(shown.slice(-2)).toEqual([
    { job: 3, value: -3, partial: true },
    { job: 3, value: 6 },
  ]);
});

test('a failure takes the place of the value, and a cancelled job shows nothing', async () => {
  const { follower, shown } = following(() => 10);
  follower.ask(13);
  await vi.runAllTimersAsync();
  follower.ask(14);
  follower.ask(undefined);
  await vi.runAllTimersAsync();
  expect(shown.at(-1)).toEqual({ job: 13, error: new Error('unlucky') });
});
