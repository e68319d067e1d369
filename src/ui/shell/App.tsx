import { lazy, Suspense, useEffect, useLayoutEffect, useRef, type ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { Lazy } from '../components/Lazy.tsx';
import { Parameters } from '../controls/Parameters.tsx';
import { Headline } from '../headline/Headline.tsx';
import { RunBar } from '../headline/RunBar.tsx';
import { RunFacts } from '../headline/RunFacts.tsx';
import '../lessons/slide.css';
import { Statement } from '../problem/Statement.tsx';
import { useBusy } from '../state/busy.ts';
import { isSlide, useLab } from '../state/store.ts';
import { LessonPanel, viewNamed } from '../views/index.ts';
import { Dialogs } from './Dialogs.tsx';
import { Notices } from './Notices.tsx';
import { TopBar } from './TopBar.tsx';

const Slide = lazy(() => import('../lessons/Slide.tsx'));

function Side(): ReactNode {
  const teaching = useLab((state) => state.browsingLessons || state.lesson !== undefined);
  return (
    <div className="side">
      {teaching && LessonPanel && (
        <aside className="lesson-slot" aria-label="Lesson">
          <Lazy>
            <LessonPanel />
          </Lazy>
        </aside>
      )}
      <Parameters />
    </div>
  );
}

function Loading(): ReactNode {
  useBusy(true);
  return null;
}

function CurrentView({ slide }: { slide: boolean }): ReactNode {
  const { id, Component, standsAlone } = useLab((state) => viewNamed(state.view));
  return (
    <>
      <Headline hidden={standsAlone} />
      <Notices />
      <div className="view" id="view" {...(!slide && { role: 'tabpanel', 'aria-labelledby': `tab-${id}` })}>
        <Lazy key={id}>
          <Suspense fallback={<Loading />}>
            <Component />
          </Suspense>
        </Lazy>
      </div>
    </>
  );
}

export function App({ onReady }: { onReady: () => void }): ReactNode {
  const main = useRef<HTMLElement>(null);
  const title = useLab((state) => state.experiment.title);
  const slide = useLab(isSlide);
  useEffect(onReady, [onReady]);
  useLayoutEffect(() => {
    document.documentElement.toggleAttribute('data-shows-slide', slide);
  }, [slide]);
  useEffect(() => {
    document.title = title ? `${title} · hedgelab` : 'hedgelab';
  }, [title]);
  return (
    <div className="app" data-slide={slide || undefined}>
      {slide ? (
        <Lazy>
          <Slide />
        </Lazy>
      ) : (
        <>
          <TopBar>
            {/* Not a link: the fragment is taken. */}
            <span className="skip-link">
              <Button onClick={() => main.current!.focus()}>Skip to the results</Button>
            </span>
          </TopBar>
          <Side />
        </>
      )}
      <main className="main" ref={main} tabIndex={-1}>
        {!slide && <Statement />}
        {!slide && <RunBar />}
        <CurrentView slide={slide} />
        <RunFacts />
      </main>
      <Dialogs />
    </div>
  );
}
