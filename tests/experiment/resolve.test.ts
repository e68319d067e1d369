import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/experiment/errors.ts';
import { estimateMemory, limits } from '../../src/experiment/limits.ts';
import { invert, isInvertible } from '../../src/experiment/matrix.ts';
import {
  defaultOf,
  getParameter,
  isNumeric,
  parameters,
  withParameter,
} from '../../src/experiment/parameters.ts';
import { presets } from '../../src/experiment/presets.ts';
import { compactExperiment, resolveExperiment } from '../../src/experiment/resolve.ts';
import { assumptionWarnings } from '../../src/experiment/warnings.ts';
import { cases, referenceCase } from '../support/cases.ts';
import { refusal } from '../support/refusal.ts';

const numeric = parameters.filter(isNumeric);

describe('defaults', () => {
  it('are those of the public interface', () => {
    expect(resolveExperiment({})).toMatchObject({
      version: 2,
      model: {
        assets: 1,
        mu: 0.1,
        kappa: 0.5,
        theta: 0.05,
        sigma: 0.1,
        rho: -0.45,
        s0: 100,
        v0: 0.025,
        rate: 0,
        rbar: 0,
      },
      claim: { payoff: 'call', strike: 100, maturity: 1, weights: 1 },
      criterion: 'mean-variance',
      solver: { method: 'fast', engine: 'auto', steps: 50 },
      seed: 1,
    });
  });

  it('follow the paper’s configuration table for its method', () => {
    expect(resolveExperiment({ model: { assets: 20 }, solver: { method: 'paper' } }).solver).toMatchObject({
      iterations: 8000,
      partialIterations: 4000,
      batch: 128,
      layers: 4,
      width: 60,
      learningRate: 0.05,
      secondLearningRate: 0.005,
    });
    expect(resolveExperiment({ solver: { method: 'paper', iterations: 101 } }).solver.partialIterations).toBe(
      50,
    );
  });

  it.each(numeric)(
    'of $path lie on its slider, and the slider within its range',
    ({ path, slider, range }) => {
      for (const method of ['fast', 'paper'] as const) {
        const value = defaultOf({ solver: { method } }, path) ?? slider.min;
        const order = [range.min, slider.min, value as number, slider.max, range.max];
        expect(order).toEqual(order.toSorted((a, b) => a - b));
      }
    },
  );

  it('keep a seed of 0, and neither change nor share the input', () => {
    const input = { seed: 0, model: { assets: 2, mu: [-0, 1] } };
    const experiment = resolveExperiment(input);
    expect([experiment.seed, experiment.model.mu]).toEqual([0, [0, 1]]);
    expect(input).toEqual({ seed: 0, model: { assets: 2, mu: [-0, 1] } });
  });

  it('come back when a parameter is unset', () => {
    const set = withParameter({}, 'model.rho', 0.2);
    expect(getParameter(set, 'model.rho')).toBe(0.2);
    expect(withParameter(set, 'model.rho', undefined)).toEqual({});
  });
});

describe('accepted', () => {
  it.each(cases)('the reference case $name', ({ model, claim }) => {
    expect(resolveExperiment({ model, claim })).toMatchObject({ model, claim });
  });

  it.each([
    { model: { rho: 1, sigma: 0, kappa: 0, theta: 0, v0: 0, mu: -2, rate: -0.05, rbar: -1 } },
    {
      model: { s0: 0.01, rho: -1 },
      claim: { strike: -3, weights: -1, maturity: 1 / 365 },
      solver: { steps: 1, batch: 2, width: 1 },
    },
    { model: { s0: 1e9, mu: 3, theta: 0.2 }, claim: { strike: 1e9, maturity: 50 } },
    { model: { assets: 1000, correlation: 0.2 }, solver: { steps: 1000 } },
    { model: { assets: 100 }, solver: { method: 'paper', steps: 100 } },
    {
      model: {
        assets: 2,
        A: [
          [0, 1],
          [1e-4, 0],
        ],
      },
    },
  ])('%j', (input) => {
    expect(resolveExperiment(input)).toMatchObject(input);
  });

  it('every preset, with the paper’s twelve among them', () => {
    const sizes = presets.map(({ group, experiment }) => ({ group, ...resolveExperiment(experiment) }));
    const paper = sizes
      .filter(({ group }) => group === 'The paper')
      .map((e) => [e.model.assets, e.solver.steps]);
    expect(paper).toEqual([1, 5, 20, 100].flatMap((m) => [10, 50, 100].map((N) => [m, N])));
    expect(new Set(presets.map(({ id }) => id)).size).toBe(presets.length);
    for (const name of ['criteria differ', 'criteria differ strongly']) {
      const preset = presets.find(({ id }) => id === name.replaceAll(' ', '-'))!;
      expect(resolveExperiment(preset.experiment).model).toMatchObject(referenceCase(name).model);
    }
  });
});

