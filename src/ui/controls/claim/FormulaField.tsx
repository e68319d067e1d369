import { useEffect, useEffectEvent, useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { Place } from '../../../experiment/errors.ts';
import { namedClaimOf } from '../../../experiment/gallery.ts';
import type { Constants } from '../../../experiment/types.ts';
import { Button } from '../../components/Button.tsx';
import { setExperiment } from '../../state/settings.ts';
import { useLab } from '../../state/store.ts';
import type { Wiring } from '../wiring.ts';
import './claim.css';
import { formulaProblem, missingConstants, withFormula } from './draft.ts';
import { Language } from './Language.tsx';
import { PayoffPicture } from './PayoffPicture.tsx';

const TYPING_REST_MS = 700;

/** Lies under the field, letter on letter: it marks the fault, and gives the field its height. */
function Underlay({ text, place }: { text: string; place?: Place }): ReactNode {
  const { from, to } = place ?? { from: text.length, to: text.length };
  return (
    <div aria-hidden>
      {text.slice(0, from)}
      {place && <mark>{text.slice(from, to) || ' '}</mark>}
      {text.slice(to)}{' '}
    </div>
  );
}

/** While the text cannot be read, the lab goes on with the last claim that could. */
export function FormulaField({ wiring }: { wiring: Wiring }): ReactNode {
  const input = useLab((state) => state.input);
  const experiment = useLab((state) => state.experiment);
  const adopted = input.claim?.formula ?? '';
  const [typed, setTyped] = useState<{ text: string; over: string }>();
  // The gallery, a link or the browser's history has brought another formula.
  if (typed && typed.over !== adopted) setTyped(undefined);
  // Constants that have left the formula keep their values, in case they come back.
  const [spare, setSpare] = useState<Constants>({});
  const [helping, setHelping] = useState(false);

  const text = typed?.text ?? adopted;
  const draft = useMemo(
    () => (text === adopted ? input : withFormula(input, text, spare)),
    [input, text, adopted, spare],
  );
  const problem = useMemo(() => formulaProblem(draft), [draft]);
  const missing = problem ? missingConstants(draft, experiment) : {};
  const faulty = problem?.place && text.slice(problem.place.from, problem.place.to);
  const isPending = text !== adopted && !problem;

  function adopt(added: Constants = {}): void {
    const known = { ...spare, ...input.claim?.constants, ...added };
    const next = withFormula(input, text, known);
    setSpare(known);
    if (!formulaProblem(next)) void setExperiment(next);
  }

  const adoptRested = useEffectEvent(adopt);
  useEffect(() => {
    if (!isPending) return;
    const timer = setTimeout(() => adoptRested(), TYPING_REST_MS);
    return () => clearTimeout(timer);
  }, [isPending, text]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && !event.shiftKey && !event.nativeEvent.isComposing) {
      event.preventDefault();
      if (isPending) adopt();
    } else if (event.key === 'Escape' && typed) {
      event.preventDefault();
      setTyped(undefined);
    }
  }

  const faultId = `${wiring.id}-fault`;
  return (
    <>
      <Button kind="quiet" icon="info" aria-expanded={helping} onClick={() => setHelping(!helping)}>
        What can I write?
      </Button>
      <div className="claim-formula">
        <div className="formula-field">
          <Underlay text={text} place={problem?.place} />
          <textarea
            {...wiring}
            aria-invalid={problem !== undefined}
            aria-describedby={`${faultId} ${wiring['aria-describedby']}`}
            rows={1}
            autoCapitalize="off"
            autoComplete="off"
            autoCorrect="off"
            spellCheck={false}
            enterKeyHint="done"
            value={text}
            onChange={({ target }) => setTyped({ text: target.value, over: adopted })}
            onBlur={() => isPending && adopt()}
            onKeyDown={onKeyDown}
          />
        </div>
        <div id={faultId} aria-live="polite">
          {problem && (
            <p className="parameter-problem">
              {problem.place ? problem.cause.replace('at', 'At') : `The formula ${problem.cause}`}
              {text !== adopted && (
                <span className="soft">The last good claim stays; Esc brings it back.</span>
              )}
            </p>
          )}
        </div>
        {faulty && Object.hasOwn(missing, faulty) && (
          <Button icon="sliders" onClick={() => adopt(missing)}>
            {`Add a slider for ${Object.keys(missing).join(', ')}`}
          </Button>
        )}
        {helping && <Language />}
        {experiment.claim.formula !== undefined && (
          <PayoffPicture experiment={experiment} description={namedClaimOf(experiment.claim)?.description} />
        )}
      </div>
    </>
  );
}
