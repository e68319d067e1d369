/**
 * What the direct method trades, and how it decides. The network sees the fast method's view, and gives a band for each
 * instrument. The holding is the last one, clamped to that band (Imaki and others, arXiv:2103.01775). So the network
 * never sees a holding, and runs on all steps at once.
 *
 * The band's middle is a sum of the view's holdings, with the outputs as weights, and starts as the forecast's
 * gradient: a band that started around zero would never trade, and so never learn. Its half-width is a sum of their
 * sizes. Prices count in units of those at time 0, and money in the unit.
 */
import { criterionOf } from '../../experiment/criteria.ts';
import type { Experiment } from '../../experiment/types.ts';
import type { Builder, Cells, Vector } from '../../kernel/builder.ts';
// prettier-ignore
import {
  abs, add, div, type Index, less, mul, plus, type Real, select, size, sqrt, square, sub, times,
} from '../../kernel/expression.ts';
import { column, fieldOf, recordAt, type Table, tabulate } from '../../kernel/records.ts';
import type { PathState } from '../../claim/ledger.ts';
import { costRatesOf } from '../../market/market.ts';
import { CUSHION } from '../fast/outlook.ts';
import type { Setting } from '../fast/setting.ts';
import type { View } from '../fast/view.ts';

/** The assets, or the variance swaps: one instrument for each factor. */
export interface Instruments {
  name: 'assets' | 'swaps';
  /** The units that each of its outputs stands for. */
  directions: Vector[];
  /** The units that a shortfall of 1 stands for, if the hedge depends on its wealth. */
  feedback?: Vector;
}

/** Which outputs serve one kind of instrument: the first that weighs its middle and its width, and the feedback's. */
export interface Rows {
  name: Instruments['name'];
  count: number;
  middle: number;
  width?: number;
  feedback?: number;
}

/** A swap is worth what has accrued, plus `slope` · v + `base`: [step][factor], up to maturity. */
export type SwapTerms = Table<'slope' | 'base' | 'vega'>;

export class Book {
  readonly costs: Table<'value'>;
  readonly hasCosts: boolean;
  readonly swaps?: SwapTerms;
  /** Each swap's value at time 0. */
  readonly swapStarts: Table<'value'>;
  private readonly hasDrift: boolean;
  private readonly hasFeedback: boolean;

  /** The setting's measure is the minimal one. */
  constructor(
    experiment: Experiment,
    readonly setting: Setting,
  ) {
    const { market, steps } = setting.world;
    const { assets } = market;
    this.costs = column(costRatesOf(experiment));
    this.hasCosts = this.costs.values.some(Boolean);
    this.hasDrift = market.mu.some(Boolean);
    // Only a quadratic risk is linear in the wealth. The entropic risk does not depend on it.
    this.hasFeedback = this.hasDrift && !criterionOf(experiment).setting;
    const outlook = setting.horizons.outlook(setting.horizons.maturity);
    const [slope, base, usual, vega] = (['slope', 'base', 'usual', 'vega'] as const).map((field) =>
      fieldOf(outlook, field),
    );
    this.swapStarts = column(market.v0.map((_, j) => usual(j) + 1e-12));
    if (!experiment.trading.varianceSwap) return;
    this.swaps = tabulate((steps + 1) * assets, (row) =>
      row < steps * assets
        ? { slope: slope(row), base: base(row) - CUSHION * usual(row), vega: vega(row) }
        : { slope: 0, base: 0, vega: 0 },
    );
  }

  private swapAt(step: Index, j: Index): Record<'slope' | 'base' | 'vega', Real> {
    return recordAt(this.swaps!, plus(times(step, size(this.setting.world.market.assets)), j));
  }

  /** What is still to accrue to each swap, over its value at time 0. */
  swapsAhead(state: PathState, step: Index): Vector {
    return (j) => {
      const { slope, base } = this.swapAt(step, j);
      return div(add(mul(slope, state.variance.get(j)), base), recordAt(this.swapStarts, j).value);
    };
  }

