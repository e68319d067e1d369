import { useRef, type CSSProperties, type ReactNode } from 'react';
import type { Meaning } from '../chart/spec.ts';
import { Formula } from '../components/Formula.tsx';
import { useHighlight } from '../components/useHighlight.ts';
import { withControlNames } from '../control-names.ts';
import { formatNumber, formatPercent } from '../format.ts';

interface FigureProps {
  id: string;
  title: string;
  symbol?: string;
  meaning: Meaning;
  stale: boolean;
  value: ReactNode;
  /** Under the value. */
  caption: ReactNode;
  children: ReactNode;
}

/** One of the solver's figures, with rows beside it. */
export function Figure({
  id,
  title,
  symbol,
  meaning,
  stale,
  value,
  caption,
  children,
}: FigureProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const highlighted = useHighlight(id, frame);
  return (
    <div
      ref={frame}
      className="figure"
      role="group"
      aria-label={title}
      data-figure={id}
      data-stale={stale || undefined}
      data-highlighted={highlighted}
      style={{ '--meaning': `var(--${meaning})` } as CSSProperties}
    >
      <h2>
        <span>{title}</span> {symbol && <Formula tex={symbol} />}
      </h2>
      <div className="figure-value">{value}</div>
      <div className="figure-caption">{caption}</div>
      <dl>{children}</dl>
    </div>
  );
}

/** A reference's figure, or why there is none. With neither, it is still being computed. */
export interface Entry {
  /** Null while the settings are invalid. */
  value?: number | null;
  standardError?: number;
  reason?: string;
  outdated?: boolean;
}

/** Below this a reference is rounding noise, and a ratio to it says nothing. */
const NEGLIGIBLE = 1e-9;

export function ReferenceRow({
  name,
  entry,
  solver,
}: {
  name: string;
  entry: Entry;
  solver?: number;
}): ReactNode {
  const { value, standardError, reason, outdated } = entry;
  const comparable =
    solver !== undefined && typeof value === 'number' && !outdated && Math.abs(value) > NEGLIGIBLE;
  return (
    <div data-reference={name} data-outdated={outdated || undefined}>
      <dt>{name}</dt>
      {reason ? (
        <dd className="figure-reason">
          <details name="reason">
            <summary>not available</summary>
            <p>{withControlNames(reason)}</p>
          </details>
        </dd>
      ) : (
        <>
          <dd>
            <span data-value>{value === undefined ? '…' : formatNumber(value, standardError ? 5 : 6)}</span>
            {standardError ? <small> ± {formatNumber(standardError, 2)}</small> : null}
          </dd>
          <dd className="figure-error" title="The solver’s error, relative to this reference">
            {comparable && formatPercent((solver - value) / Math.abs(value))}
          </dd>
        </>
      )}
    </div>
  );
}
