import { readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { limits } from '../../src/experiment/limits.ts';
import { decodeLink, encodeLink } from '../../src/formats/link.ts';
import { solve } from '../../src/study/run.ts';
import { referenceCase } from '../support/cases.ts';
import { explosiveModel, quickSolver as solver } from '../support/quick.ts';
import { hedgelab, scratchFolder, start } from './command.ts';

const folder = scratchFolder();

function file(name: string, content: string | Buffer): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function json(words: string[], experiment?: unknown) {
  const { status, stdout, stderr } = await hedgelab([...words, '--json'], experiment);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe('run', () => {
  it('prints the library’s result, whole even when it is large', async () => {
    const printed = await json(['run', '-', '--paths', '2000'], { solver });
    const { trainingSeconds, ...result } = await solve({ solver }, { paths: 2000 });
    expect(Math.min(printed.trainingSeconds, trainingSeconds)).toBeGreaterThan(0);
    expect(JSON.stringify({ ...printed, trainingSeconds: undefined })).toBe(JSON.stringify(result));
  });

  it('saves a run, opens it without training, and reproduces its link', async () => {
    const saved = join(folder, 'a.hedgerun');
    const first = await json(['run', '-', '--save', saved, '--paths', '1'], { solver, title: 'A\x1b[2J' });
    expect(await json(['run', saved, '--paths', '1'])).toEqual(first);

    const link = (await hedgelab(['link', saved])).stdout.trim();
    const { stdout } = await hedgelab(['run', `(${link}).`]);
    expect(stdout).toContain(`Reproduced bit for bit: both fingerprints are ${first.fingerprint}`);
    expect(stdout).not.toContain('\x1b');
    expect(await json(['run', link, '--set', 'seed=2'])).not.toHaveProperty('verdict');

    const state = decodeLink(link);
    const forged = encodeLink({ ...state, result: { ...state.result!, fingerprint: '0' } });
    expect((await json(['run', file('link.txt', forged)])).verdict.kind).toBe('different');
  });

  it('exits with 1, and prints no result, when it diverges', async () => {
    const ended = await hedgelab(['run', '-', '--json'], {
      solver: { ...solver, learningRate: 1e6, secondLearningRate: 1e6 },
    });
    expect(ended).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(/error: .*diverged/) });
  });
});

it('reference prints the public fields, and null for what does not apply', async () => {
  const { model, opportunity, ...known } = referenceCase('constant and variance-linked rate');
  expect(await json(['reference', '-', '--criterion', 'local-risk'], { model })).toMatchObject({
    opportunity: expect.closeTo(opportunity, 7),
    exact: { price: expect.closeTo(known['local-risk'].price, 4), shares: [expect.any(Number)] },
    pde: null,
    monteCarlo: { price: expect.any(Number), standardError: expect.any(Number) },
  });
});

it('link applies tables and settings, and keeps the base’s path', async () => {
  const table = file('t.csv', Buffer.from('\ufeffName;κ\r\nA;1,5\r\nB;2', 'utf16le'));
  const correlation = file('c.csv', ',B,A\nB,1\nA,0.3,1');
  const settings = ['--set', 'model.rate=2%', '--set', 'claim.weights=[1,-1]', '--set', 'seed='];
  const { stdout } = await hedgelab(
    [
      'link',
      '-',
      '--table',
      table,
      '--correlation',
      correlation,
      ...settings,
      '--base',
      'https://example.org/lab/#old',
    ],
    { seed: 9 },
  );
  expect(stdout).toMatch(/^https:\/\/example.org\/lab\/#v2x\w+\n$/);
  expect(decodeLink(stdout).experiment).toEqual({
    model: {
      assets: 2,
      names: ['A', 'B'],
      kappa: [1.5, 2],
      rate: 0.02,
      correlation: [
        [1, 0.3],
        [0.3, 1],
      ],
    },
    claim: { weights: [1, -1] },
  });
});

it('sweep prints a CSV row for each point of a grid, a refused one too', async () => {
  const words = ['sweep', '-', '--vary', 'claim.maturity=0.1:1:2', '--vary', 'seed=1:2:2', '--csv'];
  const { status, stdout, stderr } = await hedgelab(words, { model: explosiveModel, solver });
  const { data } = Papa.parse(stdout.trim(), { header: true, dynamicTyping: true });
  expect(data).toMatchObject([
    {
      'claim.maturity': 0.1,
      seed: 1,
      status: 'solved',
      price: expect.any(Number),
      exactPrice: expect.any(Number),
    },
    { 'claim.maturity': 0.1, seed: 2, status: 'solved' },
    { 'claim.maturity': 1, seed: 1, status: 'refused', price: null },
    { 'claim.maturity': 1, seed: 2, status: 'refused' },
  ]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('blows up')]);
});

