import { useMemo, type ReactNode } from 'react';
import { Dialog } from '../components/Dialog.tsx';
import { Note } from '../components/Labels.tsx';
import type { DialogProps } from '../shell/dialog-state.ts';
import { linkOf } from '../state/address.ts';
import { messageOf } from '../state/notices.ts';
import { currentRun, useLab, type LabState } from '../state/store.ts';
import { HiddenControls } from './HiddenControls.tsx';
import { QrCode } from './QrCode.tsx';
import './share.css';

function tryLink(state: LabState): { link: string } | { cause: string } {
  if (state.problems.length > 0) return { cause: 'The settings are not valid, so there is no link yet.' };
  try {
    return { link: linkOf(state) };
  } catch (error) {
    return { cause: messageOf(error) };
  }
}

function TextToCopy({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <label className="text-to-copy">
      {label}
      <input type="text" readOnly value={text} onFocus={({ target }) => target.select()} />
    </label>
  );
}

export default function ShareDialog({ onClose }: DialogProps): ReactNode {
  const state = useLab();
  const outcome = useMemo(() => tryLink(state), [state]);
  const local = ['localhost', '127.0.0.1', '[::1]'].includes(location.hostname);
  return (
    <Dialog title="Share" onClose={onClose}>
      {'cause' in outcome ? (
        <Note tone="warning">{outcome.cause}</Note>
      ) : (
        <>
          <QrCode text={outcome.link} />
          <p className="soft">
            {(currentRun(state) ?? state.sent)
              ? 'The link holds the experiment, this view and the result. Whoever opens it is told whether their run reproduced it.'
              : 'The link holds the experiment and this view. Once the run has ended, it holds the result too.'}
          </p>
          {local && (
            <Note>This address works on this computer only. For a hall, put the page on a web host.</Note>
          )}
          <TextToCopy label="Link" text={outcome.link} />
          <TextToCopy
            label="Embed"
            text={`<iframe src="${outcome.link}" title="hedgelab" width="100%" height="720" allow="fullscreen; clipboard-write; cross-origin-isolated"></iframe>`}
          />
        </>
      )}
      <HiddenControls />
    </Dialog>
  );
}
