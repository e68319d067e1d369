/**
 * The direct method's kernels. The loss is H + costs − gains. Only the clamp and the wealth are recursions, and their
 * adjoints give the outputs' derivatives. The capital is the value at a path's first step. Later values matter only to a hedge
 * that invests its shortfall, which is the value less the capital and the net gains so far.
 *
 * A bet on the drift loses on paths that the real world rarely shows, and training would not see its risk. So batches
 * take turns between the real-world measure P and the minimal one Q, and a path weighs dP / (½dP + ½dQ).
 */
import { criterionOf } from '../../experiment/criteria.ts';
import type { Experiment } from '../../experiment/types.ts';
import {
  type Builder,
  type Cell,
  cellOf,
  type Cells,
  increase,
  setRows,
  type Vector,
} from '../../kernel/builder.ts';
// prettier-ignore
import {
  abs, add, clamp, datum, div, exp, type Index, indicator, less, type Mask, mul, neg, plus, type Real, select, size, sqrt, sub, times,
} from '../../kernel/expression.ts';
import { programOf } from '../../kernel/program.ts';
import { recordAt } from '../../kernel/records.ts';
import { drawStart, hasStarted, isAt, type Starts } from '../../market/starts.ts';
import { initialWeights, networkShapeOf, RANGE_STAKE, single, stakeWeight, weighed } from '../fast/price.ts';
import { viewOf } from '../fast/view.ts';
import { adamOf } from '../schedule.ts';
import type { NetworkStage } from '../stage.ts';
import { bandOf, type Book, type Rows, weightsOf } from './book.ts';
import { objectiveOf } from './objective.ts';

interface Layout {
  inputs: number;
  values: number;
  outputs: number;
  rows: Rows[];
  /** Whether each path has a start of its own, and leaves its `first` step and its `stake` there. */
  hasStarts: boolean;
}

/** What is kept of one instrument at one step. */
type Quote = Record<'price' | 'gain' | 'feedback' | 'trade', Cell> & { directions: Cell[] };

/** The buffers of a kernel, by step. */
class Sheets {
  constructor(
    private readonly kernel: Builder,
    private readonly book: Book,
  ) {}

  at(name: string, rows: number, step: Index): Cells {
    return this.kernel.buffer(name, this.book.setting.world.steps, rows)(step);
  }

  quote({ name, count }: Rows, step: Index, instrument: Index): Quote {
    const fields = ['price', 'gain', 'feedback', 'trade'] as const;
    const width = fields.length + count;
    const cells = this.at(name, width * this.book.setting.world.market.assets, step);
    const cell = (field: number): Cell => cellOf(cells, plus(times(instrument, width), field));
    return {
      ...(Object.fromEntries(fields.map((field, at) => [field, cell(at)])) as Record<
        (typeof fields)[number],
        Cell
      >),
      directions: Array.from({ length: count }, (_, d) => cell(fields.length + d)),
    };
  }
}

