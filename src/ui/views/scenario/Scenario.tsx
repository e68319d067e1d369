import { useEffect, useEffectEvent, useMemo, useState, type CSSProperties, type ReactNode } from 'react';
import { Chart } from '../../chart/Chart.tsx';
import { Button } from '../../components/Button.tsx';
import { Select } from '../../components/Choice.tsx';
import { StaleBadge } from '../../components/Labels.tsx';
import { formatNumber } from '../../format.ts';
import { assetWithin } from '../../names.ts';
import { useReferencePaths } from '../../overview/useReferencePaths.ts';
import { isStale, useLab } from '../../state/store.ts';
import { whyNoRun } from '../common.ts';
import { Key } from '../Key.tsx';
import { TimeSlider } from '../TimeSlider.tsx';
import '../views.css';
import { memoryOf } from './memory.ts';
import {
  memorySpec,
  quantities,
  quantitiesOf,
  tracksOf,
  trackSpec,
  valueAt,
  withMemory,
  type Quantity,
  type Tracks,
} from './tracks.ts';

const PLAY_MS = 10_000;
const MOST_FRAMES = 50;
const MOST_MEMORY_CHARTS = 3;

interface Clock {
  step: number;
  playing: boolean;
  seek: (step: number) => void;
  togglePlay: () => void;
}

function useClock(steps: number): Clock {
  // As a share of the maturity, so that it outlives a change of the steps.
  const [fraction, setFraction] = useState(0.5);
  const [playing, setPlaying] = useState(false);
  const step = Math.round(fraction * steps);
  const stride = Math.ceil(steps / MOST_FRAMES);

  const advance = useEffectEvent(() => {
    setFraction(Math.min((step + stride) / steps, 1));
    setPlaying(step + stride < steps);
  });
  useEffect(() => {
    if (!playing) return;
    const timer = setInterval(advance, Math.min((PLAY_MS * stride) / steps, 600));
    return () => clearInterval(timer);
  }, [playing, stride, steps]);

  return {
    step,
    playing,
    seek(to) {
      setPlaying(false);
      setFraction(to / steps);
    },
    togglePlay() {
      if (step === steps) setFraction(0);
      setPlaying(!playing);
    },
  };
}

function Readings({ shown, tracks, step }: { shown: Quantity[]; tracks?: Tracks; step: number }): ReactNode {
  return (
    <dl className="readings">
      {shown.map((quantity) => (
        <div key={quantity} data-reading={quantity}>
          <dt>
            <Key meaning={quantity} />
            {quantities[quantity].y.label}
          </dt>
          <dd>{formatNumber(tracks && valueAt(tracks.learned[quantity], step), 4)}</dd>
        </div>
      ))}
    </dl>
  );
}

export default function Scenario(): ReactNode {
  const stale = useLab(isStale);
  const empty = useLab(whyNoRun);
  const paths = useLab((state) => state.run.paths);
  const experiment = useLab((state) => (isStale(state) ? state.run.experiment! : state.experiment));
  const asset = useLab((state) => assetWithin(experiment, state.asset));
  const exact = useReferencePaths('exact').references?.hedge;
  const { step, playing, seek, togglePlay } = useClock(experiment.solver.steps);
  const [chosen, setChosen] = useState(0);
  const count = paths?.price.length || 1;
  const path = Math.min(chosen, count - 1);

  const tracks = useMemo(() => paths && tracksOf(paths, path, asset, exact), [paths, path, asset, exact]);
  const memory = useMemo(
    () => paths && memoryOf(experiment, paths, path, asset),
    [experiment, paths, path, asset],
  );
  const specs = useMemo(() => {
    const moment = { experiment, asset, step };
    const [spot, ...others] = quantitiesOf(experiment).map((name) => ({
      ...trackSpec(name, moment, tracks),
      empty,
    }));
    if (!memory || !tracks) return [spot, ...others];
    const apart = memory.apart
      .slice(0, MOST_MEMORY_CHARTS)
      .map((layer, at) => memorySpec(layer, at, moment, tracks.time));
    return [withMemory(spot, memory.onSpot, tracks.time, step), ...apart, ...others];
  }, [experiment, asset, step, tracks, memory, empty]);
  const notes = [
    paths?.discount[path].some((discount) => discount !== 1) &&
      'Cash, wealth and the error are discounted to today.',
    memory &&
      memory.apart.length > MOST_MEMORY_CHARTS &&
      `The claim remembers ${memory.apart.length - MOST_MEMORY_CHARTS} more than is drawn.`,
  ].filter(Boolean);
  return (
    <>
      <section className="card toolbar scrubber" aria-label="Scenario and time">
        <div className="row">
          <Select
            label="Scenario"
            value={path}
            options={Array.from({ length: count }, (_, value) => ({ value, label: `${value + 1}` }))}
            onChange={setChosen}
          />
          <Button icon={playing ? 'pause' : 'play'} iconOnly aria-pressed={playing} onClick={togglePlay}>
            Play
          </Button>
          <TimeSlider
            experiment={experiment}
            step={step}
            lastStep={experiment.solver.steps}
            onChange={seek}
          />
          {stale && tracks && <StaleBadge />}
        </div>
        <Readings shown={quantitiesOf(experiment)} tracks={tracks} step={step} />
      </section>
      <div
        className="chart-grid"
        style={{ '--columns': specs.length > 6 && specs.length < 9 ? 4 : 3 } as CSSProperties}
      >
        {specs.map((spec) => (
          <Chart key={spec.id} spec={spec} stale={stale} />
        ))}
      </div>
      {notes.length > 0 && <p className="row view-foot">{notes.join(' ')}</p>}
    </>
  );
}
