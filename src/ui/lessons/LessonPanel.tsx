import { useEffect, useRef, type ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { Note } from '../components/Labels.tsx';
import { useLab } from '../state/store.ts';
import { lessons } from './content/index.ts';
import './lessons.css';
import { LessonTitle } from './LessonTitle.tsx';
import { leaveLesson, openLesson, placeOf, toggleFullLab } from './navigation.ts';
import { Stepper } from './Stepper.tsx';
import { StepText } from './StepText.tsx';

function LessonList(): ReactNode {
  const unknown = useLab((state) => state.lesson !== undefined);
  return (
    <>
      {unknown && <Note tone="warning">The link names a lesson that this release does not have.</Note>}
      <ol className="lesson-list">
        {lessons.map((lesson) => (
          <li key={lesson.id}>
            <button type="button" onClick={() => openLesson(lesson.id)}>
              <b>{lesson.title}</b> <span className="soft">{lesson.summary}</span>
            </button>
          </li>
        ))}
      </ol>
    </>
  );
}

/** Beside the full lab: the list of lessons, or the open step. */
export default function LessonPanel(): ReactNode {
  const place = placeOf(useLab((state) => state.lesson));
  const panel = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // A key can turn the step while the parameters below are in view.
    panel.current!.closest('.side')?.scrollTo({ top: 0 });
  }, [place?.lesson, place?.at]);

  return (
    <div className="lesson" ref={panel}>
      <div className="lesson-head">
        <LessonTitle>{place?.lesson.title ?? 'Lessons'}</LessonTitle>
        {place && (
          <>
            <Button kind="quiet" title="Back to the slide (L)" onClick={() => toggleFullLab(place)}>
              Slide
            </Button>
            <Button kind="quiet" icon="book" iconOnly onClick={() => leaveLesson({ browse: true })}>
              All lessons
            </Button>
          </>
        )}
        <Button kind="quiet" icon="close" iconOnly onClick={() => leaveLesson({ browse: false })}>
          Close the lessons
        </Button>
      </div>
      {place ? (
        <>
          {/* Above the text, so that its buttons keep their place from step to step. */}
          <Stepper {...place} />
          <StepText {...place} />
        </>
      ) : (
        <LessonList />
      )}
    </div>
  );
}
