import type { History } from '../../../backtest/history.ts';
import { type Line, LINE_NAMES, type WindowFigures } from '../../../backtest/tables.ts';
import type { Experiment } from '../../../experiment/types.ts';
import { quantileOf } from '../../../study/analysis/statistics.ts';
import type { Axis, ChartSpec, Meaning, Series } from '../../chart/spec.ts';
import { meaningOf } from '../common.ts';
import type { Outcome } from './store.ts';

export function colourOfLine(line: Line, { criterion, solver }: Experiment): Meaning {
  const others = { promised: 'reference', delta: 'delta', unhedged: 'unhedged' } as const;
  return line === 'learned' ? meaningOf(criterion, solver.method) : others[line];
}

const ERRORS = { unhedged: 'unhedgedError', delta: 'deltaError', learned: 'error' } as const;

export const spanOf = ({ start, end }: WindowFigures): string => `${start} to ${end}`;

/** For an exported picture, whose link cannot bring back a user's prices. */
export function aboutOf({ isSimulated, names }: History): ChartSpec['about'] {
  const prices = isSimulated ? 'simulated' : names.join(', ');
  return { note: `Prices: ${prices}, hedged daily. The link holds the experiment, not the data.` };
}

const dateAxis: Axis = { label: 'Date', date: true };

/** A point for each window, and a series for each hedge. The learned one is drawn last, on top. */
function byWindow({ report: { windows, summary, experiment } }: Outcome): (Series & { y: number[] })[] {
  const [x, labels] = [windows.map(({ end }) => Date.parse(end)), windows.map(spanOf)];
  return (Object.keys(ERRORS) as (keyof typeof ERRORS)[])
    .filter((line) => summary[line])
    .map((line) => ({
      name: LINE_NAMES[line],
      meaning: colourOfLine(line, experiment),
      faint: line === 'unhedged',
      pickable: line === 'learned',
      x,
      y: windows.map((window) => window[ERRORS[line]]!),
      labels,
    }));
}

