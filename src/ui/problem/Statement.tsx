import { memo, type ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { openDialog } from '../shell/dialog-state.ts';
import { notifyFailure } from '../state/notices.ts';
import { useLab } from '../state/store.ts';
import { problemSentence } from './sentence.ts';

/** The lessons load later than the page. A test holds this to the first one's title. */
export const FIRST_LESSON = 'Why the market is incomplete';

async function startFirstLesson(): Promise<void> {
  const [{ lessons }, { goTo }] = await Promise.all([
    import('../lessons/content/index.ts'),
    import('../lessons/navigation.ts'),
  ]);
  goTo({ lesson: lessons[0], at: 0 });
}

/** The problem in one sentence, and the two ways into it. */
export const Statement = memo(function Statement(): ReactNode {
  const experiment = useLab((state) => state.experiment);
  const teaching = useLab((state) => state.browsingLessons || state.lesson !== undefined);
  return (
    <section className="statement" aria-label="The problem">
      <p>{problemSentence(experiment).map((piece, at) => (at % 2 ? <b key={at}>{piece}</b> : piece))}</p>
<div className="statement-ways">
      <Button icon="equations" onClick={() => openDialog('equations')}>Equations</Button>
      {!teaching && (
        <Button
          icon="book"
          data-invitation
          onClick={() => startFirstLesson().catch(notifyFailure('The lesson could not be loaded.'))}
        >
          {`Lesson 1: ${FIRST_LESSON}`}
        </Button>
      )}
</div></section>
  );
});
