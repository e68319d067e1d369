import { Children, type ReactNode } from 'react';
import { withControlNames } from '../control-names.ts';
import { Icon, type IconName } from './Icon.tsx';

export type Tone = 'info' | 'good' | 'warning' | 'danger';

const icons: Record<Tone, IconName> = { info: 'info', good: 'check', warning: 'warning', danger: 'warning' };

export function Badge({ tone = 'info', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}

export function StaleBadge(): ReactNode {
  return <Badge tone="warning">Older settings</Badge>;
}

/** A sentence that stands out: a hint, a verdict, a warning or a failure. It calls fields by their controls' names. */
export function Note({
  tone = 'info',
  children,
  actions,
  verbatim,
}: {
  tone?: Tone;
  children: ReactNode;
  actions?: ReactNode;
  /** It is about the keys of a file, which are the paths. */
  verbatim?: boolean;
}): ReactNode {
  const named = (child: ReactNode): ReactNode =>
    typeof child === 'string' ? withControlNames(child) : child;
  return (
    <div className="note" data-tone={tone} role={tone === 'danger' ? 'alert' : 'status'}>
      <Icon name={icons[tone]} />
      <div className="note-text">{verbatim ? children : Children.map(children, named)}</div>
      {actions}
    </div>
  );
}

export function Progress({ label, fraction }: { label: string; fraction: number }): ReactNode {
  return <progress className="progress" aria-label={label} value={fraction} />;
}
