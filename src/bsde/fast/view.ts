/**
 * The fast method's view of one path at one time step. A forecast of the formula gives a first value, and terms that
 * say what can move it. The network sees the terms' inputs, and its outputs multiply, in this order,
 *
 *     values      corrections to the forecast's value
 *     traded      holdings, whose gains are the hedge
 *     untraded    increments that only remove noise
 *
 * Each gain and increment has mean exactly zero under the pricing measure. All is counted in the problem's unit.
 */
import type { PathState } from '../../claim/ledger.ts';
import { isPartial } from '../../claim/operators.ts';
import type { World } from '../../claim/world.ts';
import { partsOf } from '../../experiment/formula/tree.ts';
import type { Builder, Vector } from '../../kernel/builder.ts';
// prettier-ignore
import {
  abs, add, clamp, datum, div, type Index, indicator, less, max, mul, type Real, select, square, sub,
} from '../../kernel/expression.ts';
import { recordAt } from '../../kernel/records.ts';
import type { Move } from '../../market/dynamics.ts';
import { hasRandomRate } from '../../market/market.ts';
import { Forecaster } from './forecast/forecaster.ts';
import type { Forecast } from './forecast/linear.ts';
import { amountsOf, grossOf } from './forecast/risk.ts';
import { Vantage } from './forecast/vantage.ts';
import { meanClock } from './grid.ts';
import { ownTerms, shownAssets } from './own-terms.ts';
import type { Setting } from './setting.ts';
import { type Direction, type Feature, gainOf, type Input, type News, type Term } from './terms.ts';

/** A forecast can run wild near a pole of the formula. Sizes stop at this many units, and amounts at that many. */
const LARGEST = { size: 1e3, amounts: 1e7 };

/** With more kinks than this, each gets only its first increment of higher order. */
const FEW_KINKS = 2;

/** A part of a hedge or of its noise, and the inputs that it depends on most. */
export interface Scaled<T> {
  size: Real;
  of: T;
  inputs: Real[];
}

export interface View {
  inputs: Real[];
  /** What each input tells. */
  features: Feature[];
  /** The forecast's value, and the bounds of the claim's. */
  forecast: Real;
  lower: Real;
  upper: Real;
  values: Real[];
  traded: Scaled<Direction>[];
  /** The first untraded increments are the parts of these loadings on Z that the prices do not explain. */
  vegas: Scaled<Vector>[];
  /** The square of how much is at stake. */
  stake: Real;
  /** 0 in place of what has overflowed, for a formula that can. */
  finite(x: Real): Real;
  /** The rest needs the move over the step. */
  newsOf(move: Move): News;
  gains(news: News): Real[];
  /** What a shortfall of 1 gains, as mean-variance invests it. */
  feedback(news: News): Real;
  untraded: ((news: News) => Real)[];
}

/** How many inputs the network has, and how many outputs of each kind. */
export type Channels = Record<'inputs' | 'values' | 'traded' | 'untraded', number>;

export function channelsOf({ inputs, values, traded, untraded }: View): Channels {
  return { inputs: inputs.length, values: values.length, traded: traded.length, untraded: untraded.length };
}

export const outputCountOf = ({ values, traded, untraded }: Channels): number => values + traded + untraded;

/** X, from Σ outputs · values. */
export function priceOf(
  { forecast, lower, upper }: Pick<View, 'forecast' | 'lower' | 'upper'>,
  correction: Real,
): Real {
  return clamp(add(forecast, correction), lower, upper);
}

/** The time left; and where they matter, the time to the next fixing and to each date of an `at`. */
function timeInputs(vantage: Vantage): Input[] {
  const { horizons, world } = vantage;
  const { contract, ledger, steps } = world;
  const waits = [{ feature: 'time-left' as Feature, horizon: horizons.maturity, longest: contract.maturity }];
  if (ledger.entries.some(({ kind }) => kind === 'fold') && contract.fixings % steps !== 0)
    waits.push({
      feature: 'next-fixing',
      horizon: horizons.nextFixing,
      longest: contract.maturity / contract.fixings,
    });
  const dates = new Set(
    ledger.entries.flatMap((entry) => (entry.kind === 'at' && entry.time > 0 ? entry.time : [])),
  );
  for (const date of [...dates].slice(0, 4))
    waits.push({ feature: 'date', horizon: horizons.on(date), longest: date });
  const values = waits.map(
    ({ horizon, longest }) =>
      vantage.byStep(`time ${horizon.name}`, (step) => ({
        input: 2 * Math.sqrt(horizon.waits(step)[0] / world.timeline.observed(longest)) - 1,
      })).input,
  );
  return waits.map(({ feature }, at) => [feature, values[at]]);
}

/** The loadings on Z of the forecast's value, as a random rate moves the bond and the forwards. */
function rateVega(vantage: Vantage, { value, exposures }: Forecast): Vector {
  const carried = Array.from(exposures, ([{ horizon, net }, slope]) =>
    mul(slope, net, vantage.lifeShare(horizon)),
  );
  const byInterest = sub(add(...carried), value);
  const { vega } = vantage.variances(vantage.horizons.maturity);
  return (j) => mul(byInterest, recordAt(vantage.world.dynamics.parameters, j).rbar, vega(j));
}

