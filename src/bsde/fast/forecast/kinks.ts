/**
 * Where a formula bends, its expected value depends on how far the argument x can still move. Taking x as a shifted
 * lognormal with deviation s and skew β, it lies z = −log(1 − βx/s)/β deviations from the kink, and to first order in β
 *
 *     P(x > 0) = Φ(z) − ½βφ(z),    E x⁺ = x P(x > 0) + sφ(z),    E x² = x² + s².
 *
 * These need only be near the truth: the network learns what they miss, from z, and from the `Term` of each kink.
 */
// prettier-ignore
import {
  abs, add, clamp, div, exp, indicator, less, log, max, mul, neg, polynomial, type Real, select, square, sub,
} from '../../../kernel/expression.ts';
import { type Input, squash, type Term } from '../terms.ts';
import { chain, type Forecast } from './linear.ts';
import { type Risk, riskOf } from './risk.ts';
import type { Vantage } from './vantage.ts';

/** Further kinks are taken as they stand, which keeps the network small. */
const MOST_KINKS = 16;

/** Beyond this many deviations a kink is out of reach, and exactly so: SOAP would blow any rest up to a whole step. */
const REACH = 9;

/** Page's logistic approximation, good to 1.4e-4. */
const normalCdf = (z: Real): Real => div(1, add(1, exp(mul(z, polynomial(square(z), [-1.5976, -0.070566])))));

const bell = (z: Real): Real => exp(mul(-0.5, square(z)));

/** z, Φ(z), φ(z), and the network's inputs. */
function moneyness(x: Real, { deviation, skew }: Risk): { cdf: Real; density: Real; inputs: Input[] } {
  const normal = clamp(div(x, deviation), -1e6, 1e6);
  const y = mul(skew, normal);
  const small = less(abs(y), 0.01);
  const stretch = div(neg(log(max(sub(1, y), 1e-9))), select(small, 1, y));
  const far = mul(normal, select(small, polynomial(y, [1, 1 / 2, 1 / 3]), stretch));
  const z = clamp(far, -REACH, REACH);
  const inReach = less(abs(far), REACH);
  const near = squash(far, 5);
  return {
    cdf: select(inReach, normalCdf(z), indicator(less(0, far))),
    density: select(inReach, mul(bell(z), 1 / Math.sqrt(2 * Math.PI)), 0),
    // The bell spares the network from building one out of sigmoids.
    inputs: [
      ['moneyness', near],
      ['bell', bell(near)],
    ],
  };
}

export class Kinks {
  private count = 0;

  constructor(private readonly vantage: Vantage) {}

  /** Whether there is room for one more. */
  admit(): boolean {
    return this.count++ < MOST_KINKS;
  }

  /** `sharp` is the function itself, which holds once x is settled. */
  private bend(
    x: Forecast,
    sharp: { value: Real; slope: Real },
    smooth: (risk: Risk) => { value: Real; slope: Real; term: Term },
  ): Forecast {
    if (!x.exposures.size || !this.admit()) return chain(sharp.value, [sharp.slope, x]);
    const { value, slope, term } = smooth(riskOf(this.vantage, x));
    const bent = chain(select(x.open, value, sharp.value), [select(x.open, slope, 0), x]);
    bent.kinks.set(term, select(x.open, 1, 0));
    return bent;
  }

  positivePart(x: Forecast): Forecast {
    return this.bend(x, { value: max(x.value, 0), slope: select(less(0, x.value), 1, 0) }, (risk) => {
      const { cdf, density, inputs } = moneyness(x.value, risk);
      const tilt = mul(0.5, risk.skew, density);
      return {
        value: add(mul(x.value, sub(cdf, tilt)), mul(risk.deviation, density)),
        slope: add(cdf, tilt),
        term: risk.termOf(risk.deviation, inputs),
      };
    });
  }

  /** P(x > 0). `asItStands` is the comparison at x's value. */
  chance(x: Forecast, asItStands: Real): Forecast {
    const chance = this.bend(x, { value: asItStands, slope: 0 }, (risk) => {
      const { cdf, density, inputs } = moneyness(x.value, risk);
      return {
        value: sub(cdf, mul(0.5, risk.skew, density)),
        slope: div(density, risk.deviation),
        term: risk.termOf(1, inputs),
      };
    });
    // Where x hardly moves the slope is huge, as in `total(S1 < L) > 0`. But no kink within x moves a chance by over 1.
    for (const term of x.kinks.keys()) {
      const slope = chance.kinks.get(term)!;
      chance.kinks.set(term, div(slope, max(1, abs(mul(slope, term.size)))));
    }
    return chance;
  }

  square(x: Forecast): Forecast {
    const sharp = { value: square(x.value), slope: mul(2, x.value) };
    return this.bend(x, sharp, (risk) => ({
      value: add(sharp.value, square(risk.deviation)),
      slope: sharp.slope,
      term: risk.termOf(square(risk.deviation), moneyness(x.value, risk).inputs.slice(0, 1)),
    }));
  }

  /** For a formula that has no kink, but need not be linear. */
  whole(x: Forecast): Term {
    const risk = riskOf(this.vantage, x);
    return risk.termOf(risk.deviation, []);
  }
}
