import type { ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { Menu } from '../components/Menu.tsx';
import { PANEL } from '../controls/visibility.ts';
import { CopyLink } from '../share/CopyLink.tsx';
import { FileMenu } from '../share/FileMenu.tsx';
import { useLab } from '../state/store.ts';
import { toggleTheme } from '../state/theme.ts';
import { openDialog } from './dialog-state.ts';
import { toggleControls, togglePresentation } from './keyboard.ts';
import { Topics } from './Tabs.tsx';

function LessonsButton(): ReactNode {
  const open = useLab((state) => state.browsingLessons || state.lesson !== undefined);
  const toggle = (): void => useLab.setState({ browsingLessons: !open, lesson: undefined, highlighted: [] });
  return (
    <Button kind="quiet" icon="book" aria-expanded={open} onClick={toggle}>
      Lessons
    </Button>
  );
}

function MoreMenu(): ReactNode {
  const dark = useLab((state) => state.theme === 'dark');
  const presentation = useLab((state) => state.presentation);
  return (
    <Menu
      label="More"
      icon="more"
      iconOnly
      items={[
        { label: 'Share', icon: 'qr', onSelect: () => openDialog('share') },
        {
          label: presentation ? 'Leave presentation mode' : 'Presentation mode',
          icon: 'screen',
          onSelect: togglePresentation,
        },
        { label: dark ? 'Light theme' : 'Dark theme', icon: dark ? 'sun' : 'moon', onSelect: toggleTheme },
        { label: 'Keyboard shortcuts', icon: 'keyboard', onSelect: () => openDialog('keys') },
      ]}
    />
  );
}

export function TopBar({ children }: { children: ReactNode }): ReactNode {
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
      <Topics />
      <div className="tools">
        <LessonsButton />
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
        <MoreMenu />
      </div>
    </header>
  );
}
