/** Many layouts type brackets with AltGr, which Windows reports as Ctrl and Alt, or with a Mac's Option key. */
function isModified({ key, metaKey, ctrlKey, altKey }: KeyboardEvent): boolean {
  if (metaKey) return true;
  return ctrlKey ? !altKey : altKey && key !== '[' && key !== ']';
}

const TEXT = 'input[type="text"], input[type="number"], input[type="date"], textarea';
const TAKEN = `${TEXT}, select, dialog`;

const TURNS: Record<string, number> = { ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1 };

/**
 * The steps by which a key press turns a lesson: a presenter's clicker sends the page keys or the arrows. A control
 * that was reached by keyboard keeps the arrows, and so does text. One that has the focus from a click does not.
 */
export function turnOf(event: KeyboardEvent, clicked: EventTarget | null): number {
  const within = (selector: string): boolean =>
    event.target instanceof Element && !!event.target.closest(selector);
  if (isModified(event) || event.shiftKey || event.defaultPrevented || within('dialog')) return 0;
  const adjusts = event.target !== clicked && within('select, [type="range"], [type="radio"]');
  return event.key.startsWith('Arrow') && (adjusts || within(TEXT)) ? 0 : (TURNS[event.key] ?? 0);
}

/** Whether a key press is free for a shortcut: it is not typing, a dialog's or the browser's. */
export function isShortcut(event: KeyboardEvent): boolean {
  const taken = event.target instanceof Element && event.target.closest(TAKEN);
  return !isModified(event) && !event.defaultPrevented && !taken;
}
