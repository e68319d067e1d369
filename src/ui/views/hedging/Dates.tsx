/** Risk against the number of trading dates. */
import { useMemo, type ReactNode } from 'react';
import type { RiskByDates } from '../../../study/analysis/types.ts';
import type { RunResult } from '../../../study/types.ts';
import { analysisLane } from '../../../worker/view-lanes.ts';
import { Chart } from '../../chart/Chart.tsx';
import type { ChartSpec, Rule, Series } from '../../chart/spec.ts';
import { useSlideCues } from '../../components/useCues.ts';
import { useIsOffSlide } from '../../components/useHighlight.ts';
import { meaningOf } from '../common.ts';
import { useAnalysis, type Analysis } from '../useAnalysis.ts';
import { baselines, measureNames, TRADING_DATES } from './specs.ts';

type Dated = RiskByDates & { own: Series };

function ownPoint({ experiment, price, hedgingError }: RunResult, { measure }: RiskByDates): Series {
  const { criterion, solver } = experiment;
  const risk =
    measure === 'root-mean-square' ? Math.hypot(hedgingError.mean, Math.sqrt(hedgingError.variance)) : price;
  return {
    name: 'This run',
    meaning: meaningOf(criterion, solver.method),
    mark: 'points',
    x: [solver.steps],
    y: [risk],
  };
}

export const dates: Analysis<Dated> = {
  key: 'dates',
  async compute({ result }, signal) {
    const risks = await analysisLane.call(
      'dates',
      { experiment: result.experiment, steps: TRADING_DATES },
      signal,
    );
    return { ...risks, own: ownPoint(result, risks) };
  },
};

/** The number of dates at which the delta hedge has its least risk, unless that is at an end of those tried. */
function bestOf({ steps, baselines: hedges }: RiskByDates): Rule[] {
  const risks =
    hedges.find(({ strategy }) => strategy === 'black-scholes')?.risk.map((one) => one?.value ?? Infinity) ??
    [];
  const best = risks.indexOf(Math.min(...risks));
  if (best <= 0 || best === steps.length - 1) return [];
  return [{ axis: 'x', at: steps[best], label: `Delta’s best: N = ${steps[best]}`, meaning: 'delta' }];
}

function seriesOf({ steps: x, exact, baselines: hedges, own }: Dated): Series[] {
  const series = hedges
    .filter(({ strategy }) => strategy !== 'unhedged')
    .map(({ strategy, risk }): Series => ({
      ...baselines[strategy],
      x,
      y: risk.map((one) => one?.value ?? null),
    }));
  if (exact) series.push({ name: 'Exact optimum', meaning: 'reference', reference: true, x, y: exact });
  return series.length ? [...series, own] : [];
}

function datesSpec(dated: Dated | undefined, empty: string): ChartSpec {
  const series = dated ? seriesOf(dated) : [];
  const hasGaps = series.some(({ y }) => Array.from(y).includes(null));
  return {
    id: 'risk-by-dates',
    title: `${dated ? measureNames[dated.measure] : 'Risk'} by trading dates`,
    lookFor:
      'More dates cut the error and raise the costs, so a hedge that always trades has a best $N$.' +
      (hasGaps ? ' A curve stops where its risk cannot be estimated.' : ''),
    x: { label: 'Trading dates', symbol: 'N', log: true, ticks: dated?.steps },
    y: { label: 'Risk', unit: 'currency' },
    series,
    rules: dated && bestOf(dated),
    empty: dated
      ? 'This claim has no hedge by formula. Sweep the time steps to see the learned one’s risk.'
      : empty,
  };
}

/** It shares a worker with the table, so it `waits` until that is whole. */
export function Dates({ waits }: { waits: boolean }): ReactNode {
  const { value, stale, empty } = useAnalysis(useIsOffSlide('risk-by-dates') || waits ? undefined : dates);
  const { hedges } = useSlideCues();
  const spec = useMemo(() => {
    const shown = value?.baselines.filter(({ strategy }) => hedges?.includes(strategy) ?? true);
    return datesSpec(value && { ...value, baselines: shown! }, empty);
  }, [value, hedges, empty]);
  return <Chart spec={spec} stale={stale} />;
}
