/**
 * The fast method's network as release 1 saved it, which must go on hedging as it did. Nothing trains it any more.
 *
 * It sees a path through its basket. With positions pᵢ = wᵢSᵢ, loadings e = Aᵀp and remaining variances V, the
 * basket's remaining deviation is s = √(Σ eⱼ² Vⱼ). It has four inputs, and its outputs multiply four increments: the
 * basket's move, the martingale part of the move of s, a second-order term that is not traded, and the martingale
 * part of the discounted strike's move. Its price path is their sum.
 */
import { contractOf } from '../../../claim/contract.ts';
import { Simulator } from '../../../claim/simulator.ts';
import { World } from '../../../claim/world.ts';
import type { Experiment } from '../../../experiment/types.ts';
import { exp, log } from '../../../kernel/portable.ts';
import { fieldOf } from '../../../kernel/records.ts';
import { LANES } from '../../../kernel/wasm/frame.ts';
import { hittingTimeScheme } from '../../../market/hitting-time.ts';
import { dot, type Market } from '../../../market/market.ts';
import { Timeline } from '../../../market/timeline.ts';
import { type Lane, type Network, type Policy, setLane } from '../../policy.ts';
import type { NetworkShape } from '../../shapes.ts';
import { gridOf } from '../grid.ts';
import { outlookOf } from '../outlook.ts';
import { setRiccatiControl } from '../policy.ts';
import { type Premiums, premiumsOf } from '../setting.ts';
import { slopesOf } from '../slopes.ts';

const CHANNELS = 4;
const TINY = 1e-12;

const squash = (x: number, bound: number): number => x / Math.sqrt(1 + (x * x) / (bound * bound));

/** One lane, from the start of a time step to its end. */
class Basket {
  readonly position: Float64Array;
  readonly loading: Float64Array;
  /** s ∂s/∂pᵢ */
  readonly leverage: Float64Array;
  deviation = 1;
  bond = 1;
  /** The outputs, times what scales their increments. */
  byBasket = 0;
  byDeviation = 0;
  bySquare = 0;
  byRate = 0;

  constructor(assets: number) {
    [this.position, this.loading, this.leverage] = [0, 0, 0].map(() => new Float64Array(assets));
  }
}

export class FirstFastPolicy implements Policy {
  readonly simulator: Simulator;
  private readonly network: Network;
  private readonly premiums: Premiums;
  private readonly outlook: Record<'slope' | 'base' | 'vega', (row: number) => number>;
  private readonly baskets: Basket[];
  private readonly scratch: Float64Array;
  /** The weights and the discounted strike, in units of s at time 0, and the money that the outputs count in. */
  private readonly weights: Float64Array;
  private readonly threshold: number;
  private readonly unit: number;
  /** The usual log of s over the basket's size, at each step. */
  private readonly usualLevels: number[];

  constructor(
    private readonly experiment: Experiment,
    private readonly market: Market,
    riccati: Float32Array | undefined,
    networkOf: (shape: NetworkShape) => Network,
  ) {
    const { claim, solver } = experiment;
    const { assets } = market;
    const contract = contractOf(experiment);
    const grid = gridOf(experiment, market);
    const timeline = new Timeline(grid);
    const slopes = slopesOf(experiment, market, grid, riccati);
    const outlook = outlookOf(market, timeline, slopes);
    this.simulator = new Simulator(
      new World(market, contract, timeline, hittingTimeScheme(market, timeline)),
    );
    this.network = networkOf({
      inputs: CHANNELS,
      outputs: CHANNELS,
      layers: solver.layers,
      width: solver.width,
    });
    this.premiums = premiumsOf(market, grid, slopes);
    this.outlook = {
      slope: fieldOf(outlook, 'slope'),
      base: fieldOf(outlook, 'base'),
      vega: fieldOf(outlook, 'vega'),
    };
    this.baskets = Array.from({ length: LANES }, () => new Basket(assets));
    this.scratch = new Float64Array(assets);

    const loadings = new Float64Array(assets);
    market.mixing.applyTransposed(
      market.s0.map((spot, i) => spot * contract.weights[i]),
      loadings,
    );
    const usual = fieldOf(outlook, 'usual');
    const deviations = Array.from({ length: grid.steps }, (_, step) =>
      Math.sqrt(loadings.reduce((sum, loading, j) => sum + loading * loading * usual(step * assets + j), 0)),
    );
    const gross = dot(market.s0, contract.weights.map(Math.abs));
    const discount = exp(-market.rate * claim.maturity);
    const scale =
      Math.max(Math.min(deviations[0], gross), 1e-5 * gross) || Math.abs(assets * claim.strike) || 1;
    this.weights = contract.weights.map((weight) => weight / scale);
    this.threshold = (assets * claim.strike * discount) / scale;
    this.unit = claim.payoff === 'digital' ? discount : scale;
    this.usualLevels = deviations.map((deviation) =>
      log(Math.max(deviation / scale, Math.sqrt(TINY)) / (gross / scale + TINY)),
    );
  }

