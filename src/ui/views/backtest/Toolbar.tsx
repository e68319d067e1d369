import { type ReactNode, useId } from 'react';
import type { BacktestProgress, Period } from '../../../backtest/types.ts';
import { plural } from '../../../experiment/errors.ts';
import { formatDuration } from '../../format.ts';
import { JobBar } from '../JobBar.tsx';
import { Source } from './source/Source.tsx';
import { choosePeriod, type Job, startBacktest, stopBacktest, useBacktest } from './store.ts';

const PHASES: Record<BacktestProgress['phase'], string> = {
  training: 'Learning to hedge at every volatility…',
  pricing: 'Pricing at every volatility…',
  history: 'Hedging along the history…',
};

/** What the back-test is doing, or why it does nothing. `job` is absent while there can be none. */
export function useStatus(job: Job | undefined, isCurrent: boolean): string {
  return useBacktest(({ progress, halt, outcome }) => {
    if (progress) return PHASES[progress.phase];
    if (isCurrent) {
      const { windows, experiment } = outcome!.report;
      return `${plural(windows.length, 'window')} of ${plural(experiment.solver.steps, 'trading day')}, ${windows[0].start} to ${windows.at(-1)!.end}.`;
    }
    if (!job) return 'Waiting for a history and valid settings.';
    if (!halt) return 'About to start…';
    if (halt === 'cancelled') return 'Cancelled.';
    return 'failure' in halt
      ? 'There is no result.'
      : `Training takes about ${formatDuration(halt.seconds)}, so it waits for you.`;
  });
}

function DateField({
  name,
  label,
  dates,
}: {
  name: keyof Period;
  label: string;
  dates?: string[];
}): ReactNode {
  const id = useId();
  const value = useBacktest(({ period }) => period[name]);
  return (
    <span className="field">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        type="date"
        value={value ?? ''}
        min={dates?.[0]}
        max={dates?.at(-1)}
        onChange={({ target }) => choosePeriod({ [name]: target.value || undefined })}
      />
    </span>
  );
}

export function Toolbar({ job, isCurrent }: { job?: Job; isCurrent: boolean }): ReactNode {
  const progress = useBacktest((state) => state.progress);
  const period = useBacktest((state) => state.period);
  return (
    <section className="card toolbar" aria-label="History and period">
      <Source period={period} />

      <JobBar
        action="Back-test"
        status={useStatus(job, isCurrent)}
        progress={progress}
        onRun={job && !isCurrent ? () => void startBacktest(job, true) : undefined}
        onCancel={() => stopBacktest('cancelled')}
      >
        <DateField name="from" label="From" dates={job?.history.dates} />
        <DateField name="to" label="To" dates={job?.history.dates} />
      </JobBar>
    </section>
  );
}
