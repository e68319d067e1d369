import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { Player } from '../../src/ui/views/learning/player.ts';
import { cloudSpec } from '../../src/ui/views/learning/specs.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A player on a worker that takes 10 ms for any frame. */
function playerOf({ seconds = 1, failAt = -1, playing = true } = {}) {
  const asked = [];
  const player = new Player({
    call: async () => ({ seconds, iterationSeconds: 0.001 }),
    async *stream(_, { iteration, asset }) {
      asked.push(iteration);
      await new Promise((resolve) => setTimeout(resolve, 10));
      if (iteration === failAt) throw new Error('It diverged.');
      yield { iteration, surface: { asset } };
    },
  });
  player.load(resolveExperiment({}));
  player.cue(playing);
  const after = async (ms) => {
    await vi.advanceTimersByTimeAsync(ms);
    return player.store.getState().shown?.frame.iteration;
  };
  return { player, asked, after };
}

test('it dwells on the untrained network, shows each of the first iterations, and ends within a quarter minute', async () => {
  const { asked, after } = playerOf();
  expect(await after(900)).toBe(0);
  expect(await after(4900)).toBe(20);
  expect(asked).toEqual([...Array(21).keys()]);
  expect(await after(9000)).toBe(300);
  expect(vi.getTimerCount()).toBe(0);
});

test('it can be slowed, held, stepped faster than it draws, and restarted', async () => {
  const { player, after } = playerOf();
  player.setPace('slow');
  expect(await after(6500)).toBe(3);
  player.pause();
  expect(await after(5000)).toBe(3);
  for (let presses = 0; presses < 4; presses++) player.step();
  expect(await after(5000)).toBe(7);
  player.restart();
  expect(await after(5000)).toBe(0);
});

test('long work waits to be asked for, and a closed player does none', async () => {
  const { player, asked, after } = playerOf({ seconds: 600 });
  await after(5000);
  expect([asked, player.store.getState().longSeconds]).toEqual([[], 600]);
  player.play();
  expect(await after(1100)).toBe(1);
  player.close();
  await after(5000);
  expect(asked).toEqual([0, 1]);
});

test('a failure takes the picture away, and Play starts anew', async () => {
  const { player, after } = playerOf({ failAt: 2 });
  expect(await after(5000)).toBeUndefined();
  expect(player.store.getState().failure).toBe('It diverged.');
  player.play();
  expect(await after(100)).toBe(0);
});

test('the cloud’s sentence gives only the reasons that hold, and its axes count what they cut off', () => {
  const sentence = (input) => cloudSpec(resolveExperiment(input)).lookFor;
  expect(sentence({})).toMatch(/variance’s risk .* 50 dates/);
  expect(sentence({})).not.toMatch(/costs/);
  expect(sentence({ trading: { cost: 0.01 } })).toMatch(/costs/);
  for (const complete of [
    { model: { sigma: 0 } },
    { model: { rho: -1 } },
    { trading: { varianceSwap: true } },
  ])
    expect(sentence(complete)).not.toMatch(/variance/);

  const cloud = { payoff: [0, 0, 10], wealth: [null, 99, 9], unhedged: 5 };
  const { y, texts } = cloudSpec(resolveExperiment({}), { cloud });
  expect([y.range, texts[0].text]).toEqual([[-5, 15], '2 paths off the chart']);
});
