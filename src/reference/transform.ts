/**
 * Under both pricing measures the model is affine. For one asset, with X the change of log S up to maturity,
 *
 *     E exp(z X − (1 − z) ∫ r̄·v dt) = exp Σⱼ (levelⱼ + slopeⱼ vⱼ),
 *
 * where, in the time to maturity and with a = Aᵢⱼ,
 *
 *     slope′ = ½σ² slope² − (κₜ − ρσaz) slope + ½a² (z² − z) − (1 − z) r̄,   level′ = κθ slope.
 */
import { Complex, ZERO } from './complex.ts';
import { loadingsOf, type Problem, reversionOf } from './problem.ts';

export interface Exponent {
  level: Complex;
  slope: Complex;
}

const AT_MATURITY: Exponent = { level: ZERO, slope: ZERO };

/** The coefficients of one factor's equations, but for κₜ. */
export interface Factor {
  /** κθ */
  inflow: number;
  sigma: number;
  rho: number;
  rbar: number;
  /** a */
  loading: number;
}

/** A stretch of time over which κₜ is taken as constant. */
interface Piece {
  length: number;
  reversion: number;
  /** What stands for z here, if not z itself. */
  power?: Complex;
}

/** X may be the change of log S over a later period only, which opens and closes at these times to maturity. */
export interface Period {
  opens: number;
  closes: number;
  /** The power of the price's growth before the period: 0, or 1 for the measure that has the asset as numeraire. */
  before: Complex;
}

/** A step is halved while its length times the change of κₜ over it exceeds this. */
const MOST_CHANGE = 1e-3;

const GAUSS_OFFSET = Math.sqrt(3) / 6;

/**
 * The Riccati equation is a linear system in disguise, so the commutator-free Magnus scheme of order four
 * applies. Its step is two halves with constant κ, and each of those has a closed form, however stiff.
 */
function piecesOf(reversion: (timeLeft: number) => number, from: number, to: number): Piece[] {
  const length = to - from;
  const [start, end] = [reversion(from), reversion(to)];
  if (start === end) return length > 0 ? [{ length, reversion: start }] : [];
  const middle = from + length / 2;
  const stiffness = 1 + length * Math.min(Math.abs(start), Math.abs(end));
  const allowed = stiffness * Math.min(MOST_CHANGE * stiffness, 0.2);
  if (Number.isFinite(end) && length > 1e-9 * to && length * Math.abs(end - start) > allowed) {
    return piecesOf(reversion, from, middle).concat(piecesOf(reversion, middle, to));
  }
  const [first, second] = [-1, 1].map((side) => reversion(middle + side * GAUSS_OFFSET * length));
  const tilt = 2 * GAUSS_OFFSET * (second - first);
  return [-tilt, tilt].map((shift) => ({ length: length / 2, reversion: (first + second) / 2 + shift }));
}

/**
 * Over a piece of length h the equation is χ′ = aχ² − bχ + c, with χ the slope and a, b and c its `square`, `linear`
 * and `constant` coefficients. With the root d = √(b² − 4ac), the fixed point χ* = (b − d)/2a, the decay's integral
 * E = ∫ exp(−ds) ds and the transient D = (χ* − χ) E, which is ∫ (χ* − χ) ds where a = 0,
 *
 *     χ(h) = (χ + E (c − ½ (b + d) χ)) / (1 + aD),   ∫ χ ds = χ* h − log(1 + aD)/a.
 */
