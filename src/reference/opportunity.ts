/**
 * The opportunity process in closed form: log L = χ₀ + Σⱼ χⱼ vⱼ, where, in the time to maturity,
 *
 *     χ′ = c χ² + b χ + a,   χ₀′ = Σⱼ κⱼ θⱼ χⱼ,   a = −μ²,   b = −κ − 2ρσμ,   c = σ² (½ − ρ²).
 *
 * The paper's forms divide by c and by 𝔇 = √(b² − 4ac). These divide by neither.
 */
import { dot, type Market } from '../market/market.ts';
import type { Slopes } from '../market/measure.ts';
import { cosTurns, exp, exprel, log, sinTurns } from '../kernel/portable.ts';

interface Riccati {
  a: number;
  b: number;
  c: number;
  /** Whether 𝔇 is imaginary. */
  oscillates: boolean;
  /** |𝔇| */
  root: number;
}

function riccatiOf({ mu, kappa, sigma, rho }: Market, j: number): Riccati {
  const a = -mu[j] * mu[j];
  const b = -kappa[j] - 2 * rho[j] * sigma[j] * mu[j];
  const c = sigma[j] * sigma[j] * (0.5 - rho[j] * rho[j]);
  const square = b * b - 4 * a * c;
  return { a, b, c, oscillates: square < 0, root: Math.sqrt(Math.abs(square)) };
}

/** log(1 + x)/x, which is 1 at 0. Dividing by the rounded x cancels the rounding. */
function logrel(x: number): number {
  const sum = 1 + x;
  return sum === 1 ? 1 : log(sum) / (sum - 1);
}

/** χ = a · numerator / divisor. The divisor starts at 1, and χ explodes where it reaches 0. */
function fraction(
  { a, b, c, oscillates, root }: Riccati,
  time: number,
): { numerator: number; divisor: number } {
  if (oscillates) {
    const turns = (root * time) / (4 * Math.PI);
    const numerator = (2 * sinTurns(turns)) / root;
    return { numerator, divisor: cosTurns(turns) - 0.5 * b * numerator };
  }
  const numerator = time * exprel(-root * time);
  const halfGap = b > 0 ? (-2 * a * c) / (root + b) : 0.5 * (root - b);
  return { numerator, divisor: exp(-root * time) + halfGap * numerator };
}

function slopeOf(riccati: Riccati, time: number): number {
  if (riccati.a === 0) return 0;
  const { numerator, divisor } = fraction(riccati, time);
  return (riccati.a * numerator) / divisor;
}

/** ∫ χ from maturity back to `time`. */
function slopeIntegral(riccati: Riccati, time: number): number {
  const { a, b, c, oscillates, root } = riccati;
  if (a === 0) return 0;
  // Here the closed forms cancel, and Simpson's rule is good to eleven digits.
  if ((Math.abs(b) + root) * time < 1e-3) {
    return (time / 6) * (4 * slopeOf(riccati, time / 2) + slopeOf(riccati, time));
  }
  if (oscillates || (b > 0 && root * time > 500)) {
    const growth = oscillates ? b : b + root;
    return -(0.5 * growth * time + log(fraction(riccati, time).divisor)) / c;
  }
  // This sign of 𝔇 gives the fixed point that stays finite as c vanishes.
  const signedRoot = b > 0 ? -root : root;
  const fixedPoint = (2 * a) / (signedRoot - b);
  const decayIntegral = time * exprel(-signedRoot * time);
  return fixedPoint * (time - decayIntegral * logrel(c * fixedPoint * decayIntegral));
}

function explosionOf(riccati: Riccati): number {
  const { a, b, c, oscillates, root } = riccati;
  if (!oscillates) {
    if (!(a * c > 0 && b > 0)) return Infinity;
    const atDoubleRoot = (b + root) / (2 * a * c);
    return atDoubleRoot * logrel(root * atDoubleRoot);
  }
  // The divisor changes sign once in half a period.
  let before = 0;
  let after = (2 * Math.PI) / root;
  for (let halving = 0; halving < 100; halving++) {
    const middle = 0.5 * (before + after);
    if (fraction(riccati, middle).divisor > 0) before = middle;
    else after = middle;
  }
  return before;
}

/** The time to maturity at which the first χⱼ explodes; Infinity if none does. All else here holds only before it. */
export function blowUpTime(market: Market): number {
  return market.mu.reduce((first, _, j) => Math.min(first, explosionOf(riccatiOf(market, j))), Infinity);
}

/** χⱼ */
export function slopeAt(market: Market, asset: number, timeLeft: number): number {
  return slopeOf(riccatiOf(market, asset), timeLeft);
}

/** The slopes of the variance optimal measure on a grid of `steps` simulation steps. */
export function exactSlopes(market: Market, maturity: number, steps: number): Slopes {
  const { assets } = market;
  return new Float64Array(steps * assets).map((_, at) => {
    const stepsLeft = steps - Math.floor(at / assets) - 0.5;
    return slopeAt(market, at % assets, (maturity * stepsLeft) / steps);
  });
}

/** L and Λ at one time, for any variances. */
export class Opportunity {
  /** χ₀ */
  readonly level: number;
  /** χ */
  readonly slopes: Float64Array;

  constructor(
    private readonly market: Market,
    timeLeft: number,
  ) {
    const { kappa, theta } = market;
    this.slopes = kappa.map((_, j) => slopeAt(market, j, timeLeft));
    this.level = kappa.reduce((sum, _, j) => {
      const inflow = kappa[j] * theta[j];
      return inflow === 0 ? sum : sum + inflow * slopeIntegral(riccatiOf(market, j), timeLeft);
    }, 0);
  }

  /** L */
  value(variance: Float64Array): number {
    return exp(this.level + dot(this.slopes, variance));
  }

  /** Λ₁ and Λ₂: the loadings of L on W and on B. */
  controls(variance: Float64Array): { traded: Float64Array; untraded: Float64Array } {
    const { sigma, rho } = this.market;
    const value = this.value(variance);
    const loading = this.slopes.map((slope, j) => value * slope * sigma[j] * Math.sqrt(variance[j]));
    return {
      traded: loading.map((size, j) => size * rho[j]),
      untraded: loading.map((size, j) => size * Math.sqrt(1 - rho[j] * rho[j])),
    };
  }
}

/** L. For many states at one time, keep an `Opportunity`. */
export function opportunityAt(market: Market, timeLeft: number, variance: Float64Array): number {
  return new Opportunity(market, timeLeft).value(variance);
}
