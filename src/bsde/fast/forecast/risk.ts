/**
 * How far a forecast can still move. With gₕ its amounts at the horizon h, eₕ = Aᵀgₕ its loadings, Vⱼ a factor's
 * remaining variance and cₕₖ the share of that time which two horizons have in common, its deviation is
 *
 *     s = √(Σⱼ Vⱼ wⱼ),    wⱼ = Σₕₖ cₕₖ eₕⱼ eₖⱼ.
 */
import type { Vector } from '../../../kernel/builder.ts';
// prettier-ignore
import {
  abs, add, clamp, div, log, max, mul, type Real, sqrt, square, sub,
} from '../../../kernel/expression.ts';
import { recordAt } from '../../../kernel/records.ts';
import { type Direction, type Input, type News, squash, type Term } from '../terms.ts';
import type { Horizon } from './horizons.ts';
import type { Exposure, Forecast } from './linear.ts';
import type { Vantage } from './vantage.ts';

/** The least variance of a return, and the least gross exposure, also as a share of the value. */
export const LEAST_VARIANCE = 1e-12;
const LEAST_GROSS = { money: 1e-18, ofValue: 1e-6 };
const LARGEST_SKEW = 1.5;
/** Times the variance of a deviation's relative move over a step, it gives that of the variance's own. */
const DAMPING = 4;

/** The random part of a variance Σⱼ Vⱼ wⱼ. */
export interface VarianceRisk {
  /** How unusual it is: the log of its ratio to the usual, squashed. */
  level: Real;
  /** Its root's relative move is Σⱼ loadingⱼ Zⱼ, here times the damping. */
  loadings: Vector;
  /** Near 1, unless the variance can change by its own size within a step. Increments then have heavy tails. */
  damping: Real;
}

export function varianceRisk(vantage: Vantage, span: Horizon, weights: Vector, variance: Real): VarianceRisk {
  const { horizons, step } = vantage;
  const { remaining, usual, vega } = vantage.variances(span);
  const perVariance = div(0.5, variance);
  const loadings = vantage.keep((j) => mul(weights(j), vega(j), perVariance));
  const { stepShare } = recordAt(horizons.lengths(span), step);
  const roughness = mul(
    stepShare,
    vantage.sum((j) => mul(square(loadings(j)), remaining(j))),
  );
  const damping = div(1, sqrt(add(1, mul(DAMPING, roughness))));
  const ratio = div(
    variance,
    add(
      vantage.sum((j) => mul(weights(j), usual(j))),
      LEAST_VARIANCE,
    ),
  );
  return { level: squash(mul(0.5, log(ratio)), 3), loadings: (j) => mul(loadings(j), damping), damping };
}

export interface Risk {
  /** s */
  deviation: Real;
  /** ds/dx: 0 for a normal x, and the volatility for a lognormal one. */
  skew: Real;
  /** What the network needs to hedge a function of x that is of this size. */
  termOf(size: Real, inputs: Input[]): Term;
}

/** A view meets the news of one step only. */
function remembered(compute: (news: News) => Real): (news: News) => Real {
  let value: Real | undefined;
  return (news) => (value ??= compute(news));
}

function byHorizon({ exposures }: Forecast): Map<Horizon, [Exposure, Real][]> {
  const groups = new Map<Horizon, [Exposure, Real][]>();
  for (const part of exposures) groups.set(part[0].horizon, [...(groups.get(part[0].horizon) ?? []), part]);
  return groups;
}

export function grossOf({ exposures }: Forecast): Real {
  return add(...Array.from(exposures, ([{ gross }, slope]) => mul(abs(slope), gross)));
}

/** The forecast's derivatives by the assets' returns today, times `scale`. */
export function amountsOf(parts: Iterable<[Exposure, Real]>, scale: Real): Vector {
  const scaled = Array.from(parts, ([{ amounts }, slope]) => [amounts, mul(slope, scale)] as const);
  return (i) => add(...scaled.map(([amounts, slope]) => mul(slope, amounts(i))));
}

