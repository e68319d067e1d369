/**
 * Heston's prices for all strikes of one expiry, with their gradients. With x = log(F/K), per unit of strike,
 *
 *     1/(2πi) ∫ exp(zx) Φ(z) / (z (1 − z)) dz
 *
 * is minus the put along a path left of 0, E min(S/K, 1) between 0 and 1, and minus the call right of 1.
 * An implied volatility needs even a tiny price to several digits, and the sum loses none where its path
 * crosses the real axis at the integrand's saddle point (Lord and Kahl). So there is a ladder of crossings
 * to each side. Each strike takes one that is near enough, and shares its values of Φ with its neighbours.
 */
import { Complex } from '../reference/complex.ts';
import {
  DECAY,
  type Hyperbola,
  nodeCount,
  nodeOf,
  SHAPES,
  shapesToTry,
  trapezoidError,
} from '../reference/hyperbola.ts';
import { coordinatesOf, cumulantTerms, type Heston, hestonAt } from './heston.ts';

/** Of the option out of the money, undiscounted and per unit of strike. */
export interface Price {
  value: number;
  /** By the coordinates of `coordinatesOf`. */
  gradient: number[];
  error: number;
}

/** Of a coordinate, for the differences of log Φ. */
const BUMP = 1e-6;
/** A relative error that needs no second try. */
const GOOD_ENOUGH = 1e-6;
/** Between crossings, in widths. */
const STRIDE = 5;
/** A strike climbs the ladder only to shrink its integrand by more than e to this. */
const WORTH_A_STEP = 3;
const MOST_RUNGS = 40;
/** The logarithm of a price that is as good as zero, and still leaves room in double precision. */
export const VANISHING = -550;

interface Node {
  z: Complex;
  weight: Complex;
  /** log Φ(z) */
  cumulant: Complex;
  gradient: Complex[];
}

interface Rung {
  crossing: number;
  /** Of the integrand's peak there: 1/√((log Φ)″). */
  width: number;
  /** No pole or explosion of Φ is nearer than half of this. */
  radius: number;
  /** The logarithm of the integral's size, at x = 0. */
  logSize: number;
  /** For each of `SHAPES`, as they are first needed. */
  nodes: Node[][];
}

export class ExpiryPricer {
  /** With κ, σ and ρ bumped in turn. */
  private readonly bumped: Heston[];
  /** Far from the real axis, log Φ turns like z times this. */
  private readonly farPhase: number;
  /** Both begin between the poles. */
  private readonly ladders: Record<'puts' | 'calls', Rung[]>;

  constructor(
    private readonly model: Heston,
    private readonly maturity: number,
  ) {
    const { v0, kappa, theta, sigma, rho } = model;
    const coordinates = coordinatesOf(model);
    this.bumped = [1, 3, 4].map((at) => hestonAt(coordinates.with(at, coordinates[at] + BUMP)));
    this.farPhase = (-rho * (v0 + kappa * theta * maturity)) / sigma;
    const middle = this.rungAt(0.5, 0.75);
    this.ladders = { puts: [middle], calls: [middle] };
  }

  /** `x` is log(F/K). */
  price(x: number): Price {
    const rung = this.rungFor(x);
    const zero = { value: 0, gradient: [0, 0, 0, 0, 0], error: 0 };
    if (rung.logSize + rung.crossing * x < VANISHING) return zero;
    const residue = rung.crossing === 0.5 ? Math.exp(Math.min(x, 0)) : 0;
    let best: Price = { ...zero, error: Infinity };
    for (const shape of shapesToTry(x + this.farPhase)) {
      const price = this.integrate(rung, shape, x);
      price.value += residue;
      if (price.error < best.error) best = price;
      if (best.error < GOOD_ENOUGH * best.value) break;
    }
    return best;
  }

