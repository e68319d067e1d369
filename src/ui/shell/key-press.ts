/** Many layouts type brackets with AltGr, which Windows reports as Ctrl and Alt, or with a Mac's Option key. */
function isModified({ key, metaKey, ctrlKey, altKey }: KeyboardEvent): boolean {
  if (metaKey) return true;
  return ctrlKey ? !altKey : altKey && key !== '[' && key !== ']';
}

const TAKEN = 'input[type="text"], input[type="number"], textarea, select, dialog';

/** Whether a key press is free for a shortcut: it is not typing, a dialog's or the browser's. */
export function isShortcut(event: KeyboardEvent): boolean {
  const taken = event.target instanceof Element && event.target.closest(TAKEN);
  return !isModified(event) && !event.defaultPrevented && !taken;
}
