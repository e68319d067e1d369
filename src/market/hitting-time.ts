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
import { type Cell, increase } from '../kernel/builder.ts';
// prettier-ignore
import {
  abs, add, and, argument, div, exp, type Index, less, max, mul, neg, plus, type Real, realOf, select, size, sqrt,
  square, sub, times,
} from '../kernel/expression.ts';
import { exprel, exprel2 } from '../kernel/portable.ts';
import { recordAt, type Table, tabulate } from '../kernel/records.ts';
import type { Market } from './market.ts';
import { type Measure, pricingReversion } from './measure.ts';
import { type Draw, draw } from './noise.ts';
import { parametersOf, partsFrom, type Scheme } from './scheme.ts';
import type { Timeline } from './timeline.ts';

/** The least α, which keeps a step defined where the variance is zero. */
const LEAST_CLOCK = 1e-20;

/** A step would take v below zero only after a shock of about √CAUTION deviations. */
const CAUTION = 12;

/** Of one factor over one substep. */
export type Coefficients<T = number> = {
  /** α = clockSlope · v + clockBase */
  clockSlope: T;
  clockBase: T;
  /** c = max(accurateSkew, safeSkew − α · skewRelief) */
  accurateSkew: T;
  safeSkew: T;
  skewRelief: T;
  /** v′ = max(0, v + inflow − reversion · U + σ Z) */
  inflow: T;
  reversion: T;
};

/** A pricing measure has its slopes on the even substeps of the timeline's grid. */
export function coefficientsOf(
  market: Market,
  timeline: Timeline,
  measure: Measure,
  substep: number,
  factor: number,
): Coefficients {
  const { assets, kappa, theta, sigma } = market;
  const h = timeline.substeps[substep].length;
  const reversion =
    measure === 'real-world'
      ? kappa[factor]
      : pricingReversion(market, factor, measure[timeline.evenSubstep(substep) * assets + factor]);
  const first = h * exprel(-reversion * h);
  const second = h * exprel2(-reversion * h);
  const inflow = kappa[factor] * theta[factor] * h;
  const safeSkew = sigma[factor] * first;
  return {
    clockSlope: first,
    clockBase: inflow * second + LEAST_CLOCK,
    accurateSkew: sigma[factor] * second,
    safeSkew,
    skewRelief: safeSkew > 1e-15 ? 1 / (CAUTION * safeSkew) : 0,
    inflow,
    reversion,
  };
}

/** [measure][substep][factor] */
export function coefficientTable(
  market: Market,
  timeline: Timeline,
  measures: readonly Measure[],
): Table<keyof Coefficients> {
  const { assets } = market;
  const count = timeline.substeps.length * assets;
  return tabulate(measures.length * count, (row) =>
    coefficientsOf(
      market,
      timeline,
      measures[Math.floor(row / count)],
      Math.floor((row % count) / assets),
      row % assets,
    ),
  );
}

/** Moves a variance over one substep by the noise's first normal and its uniform, and gives √U and Z. */
export function stepVariance(
  { clockSlope, clockBase, accurateSkew, safeSkew, skewRelief, inflow, reversion }: Coefficients<Real>,
  sigma: Real,
  variance: Cell,
  noise: Draw,
): { root: Real; shock: Real } {
  const before = variance.get();
  const mean = add(mul(clockSlope, before), clockBase);
  const skew = max(accurateSkew, sub(safeSkew, mul(mean, skewRelief)));
  // Michael, Schucany and Haas's sampler: √U is √(α + w²) ± w with w = c |normal| / 2, and Z = ±|normal| √U.
  const normal = abs(noise.first);
  const w = mul(skew, mul(0.5, normal));
  const larger = add(sqrt(add(mean, square(w))), w);
  const rises = and(
    less(0, noise.first),
    less(mul(noise.uniform, add(mean, square(larger))), add(mean, mean)),
  );
  const root = select(rises, larger, div(mean, larger));
  const shock = mul(select(rises, normal, neg(normal)), root);
  const drift = sub(inflow, mul(reversion, square(root)));
  variance.set(max(add(before, add(drift, mul(sigma, shock))), 0));
  return { root, shock };
}

/** Under the real-world measure, or, given a pricing measure too, under whichever the launch names. */
export function hittingTimeScheme(market: Market, timeline: Timeline, pricing?: Measure): Scheme {
  const parameters = parametersOf(market);
  const table = coefficientTable(market, timeline, pricing ? [pricing, 'real-world'] : ['real-world']);
  const measure: Index = pricing ? argument('realWorld') : 0;
  const start = times(measure, size(timeline.substeps.length));
  const substepsOf = partsFrom(timeline.firstSubstep);
  return {
    realWorld: pricing ? realOf(measure) : 1,
    moveFactor(kernel, leg, factor, variance) {
      const { sigma, rho, rhoBar } = recordAt(parameters, factor);
      const [clock, along, across] = [0, 0, 0].map((zero) => kernel.variable(zero));
      substepsOf(kernel, leg, (substep) => {
        const row = plus(times(plus(start, substep), size(market.assets)), factor);
        const noise = draw(substep, factor);
        const { root, shock } = stepVariance(recordAt(table, row), sigma, variance, noise);
        increase(clock, square(root));
        increase(along, shock);
        increase(across, mul(root, noise.second));
      });
      const [varianceShock, independent] = [along.get(), across.get()];
      return {
        clock: clock.get(),
        spotShock: add(mul(rho, varianceShock), mul(rhoBar, independent)),
        ownShock: sub(mul(rhoBar, varianceShock), mul(rho, independent)),
        varianceShock,
      };
    },
    growth: (move, variation) => exp(sub(move, mul(0.5, variation))),
  };
}