describe('refused, with the field and the cause', () => {
  const two = (model) => ({ model: { assets: 2, ...model } });
  it.each([
    [[], /^experiment: must be a JSON object/],
    [{ version: 3, future: 1 }, /^version: 3 is from a newer hedgelab[^\n]*$/],
    [{ version: '1' }, /^version: must be 1 or 2/],
    [{ model: null }, /^model: must be an object, not null/],
    [{ model: { kapa: 1 } }, /^model.kapa: .*did you mean model.kappa\?/],
    [{ model: { S0: 1 } }, /did you mean model.s0\?/],
    [{ model: { a: [[1]] } }, /did you mean model.A\?/],
    [{ model: { strik: 1 } }, /did you mean claim.strike\?/],
    [{ solver: { learning_rate: 1 } }, /did you mean solver.learningRate\?/],
    [{ solver: { batchSize: 1 } }, /did you mean solver.batch\?/],
    [{ solver: { seed: 1 } }, /did you mean seed\?/],
    [{ modle: {} }, /did you mean model\?/],
    [{ 'model.rho': 0 }, /write it as "rho" inside "model"/],
    [JSON.parse('{"__proto__": {"seed": 2}}'), /^__proto__: unknown field/],
    [{ criterion: 'local risk' }, /did you mean "local-risk"/],
    [{ model: { rho: 1.01, sigma: -1 } }, /model.rho: must be between -1 and 1, not 1.01\nmodel.sigma/],
    [{ model: { mu: '0.1' } }, /model.mu: must be a finite number, not the text "0.1"/],
    [{ model: { mu: NaN } }, /model.mu: must be a finite number/],
    [{ model: { rate: [0] } }, /model.rate: must be a finite number, not a list/],
    [{ claim: { maturity: 0 } }, /^claim.maturity/],
    [{ solver: { steps: 2.5 } }, /solver.steps: must be a whole number/],
    [two({ v0: [0.1, -1] }), /^model.v0\[1\]/],
    [two({ mu: [1, 2, 3] }), /model.mu: has 3 values, but model.assets is 2/],
    [two({ names: ['a'] }), /model.names: has 1 value,/],
    [two({ A: [[1, 0], [1]] }), /model.A\[1\]: has 1 value/],
    [
      two({
        A: [
          [0.1, 0.3],
          [0.2, 0.6],
        ],
      }),
      /model.A: is singular/,
    ],
    [
      two({
        A: [
          [1, 0],
          [0, 0],
        ],
      }),
      /model.A: is singular: row 2/,
    ],
    [
      two({
        A: [
          [1, 0],
          [0, 1],
        ],
        correlation: 0,
      }),
      /not both/,
    ],
    [two({ correlation: 1 }), /strictly between -1 and 1/],
    [{ model: { assets: 3, correlation: -0.5 } }, /strictly between -0.5 and 1/],
    [
      two({
        correlation: [
          [1, 0.2],
          [0.3, 1],
        ],
      }),
      /must be symmetric/,
    ],
    [
      two({
        correlation: [
          [0.9, 0],
          [0, 1],
        ],
      }),
      /1 on its diagonal/,
    ],
    [
      {
        model: {
          assets: 3,
          correlation: [
            [1, 0.9, -0.9],
            [0.9, 1, 0.9],
            [-0.9, 0.9, 1],
          ],
        },
      },
      /not positive definite/,
    ],
    [{ solver: { priceStartLow: 2 } }, /solver.priceStartLow: 2 is above/],
    [{ model: { assets: 1e9 } }, /model.assets: must be between 1 and 4096/],
    [{ model: { assets: 4000, correlation: 0.1 } }, /model.assets: the limit with/],
    [{ model: { assets: 1000 }, solver: { method: 'paper' } }, /GB of memory, and the limit is/],
    [{ model: { mu: 50, theta: 1 }, claim: { maturity: 30 } }, /a price may change/],
    [{ model: { rate: -2 }, claim: { maturity: 50 } }, /the bank account may change/],
  ])('%j', (input, message) => {
    expect(refusal(() => resolveExperiment(input))).toMatch(message);
  });
});

