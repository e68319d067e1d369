import { expect, test } from 'vitest';
import { fingerprintOf, SOLVER_VERSION } from '../../src/study/fingerprint.ts';
import { solve } from '../../src/study/run.ts';
import { learn } from '../support/learn.ts';

const printOf = async (input) => fingerprintOf((await learn(input)).learned);

test('any one bit of the trained numbers changes the fingerprint', () => {
  const learned = () => ({
    price: 1,
    opportunity: 0.5,
    weights: { price: new Float32Array(8), riccati: new Float32Array(4) },
  });
  const changes = [
    () => {},
    (one) => (one.price += Number.EPSILON),
    (one) => (one.opportunity += Number.EPSILON),
    (one) => (one.weights.price[7] = 1e-45),
    (one) => (one.weights.riccati[0] = -0),
  ];
  const prints = changes.map((change) => {
    const one = learned();
    change(one);
    return fingerprintOf(one);
  });
  expect(new Set(prints).size).toBe(changes.length);
});

// Shared links promise the same bits within a solver version. If this fails, raise SOLVER_VERSION and record anew.
test('this solver version trains to the bits it was released with', async () => {
  const model = { assets: 2, correlation: 0.3, mu: [1, 2], sigma: 0.3, rbar: 0.1 };
  const claim = { formula: '(highest(best) < 130) * max(average(B) - at(0.3, B), 0)', fixings: 3 };
  const prints = [];
  for (const method of ['fast', 'paper']) {
    const solver = { method, engine: 'cpu', steps: 4, iterations: 20, pricingPaths: 1024 };
    prints.push(await printOf({ version: 1, model, solver }));
    prints.push(await printOf({ model: { ...model, dividend: 0.02 }, claim, solver }));
  }
  const solver = { engine: 'cpu', steps: 4, iterations: 20, pricingPaths: 1024 };
  const trading = { cost: 0.01, varianceSwap: true };
  prints.push((await solve({ model: { ...model, mu: 0.1 }, claim, trading, solver })).fingerprint);
  expect({ [SOLVER_VERSION]: prints }).toMatchInlineSnapshot(`
    {
      "2": [
        "d36e4a8c7c43",
        "b8296acce928",
        "9790ab8807a4",
        "2c4368182403",
        "b1ff0d74828c",
      ],
    }
  `);
});
