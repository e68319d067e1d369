/** The model's step, for every kernel and either scheme: see `Market` for the equations. */
import { type Builder, type Cell, cellOf, type Cells, type Vector } from '../kernel/builder.ts';
import {
  add,
  div,
  exp,
  type Index,
  max,
  mul,
  neg,
  plus,
  type Real,
  size,
  sub,
  times,
} from '../kernel/expression.ts';
import * as portable from '../kernel/portable.ts';
import { recordAt, type Table, tabulate } from '../kernel/records.ts';
import { hasDividends, hasRandomRate, type Market } from './market.ts';
import { type Product, productOf } from './product.ts';
import {
  INTEGRALS,
  type Integrals,
  type Parameters,
  parametersOf,
  type Parts,
  partsFrom,
  type Scheme,
} from './scheme.ts';
import type { Timeline } from './timeline.ts';

/** A price that fell to zero would have no logarithm and no return. */
const LEAST_PRICE = 1e-30;

/** One path at one time. */
export interface MarketState {
  /** Discounted, and without the dividends that it has paid. */
  spot: Cells;
  variance: Cells;
  /** 1/S⁰ */
  discount: Cell;
}

/** What moved a path over one time step: the integrals of each factor, and the return of each asset. */
export interface Move extends Integrals<Vector> {
  /** ∫ √v dW for the W of the pricing measures, which is the real world's with the drift μ √v. */
  pricedShock: Vector;
  /** Discounted, with the dividends. */
  returns: Vector;
}

export class Dynamics {
  readonly parameters: Parameters;
  /** The products with A, Aᵀ, A⁻¹, A⁻ᵀ and the matrix of A's squared entries. */
  readonly mix: Product;
  readonly loadings: Product;
  readonly unmix: Product;
  readonly holdings: Product;
  readonly variances: Product;
  private readonly legsOf: Parts;
  /** The constant rate's discount factors at a leg's ends. */
  private readonly discounts: Table<'before' | 'after'>;
  /** The share of its value that an asset pays out: [leg][asset] */
  private readonly payouts?: Table<'payout'>;

  constructor(
    readonly market: Market,
    readonly timeline: Timeline,
    readonly scheme: Scheme,
  ) {
    const { assets, mixing, rate, dividend } = market;
    const lazily = (make: () => Product): Product => {
      let product: Product | undefined;
      return (kernel, vector) => (product ??= make())(kernel, vector);
    };
    this.parameters = parametersOf(market);
    this.mix = productOf(mixing);
    this.variances = productOf(mixing.squared());
    this.loadings = lazily(() => productOf(mixing, true));
    this.unmix = lazily(() => productOf(mixing.inverted()));
    this.holdings = lazily(() => productOf(mixing.inverted(), true));
    this.legsOf = partsFrom(timeline.firstLeg);
    this.discounts = tabulate(timeline.legs, (leg) => ({
      before: portable.exp(-rate * timeline.dates[leg]),
      after: portable.exp(-rate * timeline.dates[leg + 1]),
    }));
    if (!hasDividends(market)) return;
    this.payouts = tabulate(timeline.legs * assets, (row) => {
      const paid = dividend[row % assets] * timeline.lengthOf(Math.floor(row / assets));
      return { payout: paid * portable.exprel(-paid) };
    });
  }

  /** A path at time 0. */
  start(kernel: Builder): MarketState {
    const { assets } = this.market;
    const [spot, variance] = [kernel.cells(assets), kernel.cells(assets)];
    kernel.each(assets, (j) => {
      const { s0, v0 } = recordAt(this.parameters, j);
      spot.set(j, s0);
      variance.set(j, v0);
    });
    return { spot, variance, discount: kernel.variable(1) };
  }

  private moveOverLeg(kernel: Builder, state: MarketState, leg: Index): Move {
    const { market, scheme, parameters } = this;
    const { assets } = market;
    const cells = Object.fromEntries(INTEGRALS.map((name) => [name, kernel.cells(assets)]));
    const [priced, returns] = [kernel.cells(assets), kernel.cells(assets)];
    kernel.each(assets, (j) => {
      const integrals = scheme.moveFactor(kernel, leg, j, cellOf(state.variance, j));
      for (const name of INTEGRALS) cells[name].set(j, integrals[name]);
      priced.set(
        j,
        add(integrals.spotShock, mul(scheme.realWorld, recordAt(parameters, j).mu, integrals.clock)),
      );
    });

    const clock = cells.clock.get;
    const [move, variation] = [this.mix(kernel, priced.get), this.variances(kernel, clock)];
    kernel.each(assets, (i) => {
      const growth = scheme.growth(move(i), variation(i));
      const payout = this.payouts ? recordAt(this.payouts, plus(times(leg, size(assets)), i)).payout : 0;
      state.spot.set(i, max(mul(state.spot.get(i), sub(growth, mul(growth, payout))), LEAST_PRICE));
      returns.set(i, sub(growth, 1));
    });

    const { before, after } = recordAt(this.discounts, leg);
    let random: Real = 1;
    if (hasRandomRate(market)) {
      const interest = kernel.sum(assets, (j) => mul(recordAt(parameters, j).rbar, clock(j)));
      random = mul(div(state.discount.get(), before), exp(neg(interest)));
    }
    state.discount.set(mul(after, random));

    const integrals = Object.fromEntries(INTEGRALS.map((name) => [name, cells[name].get]));
    return { ...(integrals as unknown as Integrals<Vector>), pricedShock: priced.get, returns: returns.get };
  }

  /** Moves `state` from `step` to the next. `look` sees it at the end of each leg. */
  advance(kernel: Builder, state: MarketState, step: Index, look: (leg: Index) => void): Move {
    const { assets } = this.market;
    if (this.timeline.legs === this.timeline.grid.steps) {
      const move = this.moveOverLeg(kernel, state, step);
      look(step);
      return move;
    }
    const names = [...INTEGRALS, 'pricedShock', 'returns'] as const;
    const sums = names.map(() => kernel.cells(assets));
    kernel.each(assets, (j) => sums.forEach((sum) => sum.set(j, 0)));
    this.legsOf(kernel, step, (leg) => {
      const move = this.moveOverLeg(kernel, state, leg);
      kernel.each(assets, (j) =>
        names.forEach((name, at) => {
          const [before, more] = [sums[at].get(j), move[name](j)];
          // Returns compound.
          sums[at].set(j, add(before, name === 'returns' ? mul(more, add(1, before)) : more));
        }),
      );
      look(leg);
    });
    return Object.fromEntries(names.map((name, at) => [name, sums[at].get])) as unknown as Move;
  }
}