function simulation(kernel: Builder, book: Book, starts?: Starts): Layout {
  const { world, unit } = book.setting;
  const { assets } = world.market;
  const sheets = new Sheets(kernel, book);
  const state = world.start(kernel);
  const start = starts && drawStart(kernel, world.dynamics, state, starts);
  const stake = start && kernel.variable(0);
  const accrued = kernel.cells(assets);
  kernel.each(assets, (j) => accrued.set(j, 0));
  const logDensity = kernel.variable(0);
  let layout!: Layout;
  kernel.loop(0, size(world.steps), (step) => {
    const write = (name: string, rows: Real[]): void => setRows(sheets.at(name, rows.length, step), rows);
    start?.enter(step);
    const view = viewOf(kernel, book.setting, state, step);
    stake?.set(select(isAt(step, start!.first), view.stake, stake.get()));
    const instruments = book.instrumentsOf(kernel, view, state, step);
    layout = {
      inputs: view.inputs.length,
      values: view.values.length,
      hasStarts: Boolean(start),
      ...book.rowsOf(view.values.length, instruments),
    };
    write('inputs', view.inputs);
    write('forecast', [view.forecast]);
    write('values', view.values);
    const swapPrices =
      (at: Index): Vector =>
      (j) =>
        add(accrued.get(j), book.swapsAhead(state, at)(j));
    instruments.forEach(({ name, directions, feedback }, kind) => {
      const prices = name === 'assets' ? book.assetPrices(state) : swapPrices(step);
      kernel.each(assets, (i) => {
        const quote = sheets.quote(layout.rows[kind], step, i);
        quote.price.set(prices(i));
        quote.feedback.set(feedback?.(i) ?? 0);
        directions.forEach((units, d) => quote.directions[d].set(units(i)));
      });
    });
    const move = world.advance(kernel, state, step);
    increase(
      logDensity,
      kernel.sum(assets, (j) => {
        const { mu } = recordAt(world.dynamics.parameters, j);
        return mul(
          start ? hasStarted(step, start.first) : 1,
          mu,
          sub(mul(0.5, mu, move.clock(j)), move.pricedShock(j)),
        );
      }),
    );
    for (const rows of layout.rows) {
      kernel.each(assets, (i) => {
        const { price, gain } = sheets.quote(rows, step, i);
        if (rows.name === 'assets') return gain.set(mul(price.get(), move.returns(i)));
        increase(cellOf(accrued, i), div(move.clock(i), recordAt(book.swapStarts, i).value));
        gain.set(sub(swapPrices(plus(step, 1))(i), price.get()));
      });
    }
  });
  const { value, fault } = world.ledger.payoff(kernel, state);
  single(kernel, 'payoff').set(0, mul(value, datum(1 / unit)));
  single(kernel, 'fault').set(0, fault);
  single(kernel, 'weight').set(0, div(2, add(1, exp(logDensity.get()))));
  if (start) {
    single(kernel, 'first').set(0, start.first);
    single(kernel, 'stake').set(0, stake!.get());
  }
  return layout;
}

/** A row of zeros for each kind of instrument. */
function zerosFor(kernel: Builder, { rows }: Layout, assets: number): Cells[] {
  return rows.map(() => {
    const cells = kernel.cells(assets);
    kernel.each(assets, (i) => cells.set(i, 0));
    return cells;
  });
}

/** Whether a step is the path's first, and as 0 or 1 whether it trades yet. */
function phaseOf(kernel: Builder, { hasStarts }: Layout, step: Index): { isFirst: Mask; trades: Real } {
  const first = hasStarts ? single(kernel, 'first').get(0) : 0;
  return { isFirst: isAt(step, first), trades: hasStarts ? hasStarted(step, first) : 1 };
}

/** Follows the holdings, and leaves the sign of each trade. */
function trading(kernel: Builder, book: Book, layout: Layout): { netGains: Real; capital: Real } {
  const { steps, market } = book.setting.world;
  const sheets = new Sheets(kernel, book);
  const held = zerosFor(kernel, layout, market.assets);
  const [netGains, capital] = [kernel.variable(0), kernel.variable(0)];
  kernel.loop(0, size(steps), (step) => {
    const outputs = sheets.at('outputs', layout.outputs, step);
    const correction = weighed(outputs, sheets.at('values', layout.values, step), 0, layout.values).sum;
    const value = add(sheets.at('forecast', 1, step).get(0), correction);
    const { isFirst, trades } = phaseOf(kernel, layout, step);
    capital.set(select(isFirst, value, capital.get()));
    const shortfall = sub(value, add(capital.get(), netGains.get()));
    sheets.at('shortfall', 1, step).set(0, shortfall);
    layout.rows.forEach((rows, kind) => {
      const weights = weightsOf(rows, outputs);
      kernel.each(market.assets, (i) => {
        const quote = sheets.quote(rows, step, i);
        const directions = quote.directions.map((cell) => cell.get());
        const { lower, upper } = bandOf(weights, directions, mul(quote.feedback.get(), shortfall));
        const before = held[kind].get(i);
        const holding = mul(trades, book.hasCosts ? clamp(before, lower, upper) : lower);
        const cost = book.hasCosts
          ? mul(recordAt(book.costs, i).value, quote.price.get(), abs(sub(holding, before)))
          : 0;
        held[kind].set(i, holding);
        quote.trade.set(sub(indicator(less(before, holding)), indicator(less(holding, before))));
        increase(netGains, sub(mul(holding, quote.gain.get()), cost));
      });
    });
  });
  return { netGains: netGains.get(), capital: capital.get() };
}

