import fc from 'fast-check';

const ramp = (from: number, to: number): number[] =>
  Array.from({ length: 10 }, (_, i) => from + ((to - from) * i) / 9);

/** Ten assets that differ in everything, with an A that is neither symmetric nor triangular. */
export const unlikeAssets = {
  model: {
    assets: 10,
    mu: ramp(-0.5, 1.5),
    kappa: ramp(3, 0.5),
    theta: ramp(0.02, 0.1),
    sigma: ramp(0.15, 0.3),
    rho: ramp(-0.7, 0.2),
    s0: ramp(40, 160),
    v0: ramp(0.09, 0.02),
    rate: 0.02,
    A: ramp(0, 9).map((i) => ramp(0, 9).map((j) => (i === j ? 0.9 : 0.05 + 0.15 * Math.sin(3 * i + 7 * j)))),
  },
  claim: { weights: ramp(1.5, 0.5), strike: 90 },
};

/** The right to give the second asset for the first. */
export const exchangeOption = {
  model: {
    assets: 2,
    correlation: 0.4,
    mu: [1, 0.5],
    sigma: [0.3, 0.2],
    kappa: 2,
    s0: [100, 95],
    v0: [0.04, 0.06],
  },
  claim: { weights: [1, -1], strike: 0 },
};

/** Random markets of unlike assets, with each form of A, and with and without rates and dividends. */
export function models(assets: number) {
  const between = (low: number, high: number) =>
    fc.noBias(fc.integer({ min: 0, max: 100 })).map((k) => low + ((high - low) * k) / 100);
  const each = (low: number, high: number) =>
    fc.array(between(low, high), { minLength: assets, maxLength: assets });
  const dense = fc.array(each(-0.5 / assets, 0.5 / assets), { minLength: assets, maxLength: assets });
  const mixings = fc.oneof(
    fc.constant({}),
    between(0.1, 0.8).map((correlation) => ({ correlation })),
    dense.map((rows) => ({ A: rows.map((row, i) => row.with(i, 1)) })),
  );
  const rest = fc.record({
    mu: each(-1, 1.5),
    kappa: each(1, 4),
    theta: each(0.02, 0.1),
    sigma: each(0, 0.6),
    rho: each(-0.8, 0.5),
    s0: each(80, 120),
    v0: each(0.02, 0.1),
    rate: fc.oneof(fc.constant(0), between(-0.02, 0.08)),
    rbar: fc.oneof(fc.constant(0), each(0, 1 / assets)),
    dividend: fc.oneof(fc.constant(0), each(0, 0.08)),
  });
  return fc.tuple(mixings, rest).map(([mixing, model]) => ({ assets, ...mixing, ...model }));
}
