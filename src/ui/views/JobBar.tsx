import type { ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { Progress } from '../components/Labels.tsx';
import { formatDuration } from '../format.ts';
import { useBusy } from '../state/busy.ts';

export interface JobProgress {
  fraction: number;
  secondsLeft?: number;
}

interface Props {
  /** The name of the button that starts the work. */
  action: string;
  status: string;
  /** Present while it runs. */
  progress?: JobProgress;
  /** Absent while there is nothing to start. */
  onRun?: () => void;
  onCancel: () => void;
  children?: ReactNode;
}

/** Starts, follows and cancels long work. One button does both, so that it keeps the focus. */
export function JobBar({ action, status, progress, onRun, onCancel, children }: Props): ReactNode {
  const left = progress?.secondsLeft;
  useBusy(progress !== undefined);
  return (
    <div className="row job-bar">
      <Button
        kind={progress ? 'plain' : 'primary'}
        icon={progress ? 'close' : 'play'}
        disabled={!progress && !onRun}
        onClick={progress ? onCancel : onRun}
      >
        {progress ? 'Cancel' : action}
      </Button>
      <div className="job-status">
        <p>
          <span role="status">{status}</span>
          {left !== undefined && <span className="soft"> · {formatDuration(left)} left</span>}
        </p>
        {progress && <Progress label={`${action}: progress`} fraction={progress.fraction} />}
      </div>
      {children}
    </div>
  );
}
