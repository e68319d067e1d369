import { meanClock } from '../../bsde/fast/grid.ts';
import { refuse } from '../../experiment/errors.ts';
import { evaluatorOf, type Formula, partsOf } from '../../experiment/formula/index.ts';
import type { Experiment } from '../../experiment/types.ts';
import { dot } from '../../market/market.ts';
import { unlikeAssets } from '../../reference/basket.ts';
import { exactPrice } from '../../reference/exact.ts';
import { vanillaOnly } from '../../reference/legs.ts';
import { loadingsOf, type Problem, problemOf } from '../../reference/problem.ts';
import { type Outcome, sharesOf } from '../../reference/valuation.ts';
import { Valuers } from '../../reference/valuers.ts';
import { type Hedge, withHedge } from '../hedge.ts';
import { optimumOf, seeksBsdeHedge } from '../optimum.ts';
import type { TrainedRun } from '../types.ts';
import { baselinesOf } from './baselines.ts';
import { requireFinite } from './budget.ts';
import type { Band, BandProfile, Baseline, ShareProfile, Unlearned } from './types.ts';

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

/** The states of a profile, which differ in one asset's price. */
export interface Slice {
  problem: Problem;
  setting: Setting;
  frame: Omit<ShareProfile, 'learned' | 'exact'>;
}

export function sliceOf(experiment: Experiment, step: number, asset: number): Slice {
  checkIndex('step', step, experiment.solver.steps);
  checkIndex('asset', asset, experiment.model.assets);
  const problem = problemOf(experiment);
  const setting = expectedSetting(problem, (experiment.claim.maturity * step) / experiment.solver.steps);
  const { time, variance, discount } = setting;
  const frame = { step, time, asset, variance: variance[asset], discount, spot: spotsOf(problem, asset) };
  return { problem, setting, frame };
}

function bandOver(spots: number[], edgesAt: (spot: number) => { lower: number; upper: number }): Band {
  const edges = spots.map(edgesAt);
  return { lower: edges.map(({ lower }) => lower), upper: edges.map(({ upper }) => upper) };
}

const middleOf = ({ lower, upper }: Band): number[] => lower.map((edge, at) => (edge + upper[at]) / 2);

function bandHeldBy(hedge: Hedge, { setting, frame }: Slice): Band {
  const { step, asset } = frame;
  return bandOver(frame.spot, (spot) => {
    const { lower, upper, units } = hedge.decisionAt(step, (state) => {
      state.spot[asset] = spot;
      state.variance.set(setting.variance);
      state.discount = setting.discount;
    }).assets;
    return hedge.experiment.solver.method === 'direct'
      ? { lower: lower[asset], upper: upper[asset] }
      : { lower: units[asset], upper: units[asset] };
  });
}

/** A hedge's shares over a slice: of a band, its middle. */
export const sharesOver = (hedge: Hedge, slice: Slice): number[] => middleOf(bandHeldBy(hedge, slice));

function learnedBand({ result: { experiment }, learned }: TrainedRun, step: number, asset: number): Band {
  const slice = sliceOf(experiment, step, asset);
  const band = withHedge(experiment, learned, (hedge) => bandHeldBy(hedge, slice));
  requireFinite(...band.lower, ...band.upper);
  return band;
}

function exactBand(experiment: Experiment, { frame }: Slice): Outcome<Band> {
  const optimum = optimumOf(experiment);
  if (!optimum.result) return optimum;
  return { result: bandOver(frame.spot, (spot) => optimum.result.bandAt(frame.step, spot)) };
}

/** The exact shares over a slice, where they exist. */
export function exactSharesOver(experiment: Experiment, slice: Slice): number[] | null {
  const { problem, setting, frame } = slice;
  if (seeksBsdeHedge(experiment)) return exactShares(problem, setting, frame.asset, frame.spot);
  const { result: band } = exactBand(experiment, slice);
  return band && middleOf(band);
}

/** The exact shares of one asset against its price at a time step, where they exist. */
export function exactShareProfile(
  experiment: Experiment,
  step: number,
  asset: number,
): Unlearned<ShareProfile> {
  const slice = sliceOf(experiment, step, asset);
  return { ...slice.frame, exact: exactSharesOver(experiment, slice) };
}

/** The exact no-trade band likewise, and Whalley and Wilmott's. */
export function exactBandProfile(
  experiment: Experiment,
  step: number,
  asset: number,
): Unlearned<BandProfile> {
  const slice = sliceOf(experiment, step, asset);
  const { problem, setting, frame } = slice;
  const { rules, notes } = baselinesOf(experiment);
  const bandOf = (baseline: Baseline): Band | null => {
    const rule = rules.get(baseline);
    if (!rule) return null;
    return bandOver(frame.spot, (price) => {
      const { lower, upper } = rule(step, { ...setting, spot: problem.market.s0.with(asset, price) });
      return { lower: lower[asset], upper: upper[asset] };
    });
  };
  const exact = exactBand(experiment, slice);
  return {
    ...frame,
    exact: exact.result,
    whalleyWilmott: bandOf('whalley-wilmott'),
    delta: bandOf('black-scholes')?.lower ?? null,
    notes: [exact.reason, notes['black-scholes'], notes['whalley-wilmott']].filter(
      (note) => note !== undefined,
    ),
  };
}

/** The learned shares of one asset against its price at a time step, and the exact ones where they exist. */
export function shareProfile(run: TrainedRun, step: number, asset = 0): ShareProfile {
  const learned = middleOf(learnedBand(run, step, asset));
  return { ...exactShareProfile(run.result.experiment, step, asset), learned };
}

/** The learned no-trade band likewise, with the exact band and Whalley and Wilmott's where they exist. */
export function bandProfile(run: TrainedRun, step: number, asset = 0): BandProfile {
  return { ...exactBandProfile(run.result.experiment, step, asset), learned: learnedBand(run, step, asset) };
}
