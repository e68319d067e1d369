import { meanClock } from '../../bsde/fast/grid.ts';
import { refuse } from '../../experiment/errors.ts';
import { evaluatorOf, type Formula, partsOf } from '../../experiment/formula/index.ts';
import { dot } from '../../market/market.ts';
import { unlikeAssets } from '../../reference/basket.ts';
import { exactPrice } from '../../reference/exact.ts';
import { vanillaOnly } from '../../reference/legs.ts';
import { loadingsOf, type Problem, problemOf } from '../../reference/problem.ts';
import { sharesOf } from '../../reference/valuation.ts';
import { Valuers } from '../../reference/valuers.ts';
import { withHedge } from '../hedge.ts';
import type { TrainedRun } from '../types.ts';
import { requireFinite } from './budget.ts';
import type { ShareProfile } from './types.ts';

const POINTS = 41;
/** The prices span this many deviations of log S(T) on each side of S₀. */
const SPAN = 2.5;
/** Each point of a basket's exact curve is a price of its own, so only these few unlike assets get one. */
const MOST_UNLIKE = 4;

/** All of a state but the prices. */
interface Setting {
  time: number;
  variance: Float64Array;
  discount: number;
}

function expectedSetting({ market }: Problem, time: number): Setting {
  const { kappa, theta, v0, rbar, rate } = market;
  const clocks = v0.map((_, j) => meanClock(market, j, time));
  return {
    time,
    variance: v0.map((start, j) => theta[j] + (start - theta[j]) * Math.exp(-kappa[j] * time)),
    discount: Math.exp(-rate * time - dot(rbar, clocks)),
  };
}

function spotsOf({ market, maturity }: Problem, asset: number): number[] {
  const parts = loadingsOf(market, asset).map((a, j) => a * a * meanClock(market, j, maturity));
  const deviation = Math.min(1, Math.max(1e-3, Math.sqrt(parts.reduce((sum, part) => sum + part))));
  const logAt = (point: number): number => SPAN * deviation * ((2 * point) / (POINTS - 1) - 1);
  return Array.from({ length: POINTS }, (_, point) => market.s0[asset] * Math.exp(logAt(point)));
}

function exactShares(problem: Problem, setting: Setting, asset: number, spots: number[]): number[] | null {
  const { market, terms, formula } = problem;
  const { time, variance, discount } = setting;
  const maturity = problem.maturity - time;
  const { result: value } = new Valuers(problem, [maturity]).ofClaim();
  if (value) {
    // Every earlier fixing was at the starting prices.
    const partNamed = (text: string): Formula => partsOf(formula).find((part) => part.text === text)!;
    const memory = (text: string): number => evaluatorOf(terms, partNamed(text))(() => market.s0);
    const shares = spots.map((price) => {
      const spot = market.s0.with(asset, price);
      return sharesOf(market, value(0, { spot, variance, discount, memory }), spot)[asset];
    });
    return shares.every(Number.isFinite) ? shares : null;
  }
  const vanilla = vanillaOnly(problem.positions);
  if (!vanilla || !market.mixing.diagonal) return null;
  if (vanilla.reduce((sum, { leg }) => sum + unlikeAssets(problem, leg), 0) > MOST_UNLIKE) return null;
  // The rest of the claim is a claim that starts here, at the undiscounted prices.
  const shares: number[] = [];
  for (const spot of spots) {
    const s0 = market.s0.with(asset, spot).map((price) => price / discount);
    const rest = { ...problem, market: { ...market, s0, v0: variance }, maturity };
    const { result } = exactPrice(rest);
    if (!result) return null;
    shares.push(result.shares[asset]);
  }
  return shares;
}

function checkIndex(field: string, value: number, count: number): void {
  if (Number.isInteger(value) && value >= 0 && value < count) return;
  refuse(field, `must be a whole number from 0 to ${count - 1}, not ${value}.`);
}

/** The learned shares of one asset against its price at a time step, and the exact ones where they exist. */
export function shareProfile(
  { result: { experiment }, learned }: TrainedRun,
  step: number,
  asset = 0,
): ShareProfile {
  checkIndex('step', step, experiment.solver.steps);
  checkIndex('asset', asset, experiment.model.assets);
  const problem = problemOf(experiment);
  const setting = expectedSetting(problem, (experiment.claim.maturity * step) / experiment.solver.steps);
  const spots = spotsOf(problem, asset);
  const shares = withHedge(experiment, learned, (hedge) =>
    spots.map((spot) => {
      const all = hedge.sharesAt(step, (state) => {
        state.spot[asset] = spot;
        state.variance.set(setting.variance);
        state.discount = setting.discount;
      });
      return all[asset];
    }),
  );
  requireFinite(...shares);
  return {
    step,
    time: setting.time,
    asset,
    variance: setting.variance[asset],
    discount: setting.discount,
    spot: spots,
    learned: shares,
    exact: exactShares(problem, setting, asset, spots),
  };
}
