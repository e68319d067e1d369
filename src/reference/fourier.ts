/**
 * Unit claims by Fourier inversion. With Φ the transform and y the moneyness, along any path from ½ − i∞ to ½ + i∞,
 *
 *     capped = 1/(2πi) ∫ yᶻ Φ(z) / (z (1 − z)) dz,   digital = 1/(2πi) ∫ yᶻ Φ(z) / z dz.
 *
 * The path is a hyperbola, after Boyarchenko and Levendorskiĭ's sinh-acceleration. Its nodes spread
 * geometrically, so one list of them serves every variance and maturity, and it leans to the side where
 * the integrand decays, so ρ = ±1 and far strikes cost no more than the rest.
 */
import { Complex, ONE, ZERO } from './complex.ts';
import type { Problem } from './problem.ts';
import { certain, type Quote, type Surface, type UnitClaim } from './quote.ts';
import { type Exponent, type FactorTransform, type Period, transformsOf } from './transform.ts';

const LEAN = Math.PI / 8;
const SPACING = 0.1;
/** The hyperbola's parameter ends here, where |z| is about 10¹⁴. */
const REACH = 34;
/** A sum ends where the integrand has fallen to e to the minus this. */
const DECAY = 32;
/** An error, relative to the claim's size, that needs no second try. */
const GOOD_ENOUGH = 1e-8;
/** Beyond e to ± this, rounding would swamp the sum, and a claim is proportional to its bound. */
const FARTHEST = 30;

interface Node {
  z: Complex;
  weight: Record<UnitClaim, Complex>;
  /** [factor][step] */
  exponents: Exponent[][];
}

/** The upper half of one hyperbola, with its nodes computed as they are first needed. */
class Contour {
  readonly length: number;
  private readonly nodes: Node[] = [];

  constructor(
    private readonly factors: FactorTransform[],
    /** Positive towards the right. */
    private readonly lean: number,
    private readonly spacing: number,
  ) {
    this.length = Math.round(REACH / spacing);
  }

  node(index: number): Node {
    return (this.nodes[index] ??= this.compute(index));
  }

  private compute(index: number): Node {
    const [sinh, cosh] = [Math.sinh(index * this.spacing), Math.cosh(index * this.spacing)];
    const [across, along] = [0.5 * Math.sin(this.lean), 0.5 * Math.cos(this.lean)];
    const z = new Complex(0.5 + across * cosh, along * sinh);
    const share = (index === 0 ? 0.5 : 1) * (this.spacing / Math.PI);
    const digital = new Complex(along * cosh, -across * sinh).scaled(share).over(z);
    const weight = { digital, capped: digital.over(ONE.minus(z)) };
    return { z, weight, exponents: this.factors.map((factor) => factor.exponents(z)) };
  }
}

/** Exact prices of claims on one asset, for any row of A and any rate. */
export class FourierSurface implements Surface {
  private readonly factors: FactorTransform[];
  private readonly bondExponents: Exponent[][];
  /** For each side, in the order in which they are tried. */
  private readonly contours: Record<'left' | 'right', Contour[]>;

  /** `timesLeft` must fall. With a period, the unit claims are on the asset's growth over it. */
  constructor(
    problem: Problem,
    readonly asset: number,
    readonly timesLeft: number[],
    period?: Period,
  ) {
    this.factors = transformsOf(problem, asset, timesLeft, period);
    this.bondExponents = this.factors.map((factor) => factor.exponents(ZERO));
    const [left, right] = [-LEAN, LEAN].map((lean) => [
      new Contour(this.factors, lean, SPACING),
      new Contour(this.factors, lean / 2, SPACING / 4),
    ]);
    this.contours = {
      left: [left[0], right[0], left[1], right[1]],
      right: [right[0], left[0], right[1], left[1]],
    };
  }

  bond(step: number, variance: ArrayLike<number>): Quote {
    const parts = this.bondExponents.map((exponents) => exponents[step]);
    const logs = parts.map(({ level, slope }, f) => level.re + slope.re * variance[this.factors[f].index]);
    const quote = certain(Math.exp(logs.reduce((sum, part) => sum + part, 0)));
    this.factors.forEach(({ index }, f) => (quote.vega[index] = parts[f].slope.re * quote.value));
    return quote;
  }

  unit(claim: UnitClaim, step: number, moneyness: number, variance: ArrayLike<number>): Quote {
    if (this.factors.every((factor) => factor.supply(step, variance[factor.index]) < 1e-24)) {
      if (claim === 'digital') return certain(moneyness > 1 ? 1 : 0);
      return moneyness > 1 ? certain(1) : certain(moneyness, moneyness);
    }
    const logarithm = Math.log(moneyness);
    const x = Math.max(-FARTHEST, Math.min(logarithm, FARTHEST));
    const phase = this.factors.reduce((sum, f) => sum + f.farPhase(step, variance[f.index]), x);
    let best: Quote = { ...certain(NaN), error: Infinity };
    for (const contour of this.contours[phase > 0 ? 'left' : 'right']) {
      const quote = this.integrate(contour, claim, step, x, variance);
      if (quote.error < best.error) best = quote;
      if (best.error < GOOD_ENOUGH * Math.exp(Math.min(x, 0))) break;
    }
    if (logarithm >= x) return best;
    const shrink = Math.exp(logarithm - x);
    return { ...certain(shrink * best.value, shrink * best.delta), error: shrink * best.error };
  }

  /** The trapezoid rule. Its error is about the square of that of the rule on every other node. */
  private integrate(
    contour: Contour,
    claim: UnitClaim,
    step: number,
    x: number,
    variance: ArrayLike<number>,
  ): Quote {
    const { factors } = this;
    const quote = certain(0);
    for (const { index } of factors) quote.vega[index] = 0;
    let alternating = 0;
    let mass = 1e-300;
    for (let n = 0; n < contour.length; n++) {
      const { z, weight, exponents } = contour.node(n);
      let growth = z.re * x;
      let angle = z.im * x;
      for (let f = 0; f < factors.length; f++) {
        const { level, slope } = exponents[f][step];
        growth += level.re + slope.re * variance[factors[f].index];
        angle += level.im + slope.im * variance[factors[f].index];
      }
      if (!(growth < x / 2 + DECAY)) break;
      const size = Math.exp(growth);
      const term = weight[claim].times(new Complex(size * Math.cos(angle), size * Math.sin(angle)));
      quote.value += term.re;
      quote.delta += term.re * z.re - term.im * z.im;
      for (let f = 0; f < factors.length; f++) {
        const { slope } = exponents[f][step];
        quote.vega[factors[f].index] += term.re * slope.re - term.im * slope.im;
      }
      alternating += n % 2 ? -term.re : term.re;
      mass += Math.abs(term.re) + Math.abs(term.im);
      if (growth < Math.min(x, 0) - DECAY) {
        const relative = Math.abs(alternating) / mass;
        return { ...quote, error: mass * (relative * Math.min(1, 10 * relative) + 1e-15) };
      }
    }
    return { ...quote, error: Infinity };
  }
}
