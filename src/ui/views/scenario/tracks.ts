/** One scenario as a few quantities over time. */
import { criterionOf } from '../../../experiment/criteria.ts';
import { paysCosts } from '../../../experiment/trading-parameters.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { Band, ReferenceHedge } from '../../../study/analysis/types.ts';
import type { Paths } from '../../../study/types.ts';
import { bandAlong, bandSeries } from '../../chart/band.ts';
import type { Axis, ChartSpec, Series } from '../../chart/spec.ts';
import { assetColours, showsTogether } from '../../chart/assets.ts';
import { assetName } from '../../names.ts';
import { timeAxis } from '../common.ts';
import { barrierRules, type MemoryLayer, memorySeries } from './memory.ts';

export const quantities = {
  spot: {
    y: { label: 'Spot', symbol: 'S_t', unit: 'currency' },
    lookFor: 'The asset’s price, in money of its day.',
  },
  variance: {
    y: { label: 'Variance', symbol: 'Y_t²', floor: 0, include: [0] },
    lookFor: 'It moves the claim’s value too, and no asset trades it.',
  },
  shares: {
    y: { label: 'Shares', symbol: 'ξ_t' },
    lookFor: 'Chosen at each step from what is known, and held until the next.',
  },
  swap: {
    y: { label: 'Swaps', unit: 'units' },
    lookFor: 'The variance swaps held. They offset what the variance does to the claim.',
  },
  cash: {
    y: { label: 'Cash', symbol: 'ψ_t', unit: 'currency' },
    lookFor: 'The wealth less what is held. Below zero it is a loan.',
  },
  wealth: {
    y: { label: 'Wealth', symbol: 'V_t', unit: 'currency' },
    lookFor: 'It should follow the claim’s price and end near the payoff.',
  },
  cost: {
    y: { label: 'Costs paid', unit: 'currency' },
    lookFor: 'What the trades have cost so far. It stays level while the hedge rests.',
  },
  error: {
    y: { label: 'Running error', unit: 'currency' },
    lookFor: 'The claim’s value less $X_0$ and the gains. Above zero the seller is behind.',
  },
} satisfies Record<string, { y: Axis; lookFor: string }>;

export type Quantity = keyof typeof quantities;

/** Those that apply. The direct method has no price along a path, and so no running error. */
export function quantitiesOf(experiment: Experiment): Quantity[] {
  const { model, trading, solver } = experiment;
  const isDirect = solver.method === 'direct';
  const applies: Partial<Record<Quantity, boolean>> = {
    variance: !(isDirect || paysCosts(experiment)) || [model.sigma].flat().some(Boolean),
    swap: trading.varianceSwap,
    cost: paysCosts(experiment),
    error: !isDirect,
  };
  return (Object.keys(quantities) as Quantity[]).filter((quantity) => applies[quantity] ?? true);
}

function guideTo(quantity: Quantity, { experiment, asset }: Moment): string {
  const isDirect = experiment.solver.method === 'direct';
  if (quantity === 'wealth' && !criterionOf(experiment).selfFinancing)
    return 'Money is added or taken out to keep it at the claim’s price.';
  if (quantity === 'wealth' && isDirect)
    return 'The capital and the gains, less any costs. It should end near the payoff.';
  if (quantity === 'shares' && isDirect && paysCosts(experiment))
    return `The holding${experiment.model.assets > 1 ? ` of asset ${asset + 1}` : ''} rests inside the shaded band, and trades only when an edge pushes it.`;
  if (quantity === 'variance' && experiment.trading.varianceSwap)
    return 'It moves the claim’s value too, and the swap trades it.';
  if (quantity === 'error' && paysCosts(experiment))
    return 'The claim’s value and the costs, less $X_0$ and the gains.';
  return quantities[quantity].lookFor;
}

/** The exact hedge, with its own times where they may differ from the paths'. */
export interface Exact {
  hedge?: ReferenceHedge | null;
  time?: number[];
}

export interface Tracks {
  /** In years; or for a window of a history, its dates as a chart takes them. */
  time: number[];
  /** What is held ends one step before the others. What does not apply is empty. */
  learned: Record<Quantity, number[]>;
  exact: Partial<Record<Quantity, number[]>>;
  exactTime: number[];
  /** [asset][step], where there are few enough assets to show together. */
  allShares?: number[][];
  band?: Band;
  exactBand?: Band;
  payoff: number;
  /** The claim's. */
  price: number[];
}

export function tracksOf(
  paths: Paths,
  path: number,
  asset: number,
  { hedge: exact, time: exactTime }: Exact = {},
  dates?: string[],
): Tracks {
  const ofAsset = (rows: number[][]): number[] => rows.map((row) => row[asset]);
  const [first] = paths.shares[path];
  const [price, payoff] = [paths.price[path], paths.payoff[path]];
  // At maturity the claim is worth its payoff, so the running error ends as the hedging error.
  const cost = paths.tradingCosts?.[path] ?? [];
  const error = price
    .with(-1, payoff)
    .map((value, step) => value + (cost[step] ?? 0) - price[0] - paths.gains[path][step]);
  const time = dates?.map((date) => Date.parse(date)) ?? paths.time;
  return {
    time,
    exactTime: exactTime ?? time,
    learned: {
      spot: ofAsset(paths.spot[path]).map((discounted, step) => discounted / paths.discount[path][step]),
      variance: ofAsset(paths.variance[path]),
      shares: ofAsset(paths.shares[path]),
      swap: ofAsset(paths.swaps?.units[path] ?? []),
      cash: paths.cash[path],
      cost,
      wealth: paths.wealth[path],
      error,
    },
    exact: exact?.cash[path] ? { shares: ofAsset(exact.shares[path]), cash: exact.cash[path] } : {},
    allShares: showsTogether(first.length)
      ? first.map((_, i) => paths.shares[path].map((row) => row[i]))
      : undefined,
    band: bandAlong(paths.band, path, asset),
    exactBand: bandAlong(exact?.band, path, asset),
    price,
    payoff,
  };
}

