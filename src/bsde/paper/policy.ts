import type { Experiment } from '../../experiment/types.ts';
import { EulerSimulator } from '../../market/euler.ts';
import type { Market } from '../../market/market.ts';
import { exp } from '../../kernel/portable.ts';
import { type Lane, LANES, type Network, type Policy } from '../policy.ts';

/** One BSDE's trained weights, with their networks on an engine. */
export interface PaperSolution {
  weights: Float32Array;
  network: Network;
}

export class PaperPolicy implements Policy {
  readonly simulator: EulerSimulator;

  constructor(
    private readonly experiment: Experiment,
    private readonly market: Market,
    private readonly price: PaperSolution,
    private readonly riccati?: PaperSolution,
  ) {
    const { claim, solver } = experiment;
    this.simulator = new EulerSimulator(market, claim.maturity, solver.steps, solver.varianceFloor);
  }

  decide(step: number, lanes: readonly Lane[]): void {
    this.load(this.price, step, lanes, 'spot', 'own');
    if (this.riccati) this.load(this.riccati, step, lanes, 'riccatiSpot', 'riccatiOwn');
  }

  priceMove(_step: number, _index: number, { state, control }: Lane): number {
    let move = 0;
    for (let j = 0; j < this.market.assets; j++) {
      move += control.spot[j] * (state.spotShock[j] + this.market.mu[j] * state.clock[j]);
      move += control.own[j] * (state.ownShock[j] - control.riccatiOwn[j] * state.clock[j]);
    }
    return move;
  }

  private load(
    { weights, network }: PaperSolution,
    step: number,
    lanes: readonly Lane[],
    first: keyof Lane['control'],
    second: keyof Lane['control'],
  ): void {
    const { assets } = this.market;
    const outputs = step > 0 ? this.evaluate(network, step, lanes) : undefined;
    lanes.forEach(({ state, control }, lane) => {
      const output = (k: number): number => (outputs ? outputs[k * LANES + lane] / assets : weights[1 + k]);
      for (let j = 0; j < assets; j++) {
        const volatility = Math.sqrt(Math.max(state.variance[j], this.experiment.solver.varianceFloor));
        control[first][j] = output(j) / volatility;
        control[second][j] = output(assets + j) / volatility;
      }
    });
  }

  private evaluate(network: Network, step: number, lanes: readonly Lane[]): Float32Array {
    const { assets, rate } = this.market;
    const { inputs } = network;
    const constantGrowth = exp((rate * this.experiment.claim.maturity * step) / this.simulator.steps);
    lanes.forEach(({ state }, lane) => {
      for (let j = 0; j < assets; j++) {
        inputs[j * LANES + lane] = state.spot[j];
        inputs[(assets + j) * LANES + lane] = state.variance[j];
      }
      if (inputs.length > 2 * assets * LANES)
        inputs[2 * assets * LANES + lane] = state.discount * constantGrowth;
    });
    return network.evaluate(step);
  }
}
