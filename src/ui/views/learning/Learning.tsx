import { useMemo, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { plural } from '../../../experiment/errors.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { ExactSurface } from '../../../study/learning/types.ts';
import { exactSurfaceLane } from '../../../worker/learning-lanes.ts';
import { Chart } from '../../chart/Chart.tsx';
import { olderSettings } from '../../chart/spec.ts';
import { Note } from '../../components/Labels.tsx';
import { StepControl } from '../../components/StepControl.tsx';
import { useIsOffSlide } from '../../components/useHighlight.ts';
import { formatDuration } from '../../format.ts';
import { useBusy } from '../../state/busy.ts';
import { isOutdated, useLab } from '../../state/store.ts';
import { useTask } from '../../useTask.ts';
import '../views.css';
import './learning.css';
import { networkSpec } from './diagram.ts';
import { Network } from './Network.tsx';
import type { PlayerState } from './player.ts';
import { cloudSpec, exactSpec, learnedSpec, readingsOf } from './specs.ts';
import { Transport } from './Transport.tsx';
import { usePlayer } from './usePlayer.ts';

function whyEmpty({ failure, longSeconds }: PlayerState): string {
  if (failure) return 'The training failed, so there is nothing to show.';
  if (!longSeconds) return 'Setting up the solver…';
  return `This training takes about ${formatDuration(longSeconds)}. Press Play to watch it.`;
}

/** Null where it is not known, and undefined until that is clear. */
function useExactSurface(experiment?: Experiment, asset = 0): ExactSurface | null | undefined {
  const isHidden = useIsOffSlide('learning-exact');
  const task = useMemo(() => {
    if (!experiment || isHidden) return;
    return (signal: AbortSignal) => exactSurfaceLane.stream('exact', { experiment, asset }, signal);
  }, [experiment, asset, isHidden]);
  const { value, outdated, error } = useTask(task);
  if (!task) return;
  // That none is known stands until the next answer, so that the figures do not jump.
  return error || value === null ? null : outdated ? undefined : value;
}

export default function Learning(): ReactNode {
  const player = usePlayer();
  const state = useStore(player.store);
  const { shown, busy, failure } = state;
  const { frame, backdrop } = shown ?? {};
  const stale = useLab((lab) => isOutdated(lab, shown?.experiment));
  // The present experiment where it is the frame's, for its newer names.
  const experiment = useLab((lab) => (stale ? shown!.experiment : lab.experiment));
  const exact = useExactSurface(shown?.experiment, backdrop?.asset);
  const isAlone = exact === null;
  const empty = whyEmpty(state);
  const onGpu = useLab((lab) => lab.run.engine === 'webgpu');
  useBusy(busy);

  const [network, cloud, learned] = useMemo(() => {
    const note = frame && `After ${frame.iteration} of ${plural(experiment.solver.iterations, 'iteration')}.`;
    const about = { note, others: olderSettings(stale ? experiment : undefined) };
    return [
      networkSpec(experiment, frame?.network),
      cloudSpec(experiment, frame),
      learnedSpec(experiment, frame, isAlone),
    ].map((spec) => ({ ...spec, empty, about }));
  }, [experiment, frame, stale, isAlone, empty]);
  const target = useMemo(
    () => ({
      ...exactSpec(experiment, backdrop, exact),
      empty: backdrop ? 'Computing the exact hedge…' : empty,
      about: { others: olderSettings(stale ? experiment : undefined) },
    }),
    [experiment, backdrop, exact, stale, empty],
  );

  return (
    <>
      <div className="card row learning-bar">
        <StepControl id="learning-controls">
          <Transport player={player} />
        </StepControl>
        {onGpu && <span className="caption">This picture trains on the CPU.</span>}
      </div>
      {failure && <Note tone="danger">{failure}</Note>}
      <div className="learning">
        <Network spec={network} {...{ experiment, frame, stale }} />
        <Chart spec={cloud} stale={stale}>
          {frame && (
            <dl className="learning-readings">
              {readingsOf(frame).map(([name, value]) => (
                <div key={name}>
                  <dt>{name}</dt>
                  <dd>{value}</dd>
                </div>
              ))}
            </dl>
          )}
        </Chart>
        <Chart spec={learned} stale={stale} />
        {!isAlone && <Chart spec={target} stale={stale} />}
      </div>
    </>
  );
}
