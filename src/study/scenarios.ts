import { learnsOpportunity } from '../experiment/criteria.ts';
import { refuse } from '../experiment/errors.ts';
import { paysCosts } from '../experiment/trading-parameters.ts';
import type { Experiment } from '../experiment/types.ts';
import { Purpose } from '../market/random.ts';
import { type Course, type Groundwork, type Hedge, withHedge } from './hedge.ts';
import type { Learned, Paths } from './types.ts';

/** As JSON, this many numbers take about 400 MB, close to the longest string that JavaScript can hold. */
const MOST_NUMBERS = 20_000_000;

export function checkPathCount({ model, solver }: Experiment, count: number, field: string): void {
  if (!Number.isInteger(count) || count < 0)
    refuse(field, `must be a whole number, 0 or more, not ${count}.`);
  const most = Math.floor(
    MOST_NUMBERS / ((solver.steps + 1) * ((solver.method === 'direct' ? 7 : 3) * model.assets + 7)),
  );
  if (count > most)
    refuse(field, `at most ${most} paths fit in a result with these assets and steps, not ${count}.`);
}

/** The first sample scenarios, or the paths of a course. Those need not be the model's, and so have no L. */
export function recordPaths(hedge: Hedge, count: number, course?: Course): Paths {
  const { claim, trading, solver } = hedge.experiment;
  const hasCosts = paysCosts(hedge.experiment);
  const { ledger } = hedge.world;
  const shown = ledger.entries.filter(({ kind }) => kind !== 'previous');
  const lists = <T>(): T[][] => Array.from({ length: count }, () => []);
  const paths: Paths = {
    time: Array.from({ length: solver.steps + 1 }, (_, step) => (claim.maturity * step) / solver.steps),
    spot: lists(),
    variance: lists(),
    discount: lists(),
    price: lists(),
    wealth: lists(),
    gains: lists(),
    cost: lists(),
    ...(!course && learnsOpportunity(hedge.experiment) && { opportunity: lists<number>() }),
    shares: lists(),
    cash: lists(),
    ...(hasCosts && { tradingCosts: lists<number>() }),
    ...(hasCosts &&
      solver.method === 'direct' && { band: { lower: lists<number[]>(), upper: lists<number[]>() } }),
    ...(trading.varianceSwap && { swaps: { value: lists<number[]>(), units: lists<number[]>() } }),
    payoff: [],
    ...(shown.length > 0 && { memory: shown.map(({ text }) => ({ text, values: lists<number | null>() })) }),
  };
  for (const moment of course ? hedge.follow(count, course) : hedge.walk(Purpose.scenarios, count)) {
    for (const path of moment.paths) {
      const { index, state } = path;
      paths.spot[index].push(Array.from(state.spot));
      paths.variance[index].push(Array.from(state.variance));
      paths.discount[index].push(state.discount);
      paths.price[index].push(path.price);
      paths.wealth[index].push(path.wealth);
      paths.gains[index].push(path.gains);
      paths.cost[index].push(path.wealth - path.gains + path.costs);
      paths.tradingCosts?.[index].push(path.costs);
      paths.swaps?.value[index].push(Array.from(path.swapValues));
      paths.opportunity?.[index].push(Math.exp(path.logOpportunity));
      paths.memory?.forEach(({ values }, at) =>
        values[index].push(ledger.reading(shown[at], state.memory, moment.step)),
      );
      if (moment.step === solver.steps) {
        paths.payoff.push(hedge.payoff(path));
      } else {
        paths.shares[index].push(Array.from(path.shares));
        paths.cash[index].push(path.cash);
        paths.band?.lower[index].push(Array.from(path.assets.lower));
        paths.band?.upper[index].push(Array.from(path.assets.upper));
        paths.swaps?.units[index].push(Array.from(path.swaps!.units));
      }
    }
  }
  return paths;
}

/** Whatever goes wrong along a path shows in one of these. */
export function areFinite({ cost, cash, price, opportunity = [] }: Paths): boolean {
  return [cost, cash, price, opportunity].every((series) =>
    series.every((path) => path.every(Number.isFinite)),
  );
}

/** A trained hedge along the first `count` sample scenarios, which are the same in every call. */
export function scenarios(
  experiment: Experiment,
  learned: Learned,
  count: number,
  groundwork?: Groundwork,
): Paths {
  checkPathCount(experiment, count, 'paths');
  return withHedge(experiment, learned, (hedge) => recordPaths(hedge, count), groundwork);
}