  private cumulant(model: Heston, z: Complex): Complex {
    const [fromStart, fromLevel] = cumulantTerms(model, this.maturity, z);
    return fromStart.plus(fromLevel);
  }

  private rungAt(crossing: number, room: number): Rung {
    const [moment, beside] = [0, room / 8].map(
      (im) => this.cumulant(this.model, new Complex(crossing, im)).re,
    );
    const width = room / 8 / Math.sqrt(2 * Math.max(moment - beside, 1e-16));
    const radius = Math.min(room, (STRIDE / 2) * width);
    const logSize = moment + Math.log(radius / Math.abs(crossing * (1 - crossing)));
    return { crossing, width, radius, logSize, nodes: SHAPES.map(() => []) };
  }

  /** A stride goes at most half the way to where the moments explode. */
  private rungAfter({ crossing, width }: Rung, direction: 1 | -1): Rung {
    const from = crossing === 0.5 ? 0.5 + direction / 2 : crossing;
    let stride = STRIDE * width;
    const explodes = (): boolean =>
      Number.isNaN(this.cumulant(this.model, new Complex(from + 2 * direction * stride, 0)).re);
    while (stride > 1e-9 && explodes()) stride /= 2;
    return this.rungAt(from + direction * stride, stride);
  }

  private rungFor(x: number): Rung {
    const ladder = x > 0 ? this.ladders.puts : this.ladders.calls;
    let best = ladder[0];
    let least = best.logSize + best.crossing * x;
    for (let step = 1; step < MOST_RUNGS && least > VANISHING; step++) {
      const rung = (ladder[step] ??= this.rungAfter(ladder[step - 1], x > 0 ? -1 : 1));
      const logSize = rung.logSize + rung.crossing * x;
      if (logSize < least - WORTH_A_STEP) [best, least] = [rung, logSize];
      else if (!(logSize < least + WORTH_A_STEP) || rung.radius < ladder[step - 1].radius) break;
    }
    return best;
  }

  private node(path: Hyperbola, index: number): Node {
    const { z, weight } = nodeOf(path, index);
    const [byV0, byTheta] = cumulantTerms(this.model, this.maturity, z);
    const cumulant = byV0.plus(byTheta);
    const [byKappa, bySigma, byRho] = this.bumped.map((model) =>
      this.cumulant(model, z)
        .minus(cumulant)
        .scaled(1 / BUMP),
    );
    return { z, weight: weight.capped, cumulant, gradient: [byV0, byKappa, byTheta, bySigma, byRho] };
  }

  /** Minus the integral. */
  private integrate({ crossing, radius, nodes }: Rung, shape: number, x: number): Price {
    const { lean, spacing } = SHAPES[shape];
    const path = { centre: crossing - radius * Math.sin(lean), radius, lean, spacing };
    const known = nodes[shape];
    const gradient = [0, 0, 0, 0, 0];
    let [value, alternating, mass, atCrossing] = [0, 0, 0, 0];
    for (let n = 0, count = nodeCount(path); n < count; n++) {
      const node = (known[n] ??= this.node(path, n));
      const { z, weight, cumulant } = node;
      const growth = z.re * x + cumulant.re;
      if (n === 0) atCrossing = growth;
      if (!(growth < atCrossing + DECAY)) break;
      const size = Math.exp(growth);
      const angle = z.im * x + cumulant.im;
      const cosine = size * Math.cos(angle);
      const sine = size * Math.sin(angle);
      const re = weight.re * cosine - weight.im * sine;
      const im = weight.re * sine + weight.im * cosine;
      value -= re;
      for (let k = 0; k < 5; k++) gradient[k] -= re * node.gradient[k].re - im * node.gradient[k].im;
      alternating += n % 2 ? -re : re;
      mass += Math.abs(re) + Math.abs(im);
      if (growth < atCrossing - DECAY) return { value, gradient, error: trapezoidError(alternating, mass) };
    }
    return { value, gradient, error: Infinity };
  }
}
