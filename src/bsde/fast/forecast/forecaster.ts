/** A rough forecast of any formula: each price at its forward, and each kink smoothed by what is still to come. */
import { apply, wholeExponentOf } from '../../../claim/operators.ts';
import { trendOf } from '../../../claim/trend.ts';
import { type Formula, type FormulaOf, meaningOf, partsOf } from '../../../experiment/formula/tree.ts';
import { only } from '../../../kernel/builder.ts';
// prettier-ignore
import {
  abs, and, atMost, datum, equal, indicator, less, type Mask, min, mul, type Real, select,
} from '../../../kernel/expression.ts';
import { recordAt } from '../../../kernel/records.ts';
import type { Horizon } from './horizons.ts';
import { Kinks } from './kinks.ts';
import { leaderOf } from './leaders.ts';
import { difference, type Exposure, type Forecast, known, weighted } from './linear.ts';
import { riskOf } from './risk.ts';
import { either, productOf, smoothly } from './smooth.ts';
import type { Vantage } from './vantage.ts';

type Applied = FormulaOf<'apply'>;
type Fold = FormulaOf<'fold'>;

/** When a part of the formula is read. */
interface Scope {
  horizon: Horizon;
  /** Within a path function, for the fixings after the next: how many `previous` stand around it. */
  lag?: number;
  /** Here an extreme stands for one of its candidates: the next fixing, or the later ones. */
  candidate?: 0 | 1;
}

const isExtreme = (part: Formula): boolean =>
  part.kind === 'fold' && ['highest', 'lowest'].includes(part.fold);

export class Forecaster {
  readonly kinks: Kinks;
  private readonly forecasts = new Map<string, Forecast>();
  private readonly averaged = new Map<Exposure, Exposure>();
  /** Whether there has been a fixing, and how many follow the next. */
  private readonly started: Mask;
  private readonly laterCount: Real;

  /** The network sees each of the assets `shown` by itself. */
  constructor(
    private readonly vantage: Vantage,
    private shown: number[],
  ) {
    const { horizons } = vantage;
    const counts = vantage.byStep('fixings', (step) => ({
      done: vantage.world.ledger.fixingsDone(step),
      later: horizons.laterCount(step),
    }));
    this.kinks = new Kinks(vantage);
    this.started = less(0, counts.done);
    this.laterCount = counts.later;
  }

  private once(key: string, make: () => Forecast): Forecast {
    if (!this.forecasts.has(key)) this.forecasts.set(key, make());
    return this.forecasts.get(key)!;
  }

  of(formula: Formula, scope: Scope = { horizon: this.vantage.horizons.maturity }): Forecast {
    if (formula.kind === 'number') return known(datum(formula.value));
    return this.once(`${scope.horizon.name} ${scope.candidate} ${meaningOf(formula)}`, () => {
      switch (formula.kind) {
        case 'price':
          return this.price(formula.asset, scope.horizon);
        case 'basket':
        case 'best':
        case 'worst':
          return this.basket(formula.kind, scope.horizon);
        case 'at':
          return this.dated(formula);
        case 'previous':
          return scope.lag === undefined
            ? this.soFar(formula)
            : this.of(formula.of, this.later(scope.lag + 1));
        case 'fold':
          return this.fold(formula, scope);
        case 'apply':
          return this.applied(formula, scope);
      }
    });
  }

  private soFar(formula: Formula): Forecast {
    const { kernel, world, state } = this.vantage;
    return known(world.ledger.evaluate(kernel, state, formula).value);
  }

  private later(lag: number): Scope {
    return { horizon: this.vantage.horizons.laterFixing(lag), lag };
  }

  private exposed(exposure: Exposure): Forecast {
    return { ...known(exposure.net), open: true, exposures: new Map([[exposure, 1]]) };
  }

  private price(asset: number, horizon: Horizon): Forecast {
    const forward = this.vantage.forwards(horizon)(asset);
    return this.exposed({ horizon, amounts: only(asset, forward), net: forward, gross: forward });
  }

