/** Formulas in both Wasm dialects against the plain evaluator, on prices that are set by hand. */
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { contractOf } from '../../src/claim/contract.ts';
import { Ledger, partAt } from '../../src/claim/ledger.ts';
import { evaluatorOf } from '../../src/experiment/formula/index.ts';
import { binary, unary } from '../../src/experiment/formula/operators.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { setRows } from '../../src/kernel/builder.ts';
import { plus, size } from '../../src/kernel/expression.ts';
import { Noise } from '../../src/market/random.ts';
import { Timeline } from '../../src/market/timeline.ts';
import { formulaTexts } from '../support/formulas.ts';
import { KEY, launch, precisions, range } from '../support/launch.ts';

const PATHS = 8;
const noise = new Noise(KEY);

/** Few enough for ties, zeros and whole powers to be common. */
const PRICES = [0.5, 1, 2, 3, 7.25, 90, 100, 110];
const randomPrices = (path, date) =>
  [0, 1].map((i) => PRICES[Math.floor(PRICES.length * noise.draw(path, date, i).uniform)]);

function outcomes(claim, steps, pricesOf) {
  const experiment = resolveExperiment({ model: { assets: 2 }, claim });
  const contract = contractOf(experiment);
  const timeline = new Timeline({ maturity: contract.maturity, steps, substeps: 1 }, contract.dates);
  const ledger = new Ledger(contract, timeline);
  const prices = range(PATHS).map((path) => timeline.dates.map((_, date) => pricesOf(path, date)));
  const write = (kernel) => {
    const [given, spot] = [kernel.buffer('prices', timeline.legs + 1, 2), kernel.cells(2)];
    const moveTo = (date) => setRows(spot, [0, 1].map(given(date).get));
    moveTo(0);
    const state = ledger.open(kernel, { spot, discount: kernel.variable(1) });
    kernel.loop(0, size(timeline.legs), (leg) => {
      moveTo(plus(leg, 1));
      ledger.look(kernel, state, leg);
    });
    setRows(kernel.buffer('out', 1, 2)(0), Object.values(ledger.payoff(kernel, state)));
  };
  const evaluate = evaluatorOf(experiment);
  const options = { paths: PATHS, given: { prices: prices.map((path) => path.flat()) } };
  return {
    contract,
    plain: (path) => evaluate((date) => prices[path][timeline.legsUntil(date)]),
    ...Object.fromEntries(precisions.map((precision) => [precision, launch(precision, write, options).out])),
  };
}

/** The plain operators are watched, and can be made to round badly: that shows how well a value is determined. */
const watch = { jitter: 0, draws: 0, outOfRange: false };
const originals = [{ ...unary }, { ...binary }];

beforeAll(() => {
  for (const table of [unary, binary]) {
    for (const [name, operate] of Object.entries(table)) {
      table[name] = (...operands) => {
        const value = operate(...operands);
        const grows = name === 'exp' || (name === '^' && operands[0] !== 0);
        const exponent = name === 'exp' ? operands[0] : operands[1] * Math.log(Math.abs(operands[0]));
        if (Math.abs(grows ? exponent : value && Math.log(Math.abs(value))) > 70) watch.outOfRange = true;
        const isExact = Math.fround(value) === value && name !== '^';
        if (isExact || ['max', 'min', 'abs', 'negate'].includes(name)) return value;
        return value * (1 + watch.jitter * noise.draw(watch.draws++, 0, 0).first);
      };
    }
  }
});

afterAll(() => [unary, binary].forEach((table, at) => Object.assign(table, originals[at])));

test('random formulas have the same values, and are undefined on the same paths', () => {
  const counts = { defined: 0, undefined: 0, undetermined: 0 };
  const claims = fc.record({
    formula: fc.noBias(formulaTexts({ depth: 5 })),
    fixings: fc.integer({ min: 1, max: 6 }),
    weights: fc.constantFrom(1, [2, -1], [0, 0.5]),
  });
  const property = fc.property(claims, fc.integer({ min: 1, max: 5 }), (claim, steps) => {
    const { plain, double, single } = outcomes(claim, steps, randomPrices);
    for (const path of range(PATHS)) {
      watch.outOfRange = false;
      const [exact, ...rough] = [0, 1, 1, 1, 1, 1, 1].map((jittered) => {
        watch.jitter = 1e-6 * jittered;
        return plain(path);
      });
      watch.jitter = 0;
      expect(single[path][0] + double[path][0]).not.toBeNaN();
      if (watch.outOfRange || rough.some((value) => Number.isNaN(value) !== Number.isNaN(exact))) {
        counts.undetermined++;
        continue;
      }
      counts[Number.isNaN(exact) ? 'undefined' : 'defined']++;
      expect([double[path][1] > 0, single[path][1]]).toEqual([Number.isNaN(exact), double[path][1]]);
      if (Number.isNaN(exact)) continue;
      const allowed = 1e-5 * Math.abs(exact) + 2 * Math.max(...rough.map((value) => Math.abs(value - exact)));
      expect(Math.abs(single[path][0] - exact)).toBeLessThanOrEqual(allowed);
      expect(Math.abs(double[path][0] - exact)).toBeLessThanOrEqual(1e-7 * allowed);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300, endOnFailure: true });
  expect(counts.undefined).toBeGreaterThan(100);
  expect(counts.defined).toBeGreaterThan(4 * counts.undetermined);
});

test.each([
  ['1 + S1 / (S2 - 3)', 'S1 / (S2 - 3)'],
  ['sqrt(log(S1 - S2) - 9)', 'log(S1 - S2)'],
  ['highest(sqrt(S1 - S2)) > 0', 'sqrt(S1 - S2)'],
  ['total(previous((-S1)^0.5))', '(-S1)^0.5'],
  ['0 * at(T / 2, exp(50 * S1))', 'exp(50 * S1)'],
  ['if(S1 < S2, 1 / (S1 - 2), log(-S1))', '1 / (S1 - 2)'],
  ['1e30 * S1^15', undefined],
  ['log(1e30 * S1 * S2^16 * S2^16)', '1e30 * S1 * S2^16'],
  ['(1e20 * S1)^2 - (1e20 * S2)^2 < 0', '(1e20 * S1)^2'],
])('the fault of %s names %s', (formula, text) => {
  const { contract, ...results } = outcomes({ formula, fixings: 3 }, 2, () => [2, 3]);
  for (const precision of precisions) {
    const [value, fault] = results[precision][0];
    expect([value, fault > 0, partAt(contract, fault)?.text]).toEqual([0, true, text]);
  }
});
