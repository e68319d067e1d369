import { allCriteria, criteria } from '../../../experiment/criteria.ts';
import { paysCosts } from '../../../experiment/trading-parameters.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { CostProcess, ErrorDistribution, HedgeComparison } from '../../../study/analysis/types.ts';
import type { Baseline, RiskMeasure, Strategy } from '../../../study/analysis/types.ts';
import type { Axis, ChartSpec, Series } from '../../chart/spec.ts';
import { meaningOf, timeAxis } from '../common.ts';

type Style = Pick<Series, 'name' | 'meaning'>;

export const baselines: Record<Baseline, Style> = {
  'whalley-wilmott': { name: 'Whalley–Wilmott', meaning: 'whalley-wilmott' },
  leland: { name: 'Leland’s delta', meaning: 'leland' },
  'black-scholes': { name: 'Black–Scholes delta', meaning: 'delta' },
  unhedged: { name: 'No hedge', meaning: 'unhedged' },
};

export const measureNames: Record<RiskMeasure, string> = {
  entropic: criteria.entropic.label,
  'expected-shortfall': criteria['expected-shortfall'].label,
  'root-mean-square': 'RMS',
};

/** Those that the chart of risk by dates tries. */
export const TRADING_DATES = [1, 2, 5, 10, 20, 50, 100];

type Hedged = ErrorDistribution & Style;

const isBaseline = (strategy: Strategy): strategy is Baseline => strategy in baselines;

function styleOf({ strategy, method }: ErrorDistribution, { solver, trading }: Experiment): Style {
  if (isBaseline(strategy)) return baselines[strategy];
  const route = method !== 'direct' ? 'BSDE' : trading.varianceSwap ? 'with the swap' : 'direct';
  const name = criteria[strategy].label + (solver.method === 'direct' ? `, ${route}` : '');
  return { name, meaning: meaningOf(strategy, method) };
}

/** In the order shown: the direct method's hedge, the BSDEs', and the baselines. */
export function distributionsOf(experiment: Experiment, comparison?: HedgeComparison): Hedged[] {
  const order: string[] = [...allCriteria, ...Object.keys(baselines)];
  const place = ({ strategy, method }: ErrorDistribution): number =>
    method === 'direct' ? -1 : order.indexOf(strategy);
  return (comparison?.strategies ?? [])
    .toSorted((one, other) => place(one) - place(other))
    .map((one) => ({ ...one, ...styleOf(one, experiment) }));
}

/** The frame that holds the hedged errors, which the unhedged ones would dwarf. */
function closeUp(distributions: ErrorDistribution[]): Record<'x' | 'y', Pick<Axis, 'range'>> {
  const hedged = distributions.filter(({ strategy }) => strategy !== 'unhedged');
  const centres = hedged.flatMap(({ histogram }) => histogram.centres);
  const peak = Math.max(...hedged.flatMap(({ histogram }) => histogram.density));
  return { x: { range: [Math.min(...centres), Math.max(...centres)] }, y: { range: [0, 1.05 * peak] } };
}

export function errorsSpec(
  experiment: Experiment,
  comparison: HedgeComparison | undefined,
  close: boolean,
): ChartSpec {
  const distributions = distributionsOf(experiment, comparison);
  const frame = close && comparison ? closeUp(distributions) : undefined;
  return {
    id: 'hedging-errors',
    title: 'Error at maturity',
    lookFor:
      (paysCosts(experiment) || experiment.solver.method === 'direct'
        ? 'The payoff and any costs, less the gains and one capital for all. '
        : 'The payoff less the price and the gains, $H - X_0 - \\sum \\xi \\, \\Delta S$. The narrower, the better the hedge. ') +
      'To the right of zero the seller loses.',
    x: { label: 'Hedging error', unit: 'currency', ...frame?.x },
    y: { label: 'Density', ...frame?.y },
    series: distributions.map(({ strategy, name, meaning, histogram }) => ({
      name,
      meaning,
      mark: 'histogram',
      faint: isBaseline(strategy),
      x: histogram.centres,
      y: histogram.density,
    })),
  };
}

function costSeries({ time: x, mean, low, high, samples }: CostProcess): Series[] {
  const band = { legend: '5% and 95%', meaning: 'unhedged', x } as const;
  return [
    ...samples.map((y, path): Series => ({
      name: `Path ${path + 1}`,
      legend: 'Paths',
      meaning: 'cost',
      faint: true,
      x,
      y,
    })),
    { name: 'Mean', meaning: 'cost', x, y: mean },
    { name: '5% quantile', y: low, ...band },
    { name: '95% quantile', y: high, ...band },
  ];
}

export function costSpec(experiment: Experiment, cost?: CostProcess | null): ChartSpec {
  return {
    id: 'cost-process',
    title: 'Cost of local risk',
    lookFor: 'The mean should stay level. With many steps, the correlation should be near zero.',
    x: timeAxis(experiment),
    y: { label: 'Cost', symbol: 'C_t', unit: 'currency' },
    series: cost ? costSeries(cost) : [],
  };
}
