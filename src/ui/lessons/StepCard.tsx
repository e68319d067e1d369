import { useEffect, type ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { Prose } from '../components/Formula.tsx';
import { Note } from '../components/Labels.tsx';
import { isShortcut } from '../shell/key-press.ts';
import { useLab } from '../state/store.ts';
import { lessons } from './content/index.ts';
import type { Step } from './lesson.ts';
import { goTo, isSetFor, leaveLesson, stepBy, type Place } from './navigation.ts';

/** A presenter's clicker sends the page keys. */
const keys: Record<string, number> = { ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1 };

function onKeyDown(event: KeyboardEvent): void {
  const adjusting = event.target instanceof HTMLInputElement && event.target.type !== 'checkbox';
  if (!(event.key in keys) || !isShortcut(event) || event.shiftKey || adjusting) return;
  event.preventDefault();
  if (!event.repeat) stepBy(keys[event.key]);
}

function useStaging({ highlight }: Step): void {
  useEffect(() => {
    useLab.setState({ highlighted: highlight });
    document.addEventListener('keydown', onKeyDown);
    return () => {
      useLab.setState({ highlighted: [] });
      document.removeEventListener('keydown', onKeyDown);
    };
  }, [highlight]);
}

/** It stands above the text, so that its buttons keep their place from step to step. */
function Stepper({ lesson, at }: Place): ReactNode {
  const last = at === lesson.steps.length - 1;
  const following = lessons[lessons.indexOf(lesson) + 1];
  function forward(): void {
    if (!last) stepBy(1);
    else if (following) goTo({ lesson: following, at: 0 });
    else leaveLesson({ browse: true });
  }
  return (
    <nav className="stepper" aria-label="Steps">
      <Button icon="left" iconOnly aria-disabled={at === 0} onClick={() => stepBy(-1)}>
        Previous step
      </Button>
      <ol>
        {lesson.steps.map(({ title }, step) => (
          <li key={title}>
            <button
              type="button"
              title={title}
              aria-label={`Step ${step + 1}`}
              aria-current={step === at ? 'step' : undefined}
              onClick={() => goTo({ lesson, at: step })}
            >
              {step + 1}
            </button>
          </li>
        ))}
      </ol>
      <Button kind="primary" onClick={forward}>
        {!last ? 'Next' : following ? 'Next lesson' : 'Finish'}
      </Button>
    </nav>
  );
}

export function StepCard(place: Place): ReactNode {
  const step = place.lesson.steps[place.at];
  // The closing question asks for other settings.
  const strayed = useLab((state) => !step.answer && !isSetFor(state, step));
  useStaging(step);
  return (
    <>
      <Stepper {...place} />
      <div className="lesson-text" aria-live="polite">
        <h3>{step.title}</h3>
        {step.paragraphs.map((text) => (
          <p key={text}>
            <Prose text={text} />
          </p>
        ))}
        <p className="lesson-watch">
          <Prose text={step.watch} />
        </p>
        {step.answer && (
          <details key={step.answer}>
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
