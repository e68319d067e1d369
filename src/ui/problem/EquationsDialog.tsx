import { useDeferredValue, useMemo, type ReactNode } from 'react';
import { Dialog } from '../components/Dialog.tsx';
import { Formula, Prose } from '../components/Formula.tsx';
import { Note } from '../components/Labels.tsx';
import type { DialogProps } from '../shell/dialog-state.ts';
import { useLab } from '../state/store.ts';
import './equations.css';
import { equationsOf } from './equations.ts';

export default function EquationsDialog({ onClose }: DialogProps): ReactNode {
  const experiment = useLab((state) => state.experiment);
  const valid = useLab((state) => state.problems.length === 0);
  // Opening a modal dialog restyles the whole page, so the formulas follow in a task of their own.
  const opened = useDeferredValue(true, false);
  const passages = useMemo(() => (opened ? equationsOf(experiment) : []), [opened, experiment]);
  return (
    <Dialog title="The equations" onClose={onClose}>
      {!valid && <Note tone="warning">The settings need mending. These are the last good ones.</Note>}
      {!opened && <div className="passages-pending" />}
      {passages.map(({ title, equations, givens, remarks }) => (
        <section key={title} className="passage">
          <div>
            <h3>{title}</h3>
            <p className="soft">
              <Prose text={remarks.join(' ')} />
            </p>
          </div>
          <div className="passage-equations" role="group" aria-label={title} tabIndex={0}>
            {equations.map((tex) => (
              <Formula key={tex} tex={`\\displaystyle ${tex}`} />
            ))}
            {givens.length > 0 && (
              <div className="row">
                {givens.map((tex) => (
                  <Formula key={tex} tex={tex} />
                ))}
              </div>
            )}
          </div>
        </section>
      ))}
    </Dialog>
  );
}