function extentOf(values: number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

export function accumulatedSpec(outcome?: Outcome): ChartSpec {
  const series = (outcome ? byWindow(outcome) : []).map((one): Series => {
    let sum = 0;
    return {
      ...one,
      mark: one.y.length > 40 ? 'line' : 'line+points',
      y: one.y.map((error) => (sum -= error)),
    };
  });
  return {
    id: 'backtest-accumulated',
    title: 'The seller’s result',
    lookFor:
      'The claim is sold again and again. A steady slope is a price that was too high or too low; a cliff is what the hedge missed.',
    x: dateAxis,
    y: { label: 'Accumulated', unit: 'currency', include: [0] },
    series,
  };
}

/** Beyond this many points, a chart is drawn as a cloud. */
const MANY = 1500;

/** `isClose` frames the hedged errors, which the unhedged ones would dwarf. */
export function errorsSpec(outcome: Outcome | undefined, isClose: boolean): ChartSpec {
  const series = outcome ? byWindow(outcome) : [];
  const [low, high] = extentOf([0, ...series.flatMap(({ faint, y }) => (faint ? [] : y))]);
  const margin = 0.08 * (high - low);
  return {
    id: 'backtest-errors',
    title: 'Each window’s error',
    lookFor:
      'The payoff and any costs, less the price and the gains. Above zero the seller lost. Click a window to open it.',
    x: dateAxis,
    y: {
      label: 'Error',
      unit: 'currency',
      range: isClose && margin > 0 ? [low - margin, high + margin] : undefined,
    },
    series: series.map((one) => ({ ...one, mark: one.y.length > MANY ? 'cloud' : 'points' })),
    rules: outcome && [{ axis: 'y', at: 0 }],
  };
}

/** Freedman and Diaconis's bins, with an empty one on each side. They are no narrower than `least`, and at most 200. */
function densityOf(errors: number[], least: number): Pick<Series, 'x' | 'y'> {
  const sorted = Float64Array.from(errors).sort();
  const [low, lower, upper, high] = [0, 0.25, 0.75, 1].map((level) => quantileOf(sorted, level));
  const width = Math.max((2 * (upper - lower)) / Math.cbrt(errors.length), (high - low) / 200, least);
  const y = new Array<number>(Math.round((high - low) / width) + 3).fill(0);
  for (const error of errors) y[Math.round((error - low) / width) + 1] += 1 / (errors.length * width);
  return { x: y.map((_, bin) => low + (bin - 1) * width), y };
}

function promiseSeries({ report: { windows, promised, experiment } }: Outcome): Series[] {
  const { centres, density } = promised.histogram;
  const errors = windows.map(({ error }) => error);
  const real = { name: 'Along the history', meaning: colourOfLine('learned', experiment) };
  const least = (centres.at(-1)! - centres[0]) / (2 * Math.sqrt(errors.length));
  return [
    { ...real, mark: 'histogram', ...densityOf(errors, least) },
    { name: 'Promised', meaning: 'reference', reference: true, x: centres, y: density },
    {
      ...real,
      name: 'Windows',
      legend: false,
      mark: errors.length > MANY ? 'cloud' : 'points',
      pickable: true,
      x: errors,
      y: errors.map(() => 0),
      labels: windows.map(spanOf),
    },
  ];
}

export function promiseSpec(outcome?: Outcome): ChartSpec {
  const found = outcome && ` Here ${outcome.report.surprises} of ${outcome.report.windows.length} did.`;
  return {
    id: 'backtest-promise',
    title: 'What the model promised',
    lookFor: `The same hedge on the model’s own paths. If the model were true, one window in ten would end outside the two lines.${found ?? ''}`,
    x: { label: 'Hedging error', unit: 'currency' },
    y: { label: 'Density' },
    series: outcome ? promiseSeries(outcome) : [],
    rules: outcome?.report.promised.quantiles
      .filter(({ level }) => level === 0.05 || level === 0.95)
      .map(({ value }) => ({ axis: 'x', at: value })),
  };
}

function marketSeries(
  { history: { dates, prices, variance }, report: { windows } }: Outcome,
  asset: number,
): Series[] {
  const [first, last] = [dates.indexOf(windows[0].start), dates.indexOf(windows.at(-1)!.end)];
  const stride = Math.ceil((last - first) / MANY);
  // The wildest day stands for its neighbours, so that thinning hides no crash.
  const days: number[] = [];
  for (let day = first; day <= last; day++) {
    const at = Math.floor((day - first) / stride);
    if (!(variance[asset][days[at]] >= variance[asset][day])) days[at] = day;
  }
  const flags = new Set(
    windows.flatMap((window) => window.flags.filter((flag) => flag.asset === asset).map(({ date }) => date)),
  );
  const flagged = dates.flatMap((date, day) => (flags.has(date) ? day : []));
  const times = (some: number[]): number[] => some.map((day) => Date.parse(dates[day]));
  const volatility = (some: number[]): number[] => some.map((day) => 100 * Math.sqrt(variance[asset][day]));
  return [
    { name: 'Volatility', legend: false, meaning: 'variance', x: times(days), y: volatility(days) },
    {
      name: 'Price',
      legend: false,
      meaning: 'spot',
      right: true,
      x: times(days),
      y: days.map((day) => prices[asset][day]),
    },
    {
      name: 'Outside training',
      meaning: 'error',
      mark: flagged.length > MANY ? 'cloud' : 'points',
      x: times(flagged),
      y: volatility(flagged),
    },
  ];
}

export function marketSpec(outcome: Outcome | undefined, chosen: number): ChartSpec {
  const { names = [], isSimulated = false } = outcome?.history ?? {};
  const asset = Math.min(chosen, names.length - 1);
  return {
    id: 'backtest-market',
    title: `The ${isSimulated ? 'simulated ' : ''}history${names.length > 1 ? ` of ${names[asset]}` : ''}`,
    lookFor:
      'The hedge sees each day’s close and volatility, and nothing later. Set their leaps beside the large errors.',
    x: dateAxis,
    y: { label: 'Volatility', unit: '%', include: [0], floor: 0 },
    rightY: { label: 'Price', log: true },
    series: outcome ? marketSeries(outcome, asset) : [],
  };
}