  /** Each asset's price over that at time 0. */
  assetPrices(state: PathState): Vector {
    return (i) => div(state.spot.get(i), recordAt(this.setting.world.dynamics.parameters, i).s0);
  }

  instrumentsOf(kernel: Builder, view: View, state: PathState, step: Index): Instruments[] {
    const { dynamics, market } = this.setting.world;
    const prices = this.assetPrices(state);
    const inUnits = (scale: Real, onAssets?: Vector, onFactors?: Vector): Vector => {
      const unmixed = onFactors && dynamics.holdings(kernel, onFactors);
      return kernel.keep(market.assets, (i) =>
        view.finite(div(mul(scale, add(onAssets?.(i) ?? 0, unmixed?.(i) ?? 0)), prices(i))),
      );
    };
    const directions = view.traded.map(({ size, of }) => inUnits(size, of.onAssets, of.onFactors));
    // A drift is worth holding for its own sake.
    const premium = this.hasDrift
      ? inUnits(1, undefined, (j) => recordAt(dynamics.parameters, j).mu)
      : undefined;
    const assets: Instruments = this.hasFeedback
      ? { name: 'assets', directions, feedback: premium }
      : {
          name: 'assets',
          directions: premium ? [...directions, (i) => mul(SPECULATION, premium(i))] : directions,
        };
    if (!this.swaps) return [assets];
    const swaps = view.vegas.map(({ size, of }): Vector => (j) => {
      const { vega } = this.swapAt(step, j);
      const moves = less(0, vega);
      return select(
        moves,
        view.finite(div(mul(size, of(j), recordAt(this.swapStarts, j).value), select(moves, vega, 1))),
        0,
      );
    });
    return [assets, { name: 'swaps', directions: swaps }];
  }

  /** They follow the view's `values`. */
  rowsOf(values: number, instruments: Instruments[]): { rows: Rows[]; outputs: number } {
    let outputs = values;
    const take = (count: number): number => (outputs += count) - count;
    const rows = instruments.map(({ name, directions: { length: count }, feedback }) => ({
      name,
      count,
      middle: take(count),
      width: this.hasCosts ? take(count) : undefined,
      feedback: feedback && take(1),
    }));
    return { rows, outputs };
  }
}

/** Where a weight of the half-width bends from nearly zero to its output. */
const SOFTNESS = 0.03;

/** A position for the drift alone counts in this share of the unit. */
const SPECULATION = 0.1;

/** One step's weights for one kind of instrument. */
export interface Weights {
  middle: Real[];
  width: Real[];
  /** The derivatives of the width's weights in their outputs. */
  widthSlopes: Real[];
  feedback: Real;
}

export function weightsOf({ count, middle, width, feedback }: Rows, outputs: Cells): Weights {
  const from = (first?: number): Real[] =>
    first === undefined ? [] : Array.from({ length: count }, (_, d) => outputs.get(first + d));
  const raw = from(width);
  const roots = raw.map((x) => sqrt(add(square(x), SOFTNESS * SOFTNESS)));
  return {
    middle: from(middle).map((output, d) => add(output, d === 0 ? 1 : 0)),
    width: raw.map((x, d) => mul(0.5, add(x, roots[d]))),
    widthSlopes: raw.map((x, d) => mul(0.5, add(1, div(x, roots[d])))),
    feedback: feedback === undefined ? 0 : add(1, outputs.get(feedback)),
  };
}

/** One instrument's band. `invested` is its feedback times the shortfall. */
export function bandOf(weights: Weights, directions: Real[], invested: Real): { lower: Real; upper: Real } {
  const middle = add(
    ...directions.map((units, d) => mul(weights.middle[d], units)),
    mul(weights.feedback, invested),
  );
  const width = add(...weights.width.map((weight, d) => mul(weight, abs(directions[d]))));
  return { lower: sub(middle, width), upper: add(middle, width) };
}