/** The forecast must have an exposure. Sums are taken in units of its gross, so that their squares stay in range. */
export function riskOf(vantage: Vantage, forecast: Forecast): Risk {
  const { kernel, assets, world, horizons, step } = vantage;
  const { dynamics } = world;
  const gross = max(grossOf(forecast), add(mul(LEAST_GROSS.ofValue, abs(forecast.value)), LEAST_GROSS.money));
  const perGross = div(1, gross);
  const groups = [...byHorizon(forecast)];
  const span = horizons.spanOf(groups.map(([horizon]) => horizon));
  const { remaining } = vantage.variances(span);
  const loadings = groups.map(([, parts]) =>
    vantage.keep(dynamics.loadings(kernel, amountsOf(parts, perGross))),
  );
  const overlap = (h: number, k: number): Real =>
    groups[h][0] === span && h === k
      ? 1
      : recordAt(horizons.overlap(groups[h][0], groups[k][0], span), step).share;
  const weights = vantage.keep((j) => {
    const e = loadings.map((each) => each(j));
    return add(
      ...e.map((eh, h) =>
        mul(eh, add(...e.slice(0, h + 1).map((ek, k) => mul(h === k ? 1 : 2, overlap(h, k), ek)))),
      ),
    );
  });
  const loading: Vector = (j) => add(...loadings.map((each) => each(j)));
  /** As if today's loadings lasted to the end of the span. */
  const lasting = vantage.sum((j) => mul(square(loading(j)), remaining(j)));
  const { stepShare } = recordAt(horizons.lengths(span), step);
  // A hedge is held for a whole step, so it feels no smaller deviation than that step's.
  const variance = add(
    max(
      vantage.sum((j) => mul(weights(j), remaining(j))),
      mul(stepShare, lasting),
    ),
    LEAST_VARIANCE,
  );
  const volatility = sqrt(variance);
  const net = add(...Array.from(forecast.exposures, ([exposure, slope]) => mul(slope, exposure.net)));
  const amounts = amountsOf(forecast.exposures, perGross);

  function termOf(size: Real, inputs: Input[]): Term {
    const perVolatility = div(1, volatility);
    const vega = varianceRisk(vantage, span, weights, variance);
    const traded: Direction[] = [{ onAssets: (i) => mul(amounts(i), perVolatility) }];
    if (assets > 1) {
      // s depends on each price, which gives unlike assets, and the two legs of a spread, their own shares.
      const covariances = dynamics.mix(kernel, (j) => mul(loading(j), remaining(j)));
      const perVariance = div(2, add(variance, lasting));
      traded.push({ onAssets: (i) => mul(amounts(i), covariances(i), perVariance) });
    }
    const { damping } = vega;
    // Hermite polynomials of the martingales y and z and their variations, which have mean zero.
    const y = remembered((news) =>
      mul(
        vantage.sum((j) => mul(loading(j), news.priceShock(j))),
        perVolatility,
      ),
    );
    const z = remembered((news) => vantage.sum((j) => mul(vega.loadings(j), news.varianceShock(j))));
    const variation = (first: Vector, second: Vector, news: News): Real =>
      vantage.sum((j) => mul(first(j), second(j), news.clock(j)));
    const yy = remembered((news) => div(variation(loading, loading, news), variance));
    const correlated: Vector = (j) => mul(vega.loadings(j), recordAt(dynamics.parameters, j).rho);
    return {
      size,
      inputs: assets > 1 ? [...inputs, ['deviation', vega.level]] : inputs,
      traded,
      vega: vega.loadings,
      higherOrders: [
        (news: News) => mul(0.5, sub(square(y(news)), yy(news)), damping),
        (news: News) =>
          mul(sub(mul(y(news), z(news)), mul(variation(loading, correlated, news), perVolatility)), damping),
        (news: News) => mul(1 / 6, y(news), sub(square(y(news)), mul(3, yy(news))), square(damping)),
        (news: News) =>
          mul(0.5, sub(square(z(news)), variation(vega.loadings, vega.loadings, news)), damping),
      ],
    };
  }

  return {
    deviation: mul(gross, volatility),
    skew: clamp(mul(volatility, net, perGross), -LARGEST_SKEW, LARGEST_SKEW),
    termOf,
  };
}
