import { exchangeWith, type Simulator, STATE, stateIn } from '../../claim/simulator.ts';
import type { Solver } from '../../experiment/types.ts';
import { type Builder, setRows } from '../../kernel/builder.ts';
import { add, argument, datum, div, mul, sub } from '../../kernel/expression.ts';
import { fieldOf, recordAt } from '../../kernel/records.ts';
import { Routine } from '../../kernel/routine.ts';
import { LANES } from '../../kernel/wasm/frame.ts';
import { networkShapeOf, single } from '../fast/price.ts';
import { viewOf } from '../fast/view.ts';
import { type Lane, type Network, type Policy, type Position, setLane } from '../policy.ts';
import type { NetworkShape } from '../shapes.ts';
import { bandOf, type Book, weightsOf } from './book.ts';

/** From a state to the network's inputs, and from its outputs and the `wealth` to the value and the bands. */
function decision(kernel: Builder, book: Book): void {
  const { world, unit } = book.setting;
  const { assets } = world.market;
  const [state, step] = [stateIn(kernel, world), argument('item')];
  const view = viewOf(kernel, book.setting, state, step);
  const instruments = book.instrumentsOf(kernel, view, state, step);
  const layout = book.rowsOf(view.values.length, instruments);
  setRows(kernel.buffer('inputs', 1, view.inputs.length)(0), view.inputs);
  const outputs = kernel.buffer('outputs', 1, layout.outputs)(0);
  const value = add(view.forecast, ...view.values.map((size, row) => mul(size, outputs.get(row))));
  single(kernel, 'value').set(0, mul(value, datum(unit)));
  const shortfall = sub(value, mul(single(kernel, 'wealth').get(0), datum(1 / unit)));
  instruments.forEach(({ name, directions, feedback }, kind) => {
    const weights = weightsOf(layout.rows[kind], outputs);
    const [lowers, uppers] = ['lower', 'upper'].map((edge) => kernel.buffer(`${name} ${edge}`, 1, assets)(0));
    kernel.each(assets, (i) => {
      const start =
        name === 'assets' ? recordAt(world.dynamics.parameters, i).s0 : recordAt(book.swapStarts, i).value;
      const { lower, upper } = bandOf(
        weights,
        directions.map((units) => units(i)),
        mul(feedback?.(i) ?? 0, shortfall),
      );
      lowers.set(i, div(mul(lower, datum(unit)), start));
      uppers.set(i, div(mul(upper, datum(unit)), start));
    });
  });
}

export class DirectPolicy implements Policy {
  private readonly routine: Routine;
  private readonly exchange: ReturnType<typeof exchangeWith>;
  private readonly network: Network;

  constructor(
    private readonly book: Book,
    readonly simulator: Simulator,
    solver: Solver,
    networkOf: (shape: NetworkShape) => Network,
  ) {
    this.routine = new Routine((kernel) => decision(kernel, book));
    this.exchange = exchangeWith(this.routine, STATE);
    const { inputs, outputs } = this.routine.buffers;
    this.network = networkOf(networkShapeOf(solver, inputs!.length, outputs!.length));
  }

  /** The routine runs once for the inputs, and again with their outputs. */
  decide(step: number, lanes: readonly Lane[]): void {
    const { routine, exchange, network } = this;
    const buffers = routine.buffers as Record<string, Float64Array>;
    lanes.forEach(({ state }, lane) => {
      exchange.load(state);
      routine.run(0, step);
      setLane(network, lane, buffers.inputs);
    });
    const results = network.evaluate(step);
    lanes.forEach((lane, at) => {
      for (let row = 0; row < buffers.outputs.length; row++) buffers.outputs[row] = results[row * LANES + at];
      exchange.load(lane.state);
      if (step === 0 || lane.onTrack) routine.run(0, step);
      if (step === 0) lane.opening = buffers.value[0];
      buffers.wealth?.fill(lane.onTrack ? buffers.value[0] : lane.opening + lane.gains - lane.costs);
      routine.run(0, step);
      const keepWithin = ({ lower, upper, units }: Position, name: string): void => {
        lower.set(buffers[`${name} lower`]);
        upper.set(buffers[`${name} upper`]);
        for (let i = 0; i < units.length; i++) units[i] = Math.min(Math.max(units[i], lower[i]), upper[i]);
      };
      keepWithin(lane.assets, 'assets');
      if (lane.swaps) keepWithin(lane.swaps, 'swaps');
    });
  }

  /** E[∫ v dt | now] from a step to maturity, under the minimal measure. */
  swapAhead(step: number, factor: number, variance: number): number {
    const swaps = this.book.swaps!;
    const row = step * this.simulator.world.market.assets + factor;
    return fieldOf(swaps, 'slope')(row) * variance + fieldOf(swaps, 'base')(row);
  }

  /** It knows no price along the path. */
  settle(): void {}
}
