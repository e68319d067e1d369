/**
 * The fast method sees a path through its basket. With positions pᵢ = wᵢSᵢ, exposures e = Aᵀp and remaining
 * variances V, the basket's remaining deviation is s = √(Σ eⱼ² Vⱼ). The network takes four features of that
 * summary, and its four outputs multiply four increments, each of mean exactly zero under the pricing measure:
 *
 *     Δb          the basket's move
 *     Δs          the martingale part of the deviation's move, through the prices and through the variances
 *     (Y² − [Y])/2s, with Y = Σ eⱼ ∫√v dW: a second-order term, which cannot be traded and only removes noise
 *     the martingale part of the discounted strike's move, which is zero unless some r̄ is not
 *
 * This file is the float64 reference of the engines' kernels, and serves all evaluation.
 */
import type { Contract, Market } from '../../market/market.ts';
import { exp, log } from '../../kernel/portable.ts';
import type { PathState } from '../../market/simulator.ts';
import type { Control } from '../policy.ts';
import { constantDiscount } from '../tables.ts';
import { type Outlook, OUTLOOK_FIELDS, OutlookField, TINY } from './outlook.ts';

/** How many features, outputs and increments there are. */
export const CHANNELS = 4;

const squash = (x: number, bound: number): number => x / Math.sqrt(1 + (x * x) / (bound * bound));

/** One path's summary, from the start of a time step to its end. */
export class BasketView {
  readonly features = new Float64Array(CHANNELS);
  readonly increments = new Float64Array(CHANNELS);
  private readonly position: Float64Array;
  private readonly exposure: Float64Array;
  /** s ∂s/∂pᵢ */
  private readonly leverage: Float64Array;
  private readonly scratch: Float64Array;
  private readonly rhoBar: Float64Array;
  private readonly threshold: number;
  private deviation = 1;
  /** What the increments are multiplied by, so that the outputs are of size 1. */
  private gain = 1;
  private bondGain = 1;

  constructor(
    private readonly market: Market,
    private readonly contract: Contract,
    private readonly outlook: Outlook,
  ) {
    this.position = new Float64Array(market.assets);
    this.exposure = new Float64Array(market.assets);
    this.leverage = new Float64Array(market.assets);
    this.scratch = new Float64Array(market.assets);
    this.rhoBar = market.rho.map((rho) => Math.sqrt(1 - rho * rho));
    this.threshold = (contract.threshold * constantDiscount(market, contract)) / outlook.scale;
  }

  /** Sets the features: moneyness in deviations, a bell of it, the time, and how unusual the volatility is. */
  observe(step: number, state: PathState): void {
    const { market, contract, position, exposure, leverage, scratch: risk, features } = this;
    const { records, times, scale } = this.outlook;
    let long = 0;
    let short = 0;
    for (let i = 0; i < market.assets; i++) {
      position[i] = (contract.weights[i] * state.spot[i]) / scale;
      long += Math.max(position[i], 0);
      short += Math.max(-position[i], 0);
    }
    market.mixing.applyTransposed(position, exposure);
    let square = TINY;
    let interest = (-market.rate * contract.maturity * 2 * step) / times.length;
    for (
      let j = 0, at = step * market.assets * OUTLOOK_FIELDS;
      j < market.assets;
      j++, at += OUTLOOK_FIELDS
    ) {
      const remaining =
        records[at + OutlookField.slope] * state.variance[j] + records[at + OutlookField.base];
      risk[j] = exposure[j] * remaining;
      square += risk[j] * exposure[j];
      interest += market.rbar[j] * remaining;
    }
    market.mixing.apply(risk, leverage);

    const bond = state.discount * exp(-interest);
    const strike = this.threshold * bond;
    const digital = contract.payoff === 'digital';
    this.deviation = Math.sqrt(square);
    this.gain = digital ? 1 / this.deviation : 1;
    this.bondGain = bond * (this.gain * Math.abs(this.threshold) + (digital ? 1 : 0));
    const volatility = this.deviation / (long + short + TINY);
    const ratio = (long + Math.max(-strike, 0) + TINY) / (short + Math.max(strike, 0) + TINY);
    features[0] = squash(log(ratio) / volatility, 5);
    features[1] = exp(-0.5 * features[0] * features[0]);
    features[2] = times[2 * step];
    features[3] = squash(log(volatility) - times[2 * step + 1], 3);
  }

  /** Sets the increments, from the state one step after `observe`. */
  settle(step: number, state: PathState, realWorld: boolean): void {
    const { market, position, exposure, leverage, increments, deviation, gain } = this;
    const { records, scale } = this.outlook;
    const drifting = realWorld ? 1 : 0;
    let basketMove = 0;
    let deviationMove = 0;
    let linear = 0;
    let quadratic = 0;
    let rateNews = 0;
    for (
      let j = 0, at = step * market.assets * OUTLOOK_FIELDS;
      j < market.assets;
      j++, at += OUTLOOK_FIELDS
    ) {
      const clock = state.clock[j];
      const square = exposure[j] * exposure[j];
      const shock = market.rho[j] * state.spotShock[j] + this.rhoBar[j] * state.ownShock[j];
      const news =
        records[at + OutlookField.sensitivity] * shock + drifting * records[at + OutlookField.tilt] * clock;
      const move = (this.contract.weights[j] * state.spot[j]) / scale - position[j];
      basketMove += move;
      deviationMove += leverage[j] * move + 0.5 * square * news;
      linear += exposure[j] * (state.spotShock[j] + drifting * market.mu[j] * clock);
      quadratic += square * clock;
      rateNews += market.rbar[j] * news;
    }
    increments[0] = gain * basketMove;
    increments[1] = (gain * deviationMove) / deviation;
    increments[2] = (gain * (linear * linear - quadratic)) / (2 * deviation);
    increments[3] = this.bondGain * rateNews;
  }

  /** Sets the price BSDE's control from the network's outputs. The second-order term has no part in it. */
  control(step: number, outputs: Float64Array, control: Control): void {
    const { market, position, exposure, leverage, scratch: amounts } = this;
    const { records, unit } = this.outlook;
    const byBasket = unit * this.gain * outputs[0];
    const byDeviation = (unit * this.gain * outputs[1]) / this.deviation;
    const byRate = unit * this.bondGain * outputs[3];
    for (let i = 0; i < market.assets; i++) amounts[i] = position[i] * (byBasket + byDeviation * leverage[i]);
    market.mixing.applyTransposed(amounts, control.spot);
    for (
      let j = 0, at = step * market.assets * OUTLOOK_FIELDS;
      j < market.assets;
      j++, at += OUTLOOK_FIELDS
    ) {
      const byVariance = 0.5 * byDeviation * exposure[j] * exposure[j] + byRate * market.rbar[j];
      const loading = byVariance * records[at + OutlookField.sensitivity];
      control.spot[j] += loading * market.rho[j];
      control.own[j] = loading * this.rhoBar[j];
    }
  }
}
