import { expect, it, vi } from 'vitest';
import { InputError } from '../../src/experiment/errors.ts';
import { run, solve } from '../../src/study/run.ts';
import { sweepTable } from '../../src/study/sweep-table.ts';
import { sweep } from '../../src/study/sweep.ts';
import { RunError } from '../../src/study/types.ts';
import { referenceCase } from '../support/cases.ts';
import { explosiveModel, quickSolver } from '../support/quick.ts';

vi.mock('../../src/study/run.ts', { spy: true });

const solver = quickSolver;

async function finish(...call: Parameters<typeof sweep>) {
  const events = [];
  for await (const event of sweep(...call)) events.push(event);
  const [start] = events;
  const points = [...start.points];
  for (const { point } of events) if (point) points[point.index] = point;
  return { start, points, events };
}

const axis = (field: string, from: number, to: number, count: number) => ({ field, from, to, count });

it('gives the exact values first, then for each point the very run of that experiment', async () => {
  const solver = { ...quickSolver, substeps: 2 };
  const { points, events } = await finish({ solver, seed: 5 }, [axis('model.sigma', 0, 0.1, 2)]);
  expect(events.map(({ type }) => type).filter((type) => type !== 'progress')).toEqual([
    'start',
    'exact',
    'exact',
    'solved',
    'solved',
  ]);
  expect(points[0].exact.price).toBeCloseTo(
    referenceCase('no volatility of variance')['mean-variance'].price,
    4,
  );
  expect(points[1].exact.opportunity).toBeCloseTo(referenceCase('paper, 1 asset').opportunity, 7);
  const { fingerprint, price, shares, opportunity, hedgingError } = await solve({
    solver,
    seed: 5,
    model: { sigma: 0 },
  });
  expect(points[0].solved).toMatchObject({ fingerprint, price, shares, opportunity, hedgingError });

  const fractions = events.flatMap(({ fraction }) => fraction ?? []);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBeGreaterThan(0.5);
  expect(fractions.at(-1)).toBeLessThanOrEqual(1);
});

it('covers a grid under both criteria, and tabulates it', async () => {
  const { model, ...known } = referenceCase('criteria differ');
  const axes = [axis('model.assets', 1, 2, 2), axis('claim.strike', 100, 110, 2)];
  const { start, points } = await finish({ model }, axes, {
    criteria: ['local-risk', 'mean-variance'],
    exactOnly: true,
  });
  const [headings, ...rows] = sweepTable(start, points);
  const column = (heading: string) => rows.map((row) => row[headings.indexOf(heading)]);
  expect(column('model.assets')).toEqual([1, 1, 1, 1, 2, 2, 2, 2]);
  expect(column('claim.strike')).toEqual([100, 100, 110, 110, 100, 100, 110, 110]);
  expect(column('exactPrice')[0]).toBeCloseTo(known['local-risk'].price, 4);
  expect(column('exactPrice')[1]).toBeCloseTo(known['mean-variance'].price, 4);
  expect(column('exactOpportunity')[0]).toBeNull();
  expect(column('exactShares[1]').map((shares) => shares !== undefined)).toEqual(
    column('model.assets').map((m) => m === 2),
  );
  expect(new Set(column('status'))).toEqual(new Set(['untrained']));
});

it('simulates all points on the finest grid that any needs, for common random numbers', async () => {
  vi.mocked(run).mockClear();
  await finish({ solver }, [axis('model.sigma', 0.1, 0.4, 2)]);
  const [calm, wild] = await Promise.all(vi.mocked(run).mock.calls.map(([input]) => solve(input)));
  expect(calm.experiment.solver.substeps).toBe(wild.experiment.solver.substeps);
  expect(wild.fingerprint).toBe((await solve({ solver, model: { sigma: 0.4 } })).fingerprint);
  expect(calm.fingerprint).not.toBe((await solve({ solver, model: { sigma: 0.1 } })).fingerprint);
});

it('gives the unhedgeable risk when asked, which vanishes in a complete market', async () => {
  const { points } = await finish({}, [axis('model.rho', -1, 0, 2)], { exactOnly: true, unhedgeable: true });
  expect(points[0].exact.unhedgeable).toBe(0);
  expect(points[1].exact.unhedgeable).toBeGreaterThan(0.1);
});

it('reports a point past the blow-up, and goes on', async () => {
  const { points } = await finish({ model: explosiveModel, solver }, [axis('claim.maturity', 1, 0.1, 2)]);
  expect(points[0].failure).toEqual({ kind: 'refused', message: expect.stringContaining('blows up') });
  expect(points[1].solved.price).toBeGreaterThan(0);
});

it('reports a point that diverges, and goes on', async () => {
  vi.mocked(run).mockImplementationOnce(() => {
    throw new RunError('diverged', 'The run diverged.');
  });
  const { points } = await finish({ solver }, [axis('seed', 1, 2, 2)]);
  expect(points.map(({ failure, solved }) => [failure?.kind, Boolean(solved)])).toEqual([
    ['diverged', false],
    [undefined, true],
  ]);
});

it('refuses a bad axis, or a sweep with no valid point, before its first event', async () => {
  await expect(sweep({}, [axis('model.rho', 0, 2, 3)]).next()).rejects.toThrow(InputError);
  await expect(sweep({ model: explosiveModel }, [axis('claim.maturity', 1, 2, 3)]).next()).rejects.toThrow(
    /blows up/,
  );
});

it.each(['exact', 'progress', 'solved'])('stops when aborted at an event of type %s', async (type) => {
  const controller = new AbortController();
  const later: string[] = [];
  const pull = async () => {
    for await (const event of sweep({ solver }, [axis('seed', 1, 3, 3)], { signal: controller.signal })) {
      if (controller.signal.aborted) later.push(event.type);
      if (event.type === type) controller.abort(new Error('enough'));
    }
  };
  await expect(pull()).rejects.toThrow('enough');
  expect(later).toEqual([]);
});

it('resumes: the points that are done are in the start event, and only the others are trained', async () => {
  const axes = [axis('claim.strike', 90, 110, 3)];
  const whole = await finish({ solver }, axes);
  const misplaced = { ...whole.points[2], index: 1 };
  vi.mocked(run).mockClear();
  const resumed = await finish({ solver }, axes, {
    done: [whole.points[0], misplaced, { ...misplaced, index: 9 }],
  });
  expect(resumed.start.points.map(({ solved }) => solved)).toEqual([
    whole.points[0].solved,
    undefined,
    undefined,
  ]);
  expect(resumed.start.estimatedSeconds).toBeCloseTo((2 / 3) * whole.start.estimatedSeconds, 9);
  expect(run).toHaveBeenCalledTimes(2);
  const figures = ({ points }) => points.map(({ exact, solved }) => [exact, solved.fingerprint]);
  expect(figures(resumed)).toEqual(figures(whole));
});
