import { dot, type Market } from '../../market/market.ts';
import type { Mixing } from '../../market/mixing.ts';
import { type Key, Noise } from '../../market/random.ts';
import { expectedClock, type Problem, reversionOf } from '../problem.ts';
import { FactorState, Step } from './scheme.ts';

export const LEAST_STEPS = 16;
export const MOST_STEPS = 1024;

/** What one factor's step costs a typical core. */
export const STEP_SECONDS = { noise: 6e-8, scheme: 5e-8 };

/** What a product with A costs it, with the work around it. */
export function mixingSeconds({ assets, mixing }: Market): number {
  return assets * (2e-8 + (mixing.form.kind === 'dense' ? assets * 1.5e-9 : 0));
}

/** Simulation steps that keep the scheme's bias well under the standard error. */
export function stepsNeeded(problem: Problem): number {
  const { market, maturity } = problem;
  const needs = market.sigma.map((sigma, j) => {
    const speed = Math.max(...[0, maturity].map((timeLeft) => Math.abs(reversionOf(problem, j, timeLeft))));
    const clock = expectedClock(problem, j);
    const roughness = clock > 0 ? (sigma * maturity) ** 2 / clock : 0;
    const drift = sigma > 0 ? speed * maturity : 0;
    return Math.max(8 * drift, 20 * Math.sqrt(roughness));
  });
  return Math.ceil(Math.max(LEAST_STEPS, ...needs));
}

/** The times at which a path is kept, from 0 to maturity, and the simulation steps from each to the next. */
export interface Grid {
  times: number[];
  substeps: number[];
}

/** Equal steps of at most `longest` from each time to the next. */
export function gridOf(times: number[], longest: number): Grid {
  const substeps = times
    .slice(1)
    .map((time, n) => Math.max(1, Math.ceil((time - times[n]) / longest - 1e-9)));
  return { times, substeps };
}

export const stepsOf = ({ substeps }: Grid): number => substeps.reduce((sum, count) => sum + count, 0);

/** Aⱼⱼ */
function ownLoading({ form, size }: Mixing, j: number): number {
  if (form.kind === 'dense') return form.rows[j * size + j];
  return form.diagonal[j] + (form.kind === 'rank-one' ? form.left[j] * form.right[j] : 0);
}

/** [time][asset] */
export const tableOf = (times: number, assets: number): Float64Array[] =>
  Array.from({ length: times }, () => new Float64Array(assets));

/** The fields of `FactorState` along a path: [time][factor]. */
export type FactorPaths = Record<Exclude<keyof FactorState, 'start'>, Float64Array[]>;

export function factorPathsOf(times: number, assets: number): FactorPaths {
  const table = (): Float64Array[] => tableOf(times, assets);
  return { variance: table(), shock: table(), clock: table(), innovation: table(), correction: table() };
}

/**
 * One path of the market at a time, under the criterion's measure or the real-world one. The martingale correction
 * covers each asset's own factor. Off the diagonal of A it would cost m² a step, for an error that is of third order
 * in the step and in the entry.
 */
export class Simulation {
  readonly factors: FactorPaths;
  /** Discounted and ex dividend: [time][asset] */
  readonly spot: Float64Array[];
  /** 1/S⁰: [time] */
  readonly discount: Float64Array;
  readonly market: Market;
  readonly timesLeft: number[];
  /** Seconds of a typical core for one path. */
  readonly cost: number;
  /** exp(q Δt): [interval][asset] */
  private readonly reinvested: Float64Array[];
  /** [factor][step] */
  private readonly steps: Step[][];
  private readonly normals: Float64Array;
  private readonly noise: Noise;
  private readonly squares: Mixing;
  private readonly premium: Float64Array;
  private readonly state = new FactorState();
  private readonly scratch: Float64Array[];

