/** Keeps docs/claims.md from drifting away from the code. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { builtInFormulas } from '../../../src/experiment/formula/index.ts';
import { gallery } from '../../../src/experiment/gallery.ts';
import { limits } from '../../../src/experiment/limits.ts';
import { resolveExperiment } from '../../../src/experiment/resolve.ts';
import { refusal } from '../../support/refusal.ts';

const page = readFileSync('docs/claims.md', 'utf8');
const section = (title) => page.split(`## ${title}\n`)[1].split('\n## ')[0];

it('lists the named claims as they are written', () => {
  const formulas = [...Object.values(builtInFormulas), ...gallery.map(({ formula }) => formula)];
  expect(section('Named claims').match(/(?<=\| `).*(?=` \|$)/gm)).toEqual(formulas);
});

it('states the limits', () => {
  const names = ['formulaLength', 'formulaDepth', 'formulaState', 'fixings', 'constants', 'constantName'];
  expect(section('Limits').match(/\d+(?= \|$)/gm)).toEqual(names.map((name) => `${limits[name]}`));
});

it('has an example that works, and refusals that are refused', () => {
  expect(resolveExperiment(JSON.parse(/```json([^`]+)/.exec(page)[1])).claim.payoff).toBe('formula');
  for (const formula of section('Refusals').match(/(?<=^\| `)[^`]+/gm)) {
    expect(refusal(() => resolveExperiment({ claim: { formula } }))).toMatch(/^claim.formula: at character/);
  }
});
