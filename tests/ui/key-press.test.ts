import { expect, test, vi } from 'vitest';
import { isShortcut } from '../../src/ui/shell/key-press.ts';

vi.stubGlobal('Element', class {});

test.each([
  ['a plain key', { key: 't' }, true],
  ['Option and 5 on a German Mac', { key: '[', altKey: true }, true],
  ['Option, Shift and ) on a French Mac', { key: ']', altKey: true, shiftKey: true }, true],
  ['AltGr and 8 on German Windows', { key: '[', altKey: true, ctrlKey: true }, true],
  ["a browser's Alt and D", { key: 'd', altKey: true }, false],
  ["a browser's Alt and Left", { key: 'ArrowLeft', altKey: true }, false],
  ["a browser's Ctrl and T", { key: 't', ctrlKey: true }, false],
  ["a Mac's Command and [", { key: '[', metaKey: true }, false],
])('%s', (_, press, free) => expect(isShortcut(press)).toBe(free));
