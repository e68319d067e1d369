import { describe, expect, it } from 'vitest';
import { parameters } from '../../src/experiment/parameters.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { assumptionWarnings } from '../../src/experiment/warnings.ts';
import { withControlNames } from '../../src/ui/control-names.ts';

describe('messages on the page', () => {
  it.each([
    ['model.rho: must be between -1 and 1', 'Spot–variance correlation: must be between -1 and 1'],
    ['model.s0[2]: is low\nseed: is high', 'Initial price (asset 3): is low\nSeed: is high'],
    ['model.A[0][1]: is no number', 'Mixing matrix (row 1, column 2): is no number'],
    ['It is left out. claim.maturity: is long', 'It is left out. Maturity: is long'],
    ['solver: needs memory; lower solver.batch.', 'Solver: needs memory; lower “Batch size”.'],
    ['claim.constants.höhe: is not in claim.formula', 'höhe: is not in “Formula”'],
    ['Or set solver.riccati to "exact".', 'Or set “Riccati equation” to “Closed form”.'],
  ])('call fields by their controls’ names: %s', (message, shown) => {
    expect(withControlNames(message)).toBe(shown);
    expect(withControlNames(shown)).toBe(shown);
  });

  it.each([
    'The criterion is local risk, and the seed: 2.',
    'The text "model.rho" is not a number, nor is "a \\" model.mu".',
    'model.json and my-model.rho are files, and model.kapa is no field.',
  ])('leave plain words, users’ text and unknown names alone: %s', (message) => {
    expect(withControlNames(message)).toBe(message);
  });

  it('know every field', () => {
    for (const { path, label } of parameters)
      expect(withControlNames(`${path}: is wrong`)).toBe(`${label}: is wrong`);
  });

  it('hold no path where the command line’s do', () => {
    const warnings = assumptionWarnings(
      resolveExperiment({
        version: 1,
        model: { assets: 2, correlation: 0.3, sigma: 0.5, rho: 0.8 },
        claim: { formula: 'S1', constants: { U: 1 } },
        risk: { level: 0.5 },
        solver: { method: 'paper', substeps: 2, partialIterations: 9000 },
      }),
    );
    expect(warnings).toHaveLength(7);
    for (const warning of warnings) {
      expect(warning).toMatch(/[a-z]\.[a-z]/);
      expect(withControlNames(warning)).not.toMatch(/[a-z]\.[a-z]/);
    }
  });
});
