import { PANEL } from '../controls/visibility.ts';
import { useLab } from '../state/store.ts';
import { toggleTheme } from '../state/theme.ts';
import { cancelRun, togglePause, train } from '../state/training.ts';
import { viewNamed, views } from '../views/index.ts';
import { openDialog } from './dialog-state.ts';
import { isShortcut } from './key-press.ts';

export function togglePresentation(): void {
  useLab.setState(({ presentation }) => ({ presentation: !presentation }));
}

function stepView(by: number): void {
  const at = views.indexOf(viewNamed(useLab.getState().view));
  useLab.setState({ view: views.at((at + by) % views.length)!.id, fullLab: true });
}

export function toggleControls(): void {
  useLab.setState(({ hidden }) => ({
    hidden: hidden.includes(PANEL) ? hidden.filter((name) => name !== PANEL) : [...hidden, PANEL],
  }));
}

const orderOf = (element: Element): number => Number(getComputedStyle(element).order);

function toggleFullScreen(key: string): void {
  // A slide hides most of its view's charts, and sets the others in an order of its own.
  const shown = [...document.querySelectorAll('.chart')]
    .filter((one) => one.clientHeight > 0)
    .sort((one, other) => orderOf(one) - orderOf(other));
  const full = document.querySelector('.chart[data-full]');
  const chart = full ?? shown[Number(key) - 1];
  chart?.querySelector<HTMLElement>('[data-full-screen]')?.click();
}

export interface Shortcut {
  /** Each character is a key. */
  keys: string;
  does: string;
  run: (key: string) => void;
}

export const shortcuts: Shortcut[] = [
  { keys: 't', does: 'Train', run: train },
  { keys: 'k', does: 'Pause or resume', run: togglePause },
  { keys: 's', does: 'Stop', run: cancelRun },
  { keys: '[]', does: 'The previous or the next view', run: (key) => stepView(key === '[' ? -1 : 1) },
  { keys: '123456789', does: 'That chart full screen, and back', run: toggleFullScreen },
  { keys: 'p', does: 'Presentation mode', run: togglePresentation },
  { keys: 'c', does: 'Hide or show the parameters', run: toggleControls },
  { keys: 'd', does: 'Light or dark', run: toggleTheme },
  { keys: 'q', does: 'The QR code', run: () => openDialog('share') },
  { keys: '?', does: 'This list', run: () => openDialog('keys') },
];

export function followKeyboard(): void {
  document.addEventListener('keydown', (event) => {
    if (!isShortcut(event) || event.repeat || event.key.length > 1) return;
    const key = event.key.toLowerCase();
    const shortcut = shortcuts.find(({ keys }) => keys.includes(key));
    if (!shortcut) return;
    event.preventDefault();
    shortcut.run(key);
  });
}
