import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { SOLVER_VERSION } from '../../src/study/fingerprint.ts';
import { train } from '../../src/study/run.ts';
import { canReplay, decodeRun, encodeRun } from '../../src/study/saved-run.ts';
import { scenarios } from '../../src/study/scenarios.ts';
import { quickSolver } from '../support/quick.ts';
import { refusal } from '../support/refusal.ts';

let trained;
beforeAll(async () => {
  trained = await train({ solver: quickSolver, criterion: 'local-risk' });
});

it.each(['fast', 'paper'] as const)('a %s run comes back whole, and hedges as it did', async (method) => {
  const run = await train(
    { title: 'Société', model: { assets: 2 }, solver: { ...quickSolver, method } },
    { paths: 2 },
  );
  const opened = decodeRun(encodeRun(run));
  expect(opened.learned).toEqual(run.learned);
  expect(JSON.parse(JSON.stringify(opened))).toEqual(JSON.parse(JSON.stringify(run)));
  expect(scenarios(opened.result.experiment, opened.learned, 2)).toEqual(run.result.paths);
});

it('the sample of version 1 still opens', () => {
  const { result, learned, curves } = decodeRun(readFileSync('tests/fixtures/version-1/run.hedgerun'));
  expect(result).toMatchObject({
    solverVersion: 1,
    engine: 'cpu',
    price: learned.price,
    experiment: { title: 'Version 1' },
  });
  expect(result.paths!.spot[0][0]).toEqual([100]);
  expect(learned.weights.riccati!.length).toBeGreaterThan(0);
  expect(curves.price.iteration.length).toBeGreaterThan(0);
});

it('a run stored without doubts gets them from its warnings', () => {
  const doubts = [
    'The price 1.2e-7 has a large standard error, 0.1.',
    'The learned hedge leaves a larger mean squared error (2) than no hedge at all (1).',
  ];
  const warnings = ['Feller’s condition 2κθ ≥ σ² fails.', 'The run is on the CPU, not on WebGPU.', ...doubts];
  const stored = encodeRun({ ...trained, result: { ...trained.result, warnings, doubts: undefined } });
  expect(decodeRun(stored).result).toMatchObject({ warnings, doubts });
});

it('a run of another solver version opens with a warning, whatever its fingerprint', () => {
  const result = { ...trained.result, solverVersion: SOLVER_VERSION + 1, fingerprint: 'another hash' };
  const opened = decodeRun(encodeRun(decodeRun(encodeRun({ ...trained, result }))));
  expect([opened.result.price, canReplay(opened)]).toEqual([result.price, false]);
  expect(opened.result.warnings).toEqual([...result.warnings, expect.stringContaining('solver version')]);
});

it('a file that is cut or changed anywhere is refused', () => {
  const bytes = encodeRun(trained);
  for (let at = 0; at < bytes.length; at += at < 30 ? 1 : 37) {
    expect(refusal(() => decodeRun(bytes.subarray(0, at), 'f'))).toMatch(
      /^f: is (damaged or truncated|not a run)/,
    );
    expect(refusal(() => decodeRun(bytes.with(at, bytes[at] ^ 1), 'f'))).toMatch(/^f: is /);
  }
});

it('a file from a newer release says so', () => {
  expect(refusal(() => decodeRun(Buffer.from('hedgelab run 2\nanything')))).toMatch(/newer hedgelab/);
});

it('a file whose parts do not agree is refused', () => {
  const opening = (changes) => refusal(() => decodeRun(encodeRun({ ...trained, ...changes })));
  const { learned, result } = trained;
  expect(opening({ learned: { ...learned, weights: { price: learned.weights.price.with(0, 7) } } })).toMatch(
    /fingerprint/,
  );
  expect(
    opening({ learned: { ...learned, weights: { price: learned.weights.price.with(0, NaN) } } }),
  ).toMatch(/not a finite/);
  expect(opening({ result: { ...result, price: 'high' } })).toMatch(/result.price/);
  expect(opening({ result: { ...result, experiment: { seed: -1 } } })).toMatch(/^seed/);
});
