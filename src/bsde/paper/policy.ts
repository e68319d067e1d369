import { exchangeWith, Simulator, STATE, stateIn } from '../../claim/simulator.ts';
import type { Experiment } from '../../experiment/types.ts';
import { argument } from '../../kernel/expression.ts';
import { Routine } from '../../kernel/routine.ts';
import { LANES } from '../../kernel/wasm/frame.ts';
import type { Market } from '../../market/market.ts';
import { type Lane, type Network, type Policy, setLane } from '../policy.ts';
import type { PaperShape } from '../shapes.ts';
import { paperWorld, shapeOf, writeInputs } from './stage.ts';

/** One BSDE's trained weights, with their networks on an engine. */
interface Solution {
  weights: Float32Array;
  network: Network;
}

export class PaperPolicy implements Policy {
  readonly simulator: Simulator;
  private readonly price: Solution;
  private readonly riccati?: Solution;
  private readonly observer: Routine;
  private readonly exchange: ReturnType<typeof exchangeWith>;

  constructor(
    private readonly experiment: Experiment,
    private readonly market: Market,
    weights: { price: Float32Array; riccati?: Float32Array },
    networkOf: (shape: PaperShape, weights: Float32Array) => Network,
  ) {
    const world = paperWorld(experiment, market);
    const shape = shapeOf(experiment, world);
    const solution = (values: Float32Array): Solution => ({
      weights: values,
      network: networkOf(shape, values),
    });
    this.simulator = new Simulator(world);
    this.price = solution(weights.price);
    this.riccati = weights.riccati && solution(weights.riccati);
    this.observer = new Routine((kernel) =>
      writeInputs(
        kernel,
        world,
        stateIn(kernel, world),
        argument('item'),
        kernel.buffer('inputs', 1, shape.inputs)(0),
      ),
    );
    this.exchange = exchangeWith(this.observer, STATE);
  }

  decide(step: number, lanes: readonly Lane[]): void {
    const { observer, price, riccati } = this;
    lanes.forEach(({ state }, lane) => {
      this.exchange.load(state);
      observer.run(0, step);
      setLane(price.network, lane, observer.buffers.inputs!);
    });
    riccati?.network.inputs.set(price.network.inputs);
    this.load(price, step, lanes, 'spot', 'own');
    if (riccati) this.load(riccati, step, lanes, 'riccatiSpot', 'riccatiOwn');
  }

  settle(_step: number, _index: number, lane: Lane): void {
    const { state, control } = lane;
    for (let j = 0; j < this.market.assets; j++) {
      lane.price += control.spot[j] * (state.spotShock[j] + this.market.mu[j] * state.clock[j]);
      lane.price += control.own[j] * (state.ownShock[j] - control.riccatiOwn[j] * state.clock[j]);
    }
  }

  private load(
    { weights, network }: Solution,
    step: number,
    lanes: readonly Lane[],
    first: keyof Lane['control'],
    second: keyof Lane['control'],
  ): void {
    const { assets } = this.market;
    const outputs = step > 0 ? network.evaluate(step) : undefined;
    lanes.forEach(({ state, control }, lane) => {
      const output = (k: number): number => (outputs ? outputs[k * LANES + lane] / assets : weights[1 + k]);
      for (let j = 0; j < assets; j++) {
        const volatility = Math.sqrt(Math.max(state.variance[j], this.experiment.solver.varianceFloor));
        control[first][j] = output(j) / volatility;
        control[second][j] = output(assets + j) / volatility;
      }
    });
  }
}