  private basket(kind: 'basket' | 'best' | 'worst', horizon: Horizon): Forecast {
    const { vantage } = this;
    const forwards = vantage.forwards(horizon);
    const amounts = vantage.keep((i) => mul(recordAt(vantage.world.ledger.weights, i).value, forwards(i)));
    if (kind === 'basket' || vantage.assets === 1)
      return this.exposed({
        horizon,
        amounts,
        net: vantage.sum(amounts),
        gross: vantage.sum((i) => abs(amounts(i))),
      });
    const [leader, term] = leaderOf(vantage, horizon, amounts, kind === 'best' ? 1 : -1, this.shown);
    this.shown = [];
    if (this.kinks.admit()) leader.kinks.set(term, 1);
    return leader;
  }

  private dated(formula: FormulaOf<'at'>): Forecast {
    const { horizons, world } = this.vantage;
    if (!world.ledger.isPending(formula.time, 0)) return this.soFar(formula);
    const { pending } = this.vantage.byStep(`pending ${formula.time}`, (step) => ({
      pending: Number(world.ledger.isPending(formula.time, step)),
    }));
    return either(
      less(0, pending),
      this.of(formula.of, { horizon: horizons.on(formula.time) }),
      this.soFar(formula),
    );
  }

  /** A path function's operand at the next fixing, and on average over the later ones. */
  private ahead({ of }: Fold): [next: Forecast, later: Forecast] {
    const later = this.of(of, this.later(0));
    const exposures = Array.from(later.exposures, ([exposure, slope]): [Exposure, Real] => {
      const { mean } = exposure.horizon;
      if (mean && !this.averaged.has(exposure)) this.averaged.set(exposure, { ...exposure, horizon: mean });
      return [this.averaged.get(exposure) ?? exposure, slope];
    });
    return [
      this.of(of, { horizon: this.vantage.horizons.nextFixing }),
      { ...later, exposures: new Map(exposures) },
    ];
  }

  private fold(formula: Fold, { candidate }: Scope): Forecast {
    const { vantage } = this;
    const { contract } = vantage.world;
    const [next, later] = this.ahead(formula);
    if (!isExtreme(formula)) {
      const each = formula.fold === 'average' ? datum(1 / contract.fixings) : 1;
      return weighted([1, this.soFar(formula)], [each, next], [mul(each, this.laterCount), later]);
    }
    const sign = trendOf(contract, formula);
    if (candidate === 0) return next;
    if (candidate === 1) {
      const { lift } = recordAt(vantage.horizons.lift(), vantage.step);
      const deviation = later.exposures.size ? riskOf(vantage, later).deviation : 0;
      return weighted([1, later], [mul(sign, lift), known(deviation)]);
    }
    const past = this.soFar(formula);
    const extreme = this.extreme(sign, past, this.started, this.candidates(formula));
    const { lower, upper } = contract.boundsOf(formula.of);
    const limit = sign > 0 ? upper : lower;
    if (!Number.isFinite(limit)) return extreme;
    return either(and(this.started, atMost(mul(sign, datum(limit)), mul(sign, past.value))), past, extreme);
  }

  /** The formula with its one extreme at each of its candidates. */
  private candidates(formula: Formula): Forecast[] {
    return ([0, 1] as const).map((candidate) =>
      this.of(formula, { horizon: this.vantage.horizons.maturity, candidate }),
    );
  }

  /** The larger of x and y, or for the sign −1 the smaller. Where `counts` is 0 it is x. */
  private further(sign: number, x: Forecast, y: Forecast, counts: Real = 1): Forecast {
    return weighted([1, x], [mul(sign, counts), this.kinks.positivePart(weighted([sign, y], [-sign, x]))]);
  }

