/** The market as it looks from one path at one time step: forwards, the bond, and the variance still to come. */
import type { PathState } from '../../../claim/ledger.ts';
import type { World } from '../../../claim/world.ts';
import type { Builder, Vector } from '../../../kernel/builder.ts';
// prettier-ignore
import {
  add, div, exp, type Index, mul, neg, plus, type Real, type Records, size, times,
} from '../../../kernel/expression.ts';
import * as portable from '../../../kernel/portable.ts';
import { recordAt } from '../../../kernel/records.ts';
import { hasDividends, hasRandomRate } from '../../../market/market.ts';
import type { Horizon, Horizons } from './horizons.ts';

/** A step's part of an `Outlook`, for each factor. */
export interface Variances {
  remaining: Vector;
  usual: Vector;
  vega: Vector;
}

export class Vantage {
  readonly assets: number;
  /** Today's discounted price of 1 paid at maturity. */
  readonly bond: Real;
  /** r̄ · V, up to maturity. */
  private readonly interest: Real;
  private readonly spans = new Map<Horizon, Variances>();
  private readonly firstRow: Index;

  constructor(
    readonly kernel: Builder,
    readonly world: World,
    readonly horizons: Horizons,
    readonly state: PathState,
    readonly step: Index,
  ) {
    const { market, dynamics } = world;
    this.assets = market.assets;
    this.firstRow = this.assets === 1 ? step : times(step, size(this.assets));
    const { remaining } = this.variances(horizons.maturity);
    const rate = (j: Index): Real => mul(recordAt(dynamics.parameters, j).rbar, remaining(j));
    this.interest = hasRandomRate(market) ? this.sum(rate) : 0;
    const { discount } = this.byStep('bond', (n) => ({
      discount: portable.exp(-market.rate * horizons.maturity.waits(n)[0]),
    }));
    this.bond = mul(state.discount.get(), discount, exp(neg(this.interest)));
  }

  sum(term: Vector): Real {
    return this.kernel.sum(this.assets, term);
  }

  keep(vector: Vector): Vector {
    return this.kernel.keep(this.assets, vector);
  }

  /** This step's record of a table that is made once under this name. */
  byStep<Field extends string>(
    name: string,
    recordOf: (step: number) => Record<Field, number>,
  ): Record<Field, Real> {
    return recordAt(this.horizons.byStep(name, recordOf), this.step);
  }

  /** This step's record for an asset or factor, of a table [step][asset]. */
  byAsset<Field extends string>(records: Records<Field>, asset: Index): Record<Field, Real> {
    return recordAt(records, plus(this.firstRow, asset));
  }

  variances(span: Horizon): Variances {
    if (!this.spans.has(span)) {
      const outlook = this.horizons.outlook(span);
      const at = (j: Index): Record<(typeof outlook.fields)[number], Real> => this.byAsset(outlook, j);
      this.spans.set(span, {
        remaining: this.keep((j) => add(mul(at(j).slope, this.state.variance.get(j)), at(j).base)),
        usual: (j) => at(j).usual,
        vega: (j) => at(j).vega,
      });
    }
    return this.spans.get(span)!;
  }

  /** The share of the time to maturity that passes before a horizon. */
  lifeShare(horizon: Horizon): Real {
    return recordAt(this.horizons.lengths(horizon), this.step).lifeShare;
  }

  /** In money of the horizon's day. It reads the state, so keep it before the path moves on. */
  forwards(horizon: Horizon): Vector {
    const { state, world } = this;
    const growth = div(exp(mul(this.lifeShare(horizon), this.interest)), state.discount.get());
    const carries = world.market.rate !== 0 || hasDividends(world.market);
    return (i) =>
      mul(state.spot.get(i), carries ? this.byAsset(this.horizons.carry(horizon), i).factor : 1, growth);
  }
}
