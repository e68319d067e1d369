import { type CSSProperties, type ReactNode, useMemo, useState } from 'react';
import { Chart } from '../../chart/Chart.tsx';
import type { Point } from '../../chart/spec.ts';
import { Card } from '../../components/Card.tsx';
import { Segmented } from '../../components/Choice.tsx';
import { Note } from '../../components/Labels.tsx';
import { withControlNames } from '../../control-names.ts';
import { useBusy } from '../../state/busy.ts';
import { useLab } from '../../state/store.ts';
import '../views.css';
import './backtest.css';
import { Figures } from './Figures.tsx';
import { useHistory } from './source/store.ts';
import { aboutOf, accumulatedSpec, errorsSpec, marketSpec, promiseSpec } from './specs.ts';
import { isOutcomeOf, openWindow, type Outcome, useBacktest } from './store.ts';
import { Toolbar, useStatus } from './Toolbar.tsx';
import { useJob } from './useJob.ts';
import { Windows } from './Windows.tsx';
import { trainingNote } from './words.ts';

const FRAMES = [
  { value: 'close', label: 'Close up' },
  { value: 'whole', label: 'Whole' },
] as const;

/** Without what the history's own panel says, and without the doubts, which stand above the charts. */
function Assumptions({
  outcome: { report, history },
  stale,
}: {
  outcome: Outcome;
  stale: boolean;
}): ReactNode {
  const told = new Set([...history.warnings, history.varianceNote, ...report.doubts]);
  return (
    <Card id="backtest-notes" title="What it rests on" stale={stale}>
      <ul className="backtest-notes">
        {[trainingNote(report), ...report.warnings.filter((warning) => !told.has(warning))].map((note) => (
          <li key={note}>{withControlNames(note)}</li>
        ))}
      </ul>
    </Card>
  );
}

const pick = ({ index }: Point): void => openWindow(index);

export default function Backtest(): ReactNode {
  const job = useJob();
  const halt = useBacktest((state) => state.halt);
  const latest = useBacktest((state) => state.outcome);
  const failure = typeof halt === 'object' && 'failure' in halt ? halt.failure : undefined;
  const outcome = failure ? undefined : latest;
  const isCurrent = job !== undefined && isOutcomeOf(job, outcome);
  const stale = outcome !== undefined && !isCurrent;
  const isReading = useHistory((state) => state.isBusy);
  useBusy(isReading || (job !== undefined && !isCurrent && !halt));
  const status = useStatus(job, isCurrent);
  const empty = outcome ? '' : status;
  const asset = useLab((state) => state.asset);
  const [frame, setFrame] = useState<'close' | 'whole'>('close');

  const common = useMemo(() => ({ empty, about: outcome && aboutOf(outcome.history) }), [outcome, empty]);
  const accumulated = useMemo(() => ({ ...accumulatedSpec(outcome), ...common }), [outcome, common]);
  const promise = useMemo(() => ({ ...promiseSpec(outcome), ...common }), [outcome, common]);
  const errors = useMemo(
    () => ({ ...errorsSpec(outcome, frame === 'close'), ...common }),
    [outcome, frame, common],
  );
  const market = useMemo(() => ({ ...marketSpec(outcome, asset), ...common }), [outcome, asset, common]);
  const shown = { report: outcome?.report, stale, empty };
  return (
    <>
      <Toolbar job={job} isCurrent={isCurrent} />
      {failure && <Note tone="danger">{failure}</Note>}
      {outcome?.report.doubts.map((doubt) => (
        <Note key={doubt} tone="warning">
          {doubt}
        </Note>
      ))}
      <div className="chart-grid backtest" style={{ '--columns': 2 } as CSSProperties}>
        <Chart spec={accumulated} stale={stale} onPick={pick} />
        <Chart spec={promise} stale={stale} onPick={pick} />
        <Chart spec={errors} stale={stale} onPick={pick}>
          <Segmented label="Range of the errors" value={frame} options={FRAMES} onChange={setFrame} />
        </Chart>
        <Figures {...shown} />
        <Chart spec={market} stale={stale} />
        <Windows {...shown} />
      </div>
      {outcome && <Assumptions outcome={outcome} stale={stale} />}
    </>
  );
}
