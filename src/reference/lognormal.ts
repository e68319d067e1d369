/** Where σ = 0 the variances and the rate are known functions of time, so the prices are jointly lognormal. */
import { DATE_ROUNDING, fixingDate } from '../experiment/formula/fixings.ts';
import { exprel, exprel2 } from '../kernel/portable.ts';
import type { Market } from '../market/market.ts';
import { CALLS_AND_PUTS, type GeometricAsian, heldAssets, type Rainbow, type Vanilla } from './legs.ts';
import { bivariateCdf, normalCdf, normalDensity } from './normal.ts';
import { loadingsOf, type Problem } from './problem.ts';
import { entriesAt, type State, type Valuation, type Valuer } from './valuation.ts';

/** Keeps d₁ a number where nothing is left to chance. */
const LEAST_DEVIATION = 1e-14;

const deviationOf = (variance: number): number => Math.max(Math.sqrt(Math.max(variance, 0)), LEAST_DEVIATION);

/** Σⱼ loadingⱼ ∫ vⱼ dt, from time 0. */
function accumulated({ kappa, theta, v0 }: Market, loadings: Float64Array, time: number): number {
  return loadings.reduce((sum, loading, j) => {
    const decay = -kappa[j] * time;
    return sum + loading * time * (v0[j] * exprel(decay) - theta[j] * decay * exprel2(decay));
  }, 0);
}

/** ∫ r dt, from time 0. */
const interestUpTo = (market: Market, time: number): number =>
  market.rate * time + accumulated(market, market.rbar, time);

/** The covariance of two assets' logarithms, from time 0. */
function covarianceOf(market: Market, first: number, second: number): (time: number) => number {
  const other = loadingsOf(market, second);
  const products = loadingsOf(market, first).map((loading, j) => loading * other[j]);
  return (time) => accumulated(market, products, time);
}

/** Black's formula for (F − k)⁺ or for 1 if F > k, with any signs: the value, and F ∂/∂F. */
function black(digital: boolean, forward: number, strike: number, deviation: number): [number, number] {
  if (!(forward * strike > 0)) {
    if (forward <= strike) return [0, 0];
    return digital ? [1, 0] : [forward - strike, forward];
  }
  const side = Math.sign(forward);
  const low = Math.log(forward / strike) / deviation - deviation / 2;
  if (digital) return [normalCdf(side * low), (side * normalDensity(low)) / deviation];
  const delta = forward * normalCdf(side * (low + deviation));
  return [delta - strike * normalCdf(side * low), delta];
}

/** Two weighted prices at maturity, seen from one state. */
interface Pair {
  /** Discounted. */
  forwards: number[];
  /** Of the logarithms. */
  variances: number[];
  covariance: number;
  /** 1/S⁰(T) */
  discount: number;
}

function pairOf(
  { market, maturity }: Problem,
  assets: number[],
  weights: number[],
  timesLeft: number[],
): (step: number, state: State) => Pair {
  const [first, second] = assets;
  const rest = (total: (time: number) => number): number[] =>
    timesLeft.map((left) => total(maturity) - total(maturity - left));
  const own = assets.map((asset) => rest(covarianceOf(market, asset, asset)));
  const shared = rest(covarianceOf(market, first, second));
  const interest = rest((time) => interestUpTo(market, time));
  return (step, { spot, discount }) => ({
    forwards: assets.map((i, k) => weights[k] * spot[i] * Math.exp(-market.dividend[i] * timesLeft[step])),
    variances: own.map((variances) => variances[step]),
    covariance: shared[step],
    discount: discount * Math.exp(-interest[step]),
  });
}

/**
 * Stulz's formulas (1982), all four as one. Each asset pays side · (S − K) on the event that this is positive and
 * that the asset is the extreme one: a bivariate normal probability, under its own measure and under the bond's.
 */
export function rainbowValuer(problem: Problem, leg: Rainbow, timesLeft: number[]): Valuer {
  const pairAt = pairOf(problem, leg.assets, leg.weights, timesLeft);
  const { side } = leg;
  const rank = leg.extreme === 'max' ? 1 : -1;
  return (step, state) => {
    const { forwards, variances, covariance, discount } = pairAt(step, state);
    const strike = leg.strike * discount;
    const apart = deviationOf(variances[0] + variances[1] - 2 * covariance);
    const valuation: Valuation = { value: 0, delta: [], vega: [], error: 0 };
    leg.assets.forEach((asset, k) => {
      const deviation = deviationOf(variances[k]);
      const money = Math.log(forwards[k] / strike) / deviation + deviation / 2;
      const lead = Math.log(forwards[k] / forwards[1 - k]) / apart + apart / 2;
      const shift = (variances[k] - covariance) / apart;
      const chance = (a: number, b: number): number =>
        bivariateCdf(side * a, rank * b, (side * rank * shift) / deviation);
      valuation.delta[asset] = side * forwards[k] * chance(money, lead);
      valuation.value += valuation.delta[asset] - side * strike * chance(money - deviation, lead - shift);
    });
    return valuation;
  };
}

