import fc from 'fast-check';
import { InputError } from '../../src/experiment/errors.ts';
import { resolveExperiment } from '../../src/experiment/resolve.ts';
import { models } from './markets.ts';

/**
 * Random valid formulas over `assets` assets, with every operator and function, for any maturity and fixings.
 * They name no constant. A `tame` one is defined on every path, and stays of a size that float32 can hold.
 */
export function formulaTexts({ assets = 2, depth = 4, tame = false } = {}) {
  const prices = [...Array.from({ length: assets }, (_, i) => `S${i + 1}`), 'B', 'best', 'worst'];
  const price = fc.constantFrom(...prices);
  const constant = fc.constantFrom('K', 'T', 'm', '0', '1', '2', '0.5', '90', '110');
  const leaf = fc.oneof({ arbitrary: price, weight: 3 }, constant);
  const call = (names, ...operands) =>
    fc.tuple(fc.constantFrom(...names), ...operands).map(([name, ...rest]) => `${name}(${rest.join(', ')})`);
  const infix = (signs, x, y) =>
    fc.tuple(x, fc.constantFrom(...signs), y).map((parts) => `(${parts.join(' ')})`);

  /** `latest` is the last date, as a share of T, that an `at` may name here. */
  const part = (left, within, latest) => {
    if (left === 0) return leaf;
    const x = part.cached(left - 1, within, latest);
    const dates = [0, 0.25, 0.37, 0.5, 1].filter((date) => date <= latest);
    const partial = tame
      ? [
          x.map((a) => `sqrt(1 + abs(${a}))`),
          x.map((a) => `log(1 + abs(${a}))`),
          x.map((a) => `exp(-abs(${a}) / 100)`),
          infix(
            ['^'],
            x.map((a) => `(1 + min(abs(${a}) / 100, 2))`),
            fc.constantFrom('2', '3', '-1', '0.5', '1.5'),
          ),
          infix(
            ['/'],
            x,
            x.map((a) => `(1 + abs(${a}))`),
          ),
          infix(
            ['*'],
            x,
            x.map((a) => `${a} / 100`),
          ),
        ]
      : [
          call(['sqrt', 'log', 'exp'], x),
          infix(['*', '/'], x, x),
          infix(['^'], x, fc.oneof(x, fc.constantFrom('2', '3', '-1', '-2', '0.5'))),
        ];
    const state = [
      fc.oneof(...dates.map((date) => part.cached(left - 1, 'at', date).map((a) => `at(${date} * T, ${a})`))),
      ...(within ? [] : [call(['average', 'total', 'highest', 'lowest'], part.cached(left - 1, 'fold', 0))]),
      ...(within === 'fold' ? [call(['previous'], x)] : []),
    ];
    return fc.oneof(
      leaf,
      { arbitrary: infix(['+', '-'], x, x), weight: 2 },
      infix(['<', '<=', '>', '>='], x, x),
      call(['max', 'min'], x, x),
      fc.oneof(
        x.map((a) => `(-${a})`),
        call(['abs'], x),
        call(['max', 'min', 'if'], x, x, x),
      ),
      { arbitrary: fc.oneof(...partial), weight: 2 },
      { arbitrary: fc.oneof(...state), weight: 3 },
    );
  };
  const cache = new Map();
  part.cached = (...where) => cache.get(`${where}`) ?? cache.set(`${where}`, part(...where)).get(`${where}`);

  // A constant part may be undefined, as log(0) is.
  return part(depth, undefined, 1).filter((formula) => {
    try {
      return Boolean(resolveExperiment({ model: { assets }, claim: { formula } }));
    } catch (error) {
      if (error instanceof InputError && /not a finite number|the limit is/.test(error.message)) return false;
      throw error;
    }
  });
}

/** A random formula that reads a price, on a random market of one to twelve assets. */
export function randomClaims(options = {}) {
  const on = (assets) =>
    fc.record({
      model: models(assets),
      claim: fc.record({
        formula: fc
          .noBias(formulaTexts({ assets, ...options }))
          .filter((text) => /[SB]|best|worst/.test(text) && text.length > 20),
        fixings: fc.integer({ min: 1, max: 7 }),
      }),
      criterion: fc.constantFrom('mean-variance', 'local-risk'),
    });
  return fc.noBias(fc.oneof(...[1, 1, 2, 3, 5, 9, 12].map(on)));
}