it('reproduce resumes after Ctrl-C, and prints all three figures', async () => {
  const cache = join(folder, 'cache');
  const words = ['reproduce', '--assets', '1', '--criterion', 'local-risk', '--cache', cache];
  words.push('--set', 'solver.iterations=30', '--set', 'solver.pricingPaths=2048');
  const first = start([...words, '--steps', '10,4000']);
  const price = await first.until('stderr', /(?<=N = 10: )[\d.]+(?= in)/);
  first.interrupt();
  expect(await first.ended).toEqual({ status: 130, stdout: '', stderr: expect.stringContaining('resumes') });
  expect(readdirSync(cache)).toHaveLength(1);

  const second = await hedgelab([...words, '--steps', '10,2']);
  expect(second.stderr).toMatch(/1 of 2 cells found finished/);
  expect(second.stderr).not.toMatch(/N = 10: [\d.]+ in/);
  expect(second.stdout).toMatch(new RegExp(`1 +10 +${price} .* 6.829 .* 6.85267`));
});

describe('a clean end', () => {
  it('on Ctrl-C in training', async () => {
    const { interrupt, ended, until } = start(['run', '-', '--threads', '2'], {
      input: '{"solver": {"iterations": 1000000}}',
    });
    await until('stderr', /Training/);
    interrupt();
    expect(await ended).toEqual({
      status: 130,
      stdout: '',
      stderr: expect.stringMatching(/Interrupted.\n$/),
    });
  });

  it('on a closed pipe', async () => {
    const { child, ended, until } = start(['sweep', '-', '--vary', 'seed=1:100:100', '--csv'], {
      input: JSON.stringify({ solver }),
    });
    await until('stdout', /price/);
    child.stdout.destroy();
    const { status, stderr } = await ended;
    expect([status, stderr]).toEqual([0, expect.not.stringContaining('EPIPE')]);
  });
});

describe('exit status 2, with the cause and no result', () => {
  const large = file('large.json', '');
  truncateSync(large, limits.fileBytes + 1);

  it.each([
    [['rnu'], {}, /Did you mean run/],
    [['run', '-', '--paths', '-1'], {}, /--paths.*whole number/],
    [['run', '-', '--paths', '1000000'], {}, /--paths: at most/],
    [['run', '-'], { model: { kapa: 1 } }, /model.kapa: .*model.kappa/],
    [['run', '-'], { model: explosiveModel }, /blows up/],
    [['run', '-', '--save', join(folder, 'no', 'such')], {}, /cannot be written/],
    [['run', join(folder, 'missing.json')], {}, /missing.json: cannot be read: no such file/],
    [['run', large], {}, /too large/],
    [['run', `http://127.0.0.1/#${encodeLink({ experiment: { seed: 2 } }).slice(0, -1)}`], {}, /truncated/],
    [['link', '-', '--table', '-'], {}, /only one file/],
    [['link', '-', '--base', 'example.org'], {}, /--base/],
    [['sweep', '-'], {}, /--vary: is needed/],
    [['sweep', '-', '--vary', 'model.rho=0:2:3', '--csv'], {}, /model.rho: must be between/],
    [['reproduce', '--set', 'model.mu=1'], {}, /only solver settings/],
  ])('case %#', async (words, experiment, message) => {
    expect(await hedgelab(words, experiment)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});

it('reference tells the optimum under costs from a fair price', async () => {
  const model = { mu: 0, sigma: 0, v0: 0.04, theta: 0.04 };
  const input = { model, claim: { maturity: 0.12 }, trading: { cost: 0.01 }, solver: { steps: 30 } };
  const textFor = async (criterion: string) =>
    (await hedgelab(['reference', '-', '--criterion', criterion], input)).stdout;
  expect(await textFor('entropic')).toMatch(/exact +least entropic risk 4\.105/);
  expect(await textFor('expected-shortfall')).toMatch(/optimum +\w.*\nexact +fair price 2\.76/);
});

it('reference shows what the assets really have, in the version that --set names', async () => {
  const variance = [0.16, 0.01];
  const input = { model: { assets: 2, sigma: 0, v0: variance, theta: variance, correlation: 0.8 } };
  const { implied } = JSON.parse((await hedgelab(['reference', '-', '--json'], input)).stdout);
  expect([implied.volatility[1], implied.correlation[0][1]]).toEqual(
    [0.1, 0.8].map((x) => expect.closeTo(x, 12)),
  );
  const old = await hedgelab(['reference', '-', '--set', 'version=1'], input);
  expect(old.stdout).toMatch(/asset 2 +32\.6% +0\.983 +1\.000/);
  expect(old.stderr).toContain('Cholesky');
});
