import type { ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { goTo, leaveLesson, placeAfter, stepBy, type Place } from './navigation.ts';
import { useAhead } from './useStaging.ts';

export function Stepper({ lesson, at }: Place): ReactNode {
  const next = placeAfter({ lesson, at });
  const ready = useAhead(next?.lesson.steps[next.at]);
  return (
    <nav className="stepper" aria-label="Steps" data-next-ready={ready || undefined}>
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
      <Button kind="primary" onClick={() => (next ? goTo(next) : leaveLesson({ browse: true }))}>
        {!next ? 'Finish' : next.lesson === lesson ? 'Next' : 'Next lesson'}
      </Button>
    </nav>
  );
}