/** Shares and cash are held over the last step, to maturity. */
export function valueAt(values: number[], step: number): number {
  return values[Math.min(step, values.length - 1)];
}

function seriesOf(
  quantity: Quantity,
  tracks: Tracks,
  { experiment, asset, step, scenario }: Moment,
): Series[] {
  const { time, exactTime, learned, exact, price, payoff } = tracks;
  const mark = learned[quantity].length < time.length ? 'steps' : 'line';
  const until = (last: number, values: number[], times = time): Pick<Series, 'x' | 'y' | 'mark'> => {
    const x = times.slice(0, last + 1);
    return { x, y: x.map((_, at) => valueAt(values, at)), mark };
  };
  const together = quantity === 'shares' ? tracks.allShares : undefined;
  const own = together
    ? { meaning: assetColours[asset], legend: assetName(experiment, asset) }
    : ({ meaning: quantity, scenario, legend: false } as const);
  const series: Series[] = [
    { ...own, name: 'Whole scenario', legend: false, faint: true, ...until(time.length, learned[quantity]) },
    { ...own, name: 'So far', ...until(step, learned[quantity]) },
  ];
  const reference = exact[quantity];
  const exactStep = exactTime.findLastIndex((t) => t <= time[step] || step === time.length - 1);
  if (reference && !(quantity === 'shares' && tracks.exactBand))
    series.push({
      name: 'Exact',
      meaning: 'reference',
      scenario: together ? undefined : scenario,
      reference: true,
      ...until(exactStep, reference, exactTime),
    });
  together?.forEach((shares, other) => {
    if (other === asset) return;
    const name = assetName(experiment, other);
    series.push(
      {
        name: `${name}, whole scenario`,
        meaning: assetColours[other],
        legend: false,
        faint: true,
        ...until(time.length, shares),
      },
      { name, meaning: assetColours[other], ...until(step, shares) },
    );
  });
  if (quantity === 'shares')
    return [
      ...bandSeries(time, 'steps', tracks.band),
      ...bandSeries(exactTime, 'steps', null, tracks.exactBand),
      ...series,
    ];
  if (quantity !== 'wealth') return series;
  const claim: Series = {
    name: 'Price',
    meaning: scenario === undefined ? 'price' : 'reference',
    ...until(step, price),
  };
  return [
    ...(experiment.solver.method === 'direct' ? [] : [claim]),
    ...series,
    { name: 'Payoff', meaning: 'reference', mark: 'points', x: time.slice(-1), y: [payoff] },
  ];
}

export interface Moment {
  experiment: Experiment;
  asset: number;
  step: number;
  /** The sample scenario, from 0. A window of a history is none, and has dates. */
  scenario?: number;
}

/** With a little room after maturity, for the payoff's dot. */
function wideTimeAxis({ experiment, scenario }: Moment, time = [0, experiment.claim.maturity]): Axis {
  const axis = scenario === undefined ? { label: 'Date', date: true } : timeAxis(experiment);
  return { ...axis, range: [time[0], time[0] + 1.02 * (time.at(-1)! - time[0])] };
}

export function trackSpec(quantity: Quantity, moment: Moment, tracks?: Tracks): ChartSpec {
  const { experiment, asset, step, scenario } = moment;
  const { y } = quantities[quantity];
  const ofAsset = experiment.model.assets > 1 && ['spot', 'variance', 'shares', 'swap'].includes(quantity);
  return {
    id: `scenario-${quantity}`,
    title:
      ofAsset && !(quantity === 'shares' && showsTogether(experiment.model.assets))
        ? `${y.label} of ${assetName(experiment, asset)}`
        : y.label,
    lookFor: guideTo(quantity, moment),
    x: wideTimeAxis(
      moment,
      tracks && [tracks.time[0], Math.max(tracks.time.at(-1)!, tracks.exactTime.at(-1)!)],
    ),
    y: quantity === 'error' ? { ...y, label: 'Error' } : y,
    series: tracks ? seriesOf(quantity, tracks, moment) : [],
    rules: tracks && [
      { axis: 'x', at: tracks.time[step], meaning: scenario === undefined ? quantity : undefined },
    ],
  };
}

/** The spot's chart, with what the claim remembers of that price. */
export function withMemory(spec: ChartSpec, layer: MemoryLayer, time: number[], step: number): ChartSpec {
  return {
    ...spec,
    lookFor: layer.recollections.length
      ? 'The asset’s price, and what the claim remembers of it so far.'
      : spec.lookFor,
    series: [...spec.series, ...memorySeries(layer, time, step)],
    rules: [...(spec.rules ?? []), ...barrierRules(layer)],
  };
}

/** Something that the claim remembers, and that is not in the units of the shown price. */
export function memorySpec(layer: MemoryLayer, place: number, moment: Moment, time: number[]): ChartSpec {
  const { step } = moment;
  const [whole, soFar] = [time.length, step].map((last) => memorySeries(layer, time, last)[0]);
  return {
    id: `scenario-memory-${place + 1}`,
    title: whole.name,
    lookFor: 'This part of the formula, so far. It changes only when the claim looks at the market.',
    x: wideTimeAxis(moment, time),
    y: { label: 'Value' },
    series: [
      { ...whole, name: 'Whole scenario', legend: false, faint: true },
      { ...soFar, name: 'So far', legend: false },
    ],
    rules: [{ axis: 'x', at: time[step], meaning: 'memory' }, ...barrierRules(layer)],
  };
}
