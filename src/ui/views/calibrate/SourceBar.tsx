import { useEffect, useRef, useState, type ReactNode } from 'react';
import { droppedText } from '../../../calibration/surface.ts';
import { Button } from '../../components/Button.tsx';
import { FilePicker } from '../../components/FilePicker.tsx';
import { Note } from '../../components/Labels.tsx';
import { AnswerForm } from './AnswerForm.tsx';
import {
  cancelFit,
  CREDIT,
  fitQuotes,
  titleOf,
  openQuotes,
  showExample,
  type Shown,
  useCalibration,
} from './store.ts';

/** In characters. */
const LONG_PASTE = 20_000;
const PASTE_EXAMPLE = 'days\tstrike\timplied vol\n30\t95\t24.1%\n30\t100\t21.5%\n…';

function summaryOf({ fit: { smiles, dropped, spot, date }, source }: Shown): string {
  const used = smiles.reduce((sum, { quoted }) => sum + quoted.strike.length, 0);
  const expiries = smiles.length === 1 ? 'one expiry' : `${smiles.length} expiries`;
  const left = droppedText(dropped);
  return (
    `${used.toLocaleString('en')} quotes of ${expiries}, at a spot of ${Number(spot.toPrecision(7))}` +
    (source ? `${date ? ` on ${date}` : ''}.${left && ` Left out: ${left}.`}` : `. ${CREDIT}`)
  );
}

/** A whole chain would stall a text area, so a long paste is fitted at once. */
function PasteBox({ onTaken }: { onTaken: () => void }): ReactNode {
  const [text, setText] = useState('');
  const fit = (from: string): void =>
    void fitQuotes({ from, answers: {} }).then((taken) => taken && onTaken());
  return (
    <div className="quote-paste">
      <textarea
        className="paste"
        aria-label="Quotes, with their headings"
        placeholder={PASTE_EXAMPLE}
        spellCheck={false}
        autoFocus
        value={text}
        onChange={({ target }) => setText(target.value)}
        onPaste={(event) => {
          const pasted = event.clipboardData.getData('text');
          if (pasted.length < LONG_PASTE) return;
          event.preventDefault();
          fit(pasted);
        }}
      />
      <Button kind="primary" disabled={!text.trim()} onClick={() => fit(text)}>
        Fit these quotes
      </Button>
    </div>
  );
}

/** Other quotes get a fresh form. */
const keyOf = (from: File | string): string =>
  typeof from === 'string' ? `${from.length}` : `${from.name} ${from.lastModified} ${from.size}`;

export function SourceBar({ shown }: { shown: Shown | undefined }): ReactNode {
  const { working, waiting, failure } = useCalibration();
  const picker = useRef<HTMLInputElement>(null);
  const [pasting, setPasting] = useState(false);
  const bar = useRef<HTMLElement>(null);
  // A file may be dropped far down the page, and its question or refusal comes here.
  useEffect(() => {
    if (working || waiting || failure) bar.current!.scrollIntoView({ block: 'nearest' });
  }, [working, waiting, failure]);
  const own = shown?.source;
  const asked = waiting?.source ?? own;
  return (
    <section ref={bar} className="card toolbar" aria-label="Quotes">
      <div className="row">
        <div className="quote-summary">
          <div role="status">
            <h2>{working ? `Fitting: ${working}…` : titleOf(asked)}</h2>
            {shown && (
              <p className="caption">
                {working || waiting ? `Shown below: ${titleOf(own)}.` : summaryOf(shown)}
              </p>
            )}
          </div>
          <p className="caption">
            {!own && 'Drop your own option chain anywhere. '}Files never leave your browser. A link holds the
            fitted experiment, not the data.
          </p>
        </div>
        {(working || waiting) && (
          <Button icon="close" onClick={cancelFit}>
            Cancel
          </Button>
        )}
        {own && !working && !waiting && (
          <Button kind="quiet" onClick={showExample}>
            Back to the example
          </Button>
        )}
        <Button icon="folder" onClick={() => picker.current!.click()}>
          Open quotes…
        </Button>
        <Button icon="table" aria-expanded={pasting} onClick={() => setPasting(!pasting)}>
          Paste
        </Button>
        <FilePicker ref={picker} name="quotes" onFile={openQuotes} />
      </div>
      {pasting && <PasteBox onTaken={() => setPasting(false)} />}
      {asked && <AnswerForm key={keyOf(asked.from)} source={asked} problems={waiting?.problems ?? []} />}
      {failure && <Note tone="danger" verbatim>{`${failure}\nNothing was changed.`}</Note>}
    </section>
  );
}
