/** The WGSL printer on random formulas, against the plain float64 evaluator. */
import { expect } from '@playwright/test';
import fc from 'fast-check';
import { evaluatorOf } from '../../src/experiment/formula/evaluate.ts';
import { formulaOf } from '../../src/experiment/formula/index.ts';
import { partsOf } from '../../src/experiment/formula/tree.ts';
import { formulaTexts } from '../support/formulas.ts';
import { test } from './webgpu/harness.ts';
import { PATHS, pricesAt, termsOf } from './webgpu/prices.ts';
import type { Probe } from './webgpu/worker.ts';

declare const probe: Probe;

/** Some eighty units of float32's last place: a power loses as many as its logarithm is large. */
const ROUNDING = 1e-5;

/** Each path's value, and what float32 may be off by: the rounding of the formula's largest part. */
function expectedOf(formula: string) {
  const terms = termsOf(formula);
  const whole = evaluatorOf(terms);
  const parts = partsOf(formulaOf(terms)).map((part) => evaluatorOf(terms, part));
  return Array.from({ length: PATHS }, (_, path) => {
    const prices = (date: number) => pricesAt(path, date);
    const sizes = parts.map((part) => Math.abs(part(prices))).filter((size) => size > 0);
    return {
      value: whole(prices),
      allowed: ROUNDING * Math.max(1, ...sizes),
      inRange: sizes.every((size) => size > 1e-30 && size < 1e30),
    };
  });
}

test('random formulas have the values and the faults of float64, and their shaders are not all kept', async ({
  fresh,
}) => {
  const formulas = [true, false].flatMap((tame) =>
    fc.sample(
      formulaTexts({ tame, depth: 3 }).filter((text) => text.length > 20),
      { seed: 1, numRuns: 36 },
    ),
  );
  formulas.push(
    'if(S1 > K, log(S1 - K), sqrt(S2 - 90))',
    'total(1 / max(S1 - 70, 0))',
    '(S1 - K) ^ (1 + (S2 > K) / 2)',
  );
  const { outcomes, shaders } = await fresh.evaluate((texts) => probe.payoffs(texts), formulas);

  const seen = { values: 0, faults: 0 };
  formulas.forEach((formula, at) => {
    const { values, faults } = outcomes[at];
    const wrong = expectedOf(formula).flatMap(({ value, allowed, inRange }, path) => {
      if (!inRange) return [];
      const isUndefined = Number.isNaN(value);
      seen[isUndefined ? 'faults' : 'values']++;
      const agrees = isUndefined
        ? faults[path] > 0 && values[path] === 0
        : faults[path] === 0 && Math.abs(values[path] - value) <= allowed;
      return agrees ? [] : { path, due: value, value: values[path], fault: faults[path] };
    });
    expect.soft(wrong, formula).toEqual([]);
  });
  expect(seen.values).toBeGreaterThan(0.8 * formulas.length * PATHS);
  expect(seen.faults).toBeGreaterThan(PATHS);

  expect(shaders.made).toBeGreaterThan(64);
  expect(shaders.keptAfterTheNext).toBe(64);
});
