/** A lesson's step, alone on the page. Its figures stay in their view, where slide.css singles them out. */
import { useEffect, useLayoutEffect, type ReactNode } from 'react';
import { findParameter } from '../../experiment/parameters.ts';
import { Button } from '../components/Button.tsx';
import { StepControlSlot } from '../components/StepControl.tsx';
import { ParameterRow } from '../controls/ParameterRow.tsx';
import { isHidden, PANEL } from '../controls/visibility.ts';
import { RunBar } from '../headline/RunBar.tsx';
import { CopyLink } from '../share/CopyLink.tsx';
import { togglePresentation } from '../shell/keyboard.ts';
import { useLab } from '../state/store.ts';
import type { Step } from './lesson.ts';
import './lessons.css';
import { LessonTitle } from './LessonTitle.tsx';
import { leaveLesson, placeOf, toggleFullLab, type Place } from './navigation.ts';
import { Stepper } from './Stepper.tsx';
import { StepText } from './StepText.tsx';
import { useIsWorking } from './useStaging.ts';

function SlideBar(place: Place): ReactNode {
  const presentation = useLab((state) => state.presentation);
  const working = useIsWorking();
  const paused = useLab((state) => state.run.status === 'paused');
  return (
    <header className="slide-bar">
      <h1 className="visually-hidden">hedgelab</h1>
      <LessonTitle>{place.lesson.title}</LessonTitle>
      <RunBar />
      <Stepper {...place} />
      <div className="slide-tools">
        <Button
          kind="quiet"
          icon="sliders"
          title="The full lab at this step (L)"
          onClick={() => toggleFullLab(place)}
        >
          Full lab
        </Button>
        <CopyLink />
        <Button kind="quiet" icon="screen" iconOnly aria-pressed={presentation} onClick={togglePresentation}>
          Presentation mode
        </Button>
        <Button kind="quiet" icon="close" iconOnly onClick={() => leaveLesson({ browse: false })}>
          Close the lessons
        </Button>
      </div>
      {working && !paused && (
        <div className="slide-progress" role="progressbar" aria-label="Computing the figures" />
      )}
    </header>
  );
}

function Controls({ highlight }: Step): ReactNode {
  const hidden = useLab((state) => state.hidden);
  const parameters = highlight
    .flatMap((path) => findParameter(path) ?? [])
    .filter((parameter) => !hidden.includes(PANEL) && !isHidden(parameter, hidden));
  return (
    <div className="slide-controls">
      {parameters.map((parameter) => (
        <ParameterRow key={parameter.path} parameter={parameter} />
      ))}
      <StepControlSlot />
    </div>
  );
}

export default function Slide(): ReactNode {
  const place = placeOf(useLab((state) => state.lesson));
  const step = place?.lesson.steps[place.at];
  const view = useLab((state) => state.view);
  useLayoutEffect(() => {
    // A link may name a view that does not hold the step's figures, and then gets that view in the full lab.
    if (view === step?.view) return;
    useLab.setState(step && view === step.formerView ? { view: step.view } : { fullLab: true });
  }, [view, step]);
  useEffect(() => {
    scrollTo({ top: 0 });
  }, [step]);
  if (!place || !step) return null;
  return (
    <>
      <SlideBar {...place} />
      <aside className="slide-words" aria-label="Lesson">
        <StepText {...place}>
          <Controls {...step} />
        </StepText>
      </aside>
    </>
  );
}