/** From the objective's derivatives in the net gains and in the capital to those in the outputs. */
function adjoint(
  kernel: Builder,
  book: Book,
  layout: Layout,
  seeds: Record<'netGains' | 'capital', Real>,
): void {
  const { steps, market } = book.setting.world;
  const sheets = new Sheets(kernel, book);
  const byHeld = zerosFor(kernel, layout, market.assets);
  const [byNetGains, byCapital] = [kernel.variable(seeds.netGains), kernel.variable(seeds.capital)];
  kernel.loop(0, size(steps), (done) => {
    const step = plus(size(steps - 1), times(done, -1));
    const outputs = sheets.at('outputs', layout.outputs, step);
    const [shortfall, byGain] = [sheets.at('shortfall', 1, step).get(0), byNetGains.get()];
    const { isFirst, trades } = phaseOf(kernel, layout, step);
    const byShortfall = kernel.variable(0);
    layout.rows.forEach((rows, kind) => {
      const weights = weightsOf(rows, outputs);
      const [byMiddles, byWidths] = [weights.middle, weights.width].map((list) =>
        list.map(() => kernel.variable(0)),
      );
      const byInvested = kernel.variable(0);
      kernel.each(market.assets, (i) => {
        const quote = sheets.quote(rows, step, i);
        const trade = quote.trade.get();
        const byCost = book.hasCosts
          ? mul(byGain, recordAt(book.costs, i).value, quote.price.get(), trade)
          : 0;
        const byHolding = sub(add(byHeld[kind].get(i), mul(byGain, quote.gain.get())), byCost);
        // A holding that was traded is an edge of the band. One that was not is the last.
        const byEdge = mul(book.hasCosts ? abs(trade) : trades, byHolding);
        byHeld[kind].set(i, book.hasCosts ? add(sub(byHolding, byEdge), byCost) : 0);
        quote.directions.forEach((cell, d) => {
          const units = cell.get();
          increase(byMiddles[d], mul(byEdge, units));
          if (book.hasCosts) increase(byWidths[d], neg(mul(byEdge, trade, abs(units))));
        });
        increase(byInvested, mul(byEdge, quote.feedback.get()));
      });
      setRows(
        outputs,
        byMiddles.map((cell) => cell.get()),
        rows.middle,
      );
      setRows(
        outputs,
        byWidths.map((cell, d) => mul(cell.get(), weights.widthSlopes[d])),
        rows.width,
      );
      if (rows.feedback === undefined) return;
      outputs.set(rows.feedback, mul(byInvested.get(), shortfall));
      increase(byShortfall, mul(byInvested.get(), weights.feedback));
    });
    for (const cell of [byNetGains, byCapital]) increase(cell, neg(byShortfall.get()));
    const byValue = add(byShortfall.get(), select(isFirst, byCapital.get(), 0));
    const values = sheets.at('values', layout.values, step);
    setRows(
      outputs,
      Array.from({ length: layout.values }, (_, row) => mul(byValue, values.get(row))),
    );
  });
}

/** It also leaves each path's `payoff` and `loss`. All is in the setting's unit. */
export function directStage(
  experiment: Experiment,
  book: Book,
  batch = experiment.solver.batch,
  starts?: Starts,
): NetworkStage {
  const { solver, seed } = experiment;
  const { world, unit } = book.setting;
  let layout!: Layout;
  const simulate = programOf('single', (kernel) => (layout = simulation(kernel, book, starts)));
  const settle = programOf('single', (kernel) => {
    const { netGains, capital } = trading(kernel, book, layout);
    const loss = sub(single(kernel, 'payoff').get(0), netGains);
    const { estimate, byLoss, byCapital } = objectiveOf(experiment, unit, loss, capital);
    single(kernel, 'loss').set(0, loss);
    const weight = single(kernel, 'weight').get(0);
    single(kernel, 'residual').set(0, add(capital, mul(weight, sub(estimate, capital))));
    // A variance grows with the square of what is at stake, and the other risks in proportion to it.
    const balance = starts ? stakeWeight(single(kernel, 'stake').get(0), RANGE_STAKE) : 1;
    const share = mul(
      weight,
      starts && criterionOf(experiment).setting ? sqrt(balance) : balance,
      datum(1 / batch),
    );
    adjoint(kernel, book, layout, { netGains: neg(mul(byLoss, share)), capital: mul(byCapital, share) });
  });
  const shape = networkShapeOf(solver, layout.inputs, layout.outputs);
  const weights = initialWeights(shape, seed);
  return {
    kind: 'network',
    seed,
    batch,
    weights,
    adam: adamOf(solver),
    steps: world.steps,
    shape,
    simulate,
    settle,
  };
}
