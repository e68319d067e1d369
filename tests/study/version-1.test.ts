/** What release 1 stored of experiments with a correlation, beside what it computed from them. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compactExperiment, resolveExperiment } from '../../src/experiment/resolve.ts';
import { CHOLESKY_NOTICE } from '../../src/experiment/version.ts';
import { assumptionWarnings } from '../../src/experiment/warnings.ts';
import { readExperimentFile, writeExperimentFile } from '../../src/formats/file.ts';
import { decodeLink, encodeLink } from '../../src/formats/link.ts';
import { solve } from '../../src/study/run.ts';
import { canReplay, decodeRun, encodeRun } from '../../src/study/saved-run.ts';
import { scenarios } from '../../src/study/scenarios.ts';
import { sweep } from '../../src/study/sweep.ts';
import { verdict } from '../../src/study/verdict.ts';

const read = (name) => readFileSync(`tests/fixtures/version-1/${name}`);

/** Networks run in single precision, so another order of summation may move the sixth digit. */
function expectSamePaths(paths, old) {
  for (const series of ['spot', 'shares', 'price', 'wealth']) {
    const [now, then] = [paths, old].map((one) => one[series].flat(2));
    const gaps = then.map((value, at) => Math.abs(now[at] - value));
    expect(now).toHaveLength(then.length);
    expect(Math.max(...gaps), series).toBeLessThan(1e-5 * Math.max(...then.map(Math.abs)));
  }
}

describe.each([
  'fast-mean-variance',
  'fast-local-risk',
  'fast-digital',
  'fast-rates',
  'paper-mean-variance',
  'paper-local-risk',
])('%s', (name) => {
  const old = JSON.parse(read(`correlated/${name}.expected.json`).toString());
  const link = decodeLink(old.link);
  const file = readExperimentFile(read(`correlated/${name}.json`)).experiment;
  const saved = decodeRun(read(`correlated/${name}.hedgerun`));

  test('stays in version 1, however it is opened and stored again', () => {
    expect(link.experiment).toEqual(file);
    for (const input of [link.experiment, saved.result.experiment]) {
      const experiment = resolveExperiment(input);
      const compact = compactExperiment(experiment);
      const relinked = decodeLink(encodeLink({ experiment: compact })).experiment;
      const refiled = readExperimentFile(writeExperimentFile(compact)).experiment;
      expect(experiment.version).toBe(1);
      expect([relinked, refiled].map(resolveExperiment)).toEqual([experiment, experiment]);
    }
  });

  test('its link and its file train to the old price, with a notice', async () => {
    const result = await solve(link.experiment, { threads: 1 });
    const { kind, message } = verdict(link.result, result);
    expect(link.result.price).toBe(old.price);
    expect(kind, message).not.toBe('different');
    expect(result.warnings).toContain(CHOLESKY_NOTICE);
  });

  test('its saved run has the old price, and hedges along new paths with the old shares', () => {
    for (const run of [saved, decodeRun(encodeRun(saved))]) {
      const { result, learned } = run;
      expect([result.price, result.paths.spot.length, canReplay(run)]).toEqual([old.price, 1, true]);
      expectSamePaths(scenarios(result.experiment, learned, 3), old.paths);
    }
  });
});

test('the saved run on one asset hedges as it did', () => {
  const { result, learned } = decodeRun(read('run.hedgerun'));
  const old = JSON.parse(read('run.expected.json').toString());
  expectSamePaths(scenarios(result.experiment, learned, 3), old.paths);
});

test('a swept correlation keeps the meaning of its version', async () => {
  const variance = [0.16, 0.01];
  const model = { assets: 2, sigma: 0, v0: variance, theta: variance };
  const axes = [{ field: 'model.correlation', from: 0.8, to: 0.8, count: 1 }];
  const exactPrice = async (version) => {
    const input = { version, model, claim: { weights: [0, 1], strike: 50 }, criterion: 'local-risk' };
    for await (const { point } of sweep(input, axes)) if (point?.exact) return point.exact.price;
  };
  // Black and Scholes at the money, with the variances 0.8² × 0.16 + 0.6² × 0.01 and 0.01.
  expect(await exactPrice(1)).toBeCloseTo(12.9315, 3);
  expect(await exactPrice(2)).toBeCloseTo(3.9878, 3);
});

test.each([
  { version: 2, model: { assets: 2, correlation: 0.3 } },
  { version: 1, model: { assets: 2 } },
  { version: 1, model: { assets: 2, correlation: 0 } },
  { version: 1, model: { assets: 1, correlation: 0.3 } },
  { version: 1, model: { assets: 1, correlation: [[1]] } },
])('there is no notice for %j', (input) => {
  expect(assumptionWarnings(resolveExperiment(input))).toEqual([]);
});