  /** Moneyness in deviations, a bell of it, the time, and how unusual the volatility is. */
  private observe(step: number, { state }: Lane, basket: Basket): Float64Array {
    const { market, outlook, scratch: risk } = this;
    const { position, loading } = basket;
    const elapsed = step / this.experiment.solver.steps;
    let [long, short, variance] = [0, 0, TINY];
    let interest = -market.rate * this.experiment.claim.maturity * elapsed;
    for (let i = 0; i < market.assets; i++) {
      position[i] = this.weights[i] * state.spot[i];
      long += Math.max(position[i], 0);
      short += Math.max(-position[i], 0);
    }
    market.mixing.applyTransposed(position, loading);
    for (let j = 0, row = step * market.assets; j < market.assets; j++, row++) {
      const remaining = outlook.slope(row) * state.variance[j] + outlook.base(row);
      risk[j] = loading[j] * remaining;
      variance += risk[j] * loading[j];
      interest += market.rbar[j] * remaining;
    }
    market.mixing.apply(risk, basket.leverage);
    basket.bond = state.discount * exp(-interest);
    basket.deviation = Math.sqrt(variance);
    const strike = this.threshold * basket.bond;
    const volatility = basket.deviation / (long + short + TINY);
    const ratio = (long + Math.max(-strike, 0) + TINY) / (short + Math.max(strike, 0) + TINY);
    const moneyness = squash(log(ratio) / volatility, 5);
    const level = squash(log(volatility) - this.usualLevels[step], 3);
    return Float64Array.of(
      moneyness,
      exp(-0.5 * moneyness * moneyness),
      2 * Math.sqrt(1 - elapsed) - 1,
      level,
    );
  }

  /** The loading on a factor's Z. */
  private vega(step: number, { loading, byDeviation, byRate }: Basket, j: number): number {
    const { assets, rbar } = this.market;
    return (
      (0.5 * byDeviation * loading[j] * loading[j] + byRate * rbar[j]) * this.outlook.vega(step * assets + j)
    );
  }

  decide(step: number, lanes: readonly Lane[]): void {
    const { market, network, scratch: amounts } = this;
    const digital = this.experiment.claim.payoff === 'digital';
    lanes.forEach((lane, at) => setLane(network, at, this.observe(step, lane, this.baskets[at])));
    const outputs = network.evaluate(step);
    lanes.forEach(({ control }, at) => {
      const basket = this.baskets[at];
      const { position, leverage, deviation, bond } = basket;
      const gain = digital ? 1 / deviation : 1;
      const output = (row: number): number => this.unit * outputs[row * LANES + at];
      basket.byBasket = gain * output(0);
      basket.byDeviation = (gain * output(1)) / deviation;
      basket.bySquare = (gain * output(2)) / (2 * deviation);
      basket.byRate = bond * (gain * Math.abs(this.threshold) + Number(digital)) * output(3);
      for (let i = 0; i < market.assets; i++)
        amounts[i] = position[i] * (basket.byBasket + basket.byDeviation * leverage[i]);
      market.mixing.applyTransposed(amounts, control.spot);
      market.rho.forEach((rho, j) => {
        const vega = this.vega(step, basket, j);
        control.spot[j] += vega * rho;
        control.own[j] = vega * Math.sqrt(1 - rho * rho);
      });
      setRiccatiControl(this.premiums, step, control);
    });
  }

  settle(step: number, index: number, lane: Lane): void {
    const { assets, mu, rho } = this.market;
    const { spot, clock, spotShock, ownShock } = lane.state;
    const basket = this.baskets[index];
    const { position, loading, leverage, byBasket, byDeviation, bySquare } = basket;
    const premium = fieldOf(this.premiums, 'variance');
    let [linear, variation] = [0, 0];
    for (let j = 0; j < assets; j++) {
      const shock = rho[j] * spotShock[j] + Math.sqrt(1 - rho[j] * rho[j]) * ownShock[j];
      lane.price += (byBasket + byDeviation * leverage[j]) * (this.weights[j] * spot[j] - position[j]);
      lane.price += this.vega(step, basket, j) * (shock + premium(step * assets + j) * clock[j]);
      linear += loading[j] * (spotShock[j] + mu[j] * clock[j]);
      variation += loading[j] * loading[j] * clock[j];
    }
    lane.price += bySquare * (linear * linear - variation);
  }
}