  constructor(
    problem: Problem,
    readonly grid: Grid,
    key: Key,
    measure: 'pricing' | 'real-world',
  ) {
    const { market, maturity } = problem;
    const { assets, kappa, theta, sigma, rho } = market;
    const { times, substeps } = grid;
    this.market = market;
    this.timesLeft = times.map((time) => maturity - time);
    this.reinvested = substeps.map((_, n) =>
      market.dividend.map((rate) => Math.exp(rate * (times[n + 1] - times[n]))),
    );
    this.cost =
      assets * stepsOf(grid) * (STEP_SECONDS.noise + STEP_SECONDS.scheme) +
      times.length * (4e-8 + 2 * mixingSeconds(market));
    this.steps = Array.from({ length: assets }, (_, j) => {
      const loading = ownLoading(market.mixing, j);
      const factor = { inflow: kappa[j] * theta[j], sigma: sigma[j], rho: rho[j], loading };
      return substeps.flatMap((count, n) => {
        const h = (times[n + 1] - times[n]) / count;
        return Array.from({ length: count }, (_, k) => {
          const timeLeft = maturity - times[n] - (k + 0.5) * h;
          return new Step(factor, h, measure === 'pricing' ? reversionOf(problem, j, timeLeft) : kappa[j]);
        });
      });
    });
    this.normals = new Float64Array(2 * assets * stepsOf(grid));
    this.noise = new Noise(key);
    this.squares = market.mixing.squared();
    this.premium = measure === 'pricing' ? new Float64Array(assets) : market.mu;
    this.factors = factorPathsOf(times.length, assets);
    this.spot = tableOf(times.length, assets);
    this.discount = new Float64Array(times.length);
    this.scratch = tableOf(3, assets);
  }

  /** Fills `factors`, `spot` and `discount` with the path of this number. */
  simulate(path: number): void {
    const { market, normals, noise, factors, premium } = this;
    const { assets, s0, dividend, mixing } = market;
    const steps = this.steps[0].length;
    for (let j = 0, at = 0; j < assets; j++) {
      for (let step = 0; step < steps; step++) {
        noise.draw(path, step, j);
        normals[at++] = noise.first;
        normals[at++] = noise.second;
      }
    }
    for (let j = 0; j < assets; j++) this.replay(j, market.v0[j], factors);

    const [factorMove, move, variance] = this.scratch;
    const { times } = this.grid;
    for (let n = 0; n < times.length; n++) {
      const shock = factors.shock[n];
      const clock = factors.clock[n];
      const correction = factors.correction[n];
      const spot = this.spot[n];
      for (let j = 0; j < assets; j++) factorMove[j] = shock[j] + premium[j] * clock[j];
      mixing.apply(factorMove, move);
      this.squares.apply(clock, variance);
      for (let i = 0; i < assets; i++) {
        spot[i] = s0[i] * Math.exp(move[i] - 0.5 * variance[i] - correction[i] - dividend[i] * times[n]);
      }
      this.discount[n] = Math.exp(-market.rate * times[n] - dot(market.rbar, clock));
    }
  }

  /** What these shares gain over interval `n` of the present path, dividends included. */
  gain(n: number, shares: Float64Array): number {
    const { spot, reinvested } = this;
    let gain = 0;
    for (let i = 0; i < shares.length; i++)
      gain += shares[i] * (reinvested[n][i] * spot[n + 1][i] - spot[n][i]);
    return gain;
  }

  /** One factor on the present path's noise, from any starting variance. */
  replay(factor: number, variance: number, out: FactorPaths): void {
    const { state, normals } = this;
    const { substeps } = this.grid;
    const steps = this.steps[factor];
    state.start(variance);
    out.variance[0][factor] = variance;
    for (let n = 1, step = 0; n <= substeps.length; n++) {
      for (const end = step + substeps[n - 1]; step < end; step++) {
        steps[step].take(state, normals, 2 * (factor * steps.length + step));
      }
      out.variance[n][factor] = state.variance;
      out.shock[n][factor] = state.shock;
      out.clock[n][factor] = state.clock;
      out.innovation[n][factor] = state.innovation;
      out.correction[n][factor] = state.correction;
    }
  }
}
