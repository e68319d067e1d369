/** What a formula pays on a few lognormal paths. It is a picture's data: quick enough for a drag, and no figure. */
import { datesOf, evaluatorOf, formulaOf, meaningOf, partsOf } from '../../../experiment/formula/index.ts';
import { valueForAsset } from '../../../experiment/parameters.ts';
import type { Experiment } from '../../../experiment/types.ts';
import { Noise, Purpose, streamKey } from '../../../market/random.ts';

const MOST_PATHS = 300;
const FEWEST_PATHS = 20;
/** Draws and operations, in all: some tens of milliseconds. */
const BUDGET = 200_000;
/** So that a market at rest still shows the payoff's shape. */
const LEAST_DEVIATION = 0.05;

export interface Sketch {
  /** The first price that the formula names. `x` is its value at maturity. */
  against: string;
  /** In the order of `x`. */
  points: { x: number; y: number }[];
  /** Whether `x` alone decides the payoff. */
  isCurve: boolean;
  /** How many more paths have no finite payoff. */
  undefinedOn: number;
}

/** Each asset keeps its typical variance. Only a correlation that is one positive number is heeded. */
function pathOf({ model, claim }: Experiment, dates: number[], noise: Noise, path: number): number[][] {
  const { assets, correlation, rate } = model;
  const shared = typeof correlation === 'number' ? Math.max(correlation, 0) : 0;
  const prices = [Array.from({ length: assets }, (_, i) => valueForAsset(model.s0, i))];
  dates.forEach((date, k) => {
    const dt = date - (dates[k - 1] ?? 0);
    const common = noise.draw(path, k, 0).second;
    const moved = prices[k].map((price, i) => {
      const typical = (valueForAsset(model.v0, i) + valueForAsset(model.theta, i)) / 2;
      const variance = Math.max(typical, LEAST_DEVIATION ** 2 / claim.maturity) * dt;
      const shock = Math.sqrt(shared) * common + Math.sqrt(1 - shared) * noise.draw(path, k, i).first;
      const drift = (rate - valueForAsset(model.dividend, i)) * dt - variance / 2;
      return price * Math.exp(drift + Math.sqrt(variance) * shock);
    });
    prices.push(moved);
  });
  return prices;
}

/** Undefined if the claim has too many assets and dates to be drawn at once. */
export function sketchOf(experiment: Experiment): Sketch | undefined {
  const formula = formulaOf(experiment);
  const parts = partsOf(formula);
  const dates = datesOf(experiment, formula);
  const prices = parts.filter(({ kind }) => ['price', 'basket', 'best', 'worst'].includes(kind));
  const sums = prices.filter(({ kind }) => kind !== 'price').length;
  const work = dates.length * (experiment.model.assets * (2 + sums) + parts.length);
  const paths = Math.min(MOST_PATHS, Math.floor(BUDGET / work));
  if (paths < FEWEST_PATHS) return;

  const [against = { kind: 'price', asset: 0, text: 'S1' }] = prices;
  const [payoff, level] = [formula, against].map((part) => evaluatorOf(experiment, part));
  const noise = new Noise(streamKey(0, Purpose.scenarios));
  const points = Array.from({ length: paths }, (_, at) => {
    const path = pathOf(experiment, dates, noise, at);
    return { x: level(() => path[dates.length]), y: payoff((_, index) => path[index]) };
  }).filter(({ x, y }) => Number.isFinite(x + y));
  const remembers = parts.some((part) => 'of' in part);
  return {
    against: against.kind === 'price' ? `S${against.asset + 1}` : against.kind.replace('basket', 'B'),
    points: points.sort((one, other) => one.x - other.x),
    isCurve: !remembers && (experiment.model.assets === 1 || new Set(prices.map(meaningOf)).size <= 1),
    undefinedOn: paths - points.length,
  };
}
