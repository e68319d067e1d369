import { expect, it } from 'vitest';
import { leastSquares } from '../../src/calibration/least-squares.ts';

const rosenbrock = ([x, y]) => [
  { value: 10 * (y - x * x), gradient: [-20 * x, 10] },
  { value: 1 - x, gradient: [-1, 0] },
];
const tolerance = { relative: 1e-12, absolute: 0 };
const near = (...values) => values.map((value) => expect.closeTo(value, 5));

it('follows Rosenbrock’s valley to its end, or to a bound', () => {
  const within = (most) =>
    leastSquares(rosenbrock, [-1.2, 1], { lower: [-5, -5], upper: [most, 5] }, tolerance);
  expect(within(5).point).toEqual(near(1, 1));
  expect(within(0.5).point).toEqual(near(0.5, 0.25));
});

it('steps back from where the residuals are undefined', () => {
  const residuals = ([x]) => [{ value: Math.log(x / 0.01), gradient: [1 / x] }];
  expect(leastSquares(residuals, [0.9], { lower: [-5], upper: [5] }, tolerance).point).toEqual(near(0.01));
});
