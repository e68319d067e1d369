/**
 * The best or the worst of the weighted prices x, as a soft maximum τ log Σ exp(xᵢ/τ). Its derivatives pᵢ are about
 * each asset's chance of ending in the lead, if τ is in proportion to the deviation of the gap between two assets.
 */
import { FEW_ASSETS } from '../../../experiment/effort.ts';
import type { Vector } from '../../../kernel/builder.ts';
// prettier-ignore
import {
  abs, add, datum, div, exp, log, max, mul, type Real, sqrt, square, sub,
} from '../../../kernel/expression.ts';
import { column, recordAt } from '../../../kernel/records.ts';
import type { Market } from '../../../market/market.ts';
import type { Input, News, Term } from '../terms.ts';
import type { Horizon } from './horizons.ts';
import type { Forecast } from './linear.ts';
import { LEAST_VARIANCE, varianceRisk } from './risk.ts';
import type { Vantage } from './vantage.ts';

/** The logistic function of x/0.58 is nearest to Φ(x). */
const TEMPERATURE = 0.58;

/** The weight of each factor's variance in that of the gap between two returns, on average over all pairs. */
function gapWeights({ assets, mixing }: Market): Float64Array {
  const [sums, squares] = [mixing, mixing.squared()].map((matrix) => {
    const result = new Float64Array(assets);
    matrix.applyTransposed(new Float64Array(assets).fill(1), result);
    return result;
  });
  return squares.map((sum, j) => (2 * (sum - (sums[j] * sums[j]) / assets)) / (assets - 1));
}

/** `sign` is 1 for the best and −1 for the worst. The network sees the chances of the assets `shown`. */
export function leaderOf(
  vantage: Vantage,
  horizon: Horizon,
  positions: Vector,
  sign: number,
  shown: number[],
): [Forecast, Term] {
  const { kernel, assets, world, horizons, step } = vantage;
  const span = horizons.spanOf([horizon]);
  const { remaining } = vantage.variances(span);
  const { share } = recordAt(horizons.overlap(horizon, horizon, span), step);
  const table = column(gapWeights(world.market));
  const weights: Vector = (j) => mul(share, recordAt(table, j).value);
  const variance = add(
    vantage.sum((j) => mul(weights(j), remaining(j))),
    LEAST_VARIANCE,
  );

  const x: Vector = (i) => mul(sign, positions(i));
  const lead = kernel.fold(assets, x(0), (soFar, i) => max(soFar, x(i)));
  const floor = mul(
    vantage.sum((i) => abs(x(i))),
    datum(0.01 / assets),
  );
  const gap = add(mul(max(abs(lead), floor), sqrt(variance)), 1e-18);
  const temperature = mul(TEMPERATURE, gap);
  const behind = vantage.keep((i) => max(div(sub(x(i), lead), temperature), -30));
  const odds = vantage.keep((i) => exp(behind(i)));
  const total = vantage.sum(odds);
  const chances = vantage.keep((i) => div(odds(i), total));
  const amounts = vantage.keep((i) => mul(chances(i), positions(i)));
  const exposure = {
    horizon,
    amounts,
    net: vantage.sum(amounts),
    gross: vantage.sum((i) => abs(amounts(i))),
  };

  const perGap = div(1, gap);
  const meanBehind = vantage.sum((i) => mul(chances(i), behind(i)));
  const { level, damping } = varianceRisk(vantage, span, weights, variance);
  // An asset's variance matters as far as its lead is in question.
  const contested: Vector = (j) => mul(share, chances(j), sub(1, chances(j)));
  const vega = varianceRisk(vantage, span, contested, variance).loadings;
  const squares = vantage.sum((i) => square(chances(i)));

  /** How the amounts change with the temperature. Unless the network sees each asset, also with their own variances. */
  function tilts(): Vector[] {
    const place: Vector = (i) => sub(behind(i), meanBehind);
    if (assets <= FEW_ASSETS) return [place];
    const own = vantage.keep(world.dynamics.variances(kernel, remaining));
    const typical = add(
      vantage.sum((i) => mul(chances(i), own(i))),
      LEAST_VARIANCE,
    );
    const wilder = vantage.keep((i) => div(sub(own(i), typical), add(own(i), typical)));
    return [place, (i) => mul(0.5, square(place(i))), wilder, (i) => mul(wilder(i), place(i)), chances];
  }

  /** The variance, under the chances, of the assets' shocks, less its compensator. */
  function secondOrder(news: News): Real {
    const { dynamics } = world;
    const shocks = dynamics.mix(kernel, news.priceShock);
    const variations = dynamics.variances(kernel, news.clock);
    const relative: Vector = (i) => mul(amounts(i), perGap);
    const own = vantage.sum((i) =>
      mul(relative(i), positions(i), perGap, sub(square(shocks(i)), variations(i))),
    );
    const loadings = dynamics.loadings(kernel, relative);
    const common = sub(
      square(vantage.sum((j) => mul(loadings(j), news.priceShock(j)))),
      vantage.sum((j) => mul(square(loadings(j)), news.clock(j))),
    );
    return mul(sub(own, common), damping);
  }
  const term: Term = {
    size: mul(sign, gap),
    inputs: [
      ['concentration', sub(mul(2, squares), 1)],
      ['deviation', level],
      ...shown.map((i): Input => ['lead', sub(mul(2, chances(i)), 1)]),
    ],
    traded: tilts().map((tilt) => ({ onAssets: (i) => mul(amounts(i), tilt(i), perGap) })),
    vega,
    higherOrders: [secondOrder],
  };
  const value: Real = mul(sign, add(lead, mul(temperature, log(total))));
  return [{ value, open: true, exposures: new Map([[exposure, 1]]), kinks: new Map() }, term];
}
