import { LANES } from '../../kernel/wasm/frame.ts';
import { dot } from '../../market/market.ts';
import type { Hedge, Moment } from '../hedge.ts';
import { deviationOf, meanOf, quantileOf } from './statistics.ts';
import type { CostProcess } from './types.ts';

const SAMPLES = 5;

/** Collects the cost process over a walk. */
export class CostRecorder {
  /** [step][path] */
  private readonly costs: Float64Array[];
  /** For each lane, the basket's loadings on the factors' ∫ √v dW over the coming step. */
  private readonly loadings: Float64Array[];
  private readonly holdings: Float64Array;
  private readonly sums = { product: 0, cost: 0, basket: 0 };

  constructor(
    private readonly hedge: Hedge,
    count: number,
  ) {
    const { assets } = hedge.market;
    this.costs = Array.from({ length: hedge.experiment.solver.steps + 1 }, () => new Float64Array(count));
    this.loadings = Array.from({ length: LANES }, () => new Float64Array(assets));
    this.holdings = new Float64Array(assets);
  }

  observe({ step, paths }: Moment): void {
    const { costs, sums, holdings } = this;
    const { market, contract } = this.hedge;
    paths.forEach(({ index, wealth, gains, costs: paid, state }, lane) => {
      costs[step][index] = wealth - gains + paid;
      if (step > 0) {
        const costMove = costs[step][index] - costs[step - 1][index];
        const basketMove = dot(this.loadings[lane], state.spotShock);
        sums.product += costMove * basketMove;
        sums.cost += costMove * costMove;
        sums.basket += basketMove * basketMove;
      }
      for (let i = 0; i < market.assets; i++) holdings[i] = contract.weights[i] * state.spot[i];
      market.mixing.applyTransposed(holdings, this.loadings[lane]);
    });
  }

  result(): CostProcess {
    const { costs, sums } = this;
    const sorted = costs.map((values) => values.toSorted());
    return {
      time: costs.map((_, step) => (this.hedge.contract.maturity * step) / (costs.length - 1)),
      mean: costs.map(meanOf),
      deviation: costs.map(deviationOf),
      low: sorted.map((values) => quantileOf(values, 0.05)),
      high: sorted.map((values) => quantileOf(values, 0.95)),
      samples: Array.from({ length: SAMPLES }, (_, path) => costs.map((values) => values[path])),
      correlation: sums.product / Math.sqrt(sums.cost * sums.basket) || 0,
    };
  }
}
