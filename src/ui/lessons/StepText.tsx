import { useRef, type ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { Prose } from '../components/Formula.tsx';
import { Note } from '../components/Labels.tsx';
import { useLab } from '../state/store.ts';
import { goTo, isSetFor, type Place } from './navigation.ts';
import { useLessonKeys, usePointing } from './useStaging.ts';

/** `children` follow the sentence that says what to do. */
export function StepText({ children, ...place }: Place & { children?: ReactNode }): ReactNode {
  const step = place.lesson.steps[place.at];
  const answer = useRef<HTMLDetailsElement>(null);
  // A question asks for other settings.
  const strayed = useLab((state) => !step.answer && !isSetFor(state, step));
  usePointing(step);
  useLessonKeys(place, answer);
  return (
    <>
      <div className="lesson-text">
        <div aria-live="polite">
          <h3>{step.title}</h3>
          {step.paragraphs.map((text) => (
            <p key={text}>
              <Prose text={text} />
            </p>
          ))}
          <p className="lesson-watch">
            <Prose text={step.watch} />
          </p>
        </div>
        {children}
        {step.answer && (
          <details key={step.answer} ref={answer}>
            <summary>The answer</summary>
            <p>
              <Prose text={step.answer} />
            </p>
          </details>
        )}
      </div>
      {strayed && (
        <Note actions={<Button onClick={() => goTo(place)}>Restore</Button>}>
          The lab is no longer set as this step describes.
        </Note>
      )}
    </>
  );
}
