import type { ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { PANEL } from '../controls/visibility.ts';
import { CopyLink } from '../share/CopyLink.tsx';
import { FileMenu } from '../share/FileMenu.tsx';
import { useLab } from '../state/store.ts';
import { toggleTheme } from '../state/theme.ts';
import { LessonPanel } from '../views/index.ts';
import { openDialog } from './dialog-state.ts';
import { toggleControls, togglePresentation } from './keyboard.ts';
import { Tabs } from './Tabs.tsx';

function LessonsButton(): ReactNode {
  const open = useLab((state) => state.browsingLessons || state.lesson !== undefined);
  const toggle = (): void => useLab.setState({ browsingLessons: !open, lesson: undefined, highlighted: [] });
  return (
    <Button kind="quiet" icon="book" aria-expanded={open} onClick={toggle}>
      Lessons
    </Button>
  );
}

export function TopBar({ children }: { children: ReactNode }): ReactNode {
  const dark = useLab((state) => state.theme === 'dark');
  const presentation = useLab((state) => state.presentation);
  const title = useLab((state) => state.experiment.title);
  const folded = useLab((state) => state.hidden.includes(PANEL));
  return (
    <header className="top-bar">
      {children}
      <div className="brand">
        <img src="icon.svg" alt="" />
        <h1>hedgelab</h1>
        <p>{title || 'Deep quadratic hedging'}</p>
      </div>
      <Tabs />
      <div className="tools">
        {LessonPanel && <LessonsButton />}
        {(presentation || folded) && (
          <Button
            kind="quiet"
            icon="sliders"
            iconOnly
            data-wide-only={!folded || undefined}
            onClick={toggleControls}
          >
            {folded ? 'Show the parameters' : 'Hide the parameters'}
          </Button>
        )}
        <FileMenu />
        <CopyLink />
        <Button kind="quiet" icon="qr" iconOnly onClick={() => openDialog('share')}>
          Share
        </Button>
        <Button kind="quiet" icon="screen" iconOnly aria-pressed={presentation} onClick={togglePresentation}>
          Presentation mode
        </Button>
        <Button kind="quiet" icon={dark ? 'sun' : 'moon'} iconOnly onClick={toggleTheme}>
          {dark ? 'Light theme' : 'Dark theme'}
        </Button>
        <Button kind="quiet" icon="keyboard" iconOnly data-wide-only onClick={() => openDialog('keys')}>
          Keyboard shortcuts
        </Button>
      </div>
    </header>
  );
}
