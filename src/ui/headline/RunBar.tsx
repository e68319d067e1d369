import type { ReactNode } from 'react';
import type { Phase } from '../../study/types.ts';
import { AssetSelect } from '../components/AssetSelect.tsx';
import { Button } from '../components/Button.tsx';
import { Progress } from '../components/Labels.tsx';
import { formatDuration } from '../format.ts';
import { Tabs } from '../shell/Tabs.tsx';
import { pin, pinId, unpin } from '../state/pins.ts';
import { currentRun, isStale, useLab, type LabState } from '../state/store.ts';
import { cancelRun, isActive, togglePause, train } from '../state/training.ts';

const phases: Record<Phase, string> = {
  riccati: 'Learning what trading can gain',
  price: 'Learning the hedge',
  pricing: 'Pricing on fresh paths',
  evaluation: 'Testing on fresh paths',
};

function statusOf(state: LabState): string {
  const { status, progress, trained } = state.run;
  if (state.checking) return 'Checking the matrix';
  if (state.problems.length > 0) return 'The settings need mending';
  if (state.longRun !== undefined) return 'Waiting for you to start';
  if (state.starting) return 'About to start';
  if (isStale(state)) return 'The settings have changed';
  const sentences = {
    none: 'Ready',
    running: progress ? phases[progress.phase] : 'Starting',
    paused: 'Paused',
    stopped: 'Stopped before the end',
    failed: 'The run failed',
    done: `Done: trained in ${formatDuration(trained?.result.trainingSeconds ?? 0)}`,
  };
  return sentences[status];
}

function Status(): ReactNode {
  const sentence = useLab(statusOf);
  const stale = useLab(isStale);
  const { status, progress } = useLab((state) => state.run);
  const fraction = stale ? 0 : status === 'done' ? 1 : (progress?.fraction ?? 0);
  const left =
    progress && Number.isFinite(progress.secondsLeft) && `${formatDuration(progress.secondsLeft)} left`;
  return (
    <div className="run-status" data-status={stale ? 'stale' : status}>
      <span role="status">{sentence}</span>
      <Progress label="Progress of the run" fraction={fraction} />
      {isActive(status) && (
        <span className="soft">
          {Math.floor(100 * fraction)}%{left && ` · ${left}`}
        </span>
      )}
    </div>
  );
}

function PinButton(): ReactNode {
  const run = useLab(currentRun);
  const id = run && pinId(run.result);
  const pinned = useLab((state) => state.pinned.some((one) => one.id === id));
  return (
    <Button
      icon="pin"
      disabled={!run}
      aria-pressed={pinned}
      onClick={() => (pinned ? unpin(id!) : pin(run!))}
    >
      Pin
    </Button>
  );
}

function showProblem(): void {
  document.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
}

export function RunBar(): ReactNode {
  const status = useLab((state) => state.run.status);
  const valid = useLab((state) => state.problems.length === 0);
  const paused = status === 'paused';
  return (
    <section className="run-bar" aria-label="Run">
      <Tabs />
      <div className="run-buttons">
        <Button kind="primary" icon="play" onClick={valid ? train : showProblem}>
          Train
        </Button>
        <Button
          icon={paused ? 'play' : 'pause'}
          data-pause
          disabled={!isActive(status)}
          onClick={togglePause}
        >
          {paused ? 'Resume' : 'Pause'}
        </Button>
        <Button icon="stop" disabled={!isActive(status)} onClick={cancelRun}>
          Stop
        </Button>
        <PinButton />
      </div>
      <Status />
      <AssetSelect />
    </section>
  );
}
