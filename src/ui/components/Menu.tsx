import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { Button } from './Button.tsx';
import type { IconName } from './Icon.tsx';

interface Props {
  label: string;
  icon: IconName;
  iconOnly?: boolean;
  disabled?: boolean;
  describedBy?: string;
  items: { label: string; icon?: IconName; onSelect: () => void; disabled?: boolean }[];
}

/** A button that unfolds a short list of buttons. */
export function Menu({ label, icon, iconOnly, disabled, describedBy, items }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const opener = useRef<HTMLButtonElement>(null);

  useEffect(() => {
    if (!open) return;
    const listening = new AbortController();
    const closeIfOutside = ({ target }: Event): void => {
      if (!root.current!.contains(target as Node)) setOpen(false);
    };
    for (const type of ['pointerdown', 'focusin']) {
      document.addEventListener(type, closeIfOutside, { signal: listening.signal });
    }
    return () => listening.abort();
  }, [open]);

  function close(): void {
    setOpen(false);
    opener.current?.focus();
  }

  function closeOnEscape(event: KeyboardEvent): void {
    if (!open || event.key !== 'Escape') return;
    event.stopPropagation();
    close();
  }

  return (
    <div className="menu" ref={root} onKeyDown={closeOnEscape}>
      <Button
        ref={opener}
        kind="quiet"
        {...{ icon, iconOnly, disabled }}
        aria-expanded={open}
        aria-describedby={describedBy}
        onClick={() => setOpen(!open)}
      >
        {label}
      </Button>
      {open && (
        <div className="menu-items">
          {items.map((item) => (
            <Button
              key={item.label}
              kind="quiet"
              icon={item.icon}
              disabled={item.disabled}
              onClick={() => {
                close();
                item.onSelect();
              }}
            >
              {item.label}
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
