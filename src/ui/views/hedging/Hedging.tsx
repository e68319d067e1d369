import { useMemo, useState, type CSSProperties, type ReactNode } from 'react';
import { criteria, criterionOf } from '../../../experiment/criteria.ts';
import { paysCosts } from '../../../experiment/trading-parameters.ts';
import type { Experiment } from '../../../experiment/types.ts';
import { Chart } from '../../chart/Chart.tsx';
import { Segmented } from '../../components/Choice.tsx';
import { Note } from '../../components/Labels.tsx';
import { useSlideCues } from '../../components/useCues.ts';
import { formatDuration, formatNumber } from '../../format.ts';
import { isSlide, isStale, useLab } from '../../state/store.ts';
import { JobBar } from '../JobBar.tsx';
import { useAnalysis } from '../useAnalysis.ts';
import '../views.css';
import { comparisonWith, narrowed } from './comparison.ts';
import { Dates } from './Dates.tsx';
import { ErrorTable } from './ErrorTable.tsx';
import { Routes } from './Routes.tsx';
import { costSpec, errorsSpec } from './specs.ts';
import { useTwin, type Twin } from './useTwin.ts';

const frames = [
  { value: 'close', label: 'The hedges' },
  { value: 'whole', label: 'Whole range' },
] as const;

function useTwinName(): string {
  const experiment = useLab((state) => state.run.experiment ?? state.experiment);
  return experiment.solver.method === 'direct'
    ? 'The BSDE’s hedge'
    : criteria[criterionOf(experiment).counterpart].label;
}

function TwinBar({ twin, want }: { twin: Twin; want: (wanted: boolean) => void }): ReactNode {
  const name = useTwinName();
  const { progress, waiting } = twin;
  const stale = useLab(isStale);
  if (stale || (!progress && waiting === undefined)) return null;
  return (
    <JobBar
      action={`Run ${name[0].toLowerCase()}${name.slice(1)}`}
      status={progress ? `${name} is being learned` : `It would take about ${formatDuration(waiting!)}.`}
      progress={progress}
      onRun={() => want(true)}
      onCancel={() => want(false)}
    />
  );
}

function TwinWarnings({ twin: { run, failure } }: { twin: Twin }): ReactNode {
  const name = useTwinName();
  const saidAlready = useLab((state) => state.run.warnings);
  if (failure) return <Note tone="warning">{`${name} is left out. ${failure}`}</Note>;
  const warnings = run?.result.warnings.filter((warning) => !saidAlready.includes(warning)) ?? [];
  return warnings.length > 0 && <Note tone="warning">{`${name}: ${warnings.join('\n')}`}</Note>;
}

/** What stands beside the errors. */
function companionOf(experiment: Experiment): 'dates' | 'cost' | 'routes' | undefined {
  if (paysCosts(experiment)) return 'dates';
  if (experiment.solver.method !== 'direct') return 'cost';
  return criterionOf(experiment).setting || experiment.trading.varianceSwap ? undefined : 'routes';
}

export default function Hedging(): ReactNode {
  const [frame, setFrame] = useState<(typeof frames)[number]['value']>('close');
  const { hedges, columns } = useSlideCues();
  const { twin, want } = useTwin(hedges);
  const twinName = useTwinName();
  // The lab shows what it has while the twin is learned. A slide speaks of both, and waits.
  const waits = useLab(isSlide) && twin?.progress !== undefined;
  const [known, twinRun] = [twin !== undefined && !waits, twin?.run];
  const analysed = useAnalysis(
    useMemo(() => (known ? comparisonWith(twinRun) : undefined), [known, twinRun]),
  );
  const { experiment, stale, pending } = analysed;
  const value = useMemo(() => narrowed(analysed.value, hedges), [analysed.value, hedges]);
  const empty = waits ? `${twinName} is being learned…` : analysed.empty;
  const lacksTwin = !stale && value?.strategies.filter(({ method }) => method).length === 1;
  const coming = twin?.progress ? 'is being learned…' : twinRun && pending && 'is being measured…';

  const errors = useMemo(
    () => ({ ...errorsSpec(experiment, value, frame === 'close'), empty }),
    [experiment, value, frame, empty],
  );
  const cost = useMemo(
    () => ({
      ...costSpec(experiment, value?.cost),
      empty: value ? 'The cost process comes with the local-risk hedge.' : empty,
    }),
    [experiment, value, empty],
  );
  const companion = companionOf(experiment);
  return (
    <>
      {twin && <TwinWarnings twin={twin} />}
      <div className="chart-grid" style={{ '--columns': companion ? 2 : 1 } as CSSProperties}>
        <Chart spec={errors} stale={stale} />
        {companion === 'cost' && (
          <Chart spec={cost} stale={stale}>
            {value?.cost && (
              <p className="chart-reading">
                Correlation of its moves with the assets’ shocks:{' '}
                <b>{formatNumber(value.cost.correlation, 2)}</b>
              </p>
            )}
          </Chart>
        )}
        {companion === 'dates' && <Dates waits={!twin || twin.progress !== undefined || pending} />}
        {companion === 'routes' && <Routes twin={twinRun} />}
      </div>
      <ErrorTable
        {...analysed}
        {...{ value, empty, columns }}
        awaited={lacksTwin && coming ? `${twinName} ${coming}` : undefined}
      />
      <div className="row view-foot">
        <span>Errors framed to</span>
        <Segmented label="Frame of the errors" value={frame} options={frames} onChange={setFrame} />
        {twin && <TwinBar twin={twin} want={want} />}
      </div>
    </>
  );
}
