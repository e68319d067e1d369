import { useEffect, useMemo, type ReactNode } from 'react';
import { plural } from '../../../experiment/errors.ts';
import type { SweepAxis } from '../../../experiment/axes.ts';
import { sweepTable } from '../../../study/sweep-table.ts';
import type { SweepPoint } from '../../../study/sweep.ts';
import { Segmented } from '../../components/Choice.tsx';
import { Note } from '../../components/Labels.tsx';
import { formatDuration } from '../../format.ts';
import { useBusy } from '../../state/busy.ts';
import { messageOf } from '../../state/notices.ts';
import { useLab } from '../../state/store.ts';
import { REST_MS } from '../../state/training.ts';
import { SHORT_SECONDS } from '../common.ts';
import { CsvButton } from '../CsvButton.tsx';
import { JobBar } from '../JobBar.tsx';
import '../views.css';
import { AxesForm } from './AxesForm.tsx';
import { firstAxes, planOf, type Plan } from './plan.ts';
import { quantitiesOf } from './quantities.ts';
import { Remarks } from './Remarks.tsx';
import { cancelSweep, runningSweep, startSweep, useSweeps, type SweepRun } from './store.ts';
import { SweepCharts } from './SweepCharts.tsx';
import { usePreview, type Preview } from './usePreview.ts';

const noPoints: SweepPoint[] = [];

function usePlan(axes: SweepAxis[]): { plan?: Plan; refusal?: string } {
  const experiment = useLab((state) => state.experiment);
  return useMemo(() => {
    try {
      return { plan: planOf(experiment, axes) };
    } catch (error) {
      return { refusal: messageOf(error) };
    }
  }, [experiment, axes]);
}

/** The run of this plan, or else the latest along the same axes under older settings. */
function runToShow(runs: SweepRun[], plan?: Plan): SweepRun | undefined {
  const axesOf = (some?: Plan): string => JSON.stringify([some?.job.axes, some?.job.criteria]);
  return (
    runs.find((run) => run.plan.key === plan?.key) ??
    runs.find((run) => axesOf(run.plan) === axesOf(plan) && run.points.some(({ solved }) => solved))
  );
}

function statusOf(run: SweepRun | undefined, plan: Plan | undefined, { start }: Preview): string {
  if (!run)
    return start
      ? `${plural(start.points.length, 'run')}, about ${formatDuration(start.estimatedSeconds)}`
      : '';
  const solved = run.points.filter((point) => point.solved).length;
  const state = { running: 'Solving', done: 'Done', cancelled: 'Cancelled', failed: 'Failed' }[run.status];
  const older = run.plan.key === plan?.key ? '' : ' an older sweep';
  return run.start ? `${state}${older}: ${solved} of ${run.points.length} solved` : state;
}

function setSweep(axes: SweepAxis[], quantity: string): void {
  useLab.setState({ sweep: { axes, quantity } });
}

export default function Sweep(): ReactNode {
  const experiment = useLab((state) => state.experiment);
  const valid = useLab((state) => state.problems.length === 0);
  const linked = useLab((state) => state.sweep);
  const axes = linked?.axes.length ? linked.axes : firstAxes;
  const quantities = useMemo(() => quantitiesOf(experiment, axes), [experiment, axes]);
  // A link may name a quantity that this experiment, or this release, lacks.
  const quantity = quantities.find(({ value }) => value === linked?.quantity) ?? quantities[0];
  const { plan, refusal } = usePlan(axes);
  const preview = usePreview(plan, quantity.value === 'risk' && quantity.exact !== undefined);
  const { start, references, pending } = preview;

  const runs = useSweeps((state) => state.runs);
  const running = runningSweep(runs);
  const shown = runToShow(runs, plan);
  const older = shown?.plan.key === plan?.key ? undefined : shown;
  const own = older ? undefined : shown;

  // Until the user or a link has chosen a sweep, the references alone are shown.
  const due = linked && valid && !own && !running && start && start.estimatedSeconds <= SHORT_SECONDS;
  useBusy(Boolean(due));
  useEffect(() => {
    if (!due || !plan) return;
    const timer = setTimeout(() => void startSweep(plan), REST_MS);
    return () => clearTimeout(timer);
  }, [due, plan]);

  const points = shown?.start ? shown.points : (start?.points ?? noPoints);

  function run(): void {
    setSweep(axes, quantity.value);
    void startSweep(plan!);
  }

  const failure = refusal ?? preview.error?.message ?? own?.failure;
  return (
    <>
      <section className="card toolbar" aria-label="Sweep settings">
        <AxesForm
          experiment={experiment}
          axes={axes}
          onChange={(changed, to) => setSweep(changed, to ?? quantity.value)}
        />
        <JobBar
          action="Run sweep"
          status={statusOf(running ?? own, plan, preview)}
          progress={running?.progress}
          onRun={plan && valid && !preview.error ? run : undefined}
          onCancel={cancelSweep}
        >
          <Segmented
            label="Quantity"
            value={quantity.value}
            options={quantities}
            onChange={(to) => setSweep(axes, to)}
          />
          <CsvButton name="sweep" rows={own?.start && (() => sweepTable(own.start!, own.points))} />
        </JobBar>
      </section>
      {failure && <Note tone="danger">{failure}</Note>}
      <Remarks points={points} />
      {plan && (
        <SweepCharts
          plan={older?.plan ?? plan}
          quantity={quantity}
          points={points}
          references={older ? noPoints : references}
          pending={pending}
          stale={older !== undefined || !valid}
        />
      )}
    </>
  );
}
