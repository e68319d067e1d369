/**
 * Andersen's quadratic-exponential scheme ("Efficient simulation of the Heston stochastic volatility model",
 * 2008), for one variance factor with the drift κθ − k v. The solvers use other schemes.
 *
 * The next variance v′ is drawn with its exact mean m and variance σ²V: as the square of a shifted normal, or near
 * zero as an exponential with an atom at 0. With e = (v′ − m)/σ, which stays finite as σ vanishes,
 *
 *     U = ∫ v dt  = Ū + γσe,   X = ∫ √v dW = ρ (C/V) e + √(U (1 − R²)) N,   R² = ρ²C² / (V Ū).
 *
 * Ū is the exact mean of U, and C the exact covariance of e with the variance's own ∫ √v dW. So X and X² − U have
 * mean zero, and σ = 0 is simulated exactly, whatever the step. Andersen takes X from the equation of v instead,
 * which divides by σ.
 */
import { exprel, exprel2 } from '../../kernel/portable.ts';
import { normalCdf } from '../normal.ts';

/** Above this σ²V/m² the exponential is drawn. */
const SWITCH = 1.5;
/** A mean below this counts as a variance that stays at zero. */
const NO_VARIANCE = 1e-100;

/** −log(1 − x) − x. The series spares most steps a logarithm. */
function logTail(x: number): number {
  if (Math.abs(x) > 0.02) return -Math.log1p(-x) - x;
  return x * x * (1 / 2 + x * (1 / 3 + x * (1 / 4 + x * (1 / 5 + x * (1 / 6)))));
}

/** What a factor brings to all its steps. */
export interface Factor {
  /** κθ */
  inflow: number;
  sigma: number;
  rho: number;
  /** The a for which exp(aX − ½a²U − correction) is to have mean one. */
  loading: number;
}

/** One factor on its way: its variance, and sums from time 0. Fields start as fractions so that they are stored unboxed. */
export class FactorState {
  variance = 0.5;
  /** X */
  shock = 0.5;
  /** U */
  clock = 0.5;
  /** Σ (v′ − m) */
  innovation = 0.5;
  /** Andersen's martingale correction. */
  correction = 0.5;

  start(variance: number): void {
    this.variance = variance;
    this.shock = this.clock = this.innovation = this.correction = 0;
  }
}

/** A step of length h at the reversion k, which may be zero or negative. m, V, Ū and C are linear in v. */
export class Step {
  private readonly meanSlope: number = 0.5;
  private readonly meanBase: number = 0.5;
  private readonly varianceSlope: number = 0.5;
  private readonly varianceBase: number = 0.5;
  private readonly clockSlope: number = 0.5;
  private readonly clockBase: number = 0.5;
  private readonly covarianceSlope: number = 0.5;
  private readonly covarianceBase: number = 0.5;
  /** γ: about h/2, and such that U cannot fall below zero. */
  private readonly weight: number = 0.5;

  constructor(
    private readonly factor: Factor,
    h: number,
    k: number,
  ) {
    const decay = Math.exp(-k * h);
    const first = h * exprel(-k * h);
    const second = h * h * exprel2(-k * h);
    this.meanSlope = decay;
    this.meanBase = factor.inflow * first;
    this.varianceSlope = decay * first;
    this.varianceBase = 0.5 * factor.inflow * first * first;
    this.clockSlope = first;
    this.clockBase = factor.inflow * second;
    this.covarianceSlope = h * decay;
    this.covarianceBase = factor.inflow * (h * first - second);
    this.weight = second / first;
  }

  /** `normals[at]` moves the variance, and the next one is N. */
  take(state: FactorState, normals: Float64Array, at: number): void {
    const { sigma, rho, loading } = this.factor;
    const v = state.variance;
    const mean = this.meanSlope * v + this.meanBase;
    const meanClock = this.clockSlope * v + this.clockBase;
    if (sigma === 0 || mean < NO_VARIANCE) {
      state.variance = mean;
      state.clock += meanClock;
      state.shock += Math.sqrt(meanClock) * normals[at + 1];
      return;
    }
    const variance = this.varianceSlope * v + this.varianceBase;
    const covariance = rho * (this.covarianceSlope * v + this.covarianceBase);
    const slope = covariance / variance;
    const explained = (slope * covariance) / meanClock;
    // E exp(aX − ½a²U) = exp(−½a²R²Ū) E exp(λe). Where that is infinite, the step goes uncorrected.
    const convexity = 0.5 * loading * loading * explained;
    const lambda = loading * slope - convexity * this.weight * sigma;

    const normal = normals[at];
    const noise = sigma / mean;
    const psi = noise * noise * variance;
    let e: number;
    if (psi <= SWITCH) {
      const quadratic = (noise * variance) / (2 + Math.sqrt(4 - 2 * psi));
      const linearSquared = variance - 2 * quadratic * quadratic;
      e = Math.sqrt(linearSquared) * normal + quadratic * (normal * normal - 1);
      const room = 1 - 2 * lambda * quadratic;
      if (room > 0) {
        const gaussian = (0.5 * lambda * lambda * linearSquared) / room;
        state.correction += gaussian + 0.5 * logTail(1 - room) - convexity * meanClock;
      }
    } else {
      const positive = 2 / (psi + 1);
      const scale = mean / (positive * sigma);
      const tail = normalCdf(-normal);
      e = scale * ((tail < positive ? Math.log(positive / tail) : 0) - positive);
      const room = 1 - lambda * scale;
      if (room > 0) {
        const tilt = lambda * scale * positive;
        state.correction += Math.log1p(tilt / room) - tilt - convexity * meanClock;
      }
    }
    const clock = Math.max(0, meanClock + this.weight * sigma * e);
    state.variance = Math.max(0, mean + sigma * e);
    state.innovation += sigma * e;
    state.clock += clock;
    state.shock += slope * e + Math.sqrt(clock * Math.max(0, 1 - explained)) * normals[at + 1];
  }
}
