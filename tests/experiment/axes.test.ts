import { expect, it } from 'vitest';
import { axisValues, gridValues, withAxisValue } from '../../src/experiment/axes.ts';
import { parseAxis } from '../../src/formats/axis.ts';
import { refusal } from '../support/refusal.ts';

it.each([
  ['model.rho=-0.6:0.6:7', [-0.6, -0.4, -0.2, 0, 0.2, 0.4, 0.6]],
  ['model.rate=3%:0,01:3', [0.03, 0.02, 0.01]],
  ['solver.steps=10:20:4', [10, 13, 17, 20]],
  ['model.assets=1:3:9', [1, 2, 3]],
  ['claim.strike=90:110:1', [90]],
])('%s gives the values a person would type', (text, values) => {
  expect(axisValues(parseAxis(text))).toEqual(values);
});

it.each([
  [['model.rho=0:1'], /FIELD=FROM:TO:COUNT/],
  [['rho=0:1:2'], /did you mean model.rho/],
  [['claim.payoff=0:1:2'], /cannot be swept/],
  [['claim.strike[0]=0:1:2'], /not set asset by asset/],
  [['model.rho=0:2:3'], /model.rho: must be between -1 and 1, not 2/],
  [['solver.steps=1.5:3:2'], /whole number/],
  [['model.rho=0:1:0'], /count of values/],
  [['model.rho=0:1:1e9'], /count of values/],
  [['model.rho=0:1:2', 'model.rho[0]=0:1:2'], /on both axes/],
  [['model.rho=0:1:100', 'model.mu=0:1:100'], /10000 points; the limit is/],
  [['model.rho=0:1:2', 'model.mu=0:1:2', 'seed=0:1:2'], /one or two axes/],
])('%j is refused', (texts, message) => {
  expect(refusal(() => gridValues(texts.map(parseAxis)))).toMatch(message);
});

it('an index varies one asset alone', () => {
  expect(withAxisValue({ model: { assets: 3 } }, 'model.s0[1]', 90).model!.s0).toEqual([100, 90, 100]);
  expect(refusal(() => withAxisValue({}, 'model.s0[1]', 90))).toMatch(/no such asset/);
});