describe('properties', () => {
  const setting = fc.constantFrom(...parameters).chain((parameter) => {
    const sensible = isNumeric(parameter)
      ? (parameter.kind === 'integer' ? fc.integer : fc.double)({ ...parameter.slider, noNaN: true })
      : fc.constantFrom('paper', 'put', 'local-risk');
    return fc.tuple(
      fc.constant(parameter.path),
      fc.oneof({ arbitrary: sensible, weight: 12 }, { arbitrary: fc.jsonValue(), weight: 1 }),
    );
  });

  it('any input is refused or gives an experiment that resolves, and compacts, to itself', () => {
    let accepted = 0;
    const property = fc.property(fc.array(setting, { maxLength: 5 }), (settings) => {
      const input = settings.reduce((next, [path, value]) => withParameter(next, path, value as number), {});
      let experiment;
      try {
        experiment = resolveExperiment(input);
      } catch (error) {
        return void expect(error).toBeInstanceOf(InputError);
      }
      accepted++;
      expect(estimateMemory(experiment)).toBeLessThanOrEqual(limits.memoryBytes);
      expect(resolveExperiment(JSON.parse(JSON.stringify(experiment)))).toEqual(experiment);
      expect(resolveExperiment(compactExperiment(experiment))).toEqual(experiment);
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
    expect(accepted).toBeGreaterThan(200);
  });

  it('a small integer matrix is invertible just when its determinant is not zero', () => {
    const entries = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 9, maxLength: 9 });
    const property = fc.property(entries, (list) => {
      const [a, b, c, d, e, f, g, h, i] = list;
      const determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
      expect(isInvertible(Float64Array.from(list), 3)).toBe(determinant !== 0);
      const corner = invert(Float64Array.from(list), 3)?.[1];
      if (determinant) expect(corner).toBeCloseTo((c * h - b * i) / determinant, 12);
      else expect(corner).toBeUndefined();
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('warnings', () => {
  const warningsOf = (input) => assumptionWarnings(resolveExperiment(input));

  it('are absent in the paper’s market and on Feller’s boundary', () => {
    expect(warningsOf({})).toEqual([]);
    expect(warningsOf({ model: { kappa: 0.5, theta: 0.04, sigma: 0.2 } })).toEqual([]);
  });

  it('name the assets that break Feller’s condition', () => {
    const model = { assets: 3, sigma: [0.1, 1, 0.1], names: ['a', 'b', 'c'] };
    expect(warningsOf({ model })).toEqual([expect.stringMatching(/Feller.* fails for b,/)]);
  });

  it('ask for ρ² < ½ only where the market is incomplete, and of a variance that is random', () => {
    expect(warningsOf({ model: { rho: -1 } })).toEqual([]);
    expect(warningsOf({ model: { assets: 2, rho: [0.9, 0.3], sigma: [0, 0.1] } })).toEqual([]);
    expect(warningsOf({ model: { assets: 2, rho: [1, 0.3] } })).toEqual([
      expect.stringContaining('ρ² < ½ fails for asset 1,'),
    ]);
  });

  it('mention ρ² ≥ ½ for mean-variance only', () => {
    expect(warningsOf({ model: { rho: -0.71 } })).toEqual([expect.stringContaining('ρ² < ½')]);
    expect(warningsOf({ model: { rho: -0.7 } })).toEqual([]);
    expect(warningsOf({ model: { rho: -0.71 }, criterion: 'local-risk' })).toEqual([]);
  });

  it('point out a setting that the method ignores', () => {
    expect(warningsOf({ solver: { method: 'paper', substeps: 3 } })).toEqual([
      expect.stringMatching(/^solver.substeps has no effect/),
    ]);
    expect(warningsOf({ solver: { substeps: 3, iterations: 7 } })).toEqual([]);
  });

  it('says when the second learning rate is never reached', () => {
    const schedule = (partialIterations) =>
      warningsOf({ solver: { method: 'paper', iterations: 200, partialIterations } });
    expect(schedule(200)).toEqual([expect.stringContaining('second learning rate is never reached')]);
    expect(schedule(199)).toEqual([]);
  });
});
