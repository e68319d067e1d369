import { useMemo, type CSSProperties, type ReactNode } from 'react';
import type { Experiment } from '../../../experiment/types.ts';
import type { Paths } from '../../../study/types.ts';
import { Chart } from '../../chart/Chart.tsx';
import { markStale, type ChartSpec } from '../../chart/spec.ts';
import { Button } from '../../components/Button.tsx';
import { StaleBadge } from '../../components/Labels.tsx';
import { StepControl } from '../../components/StepControl.tsx';
import { formatNumber } from '../../format.ts';
import { assetWithin } from '../../names.ts';
import { useLab } from '../../state/store.ts';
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
  type Exact,
  type Quantity,
  type Tracks,
} from './tracks.ts';
import { useClock } from './useClock.ts';

const MOST_MEMORY_CHARTS = 3;

function Readings({ shown, tracks, step }: { shown: Quantity[]; tracks?: Tracks; step: number }): ReactNode {
  return (
    <dl className="readings">
      {shown.map((quantity) => (
        <div key={quantity} data-reading={quantity}>
          <dt>{quantities[quantity].y.label}</dt>
          <dd>{formatNumber(tracks && valueAt(tracks.learned[quantity], step), 4)}</dd>
        </div>
      ))}
    </dl>
  );
}

interface Props {
  experiment: Experiment;
  paths?: Paths;
  path: number;
  exact?: Exact;
  /** Of each step, for a window of a history. */
  dates?: string[];
  stale?: boolean;
  /** The exact curves may be of the present settings while the paths are not. */
  staleExact?: boolean;
  /** Why there are no paths. */
  empty?: string;
  note?: string;
  about?: ChartSpec['about'];
  /** What chooses the path. */
  children: ReactNode;
}

/** A hedge along one path, with a clock to move through it. */
export function Replay({
  experiment,
  paths,
  path,
  exact,
  dates,
  stale,
  staleExact = stale,
  empty,
  note,
  about,
  children,
}: Props): ReactNode {
  const asset = useLab((state) => assetWithin(experiment, state.asset));
  const { step, playing, seek, togglePlay } = useClock(experiment.solver.steps, dates ? 1 : 0.5);
  const tracks = useMemo(
    () => paths && tracksOf(paths, path, asset, exact, dates),
    [paths, path, asset, exact, dates],
  );
  const memory = useMemo(
    () => paths && memoryOf(experiment, paths, path, asset),
    [experiment, paths, path, asset],
  );
  const specs = useMemo(() => {
    const moment = { experiment, asset, step, scenario: dates ? undefined : path };
    const [spot, ...others] = quantitiesOf(experiment).map((name) => ({
      ...trackSpec(name, moment, tracks),
      empty,
    }));
    const marked = (spec: ChartSpec): ChartSpec => ({
      ...spec,
      series: markStale(spec.series, stale, staleExact),
    });
    if (!memory || !tracks) return [spot, ...others].map(marked);
    const apart = memory.apart
      .slice(0, MOST_MEMORY_CHARTS)
      .map((layer, at) => memorySpec(layer, at, moment, tracks.time));
    return [withMemory(spot, memory.onSpot, tracks.time, step), ...apart, ...others].map((spec) => ({
      ...marked(spec),
      about,
    }));
  }, [experiment, asset, step, tracks, memory, empty, dates, path, about, stale, staleExact]);
  const notes = [
    note,
    paths?.discount[path].some((discount) => discount !== 1) &&
      `Cash, wealth and the error are discounted to ${dates?.[0] ?? 'today'}.`,
    memory &&
      memory.apart.length > MOST_MEMORY_CHARTS &&
      `The claim remembers ${memory.apart.length - MOST_MEMORY_CHARTS} more than is drawn.`,
  ].filter(Boolean);
  return (
    <>
      <section className="card toolbar scrubber" aria-label="Scenario and time">
        <div className="row">
          {children}
          <StepControl id="time">
            <Button icon={playing ? 'pause' : 'play'} iconOnly aria-pressed={playing} onClick={togglePlay}>
              Play
            </Button>
            <TimeSlider
              experiment={experiment}
              step={step}
              lastStep={experiment.solver.steps}
              onChange={seek}
            />
            {dates && <time>{dates[step]}</time>}
          </StepControl>
          {stale && tracks && <StaleBadge />}
        </div>
        <Readings shown={quantitiesOf(experiment)} tracks={tracks} step={step} />
      </section>
      <div
        className="chart-grid"
        style={{ '--columns': specs.length > 6 && specs.length < 9 ? 4 : 3 } as CSSProperties}
      >
        {specs.map((spec) => (
          <Chart key={spec.id} spec={spec} />
        ))}
      </div>
      {notes.length > 0 && <p className="row view-foot">{notes.join(' ')}</p>}
    </>
  );
}