/** The quadrature covers this many deviations, and its spacing is halved from the first of these to the second at most. */
const REACH = 7.5;
const SPACINGS = [0.5, 1e-3];

/** A vanilla leg on two assets. Given the second, it is Black's formula in the first; the trapezoid rule does the rest. */
export function spreadValuer(problem: Problem, leg: Vanilla, timesLeft: number[]): Valuer {
  const assets = heldAssets(leg);
  const pairAt = pairOf(
    problem,
    assets,
    assets.map((i) => leg.weights[i]),
    timesLeft,
  );
  const digital = leg.payoff === 'digital';
  const [calls, puts] = leg.payoff === 'digital' ? [1, 0] : CALLS_AND_PUTS[leg.payoff];
  return (step, state) => {
    const { forwards, variances, covariance, discount } = pairAt(step, state);
    // The asset that moves the basket more goes into Black's formula, which keeps the integrand smooth.
    const inner = forwards[0] ** 2 * variances[0] >= forwards[1] ** 2 * variances[1] ? 0 : 1;
    const outer = deviationOf(variances[1 - inner]);
    const loading = covariance / outer;
    const deviation = deviationOf(variances[inner] - loading * loading);
    const strike = leg.threshold * discount;
    const reach = REACH + Math.max(outer, Math.abs(loading));
    // The value and the two deltas, times the spacing.
    const sums = [0, 0, 0];
    const add = (z: number): void => {
      const forward = forwards[inner] * Math.exp(loading * (z - loading / 2));
      const other = forwards[1 - inner] * Math.exp(outer * (z - outer / 2));
      const [value, delta] = black(digital, forward, strike - other, deviation);
      const weight = normalDensity(z);
      // Black's formula is homogeneous in F and k, which gives its slope in k.
      const slope = strike === other ? 0 : (delta - (digital ? 0 : value)) / (strike - other);
      sums[0] += weight * value;
      sums[1 + inner] += weight * delta;
      sums[2 - inner] += weight * other * slope;
    };
    const size = digital ? 1 : Math.abs(forwards[0]) + Math.abs(forwards[1]);
    let [spacing, error] = [2 * SPACINGS[0], Infinity];
    for (let z = -Math.ceil(reach); z < reach; z += spacing) add(z);
    while (error > 1e-8 * size && spacing > SPACINGS[1]) {
      const coarse = spacing * sums[0];
      for (let z = spacing / 2 - Math.ceil(reach); z < reach; z += spacing) add(z);
      spacing /= 2;
      error = Math.abs(spacing * sums[0] - coarse);
    }
    const amount = spacing * (digital ? discount : calls + puts);
    return {
      value: amount * sums[0] - puts * (forwards[0] + forwards[1] - strike),
      delta: entriesAt(
        ...assets.map((i, k): [number, number] => [i, amount * sums[1 + k] - puts * forwards[k]]),
      ),
      vega: [],
      error,
    };
  };
}

/** The mean of the logarithms at the fixings still to come is normal, so Black's formula holds (Kemna and Vorst, 1990). */
export function geometricAsianValuer(
  { market, maturity, terms: { claim } }: Problem,
  leg: GeometricAsian,
  timesLeft: number[],
): Valuer {
  const { asset, side } = leg;
  const { fixings } = claim;
  const varianceUpTo = covarianceOf(market, asset, asset);
  const lawAt = (time: number): { variance: number; drift: number } => {
    const variance = varianceUpTo(time);
    return { variance, drift: interestUpTo(market, time) - market.dividend[asset] * time - variance / 2 };
  };
  const atFixings = Array.from({ length: fixings }, (_, k) => lawAt(fixingDate(claim, k + 1)));
  const laws = timesLeft.map((left) => {
    const seen = Math.floor((1 - left / maturity + DATE_ROUNDING) * fixings);
    let [before, drift, variance] = [lawAt(maturity - left), 0, 0];
    for (let k = seen; k < fixings; before = atFixings[k++]) {
      const share = 1 - k / fixings;
      drift += share * (atFixings[k].drift - before.drift);
      variance += share * share * (atFixings[k].variance - before.variance);
    }
    const interest = interestUpTo(market, maturity) - interestUpTo(market, maturity - left);
    return { past: seen / fixings, drift, variance, interest };
  });
  return (step, { spot, discount, memory }) => {
    const { past, drift, variance, interest } = laws[step];
    const known = past > 0 ? past * (memory?.(leg.memory) ?? NaN) : 0;
    const forward = Math.exp(known + (1 - past) * Math.log(spot[asset] / discount) + drift + variance / 2);
    const [value, delta] = black(false, side * forward, side * leg.strike, deviationOf(variance));
    const bond = discount * Math.exp(-interest);
    return { value: bond * value, delta: entriesAt([asset, bond * (1 - past) * delta]), vega: [], error: 0 };
  };
}
