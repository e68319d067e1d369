/**
 * A scheme that draws the variance's integral U = ∫ v dt rather than the variance, after the idea of
 * E. Abi Jaber's "Simulation of square-root processes made simple" (2024).
 *
 * Z = ∫ √v d(ρW + √(1 − ρ²)B) is a Brownian motion run to the time U, and within a step U is close to
 * α + c Z, with α its mean. Taking U as the first time that this holds makes it inverse Gaussian. Then, by
 * optional stopping, Z, Z² − U and the prices are exact martingales, whether Feller's condition holds or not.
 *
 * The c that matches Cov(U, Z) gives weak order two; about twice that c keeps v from falling below zero.
 * The step takes the first where v is far from zero and moves to the second where it is near.
 */
import type { Market } from './market.ts';
import type { Mixing } from './mixing.ts';
import { type Measure, pricingReversion } from './measure.ts';
import { exp, exprel, exprel2 } from '../kernel/portable.ts';
import type { Noise } from './random.ts';
import type { PathState, Simulator } from './simulator.ts';

/** The least α, which keeps a step defined where the variance is zero. */
export const LEAST_CLOCK = 1e-20;

/** A step would take v below zero only after a shock of about √CAUTION deviations. */
const CAUTION = 12;

/** Where each coefficient of one factor's step stands in its record. */
export const StepField = {
  /** α = clockSlope · v + clockBase */
  clockSlope: 0,
  clockBase: 1,
  /** c = max(accurateSkew, safeSkew − α · skewRelief) */
  accurateSkew: 2,
  safeSkew: 3,
  skewRelief: 4,
  /** v′ = max(0, v + inflow − reversion · U + σ Z) */
  inflow: 5,
  reversion: 6,
} as const;
export const STEP_FIELDS = 7;

/** The records of all simulation steps and factors: `[(step · assets + j) · STEP_FIELDS + field]`. */
export function stepTable(market: Market, maturity: number, steps: number, measure: Measure): Float64Array {
  const { assets, kappa, theta, sigma } = market;
  const h = maturity / steps;
  const table = new Float64Array(steps * assets * STEP_FIELDS);
  for (let at = 0; at < steps * assets; at++) {
    const j = at % assets;
    const k = measure === 'real-world' ? kappa[j] : pricingReversion(market, j, measure[at]);
    const first = h * exprel(-k * h);
    const second = h * exprel2(-k * h);
    const inflow = kappa[j] * theta[j] * h;
    const safeSkew = sigma[j] * first;
    const relief = safeSkew > 1e-15 ? 1 / (CAUTION * safeSkew) : 0;
    table.set([first, inflow * second, sigma[j] * second, safeSkew, relief, inflow, k], at * STEP_FIELDS);
  }
  return table;
}

/** One factor over one simulation step. */
export class VarianceStep {
  /** U */
  clock = 0.5;
  /** Z */
  shock = 0.5;
  next = 0.5;

  /** Uses the noise's first normal and its uniform. `at` is the start of the step's record in `table`. */
  take(table: Float64Array, at: number, variance: number, sigma: number, noise: Noise): void {
    const mean = table[at + StepField.clockSlope] * variance + table[at + StepField.clockBase] + LEAST_CLOCK;
    const cautious = table[at + StepField.safeSkew] - mean * table[at + StepField.skewRelief];
    const skew = Math.max(table[at + StepField.accurateSkew], cautious);
    const deviation = Math.sqrt(mean);
    // Michael, Schucany and Haas's sampler: √U is √α times or over `stretch`, and Z = ±|normal| √U.
    const size = Math.abs(noise.first);
    const w = (0.5 * skew * size) / deviation;
    const stretch = Math.sqrt(1 + w * w) + w;
    const rises = noise.first > 0 && noise.uniform * (1 + stretch * stretch) < 2;
    const root = rises ? deviation * stretch : deviation / stretch;
    this.clock = root * root;
    this.shock = rises ? size * root : -size * root;
    const drift = table[at + StepField.inflow] - table[at + StepField.reversion] * this.clock;
    this.next = Math.max(0, variance + drift + sigma * this.shock);
  }
}

/** The market on a grid `substeps` times finer than its `steps`. A pricing measure has slopes on that grid. */
export class HittingTimeSimulator implements Simulator {
  private readonly table: Float64Array;
  private readonly squares: Mixing;
  private readonly premium: Float64Array;
  private readonly rhoBar: Float64Array;
  private readonly factorMove: Float64Array;
  private readonly assetMove: Float64Array;
  private readonly assetClock: Float64Array;
  private readonly factor = new VarianceStep();

  constructor(
    private readonly market: Market,
    private readonly maturity: number,
    readonly steps: number,
    private readonly substeps: number,
    measure: Measure,
  ) {
    const zeros = (): Float64Array => new Float64Array(market.assets);
    this.table = stepTable(market, maturity, steps * substeps, measure);
    this.squares = market.mixing.squared();
    this.premium = measure === 'real-world' ? market.mu : zeros();
    this.rhoBar = market.rho.map((rho) => Math.sqrt(1 - rho * rho));
    this.factorMove = zeros();
    this.assetMove = zeros();
    this.assetClock = zeros();
  }

  advance(state: PathState, noise: Noise, path: number, step: number): void {
    const { market, factor, substeps, rhoBar } = this;
    const { assets, sigma, rho } = market;
    const { spot, variance, clock, spotShock, ownShock } = state;
    for (let j = 0; j < assets; j++) {
      let elapsed = 0;
      let along = 0;
      let across = 0;
      for (let fine = step * substeps; fine < (step + 1) * substeps; fine++) {
        noise.draw(path, fine, j);
        factor.take(this.table, (fine * assets + j) * STEP_FIELDS, variance[j], sigma[j], noise);
        variance[j] = factor.next;
        elapsed += factor.clock;
        along += factor.shock;
        across += Math.sqrt(factor.clock) * noise.second;
      }
      clock[j] = elapsed;
      spotShock[j] = rho[j] * along + rhoBar[j] * across;
      ownShock[j] = rhoBar[j] * along - rho[j] * across;
      this.factorMove[j] = spotShock[j] + this.premium[j] * elapsed;
    }
    market.mixing.apply(this.factorMove, this.assetMove);
    this.squares.apply(clock, this.assetClock);
    for (let i = 0; i < assets; i++) spot[i] *= exp(this.assetMove[i] - 0.5 * this.assetClock[i]);
    state.accrue(this.maturity / this.steps);
  }
}
