import { criteria } from '../../../experiment/criteria.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { CostProcess, ErrorDistribution, HedgeComparison } from '../../../study/analysis/types.ts';
import type { Strategy } from '../../../study/analysis/types.ts';
import type { Axis, ChartSpec, Meaning, Series } from '../../chart/spec.ts';
import { formatNumber } from '../../format.ts';
import { timeAxis } from '../common.ts';

/** In the order shown. */
export const strategies: Record<Strategy, { name: string; meaning: Meaning }> = {
  'mean-variance': { name: criteria['mean-variance'].label, meaning: 'mean-variance' },
  'local-risk': { name: criteria['local-risk'].label, meaning: 'local-risk' },
  'black-scholes': { name: 'Black–Scholes delta', meaning: 'delta' },
  unhedged: { name: 'No hedge', meaning: 'unhedged' },
};

export function distributionsOf(comparison?: HedgeComparison): ErrorDistribution[] {
  return Object.keys(strategies).flatMap(
    (name) => comparison?.strategies.filter(({ strategy }) => strategy === name) ?? [],
  );
}

/** The frame that holds the hedged errors, which the unhedged ones would dwarf. */
function closeUp(distributions: ErrorDistribution[]): Record<'x' | 'y', Pick<Axis, 'range'>> {
  const hedged = distributions.filter(({ strategy }) => strategy !== 'unhedged');
  const centres = hedged.flatMap(({ histogram }) => histogram.centres);
  const peak = Math.max(...hedged.flatMap(({ histogram }) => histogram.density));
  return { x: { range: [Math.min(...centres), Math.max(...centres)] }, y: { range: [0, 1.05 * peak] } };
}

export function errorsSpec(comparison: HedgeComparison | undefined, close: boolean): ChartSpec {
  const distributions = distributionsOf(comparison);
  const frame = close && comparison ? closeUp(distributions) : undefined;
  return {
    id: 'hedging-errors',
    title: 'Error at maturity',
    lookFor:
      'The payoff less the price and the gains, $H - X_0 - \\sum \\xi \\, \\Delta S$. ' +
      'The narrower, the better the hedge. To the right of zero the seller loses.',
    x: { label: 'Hedging error', unit: 'currency', ...frame?.x },
    y: { label: 'Density', ...frame?.y },
    series: distributions.map(({ strategy, histogram }) => ({
      ...strategies[strategy],
      mark: 'histogram',
      faint: strategy === 'unhedged' || strategy === 'black-scholes',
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
  const measured = cost ? ` Here it is ${formatNumber(cost.correlation, 2)}.` : '';
  return {
    id: 'cost-process',
    title: 'Cost of local risk',
    lookFor: `The mean should stay level. With many steps, the correlation of the cost’s moves with the assets’ shocks should be near zero.${measured}`,
    x: timeAxis(experiment),
    y: { label: 'Cost', symbol: 'C_t', unit: 'currency' },
    series: cost ? costSeries(cost) : [],
  };
}
