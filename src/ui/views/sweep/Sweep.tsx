import { useEffect, useMemo, type ReactNode } from 'react';
import { plural } from '../../../experiment/errors.ts';
import type { SweepAxis } from '../../../experiment/axes.ts';
import { sweepTable } from '../../../study/sweep-table.ts';
import type { SweepPoint, SweepStart } from '../../../study/sweep.ts';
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
import { firstAxes, haveSameAxes, planOf, type Plan } from './plan.ts';
import { quantitiesOf } from './quantities.ts';
import { Remarks } from './Remarks.tsx';
import { cancelSweep, runningSweep, startSweep, useSweeps, type SweepRun } from './store.ts';
import { SweepCharts } from './SweepCharts.tsx';
import { usePreview } from './usePreview.ts';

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

const countSolved = (points: SweepPoint[] = []): number => points.filter(({ solved }) => solved).length;

/** The latest along the same axes under older settings. */
function olderRun(runs: SweepRun[], plan?: Plan): SweepRun | undefined {
  return plan && runs.find((run) => haveSameAxes(run.plan, plan) && countSolved(run.points) > 0);
}

function estimateOf({ points, estimatedSeconds }: SweepStart): string {
  const [kept, time] = [countSolved(points), `about ${formatDuration(estimatedSeconds)}`];
  if (kept === 0) return `${plural(points.length, 'run')}, ${time}`;
  return `Kept: ${kept} of ${points.length} solved${estimatedSeconds > 0 ? `, ${time} for the rest` : ''}`;
}

function statusOf(run: SweepRun | undefined, plan: Plan | undefined, start?: SweepStart): string {
  if (!run) return start ? estimateOf(start) : '';
  const state = { running: 'Solving', done: 'Done', cancelled: 'Cancelled', failed: 'Failed' }[run.status];
  const older = run.plan.key === plan?.key ? '' : ' an older sweep';
  return run.start ? `${state}${older}: ${countSolved(run.points)} of ${run.points.length} solved` : state;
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
  const { start, references, trailing, pending } = preview;

  const runs = useSweeps((state) => state.runs);
  const running = runningSweep(runs);
  const own = runs.find((run) => run.plan.key === plan?.key);
  const frame = own?.start ?? start;
  const points = own?.start ? own.points : (start?.points ?? noPoints);
  const solved = countSolved(points);
  const older = solved > 0 ? undefined : olderRun(runs, plan);
  const isPartial = solved > 0 && points.some((point) => !point.solved && !point.failure);

  // Until the user or a link has chosen a sweep, the references alone are shown.
  const due = linked && valid && !own && !running && start && start.estimatedSeconds <= SHORT_SECONDS;
  useBusy(Boolean(due));
  useEffect(() => {
    if (!due || !plan) return;
    const timer = setTimeout(() => void startSweep(plan), REST_MS);
    return () => clearTimeout(timer);
  }, [due, plan]);

  function run(): void {
    setSweep(axes, quantity.value);
    void startSweep(plan!, !isPartial && solved > 0);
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
          action={isPartial ? 'Resume sweep' : 'Run sweep'}
          status={statusOf(running ?? own, plan, start)}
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
          <CsvButton
            name="sweep"
            rows={frame && (own || solved > 0) ? () => sweepTable(frame, points) : undefined}
          />
        </JobBar>
      </section>
      {failure && <Note tone="danger">{failure}</Note>}
      <Remarks points={older?.points ?? points} />
      {plan && (
        <SweepCharts
          plan={plan}
          older={older}
          quantity={quantity}
          points={points}
          references={trailing && solved > 0 ? noPoints : references}
          pending={pending}
          stale={!valid}
        />
      )}
    </>
  );
}