  private extreme(sign: number, past: Forecast, hasPast: Mask, [next, later]: Forecast[]): Forecast {
    // Where there is no past, the network must see one that is far behind.
    const behind = known(select(hasPast, past.value, mul(-sign, 100, abs(next.value))));
    const soon = this.further(sign, next, behind, indicator(hasPast));
    return this.further(sign, soon, later, min(this.laterCount, 1));
  }

  /** Whether a formula with a trend moves by one extreme alone, and so is the extreme of its candidates. */
  private followsOneExtreme(formula: Formula, { candidate }: Scope): boolean {
    const folds = partsOf(formula).filter(({ kind }) => kind === 'fold');
    return candidate === undefined && folds.length === 1 && isExtreme(folds[0]);
  }

  private comparison(formula: Applied, scope: Scope): Forecast {
    const trend = scope.candidate === undefined ? trendOf(this.vantage.world.contract, formula) : NaN;
    let chance: Forecast;
    if (trend && this.followsOneExtreme(formula, scope)) {
      // A barrier holds if it holds at the next fixing and at the later ones.
      const flipped = (x: Forecast): Forecast => (trend > 0 ? difference(known(1), x) : x);
      const [next, later] = this.candidates(formula).map(flipped);
      chance = flipped(productOf(next, either(less(0, this.laterCount), later, known(1))));
    } else {
      const [x, y] = formula.operands.map((operand) => this.of(operand, scope));
      const excess = formula.operator.startsWith('>') ? difference(x, y) : difference(y, x);
      chance = this.kinks.chance(excess, apply(formula, [x.value, y.value]).value);
    }
    if (!trend) return chance;
    const past = this.soFar(formula);
    return either(and(this.started, equal(past.value, trend > 0 ? 1 : 0)), past, chance);
  }

  /** A condition that has left zero in the direction of its trend holds for good. */
  private condition(formula: Formula, scope: Scope): Forecast {
    const trend = trendOf(this.vantage.world.contract, formula);
    const forecast = this.of(formula, scope);
    if (!trend) return forecast;
    return either(and(this.started, less(0, mul(trend, this.soFar(formula).value))), known(1), forecast);
  }

  private bounded(formula: Applied, scope: Scope): Forecast {
    const sign = formula.operator === 'max' ? 1 : -1;
    const trends = formula.operands.map((operand) => trendOf(this.vantage.world.contract, operand));
    if (trends.includes(sign) && trends.includes(0) && this.followsOneExtreme(formula, scope)) {
      const [moving, bound] = [sign, 0].map((trend) => formula.operands[trends.indexOf(trend)]);
      const past = either(this.started, this.soFar(formula), this.soFar(bound));
      return this.extreme(sign, past, true, this.candidates(moving));
    }
    const [x, y] = formula.operands.map((operand) => this.of(operand, scope));
    return x.exposures.size ? this.further(sign, y, x) : this.further(sign, x, y);
  }

  private wholePower(base: Forecast, exponent: number): Forecast {
    if (exponent < 2) return exponent ? base : known(1);
    const even = this.kinks.square(this.wholePower(base, exponent >> 1));
    return exponent % 2 ? productOf(even, base) : even;
  }

  private applied(formula: Applied, scope: Scope): Forecast {
    const { operator } = formula;
    if (operator === 'max' || operator === 'min') return this.bounded(formula, scope);
    if (operator === '<' || operator === '<=' || operator === '>' || operator === '>=')
      return this.comparison(formula, scope);
    const operands = formula.operands.map((operand, at) =>
      operator === 'if' && at === 0 ? this.condition(operand, scope) : this.of(operand, scope),
    );
    const [x, y] = operands;
    const exponent = wholeExponentOf(formula) ?? -1;
    if (exponent >= 0) return this.wholePower(x, exponent);
    if (operator === '*' && x === y) return this.kinks.square(x);
    if (operator === 'abs') return weighted([2, this.kinks.positivePart(x)], [-1, x]);
    return smoothly(formula, operator, operands);
  }
}