function newsOf(vantage: Vantage, { premiums }: Setting, move: Move): News {
  const { dynamics } = vantage.world;
  const { returns, pricedShock: priceShock, clock } = move;
  const tradedShock = vantage.keep(dynamics.unmix(vantage.kernel, returns));
  const varianceShock = vantage.keep((j) =>
    add(
      move.varianceShock(j),
      mul(dynamics.scheme.realWorld, vantage.byAsset(premiums, j).variance, clock(j)),
    ),
  );
  const unexplained: Vector = (j) =>
    sub(varianceShock(j), mul(recordAt(dynamics.parameters, j).rho, tradedShock(j)));
  return { returns, tradedShock, priceShock, varianceShock, unexplained, clock };
}

/**
 * On real-world paths the best hedge for these dates earns a drift that continuous trading does not. In training, one
 * more value takes that up, so that the others stay the price. Its size is this share of the first kink's, or
 * 0 where it would be lost in the noise.
 */
function driftShare({ market, contract, steps }: World): number {
  const premium = market.mu.reduce(
    (sum, mu, j) => sum + mu * mu * meanClock(market, j, contract.maturity),
    0,
  );
  const share = Math.min(1, (10 * premium) / steps);
  return share > 0.005 ? share : 0;
}

/** `training` is 1 on real-world paths that the price BSDE is fitted to, and else 0. */
export function viewOf(
  kernel: Builder,
  problem: Setting,
  state: PathState,
  step: Index,
  training: Real = 0,
): View {
  const { world, horizons, unit } = problem;
  const { market, contract, dynamics } = world;
  const vantage = new Vantage(kernel, world, horizons, state, step);
  const forecaster = new Forecaster(vantage, shownAssets(world));
  const forecast = forecaster.of(contract.formula);

  const risky = partsOf(contract.formula).some((part) => part.kind === 'apply' && isPartial(part));
  const finite = (x: Real): Real => (risky ? select(less(abs(x), 1e30), x, 0) : x);
  const toUnits = mul(vantage.bond, datum(1 / unit));
  const open = indicator(forecast.open);
  const sized = (term: Term, slope: Real): Term => ({
    ...term,
    size: clamp(finite(mul(term.size, slope, toUnits, open)), -LARGEST.size, LARGEST.size),
  });
  const kinks = Array.from(forecast.kinks, ([term, slope]) => sized(term, slope));
  if (!kinks.length && forecast.exposures.size) kinks.push(sized(forecaster.kinks.whole(forecast), 1));
  const own = ownTerms(vantage, div(1, toUnits)).map((term) => sized(term, 1));
  const times = timeInputs(vantage);
  const ofTerms = [...kinks, ...own].flatMap(({ inputs }) => inputs);
  const valuesOf = (inputs: Input[]): Real[] => inputs.map(([, value]) => finite(value));
  const leading = kinks[0]?.inputs ?? [];

  const scaled = <T>({ size, inputs }: Term, of: T): Scaled<T> => ({ size, of, inputs: valuesOf(inputs) });
  const rho: Vector = (j) => recordAt(dynamics.parameters, j).rho;
  const withPrices =
    (vega: Vector): Vector =>
    (j) =>
      mul(vega(j), rho(j));
  const gross = mul(grossOf(forecast), toUnits);
  const delta = { size: div(toUnits, max(1, mul(gross, 1 / LARGEST.amounts))), inputs: valuesOf(leading) };
  const byRate = hasRandomRate(market) ? rateVega(vantage, forecast) : undefined;
  const traded: Scaled<Direction>[] = [
    { ...delta, of: { onAssets: amountsOf(forecast.exposures, 1), onFactors: byRate && withPrices(byRate) } },
    ...kinks.flatMap((term) =>
      [...term.traded, { onFactors: withPrices(term.vega) }].map((of) => scaled(term, of)),
    ),
    ...own.flatMap((term) =>
      term.traded.map((of) => scaled({ ...term, inputs: [...leading, ...term.inputs] }, of)),
    ),
  ];
  const vegas = [...kinks, ...own].map((term) => scaled(term, term.vega));
  if (byRate) vegas.push({ ...delta, of: byRate });

  const drift = driftShare(world) ? [mul(training, kinks[0]?.size ?? 0, datum(driftShare(world)))] : [];
  const { lower, upper } = contract.boundsOf(contract.formula);
  const bound = (value: number): Real =>
    mul(datum(Math.min(Math.max(value / unit, -1e20), 1e20)), vantage.bond);
  return {
    inputs: [...times.map(([, value]) => value), ...valuesOf(ofTerms)],
    features: [...times, ...ofTerms].map(([feature]) => feature),
    forecast: finite(mul(forecast.value, toUnits)),
    lower: bound(lower),
    upper: bound(upper),
    values: [...kinks.map(({ size }) => size), mul(own[0]?.size ?? 0, 0.5, add(times[0][1], 1)), ...drift],
    traded,
    vegas,
    stake: add(...kinks.map(({ size }) => square(size))),
    finite,
    newsOf: (move) => newsOf(vantage, problem, move),
    gains: (news) => traded.map(({ size, of }) => finite(mul(size, gainOf(kernel, market.assets, of, news)))),
    feedback: (news) =>
      vantage.sum((j) => mul(vantage.byAsset(problem.premiums, j).feedback, news.tradedShock(j))),
    untraded: [
      ...vegas.map(
        ({ size, of }) =>
          (news: News) =>
            finite(
              mul(
                size,
                vantage.sum((j) => mul(of(j), news.unexplained(j))),
              ),
            ),
      ),
      ...kinks.flatMap(({ size, higherOrders }) =>
        higherOrders
          .slice(0, kinks.length > FEW_KINKS ? 1 : undefined)
          .map((of) => (news: News) => finite(mul(size, of(news)))),
      ),
    ],
  };
}
