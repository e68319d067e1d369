import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  isNumeric,
  parameterAt,
  parameters,
  type NumericParameter,
} from '../../src/experiment/parameters.ts';
import { rangeHolding } from '../../src/ui/controls/slider-range.ts';

it.each([
  ['model.kappa', 2, { min: 0, max: 5 }],
  ['model.kappa', 15.8, { min: 0, max: 50 }],
  ['model.kappa', -1, { min: 0, max: 5 }],
  ['model.mu', -4, { min: -10, max: 3 }],
  ['claim.strike', 4468, { min: 2000, max: 7000 }],
  ['claim.strike', 0, { min: 0, max: 150 }],
  ['trading.cost', 0.9, { min: 0, max: 1 }],
])('the slider of %s at %d spans %j', (path, value, range) => {
  expect(rangeHolding(parameterAt(path) as NumericParameter, value)).toMatchObject(range);
});

it('a slider reaches any large value that is accepted', () => {
  const cases = fc
    .constantFrom(...parameters.filter(isNumeric))
    .chain((one) =>
      fc.tuple(fc.constant(one), fc.double({ min: one.slider.max, max: one.range.max, noNaN: true })),
    );
  const holds = ([parameter, value]: [NumericParameter, number]) => {
    const { min, max } = rangeHolding(parameter, value);
    return min <= value && value <= max;
  };
  fc.assert(fc.property(cases, holds), { seed: 1 });
});
