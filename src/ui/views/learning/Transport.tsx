import { useEffect, type ReactNode } from 'react';
import { useStore } from 'zustand';
import type { Phase } from '../../../study/types.ts';
import { Button } from '../../components/Button.tsx';
import { Segmented } from '../../components/Choice.tsx';
import { Progress } from '../../components/Labels.tsx';
import { formatDuration } from '../../format.ts';
import { isShortcut } from '../../shell/key-press.ts';
import { useLab } from '../../state/store.ts';
import type { Pace } from './pace.ts';
import type { Player, PlayerState } from './player.ts';

const paces: { value: Pace; label: string }[] = [
  { value: 'slow', label: 'Slow' },
  { value: 'normal', label: 'Normal' },
  { value: 'fast', label: 'Fast' },
];

const waits: Partial<Record<Phase, string>> = {
  riccati: 'First the Riccati equation…',
  pricing: 'Measuring the price…',
};

const hasEnded = ({ shown, busy }: PlayerState): boolean =>
  !busy && shown !== undefined && shown.frame.iteration === shown.experiment.solver.iterations;

const isRunning = (state: PlayerState): boolean =>
  state.playing && !state.longSeconds && !state.failure && !hasEnded(state);

function toggle(player: Player): void {
  if (isRunning(player.store.getState())) player.pause();
  else player.play();
}

function statusOf({ shown, busy, wait, longSeconds, failure }: PlayerState): string {
  if (failure) return 'The training failed';
  if (longSeconds) return `Takes about ${formatDuration(longSeconds)}`;
  if (busy || !shown) return (wait && waits[wait.phase]) ?? 'Working…';
  return `Iteration ${shown.frame.iteration} of ${shown.experiment.solver.iterations}`;
}

function useKeys(player: Player): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const key = event.key.toLowerCase();
      if (!isShortcut(event) || (event.repeat && key !== 'n')) return;
      // A control that has the focus keeps the space bar.
      if (key === ' ' && !(event.target as Element).closest('button, input, summary')) toggle(player);
      else if (key === 'n') player.step();
      else if (key === 'r') player.restart();
      else return;
      event.preventDefault();
    };
    document.addEventListener('keydown', onKey);
    return () => document.removeEventListener('keydown', onKey);
  }, [player]);
}

/** Plays, slows, steps and restarts the training. No button is ever disabled, so each keeps the focus. */
export function Transport({ player }: { player: Player }): ReactNode {
  const state = useStore(player.store);
  const iterations = useLab((lab) => lab.experiment.solver.iterations);
  const running = isRunning(state);
  useKeys(player);
  return (
    <div className="transport" role="group" aria-label="The training, as a film">
      <div className="transport-buttons">
        <Button
          kind="primary"
          icon={running ? 'pause' : 'play'}
          title="Space bar"
          aria-keyshortcuts="Space"
          onClick={() => toggle(player)}
        >
          {running ? 'Hold' : hasEnded(state) ? 'Replay' : 'Play'}
        </Button>
        <Button icon="right" title="One iteration (N)" aria-keyshortcuts="N" onClick={() => player.step()}>
          Step
        </Button>
        <Button
          title="Back to the untrained network (R)"
          aria-keyshortcuts="R"
          onClick={() => player.restart()}
        >
          Restart
        </Button>
      </div>
      <Segmented label="Pace" value={state.pace} options={paces} onChange={(pace) => player.setPace(pace)} />
      <div className="transport-status">
        <span role="status" aria-live={running ? 'off' : 'polite'}>
          {statusOf(state)}
        </span>
        <Progress
          label="Iterations done"
          fraction={state.wait?.fraction ?? (state.shown?.frame.iteration ?? 0) / iterations}
        />
      </div>
    </div>
  );
}
