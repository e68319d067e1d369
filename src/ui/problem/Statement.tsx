import { memo, type ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { openDialog } from '../shell/dialog-state.ts';
import { notifyFailure } from '../state/notices.ts';
import { useLab } from '../state/store.ts';
import { problemSentence } from './sentence.ts';

/** The lessons load later than the page. A test holds this to the first of them. */
export const FIRST_LESSON = { id: 'incomplete', title: 'Why the market is incomplete' };

function startFirstLesson(): void {
  import('../lessons/navigation.ts')
    .then(({ openLesson }) => openLesson(FIRST_LESSON.id))
    .catch(notifyFailure('The lesson could not be loaded.'));
}

/** The problem in one sentence, and the two ways into it. */
export const Statement = memo(function Statement(): ReactNode {
  const experiment = useLab((state) => state.experiment);
  const daily = useLab((state) => state.view === 'backtest');
  const teaching = useLab((state) => state.browsingLessons || state.lesson !== undefined);
  return (
    <section className="statement" aria-label="The problem">
      <p>
        {problemSentence(experiment, daily).map((piece, at) => (at % 2 ? <b key={at}>{piece}</b> : piece))}
      </p>
      <div className="statement-ways">
        <Button icon="equations" onClick={() => openDialog('equations')}>
          Equations
        </Button>
        {!teaching && (
          <Button icon="book" data-invitation onClick={startFirstLesson}>
            {`Lesson 1: ${FIRST_LESSON.title}`}
          </Button>
        )}
      </div>
    </section>
  );
});