function advance(
  factor: Factor,
  { level, slope }: Exponent,
  z: Complex,
  { length, reversion }: Piece,
): Exponent {
  const { inflow, sigma, rho, rbar, loading } = factor;
  const square = 0.5 * sigma * sigma;
  const linear = z.scaled(-rho * sigma * loading, reversion);
  const constant = z.scaled(0.5 * loading * loading, rbar).times(z.scaled(1, -1));
  if (constant.norm === 0 && slope.norm === 0) return { level, slope };
  // linear² − 4 square · constant, by powers of z: at ρ = ±1 the highest cancels exactly.
  const coupling = sigma * loading;
  const firstPower = coupling * (coupling - 2 * reversion * rho) - 4 * square * rbar;
  const root = z
    .scaled(-coupling * coupling * (1 - rho * rho), firstPower)
    .times(z)
    .scaled(1, reversion * reversion + 4 * square * rbar)
    .sqrt();

  const [sum, difference] = [linear.plus(root), linear.minus(root)];
  if (sum.norm === 0 && square === 0) {
    // No reversion and no noise: κθ is zero, and the slope grows evenly.
    return { level, slope: slope.plus(constant.scaled(length)) };
  }
  const fixedPoint =
    sum.norm > difference.norm ? constant.scaled(2).over(sum) : difference.scaled(0.5 / square);
  const decayIntegral = root.scaled(-length).exprel().scaled(length);
  const transient = fixedPoint.minus(slope).times(decayIntegral);
  const integral = fixedPoint.scaled(length).minus(transient.times(transient.scaled(square).logrel()));
  const explodes = z.im === 0 && Math.abs(square * integral.im) > 1;
  const numerator = slope.plus(decayIntegral.times(constant.minus(slope.times(sum).scaled(0.5))));
  return {
    level: explodes ? new Complex(NaN, NaN) : level.plus(integral.scaled(inflow)),
    slope: numerator.over(transient.scaled(square, 1)),
  };
}

/** The exponent where κₜ is constant, as in Heston's own model. For a real z whose moment explodes, the level is NaN. */
export function constantExponent(factor: Factor, reversion: number, timeLeft: number, z: Complex): Exponent {
  return advance(factor, AT_MATURITY, z, { length: timeLeft, reversion });
}

/** One variance factor's part of the transform, at several times. */
export class FactorTransform implements Factor {
  readonly inflow: number;
  readonly sigma: number;
  readonly rho: number;
  readonly rbar: number;
  /** What lies between each time and the next, or maturity. */
  private readonly pieces: Piece[][];

  /** `timesLeft` must fall. With a period, it is one time before that opens. */
  constructor(
    problem: Problem,
    readonly index: number,
    readonly loading: number,
    private readonly timesLeft: number[],
    period?: Period,
  ) {
    const { kappa, theta, sigma, rho, rbar } = problem.market;
    this.inflow = kappa[index] * theta[index];
    this.sigma = sigma[index];
    this.rho = rho[index];
    this.rbar = rbar[index];
    const reversion = (timeLeft: number): number => reversionOf(problem, index, timeLeft);
    this.pieces = timesLeft.map((timeLeft, step) => {
      if (!period) return piecesOf(reversion, timesLeft[step + 1] ?? 0, timeLeft);
      const wait = piecesOf(reversion, period.opens, timeLeft).map((piece) => ({
        ...piece,
        power: period.before,
      }));
      return [...piecesOf(reversion, period.closes, period.opens), ...wait];
    });
  }

  /** All the variance that the factor can bring before maturity, if it never reverts. */
  supply(step: number, variance: number): number {
    return variance + this.inflow * this.timesLeft[step];
  }

  /** Far from the real axis, the exponent turns like z times this. */
  farPhase(step: number, variance: number): number {
    return this.sigma > 0 ? (-this.rho * this.loading * this.supply(step, variance)) / this.sigma : 0;
  }

  /** The exponent at each time. For a real z whose moment explodes, the level is NaN. */
  exponents(z: Complex): Exponent[] {
    const all = new Array<Exponent>(this.pieces.length);
    let exponent = AT_MATURITY;
    for (let step = all.length - 1; step >= 0; step--) {
      for (const piece of this.pieces[step]) exponent = advance(this, exponent, piece.power ?? z, piece);
      all[step] = exponent;
    }
    return all;
  }
}

/** The transforms of the factors that move an asset or the rate. */
export function transformsOf(
  problem: Problem,
  asset: number,
  timesLeft: number[],
  period?: Period,
): FactorTransform[] {
  return Array.from(loadingsOf(problem.market, asset)).flatMap((loading, j) =>
    loading === 0 && problem.market.rbar[j] === 0
      ? []
      : new FactorTransform(problem, j, loading, timesLeft, period),
  );
}
