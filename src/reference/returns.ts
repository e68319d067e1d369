/** Claims on one asset's returns between later dates, at time 0, for any σ and both criteria. The rate must be constant. */
import { fixingDate } from '../experiment/formula/fixings.ts';
import { Complex, ONE, ZERO } from './complex.ts';
import { FourierSurface } from './fourier.ts';
import type { ForwardStart, VarianceSwap } from './legs.ts';
import type { Problem } from './problem.ts';
import { certain } from './quote.ts';
import { type FactorTransform, transformsOf } from './transform.ts';
import { entriesAt, sumOf, type Valuation } from './valuation.ts';

/** An option on the return from the reset, under the measure whose numeraire is what it pays units of. */
export function forwardStartValue(problem: Problem, leg: ForwardStart): Valuation {
  const { market, maturity } = problem;
  const { asset, reset, side, strike } = leg;
  const inPrices = leg.units === 'price';
  const yieldRate = market.dividend[asset];
  const forward = Math.exp((market.rate - yieldRate) * (maturity - reset));
  const period = { opens: maturity - reset, closes: 0, before: inPrices ? ONE : ZERO };
  const capped =
    strike > 0
      ? new FourierSurface(problem, asset, [maturity], period).unit('capped', 0, forward / strike, market.v0)
      : certain(0);
  const unit =
    Math.exp(-market.rate * maturity) *
    (inPrices ? market.s0[asset] * Math.exp((market.rate - yieldRate) * reset) : 1);
  const value = unit * ((side > 0 ? forward : strike) - strike * capped.value);
  return {
    value,
    delta: entriesAt([asset, inPrices ? value : 0]),
    vega: capped.vega.map((entry) => -unit * strike * entry),
    error: unit * strike * capped.error,
  };
}

/** The cumulant generating function log E exp(zX) of a period's log return, and its derivatives by v₀. */
function cumulants(
  factors: FactorTransform[],
  v0: Float64Array,
  carry: number,
  z: Complex,
): { value: Complex; slopes: Complex[] } {
  const slopes: Complex[] = [];
  let value = z.scaled(carry);
  for (const factor of factors) {
    const [{ level, slope }] = factor.exponents(z);
    value = value.plus(level).plus(slope.scaled(v0[factor.index]));
    slopes[factor.index] = slope;
  }
  return { value, slopes };
}

/** At z = iu the cumulant generating function is iu·mean − ½u²·variance, up to a relative error of order u². */
const PROBE = 1e-3;

/** The mean square of one return: from E eˣ and E e²ˣ if it is simple (Zhu and Lian, 2011), else from the cumulants. */
function squaredReturn(
  problem: Problem,
  { asset, returns }: VarianceSwap,
  from: number,
  to: number,
): Valuation {
  const { market, maturity } = problem;
  const factors = transformsOf(problem, asset, [maturity], {
    opens: maturity - from,
    closes: maturity - to,
    before: ZERO,
  });
  const carry = (market.rate - market.dividend[asset]) * (to - from);
  // Only the first return moves with today's price: its start is fixed already.
  const delta = (slope: number): number[] => entriesAt([asset, from === 0 ? slope : 0]);
  switch (returns) {
    case 'simple': {
      const { value, slopes } = cumulants(factors, market.v0, carry, new Complex(2, 0));
      const [first, second] = [Math.expm1(carry), Math.expm1(value.re)];
      const vega = slopes.map((slope) => (1 + second) * slope.re);
      return { value: second - 2 * first, delta: delta(2 * (second - first)), vega, error: 0 };
    }
    case 'log': {
      const { value, slopes } = cumulants(factors, market.v0, carry, new Complex(0, PROBE));
      const [mean, variance] = [value.im / PROBE, (-2 * value.re) / PROBE ** 2];
      const vega = slopes.map((slope) => (2 * mean * slope.im) / PROBE - (2 * slope.re) / PROBE ** 2);
      return { value: variance + mean * mean, delta: delta(2 * mean), vega, error: 0 };
    }
  }
}

export function varianceSwapValue(problem: Problem, leg: VarianceSwap): Valuation {
  const { claim } = problem.terms;
  const bond = Math.exp(-problem.market.rate * problem.maturity);
  return sumOf(
    Array.from({ length: claim.fixings }, (_, k) => [
      bond,
      squaredReturn(problem, leg, fixingDate(claim, k), fixingDate(claim, k + 1)),
    ]),
  );
}
