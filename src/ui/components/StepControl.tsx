import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { create } from 'zustand';
import { useLab } from '../state/store.ts';

const useSlot = create<{ slot: HTMLElement | null }>(() => ({ slot: null }));

const offer = (slot: HTMLElement | null): void => useSlot.setState({ slot });

/** The place on a slide, beside its sentence, to which the controls that it points at move. */
export function StepControlSlot(): ReactNode {
  return <div className="step-controls" ref={offer} />;
}

/** Lets a lesson point at a view's control by `id`. Otherwise it adds nothing to the page. */
export function StepControl({ id, children }: { id: string; children: ReactNode }): ReactNode {
  const pointedAt = useLab((state) => state.highlighted.includes(id));
  const slot = useSlot((state) => state.slot);
  if (!pointedAt) return children;
  const control = (
    <div className="row step-control" data-control={id} data-highlighted>
      {children}
    </div>
  );
  return slot ? createPortal(control, slot) : control;
}
