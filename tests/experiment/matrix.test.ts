import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matrixFunction, symmetricEigensystem } from '../../src/experiment/matrix.ts';

const tabulate = (size, entry) =>
  new Float64Array(size * size).map((_, at) => entry(Math.floor(at / size), at % size));
const distance = (x, y) => x.reduce((most, entry, at) => Math.max(most, Math.abs(entry - y[at])), 0);

test('the matrix min(i, j) has its known eigenvalues', () => {
  const size = 40;
  const { values } = symmetricEigensystem(
    tabulate(size, (i, j) => Math.min(i, j) + 1),
    size,
  );
  const known = values.map((_, k) => 1 / (2 * Math.sin(((2 * k + 1) * Math.PI) / (4 * size + 2))) ** 2);
  expect(distance(values.sort(), known.sort())).toBeLessThan(1e-11);
});

test('any symmetric matrix is rebuilt from orthonormal vectors, at any scale and with repeated eigenvalues', () => {
  const entry = fc.oneof(fc.constantFrom(0, 1), fc.double({ min: -1, max: 1, noNaN: true }));
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 12 }),
      fc.array(entry, { minLength: 1, maxLength: 80, size: 'max' }),
      fc.constantFrom(1e-200, 1, 1e200),
      (size, pool, scale) => {
        const matrix = tabulate(size, (i, j) => scale * pool[(i * j + i + j) % pool.length]);
        const system = symmetricEigensystem(matrix, size);
        const [rebuilt, unit] = [Number, () => 1].map((f) => matrixFunction(system, f));
        const identity = tabulate(size, (i, j) => Number(i === j));
        expect(distance(rebuilt, matrix) / scale).toBeLessThan(1e-13);
        expect(distance(unit, identity)).toBeLessThan(1e-13);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
