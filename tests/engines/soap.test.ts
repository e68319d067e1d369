import { expect, onTestFinished, test } from 'vitest';
import { matricesOf } from '../../src/bsde/shapes.ts';
import { renewsBases, SOAP } from '../../src/bsde/soap.ts';
import { cpuEngine } from '../../src/engines/simd/engine.ts';
import { range } from '../support/launch.ts';
import { blocksBeyond } from './blocks.ts';
import { problem, shapes, stepsOf } from './problems.ts';

const matrix = (rows, columns, entry) => range(rows).map((r) => range(columns).map((c) => entry(r, c)));
const entrywise = (combine, x, y = x) => x.map((row, r) => row.map((entry, c) => combine(entry, y[r][c])));
const dot = (x, y) => x.reduce((sum, entry, at) => sum + entry * y[at], 0);
const transposed = (x) => matrix(x[0].length, x.length, (r, c) => x[c][r]);
const product = (...factors) =>
  factors.reduce((x, y) => x.map((row) => transposed(y).map((column) => dot(row, column))));
const blend = (decay, old, news) => entrywise((x, y) => decay * x + (1 - decay) * y, old, news);

function renewed(basis, covariance) {
  const trace = covariance.reduce((sum, row, r) => sum + row[r], 0);
  const rows = entrywise((x, own) => x / trace + SOAP.ridge * own, product(basis, covariance), basis);
  rows.forEach((row, r) => {
    for (const earlier of rows.slice(0, r)) {
      const along = dot(row, earlier);
      earlier.forEach((entry, c) => (row[c] -= along * entry));
    }
    rows[r] = row.map((entry) => entry / Math.hypot(...row));
  });
  return rows;
}

/** One layer's recursion, as src/bsde/soap.ts states it: from each gradient to the direction of its step. */
function plainSoap(rows, columns, { beta1, beta2, epsilon }, onClip) {
  let [M, S] = [0, 0].map((zero) => matrix(rows, columns, () => zero));
  let [L, R] = [rows, columns].map((size) => matrix(size, size, () => 0));
  let [U, V] = [rows, columns].map((size) => matrix(size, size, (r, c) => Number(r === c)));
  return (G, iteration) => {
    M = blend(beta1, M, G);
    L = blend(beta2, L, product(G, transposed(G)));
    R = blend(beta2, R, product(transposed(G), G));
    if (renewsBases(iteration)) [U, V] = [renewed(U, L), renewed(V, R)];
    S = blend(
      beta2,
      S,
      entrywise((x) => x * x, product(U, G, transposed(V))),
    );
    const ratios = entrywise((m, s) => m / (Math.sqrt(s) + epsilon), product(U, M, transposed(V)), S);
    if (ratios.flat().some((ratio) => Math.abs(ratio) > SOAP.clip)) onClip();
    return product(
      transposed(U),
      entrywise((x) => Math.min(Math.max(x, -SOAP.clip), SOAP.clip), ratios),
      V,
    );
  };
}

// Where a covariance is singular, rounding picks the basis. An ε well above it keeps those directions out of the step.
test.each([
  ['the usual moments', { epsilon: 1e-3 }, false],
  ['steps that are clipped', { beta1: 0, beta2: 0.99, epsilon: 1e-3 }, true],
])("the weights follow SOAP's recursion, with %s", async (_, adam, mustClip) => {
  const posed = problem('fast price', Object.values(shapes)[1]).stage;
  const stage = { ...posed, adam: { ...posed.adam, ...adam } };
  const trainer = await cpuEngine(1).open(stage);
  onTestFinished(() => trainer.dispose());
  let [next, clips] = [0, 0];
  const layers = matricesOf(stage.shape).map(([rows, inputs]) => {
    const first = next;
    next += rows * (inputs + 1);
    return {
      places: matrix(rows, inputs + 1, (r, c) => first + (c < inputs ? r * inputs + c : rows * inputs + r)),
      direction: plainSoap(rows, inputs + 1, stage.adam, () => clips++),
    };
  });
  const steps = stepsOf(30);
  const moved = new Float32Array(stage.weights.length);
  for (const step of steps) {
    await trainer.run([step]);
    const gradient = await trainer.gradient();
    for (const { places, direction } of layers) {
      const change = direction(
        entrywise((at) => gradient[at], places),
        step.iteration,
      );
      entrywise((at, by) => (moved[at] -= step.stepSize * by), places, change);
    }
  }
  const change = (await trainer.weights()).map((weight, at) => weight - stage.weights[at]);
  expect(steps.some(({ iteration }) => !renewsBases(iteration))).toBe(true);
  if (mustClip) expect(clips).toBeGreaterThan(0);
  // A basis vector is known to float32's 6e-8 over the ridge. Adam's step in place of SOAP's is off by about 1.
  expect(blocksBeyond(6e-8 / SOAP.ridge, stage, change, moved)).toEqual([]);
});
