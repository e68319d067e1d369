import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluatorOf } from '../../src/experiment/formula/index.ts';
import { exactPrice } from '../../src/reference/exact.ts';
import { problem } from './support.ts';

const FIXINGS = 4;
const typed = (formula, weights = [1, 2]) =>
  problem({ model: { assets: 2 }, claim: { formula, weights, fixings: FIXINGS } });

/** What a leg pays by its definition. `path` has the prices at time 0 and at each fixing. */
function payoffOf(leg, path) {
  const end = path.at(-1);
  const own = path.map((prices) => prices[leg.asset]);
  const option = (x) => Math.max(leg.side * (x - leg.strike), 0);
  const overFixings = (term) => own.slice(1).reduce((sum, price, k) => sum + term(price, own[k]), 0);
  switch (leg.kind) {
    case 'vanilla': {
      const x = leg.weights[0] * end[0] + leg.weights[1] * end[1] - leg.threshold;
      return { call: Math.max(x, 0), straddle: Math.abs(x), digital: Number(x > 0), forward: x }[leg.payoff];
    }
    case 'rainbow':
      return option(Math[leg.extreme](...leg.assets.map((i, k) => leg.weights[k] * end[i])));
    case 'geometric-asian':
      return option(Math.exp(overFixings(Math.log) / FIXINGS));
    case 'forward-start': {
      const start = own[leg.reset * FIXINGS];
      return option(own.at(-1) / start) * (leg.units === 'price' ? start : 1);
    }
    case 'variance-swap':
      return overFixings(
        (now, before) => (leg.returns === 'log' ? Math.log(now / before) : now / before - 1) ** 2,
      );
  }
}

function expectSamePayoff({ terms, positions }, later) {
  const path = [[100, 100], ...later];
  const paid = evaluatorOf(terms)((date) => path[date * FIXINGS]);
  const sum = positions.reduce((total, { amount, leg }) => total + amount * payoffOf(leg, path), 0);
  expect(Math.abs(sum - paid)).toBeLessThan(1e-9 * (1 + Math.abs(paid)));
}

/** Round prices, so that some fall on a strike. */
const price = fc.constantFrom(32, 50, 64, 80, 100, 128, 160);
const paths = fc.array(fc.tuple(price, price), { minLength: FIXINGS, maxLength: FIXINGS });

describe('recognising a formula', () => {
  it.each([
    ['max(S1 - K, 0)', 'call'],
    ['max(0, K - S2)', 'call'],
    ['2 * max(S1 - S2, 0)', 'call'],
    ['abs(B - 200)', 'straddle'],
    ['S1 > K', 'digital'],
    ['S1 <= K', 'digital forward'],
    ['3 - S1 / 2 + B', 'forward'],
    ['min(S1, K)', 'call forward'],
    ['max(S1 - 80, 0) - max(S1 - 128, 0)', 'call call'],
    ['(S1 > K) * S1', 'digital call'],
    ['if(S2 < 80, S2, K)', 'digital call forward'],
    ['max(S1 / at(0, S1) - 1, 0)', 'call'],
    ['best', 'call forward'],
    ['max(best - K, 0)', 'rainbow'],
    ['max(K - min(S1, S2), 0)', 'rainbow'],
    ['max(S1 - K, S2 - K, 0)', 'rainbow'],
    ['max(exp(average(log(S2))) - K, 0)', 'geometric-asian'],
    ['max(S1 - at(0.5, S1), 0)', 'forward-start'],
    ['max(0.9 - S2 / at(0.25, S2), 0)', 'forward-start'],
    ['max((S1 - at(0.5, S1)) / at(0.5, S1), 0)', 'forward-start'],
    ['10000 * total((S1 / previous(S1) - 1)^2) / T - 400', 'variance-swap forward'],
    ['total(((S1 - previous(S1)) / previous(S1))^2)', 'variance-swap'],
    ['average(log(S2 / previous(S2))^2)', 'variance-swap'],
    ['total((log(S2) - log(previous(S2)))^2)', 'variance-swap'],
  ])('finds in %s: %s', (formula, legs) => {
    const claim = typed(formula);
    expect(claim.positions.map(({ leg }) => leg.payoff ?? leg.kind).join(' ')).toBe(legs);
    fc.assert(
      fc.property(paths, (path) => expectSamePayoff(claim, path)),
      { seed: 1, numRuns: 30 },
    );
  });

  it.each([
    'max(average(S1) - K, 0)',
    '(highest(S1) < 135) * max(S1 - K, 0)',
    'max(S1 - K, 0)^2',
    'S1 * S2',
    '(S1 > K) * S2',
    'max(S1 - at(0.5, S2), 0)',
    'max(S1 - at(0.5, S1) - 1, 0)',
    'total((S1 / previous(S2) - 1)^2)',
    'highest((S1 / previous(S1) - 1)^2)',
    'max(total(log(S1 / previous(S1))^2) - 0.04, 0)',
    'S1 / 0',
  ])('declines %s', (formula) => {
    expect(exactPrice(typed(formula)).reason).toMatch(/no exact price: the formula is not a sum/);
  });

  it('never changes what a random formula pays', () => {
    const atom = fc.constantFrom(
      'S1',
      'S2',
      'B',
      'best',
      'worst',
      'K',
      '0',
      '2',
      'at(0.5, S1)',
      'exp(average(log(S1)))',
    );
    const forms = [
      '(x + y)',
      '(x - y)',
      '(x * y)',
      '(x / y)',
      'max(x, y)',
      'min(x, y)',
      'abs(x - y)',
      '(x > y)',
      '(x <= y)',
      'if(x < K, y, 2)',
    ];
    const combined = (part) =>
      fc
        .tuple(fc.constantFrom(...forms), part, part)
        .map(([form, x, y]) => form.replace(/\b[xy]\b/g, (name) => (name === 'x' ? x : y)));
    const formulas = combined(fc.oneof(atom, combined(fc.oneof(atom, combined(atom)))));
    let recognised = 0;
    const property = fc.property(
      formulas,
      fc.constantFrom([1, 2], [1, -1], [0, 1]),
      paths,
      (formula, weights, path) => {
        fc.pre(!/\/ [0(]|\/ (max|min|abs|if)/.test(formula));
        const claim = typed(formula, weights);
        if (!claim.positions) return;
        recognised++;
        expectSamePayoff(claim, path);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 1000 });
    expect(recognised).toBeGreaterThan(150);
  });
});
