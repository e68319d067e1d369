/**
 * Unit claims by Fourier inversion. With Φ the transform and y the moneyness, along any path from ½ − i∞ to ½ + i∞,
 *
 *     capped = 1/(2πi) ∫ yᶻ Φ(z) / (z (1 − z)) dz,   digital = 1/(2πi) ∫ yᶻ Φ(z) / z dz.
 *
 * The path is a hyperbola, one list of whose nodes serves every variance and maturity.
 */
import { Complex, ZERO } from './complex.ts';
import {
  DECAY,
  type Hyperbola,
  type HyperbolaNode,
  nodeCount,
  nodeOf,
  SHAPES,
  shapesToTry,
  trapezoidError,
} from './hyperbola.ts';
import type { Problem } from './problem.ts';
import { certain, type Quote, type Surface, type UnitClaim } from './quote.ts';
import { type Exponent, type FactorTransform, type Period, transformsOf } from './transform.ts';

/** An error, relative to the claim's size, that needs no second try. */
const GOOD_ENOUGH = 1e-8;
/** Beyond e to ± this, rounding would swamp the sum, and a claim is proportional to its bound. */
const FARTHEST = 30;

interface Node extends HyperbolaNode {
  /** [factor][step] */
  exponents: Exponent[][];
}

/** The upper half of one hyperbola, with its nodes computed as they are first needed. */
class Contour {
  readonly length: number;
  private readonly nodes: Node[] = [];

  constructor(
    private readonly factors: FactorTransform[],
    private readonly path: Hyperbola,
  ) {
    this.length = nodeCount(path);
  }

  node(index: number): Node {
    return (this.nodes[index] ??= this.compute(index));
  }

  private compute(index: number): Node {
    const { z, weight } = nodeOf(this.path, index);
    return { z, weight, exponents: this.factors.map((factor) => factor.exponents(z)) };
  }
}

/** Exact prices of claims on one asset, for any row of A and any rate. */
export class FourierSurface implements Surface {
  private readonly factors: FactorTransform[];
  private readonly bondExponents: Exponent[][];
  /** One for each of `SHAPES`. */
  private readonly contours: Contour[];

  /** `timesLeft` must fall. With a period, the unit claims are on the asset's growth over it. */
  constructor(
    problem: Problem,
    readonly asset: number,
    readonly timesLeft: number[],
    period?: Period,
  ) {
    this.factors = transformsOf(problem, asset, timesLeft, period);
    this.bondExponents = this.factors.map((factor) => factor.exponents(ZERO));
    this.contours = SHAPES.map((shape) => new Contour(this.factors, { centre: 0.5, radius: 0.5, ...shape }));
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
    for (const shape of shapesToTry(phase)) {
      const quote = this.integrate(this.contours[shape], claim, step, x, variance);
      if (quote.error < best.error) best = quote;
      if (best.error < GOOD_ENOUGH * Math.exp(Math.min(x, 0))) break;
    }
    if (logarithm >= x) return best;
    const shrink = Math.exp(logarithm - x);
    return { ...certain(shrink * best.value, shrink * best.delta), error: shrink * best.error };
  }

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
      if (growth < Math.min(x, 0) - DECAY) return { ...quote, error: trapezoidError(alternating, mass) };
    }
    return { ...quote, error: Infinity };
  }
}
