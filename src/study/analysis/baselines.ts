/** The hedges that need no training. Each is a band around a Black–Scholes delta, or nothing at all. */
import { criterionOf } from '../../experiment/criteria.ts';
import { paysCosts } from '../../experiment/trading-parameters.ts';
import type { Experiment } from '../../experiment/types.ts';
import { costRatesOf, forEachAsset } from '../../market/market.ts';
import { BlackScholes } from '../../reference/black-scholes.ts';
import { type Position, type Vanilla, vanillaOnly } from '../../reference/legs.ts';
import { timesLeftOf } from '../../reference/problem.ts';
import type { State } from '../../reference/valuation.ts';
import { minimalProblemOf } from '../optimum.ts';
import { type Outcomes, outcomesFor } from './outcomes.ts';
import type { Baseline } from './types.ts';

/** A baseline remembers nothing of the path but its holding. */
type Quoted = Omit<State, 'memory'>;

/** The no-trade band in a state, for each asset. The lists are reused. */
type Rule = (step: number, state: Quoted) => Record<'lower' | 'upper', Float64Array>;

type Notes = Partial<Record<Baseline, string>>;

function deltaRule(model: BlackScholes): Rule {
  const band = { lower: model.shares, upper: model.shares };
  return (step, { spot, variance, discount }) => {
    model.update(step, spot, variance, discount);
    return band;
  };
}

/** Around the delta plus Merton's bet on the drift, with the half-width (3 c S Γ² / 2a)^⅓. Γ is that middle's slope in S. */
function whalleyWilmottRule(
  model: BlackScholes,
  bets: Float64Array,
  costs: Float64Array,
  aversion: number,
): Rule {
  const band = { lower: costs.slice(), upper: costs.slice() };
  return (step, { spot, variance, discount }) => {
    model.update(step, spot, variance, discount);
    for (let i = 0; i < costs.length; i++) {
      const price = Math.max(spot[i], 1e-29);
      const amount = bets[i] / aversion;
      const gamma = (model.cashGammas[i] - amount) / (price * price);
      const middle = model.shares[i] + amount / price;
      const halfWidth = Math.cbrt((1.5 * costs[i] * price * gamma * gamma) / aversion);
      band.lower[i] = middle - halfWidth;
      band.upper[i] = middle + halfWidth;
    }
    return band;
  };
}

const isConvex = ({ amount, leg }: Position<Vanilla>): boolean =>
  leg.payoff === 'forward' || (leg.payoff !== 'digital' && amount >= 0);

/** Those that have a meaning for the experiment, and a note on each that a reader might miss. */
export function baselinesOf(experiment: Experiment): { rules: Map<Baseline, Rule>; notes: Notes } {
  const problem = minimalProblemOf(experiment);
  const { assets, mixing, mu } = problem.market;
  const vanilla = vanillaOnly(problem.positions);
  const hasCosts = paysCosts(experiment);
  const rules = new Map<Baseline, Rule>();
  const notes: Notes = {};
  if (vanilla) {
    const timesLeft = timesLeftOf(problem.maturity, experiment.solver.steps);
    const model = new BlackScholes(problem, vanilla, timesLeft);
    const costs = costRatesOf(experiment);
    if (hasCosts && criterionOf(experiment).setting === 'risk.aversion') {
      const bets = new Float64Array(assets);
      mixing.solveTransposed(mu, bets);
      rules.set('whalley-wilmott', whalleyWilmottRule(model, bets, costs, experiment.risk.aversion));
    } else if (hasCosts) {
      notes['whalley-wilmott'] =
        'Whalley and Wilmott’s band is left out: its width needs the aversion of the entropic risk.';
    }
    if (hasCosts && vanilla.every(isConvex)) {
      rules.set('leland', deltaRule(new BlackScholes(problem, vanilla, timesLeft, costs)));
    } else if (hasCosts) {
      notes.leland = 'Leland’s delta is left out: it is defined for a convex claim only.';
    }
    rules.set('black-scholes', deltaRule(model));
  } else {
    const others = hasCosts ? ', and with it Leland’s delta and Whalley and Wilmott’s band' : '';
    notes['black-scholes'] =
      `The Black–Scholes delta is left out${others}: it is defined here for sums of calls, puts and digitals only.`;
  }
  const nothing = { lower: new Float64Array(assets), upper: new Float64Array(assets) };
  return { rules: rules.set('unhedged', () => nothing), notes };
}

/** Follows the baselines along paths that somebody else moves, several side by side in lanes. */
export class BaselineHedges {
  readonly notes: string[];
  /** `held` is [lane][asset]. */
  readonly hedges: { strategy: Baseline; outcomes: Outcomes; rule: Rule; held: Float64Array[] }[];
  private readonly costRates: Float64Array;
  /** exp(q Δt) */
  private readonly reinvested: Float64Array;

  constructor(experiment: Experiment, count: number) {
    const { model, claim, solver } = experiment;
    const { rules, notes } = baselinesOf(experiment);
    this.notes = Object.values(notes);
    this.hedges = Array.from(rules, ([strategy, rule]) => ({
      strategy,
      outcomes: outcomesFor(count),
      rule,
      held: [],
    }));
    this.costRates = costRatesOf(experiment);
    this.reinvested = forEachAsset(model.dividend, model.assets).map((rate) =>
      Math.exp((rate * claim.maturity) / solver.steps),
    );
  }

  /** At a step before maturity. Each holding is booked as bought now, and as sold at the next date. */
  trade(step: number, lane: number, path: number, state: Quoted): void {
    const { costRates, reinvested } = this;
    const { spot } = state;
    for (const { outcomes, rule, held } of this.hedges) {
      const shares = (held[lane] ??= new Float64Array(spot.length));
      const { lower, upper } = rule(step, state);
      for (let i = 0; i < shares.length; i++) {
        const next = Math.min(Math.max(shares[i], lower[i]), upper[i]);
        const traded = Math.abs(next - shares[i]) * spot[i];
        outcomes.turnover[path] += traded;
        outcomes.costs[path] += costRates[i] * traded;
        outcomes.losses[path] += (next - shares[i] * reinvested[i]) * spot[i];
        shares[i] = next;
      }
    }
  }

  settle(lane: number, path: number, { spot }: Quoted, payoff: number): void {
    for (const { outcomes, held } of this.hedges) {
      const worth = held[lane].reduce((sum, units, i) => sum + units * this.reinvested[i] * spot[i], 0);
      outcomes.losses[path] += payoff + outcomes.costs[path] - worth;
      held[lane].fill(0);
    }
  }
}
