import { expect, it } from 'vitest';
import { withSettings } from '../../src/cli/input.ts';
import { gridValues, withAxisValue } from '../../src/experiment/axes.ts';
import { getParameter } from '../../src/experiment/parameters.ts';
import { compactExperiment, resolveExperiment } from '../../src/experiment/resolve.ts';
import { assumptionWarnings } from '../../src/experiment/warnings.ts';
import { decodeLink, encodeLink } from '../../src/formats/link.ts';
import { sweep } from '../../src/study/sweep.ts';
import { refusal } from '../support/refusal.ts';

const barrier = { claim: { formula: '(highest(S1) < U) * max(S1 - K, 0)', constants: { U: 135 } } };
const claimAfter = (input, ...set) => resolveExperiment(withSettings(input, { set })).claim;

it('a formula sets the payoff, and survives a link', () => {
  const experiment = resolveExperiment({ claim: { ...barrier.claim, payoff: 'call' } });
  expect(experiment.claim).toMatchObject({ ...barrier.claim, payoff: 'formula', fixings: 50 });
  expect(decodeLink(encodeLink({ experiment: compactExperiment(experiment) })).experiment).toEqual(barrier);
  expect(refusal(() => resolveExperiment({ claim: { payoff: 'formula' } }))).toMatch(
    /^claim.formula: is missing/,
  );
});

it('the later of a payoff and a formula is the one that is set', () => {
  expect(claimAfter(barrier, 'claim.payoff=put')).toEqual(
    resolveExperiment({ claim: { payoff: 'put' } }).claim,
  );
  expect(claimAfter({}, 'claim.payoff=put', 'claim.formula=S1 >= K')).toMatchObject({
    payoff: 'formula',
    formula: 'S1 >= K',
  });
});

it('a constant is set and swept in any letter case', () => {
  expect(claimAfter(barrier, 'claim.constants.u=140').constants).toEqual({ U: 140 });
  expect(claimAfter(barrier, 'claim.constants={"u": 1}').constants).toEqual({ u: 1 });
  expect(withAxisValue(barrier, 'claim.constants.u', 120).claim.constants).toEqual({ U: 120 });
  expect(barrier.claim.constants).toEqual({ U: 135 });
  const axis = (field) => ({ field, from: 120, to: 140, count: 3 });
  expect(gridValues([axis('claim.constants.U')])).toEqual([[120, 130, 140]]);
  expect(refusal(() => gridValues([axis('claim.constants.U'), axis('claim.constants.u')]))).toMatch(
    /both axes/,
  );
});

it('a constant that the formula does not use is pointed out, and cannot be swept', async () => {
  expect(assumptionWarnings(resolveExperiment(barrier))).toEqual([]);
  const spare = resolveExperiment(withSettings(barrier, { set: ['claim.constants.L=70'] }));
  expect(assumptionWarnings(spare)).toEqual([expect.stringMatching(/^claim.constants.L has no effect/)]);
  const events = sweep(spare, [{ field: 'claim.constants.L', from: 60, to: 80, count: 3 }]);
  await expect(events.next()).rejects.toThrow(/is not in claim.formula/);
});

it('a constant may have a name that objects inherit', () => {
  expect(getParameter(barrier, 'claim.constants.constructor')).toBeUndefined();
  const set = [
    'claim.formula=constructor * toString * σ',
    ...['constructor', 'toString', 'σ'].map((name) => `claim.constants.${name}=2`),
  ];
  expect(Object.values(claimAfter({}, ...set).constants)).toEqual([2, 2, 2]);
  expect(refusal(() => claimAfter({}, 'claim.constants.__proto__=1'))).toMatch(/is not a name/);
});

it.each([
  ['{"__proto__": 1}', /^claim.constants.__proto__: .* is not a name/],
  ['{"a.b": 1}', /is not a name/],
  ['{"": 1}', /is not a name/],
  ['{"U": 1, "u": 2}', /^claim.constants.u: is U again/],
  ['{"b": 130}', /b is the weighted sum of the prices/],
  ['{"s2": 1}', /an asset’s price/],
  ['{"Max": 1}', /a function/],
  ['{"U": "135"}', /^claim.constants.U: must be a finite number/],
  ['[135]', /must be an object/],
  [`{"${'x'.repeat(33)}": 1}`, /at most 32 characters/],
  [`{${Array.from({ length: 65 }, (_, i) => `"c${i}": 1`)}}`, /65 entries; the limit is 64/],
])('refuses the constants %s', (json, message) => {
  expect(refusal(() => resolveExperiment({ claim: { constants: JSON.parse(json) } }))).toMatch(message);
});
