import { useMemo, useState, type CSSProperties, type ReactNode } from 'react';
import { criteria, criterionOf } from '../../../experiment/criteria.ts';
import { paysCosts } from '../../../experiment/trading-parameters.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { HedgeComparison } from '../../../study/analysis/types.ts';
import type { TrainedRun } from '../../../study/types.ts';
import { analysisLane } from '../../../worker/view-lanes.ts';
import { Chart } from '../../chart/Chart.tsx';
import { Segmented } from '../../components/Choice.tsx';
import { Note } from '../../components/Labels.tsx';
import { formatDuration } from '../../format.ts';
import { isStale, useLab } from '../../state/store.ts';
import { JobBar } from '../JobBar.tsx';
import { forWorker, useAnalysis, type Analysis } from '../useAnalysis.ts';
import '../views.css';
import { Dates } from './Dates.tsx';
import { ErrorTable } from './ErrorTable.tsx';
import { Routes } from './Routes.tsx';
import { costSpec, errorsSpec } from './specs.ts';
import { useTwin, type Twin } from './useTwin.ts';

const frames = [
  { value: 'close', label: 'The hedges' },
  { value: 'whole', label: 'Whole range' },
] as const;

function comparisonWith(twin?: TrainedRun): Analysis<HedgeComparison> {
  return {
    key: `hedges ${twin?.result.fingerprint}`,
    compute: (run, signal) => analysisLane.call('hedges', twin ? [run, forWorker(twin)] : [run], signal),
  };
}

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
  const { twin, want } = useTwin();
  const [known, twinRun] = [twin !== undefined, twin?.run];
  const analysed = useAnalysis(
    useMemo(() => (known ? comparisonWith(twinRun) : undefined), [known, twinRun]),
  );
  const { value, experiment, stale, empty } = analysed;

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
        {companion === 'cost' && <Chart spec={cost} stale={stale} />}
        {companion === 'dates' && <Dates waits={!twin || twin.progress !== undefined || analysed.pending} />}
        {companion === 'routes' && <Routes twin={twinRun} />}
      </div>
      <ErrorTable {...analysed} />
      <div className="row view-foot">
        <span>Errors framed to</span>
        <Segmented label="Frame of the errors" value={frame} options={frames} onChange={setFrame} />
        {twin && <TwinBar twin={twin} want={want} />}
      </div>
    </>
  );
}
