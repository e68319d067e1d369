import { useEffect, useId, useMemo, useRef, useState, type ReactNode, type RefObject } from 'react';
import { Button } from '../components/Button.tsx';
import { Prose } from '../components/Formula.tsx';
import { StaleBadge } from '../components/Labels.tsx';
import { useFramed } from '../components/useCues.ts';
import { useHighlight } from '../components/useHighlight.ts';
import { withControlNames } from '../control-names.ts';
import { ExportMenu } from './ExportMenu.tsx';
import { Legend } from './Legend.tsx';
import { Plot } from './Plot.tsx';
import { asStale, hasData, isStale, scenariosIn, type ChartSpec, type Point } from './spec.ts';

/** The chart fills the window by CSS, which also works in a frame; the whole screen is a bonus. */
function useFullScreen(element: RefObject<HTMLElement | null>): [boolean, () => void] {
  const [full, setFull] = useState(false);
  useEffect(() => {
    if (!full) return;
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    const leaveOnEscape = (event: KeyboardEvent): void => {
      if (event.key !== 'Escape') return;
      event.stopPropagation();
      setFull(false);
    };
    document.addEventListener('keydown', leaveOnEscape, options);
    document.addEventListener(
      'fullscreenchange',
      () => document.fullscreenElement || setFull(false),
      options,
    );
    const focused = document.activeElement as HTMLElement | null;
    element.current?.querySelector<HTMLElement>('[data-full-screen]')?.focus();
    if (document.fullscreenEnabled) element.current?.requestFullscreen().catch(() => {});
    return () => {
      listening.abort();
      const left = document.fullscreenElement ? document.exitFullscreen() : Promise.resolve();
      void left.then(() => focused?.focus());
    };
  }, [full, element]);
  return [full, () => setFull(!full)];
}

interface Props {
  /** Redrawn when it is a new object, so keep it in `useMemo`. */
  spec: ChartSpec;
  /** All its data belong to older settings. A series can also say so for itself. */
  stale?: boolean;
  /** A point of a `pickable` series was chosen, by pointer or keyboard. */
  onPick?: (point: Point) => void;
  /** Controls of this chart alone, shown under it. */
  children?: ReactNode;
}

export function Chart({ spec: given, stale: allStale = false, onPick, children }: Props): ReactNode {
  const spec = useFramed(useMemo(() => (allStale ? asStale(given) : given), [given, allStale]));
  const stale = isStale(spec);
  const frame = useRef<HTMLElement>(null);
  const titleId = useId();
  const [full, toggleFull] = useFullScreen(frame);
  const highlighted = useHighlight(spec.id, frame);
  const filled = hasData(spec);
  return (
    <figure
      ref={frame}
      className="card chart"
      aria-labelledby={titleId}
      data-chart={spec.id}
      data-full={full || undefined}
      data-scenarios={scenariosIn(spec).length > 0 || undefined}
      data-empty={!filled || undefined}
      data-stale={stale || undefined}
      data-highlighted={highlighted}
    >
      <div className="chart-head">
        <h2 id={titleId}>{spec.title}</h2>
        <Legend spec={spec} />
        <div className="chart-tools">
          <ExportMenu spec={spec} describedBy={titleId} />
          <Button
            icon={full ? 'shrink' : 'expand'}
            iconOnly
            kind="quiet"
            aria-describedby={titleId}
            data-full-screen
            onClick={toggleFull}
          >
            {full ? 'Leave full screen' : 'Full screen'}
          </Button>
        </div>
      </div>
      <div className="chart-body">
        <Plot spec={spec} onPick={onPick} />
        {!filled && <p className="chart-empty">{withControlNames(spec.empty ?? 'Nothing to show yet.')}</p>}
        {stale && <StaleBadge />}
      </div>
      {children && <div className="chart-controls">{children}</div>}
      <figcaption>
        <Prose text={spec.lookFor} />
      </figcaption>
    </figure>
  );
}
