import { exprel } from '../../kernel/portable.ts';
import { expectedClock, type Problem, reversionOf } from '../problem.ts';

/** The nodes of the two directions. */
export interface Mesh {
  /** S over the discounted strike. */
  moneyness: Float64Array;
  variance: Float64Array;
}

/**
 * A bound that the variance hardly passes before maturity, from its noncentral χ² law.
 * `reversion` gives κ at a time to maturity.
 */
function varianceRange({ market, maturity }: Problem, reversion: (timeLeft: number) => number): number {
  const h = maturity / 16;
  let [mean, spread, highest] = [market.v0[0], 0, market.v0[0]];
  for (let step = 15.5; step > 0; step--) {
    const decay = -h * reversion(step * h);
    mean = mean * Math.exp(decay) + market.kappa[0] * market.theta[0] * h * exprel(decay);
    spread = spread * Math.exp(decay) + 0.25 * market.sigma[0] ** 2 * h * exprel(decay);
    highest = Math.max(highest, (Math.sqrt(mean) + 5 * Math.sqrt(spread)) ** 2);
  }
  return highest;
}

/**
 * As in ’t Hout and Foulon's meshes, a sinh gathers the nodes at the strike and at zero variance. Its scales
 * and ends come from the market, not from fixed numbers, so that one day and thirty years are both served.
 * The strike lies midway between two nodes, which keeps the order at two for a digital too.
 * `distance` is the largest |log moneyness| at which the start is read off.
 */
export function meshOf(problem: Problem, distance: number, size: number): Mesh {
  const { market, maturity } = problem;
  const square = market.mixing.entries[0] ** 2;
  const clock = expectedClock(problem, 0);
  const typical = clock / maturity;
  const highest = Math.max(
    2 * typical,
    1.5 * varianceRange(problem, (timeLeft) => reversionOf(problem, 0, timeLeft)),
    // Hedges are read off along real-world paths.
    varianceRange(problem, () => market.kappa[0]),
  );

  const wild = square * Math.sqrt(clock * highest * maturity);
  const reach = Math.min(distance + 5 * Math.sqrt(wild) + wild / 2, 40);
  const focus = 0.3 * Math.sqrt(Math.min(square * clock, 1));
  const spotStep = Math.asinh(reach / focus) / size;
  const varianceFocus = 0.15 * Math.min(typical, market.v0[0] + market.kappa[0] * market.theta[0] * maturity);
  const varianceStep = Math.asinh(highest / varianceFocus) / size;
  return {
    moneyness: new Float64Array(2 * size).map((_, i) =>
      Math.exp(focus * Math.sinh((i + 0.5 - size) * spotStep)),
    ),
    variance: new Float64Array(size + 1).map((_, j) => varianceFocus * Math.sinh(j * varianceStep)),
  };
}

/** The weights that give, at `x`, the value and two derivatives of the polynomial through `nodes`. */
export function lagrange(nodes: Float64Array, x: number): Record<'value' | 'first' | 'second', number[]> {
  const weights = { value: [] as number[], first: [] as number[], second: [] as number[] };
  nodes.forEach((own, i) => {
    let [value, first, second] = [1, 0, 0];
    nodes.forEach((other, k) => {
      if (k === i) return;
      second = (second * (x - other) + 2 * first) / (own - other);
      first = (first * (x - other) + value) / (own - other);
      value = (value * (x - other)) / (own - other);
    });
    weights.value.push(value);
    weights.first.push(first);
    weights.second.push(second);
  });
  return weights;
}
