import { copy, exchangeWith, type Simulator, STATE, stateIn } from '../../claim/simulator.ts';
import type { Solver } from '../../experiment/types.ts';
import { type Builder, setRows, type Vector } from '../../kernel/builder.ts';
import { add, argument, datum, mul, type Real } from '../../kernel/expression.ts';
import { fieldOf, recordAt } from '../../kernel/records.ts';
import { Routine } from '../../kernel/routine.ts';
import { LANES } from '../../kernel/wasm/frame.ts';
import { type Control, type Lane, type Network, type Policy, setLane } from '../policy.ts';
import type { NetworkShape } from '../shapes.ts';
import { networkShapeOf } from './price.ts';
import type { FastProblem } from './problem.ts';
import type { Premiums } from './setting.ts';
import { channelsOf, outputCountOf, priceOf, viewOf } from './view.ts';

export function setRiccatiControl(
  premiums: Premiums,
  step: number,
  { riccatiSpot, riccatiOwn }: Control,
): void {
  const [traded, own] = [fieldOf(premiums, 'traded'), fieldOf(premiums, 'own')];
  for (let j = 0, row = step * riccatiSpot.length; j < riccatiSpot.length; j++, row++) {
    riccatiSpot[j] = traded(row);
    riccatiOwn[j] = own(row);
  }
}

/** From a state to the network's inputs, and from its outputs to the price and the control. */
function decision(kernel: Builder, problem: FastProblem): void {
  const { market, dynamics } = problem.world;
  const view = viewOf(kernel, problem, stateIn(kernel, problem.world), argument('item'));
  const { values, traded, vegas } = view;
  setRows(kernel.buffer('inputs', 1, view.inputs.length)(0), view.inputs);
  const outputs = kernel.buffer('outputs', 1, outputCountOf(channelsOf(view)))(0);
  const unit = datum(problem.unit);
  const correction = add(...values.map((size, row) => mul(size, outputs.get(row))));
  kernel
    .buffer(
      'price',
      1,
      1,
    )(0)
    .set(0, mul(unit, priceOf(view, correction)));

  const combined = <T>(
    parts: { size: Real; of: T }[],
    first: number,
    vectorOf: (of: T) => Vector | undefined,
  ): Vector => {
    const factors = parts.map(({ size }, row) => mul(unit, size, outputs.get(first + row)));
    return (i) => add(...parts.map(({ of }, row) => mul(factors[row], vectorOf(of)?.(i) ?? 0)));
  };
  const byAssets = dynamics.loadings(
    kernel,
    combined(traded, values.length, ({ onAssets }) => onAssets),
  );
  const byFactors = combined(traded, values.length, ({ onFactors }) => onFactors);
  const vega = combined(vegas, values.length + traded.length, (loadings) => loadings);
  const [spot, own] = ['onPrices', 'onOwn'].map((name) => kernel.buffer(name, 1, market.assets)(0));
  kernel.each(market.assets, (j) => {
    spot.set(j, view.finite(add(byAssets(j), byFactors(j))));
    own.set(j, view.finite(mul(vega(j), recordAt(dynamics.parameters, j).rhoBar)));
  });
}

export class FastPolicy implements Policy {
  readonly simulator: Simulator;
  private readonly routine: Routine;
  private readonly exchange: ReturnType<typeof exchangeWith>;
  private readonly network: Network;

  constructor(
    private readonly problem: FastProblem,
    solver: Solver,
    networkOf: (shape: NetworkShape) => Network,
  ) {
    this.simulator = problem.simulator;
    this.routine = new Routine((kernel) => decision(kernel, problem));
    this.exchange = exchangeWith(this.routine, STATE);
    const { inputs, outputs } = this.routine.buffers;
    this.network = networkOf(networkShapeOf(solver, inputs!.length, outputs!.length));
  }

  /** The routine runs twice: for the inputs, and again once their outputs are there. */
  decide(step: number, lanes: readonly Lane[]): void {
    const { routine, exchange, network } = this;
    const { inputs, outputs, price, onPrices, onOwn } = routine.buffers as Record<string, Float64Array>;
    lanes.forEach(({ state }, lane) => {
      exchange.load(state);
      routine.run(0, step);
      setLane(network, lane, inputs);
    });
    const results = network.evaluate(step);
    lanes.forEach((lane, at) => {
      for (let row = 0; row < outputs.length; row++) outputs[row] = results[row * LANES + at];
      exchange.load(lane.state);
      routine.run(0, step);
      // At time 0 the price is known better, from many paths.
      lane[step > 0 ? 'price' : 'opening'] = price[0];
      copy(onPrices, lane.control.spot);
      copy(onOwn, lane.control.own);
      setRiccatiControl(this.problem.premiums, step, lane.control);
    });
  }

  settle(step: number, _index: number, lane: Lane): void {
    if (step + 1 === this.problem.world.steps) lane.price = this.simulator.payoff(lane.state).value;
  }
}
