import { expect, test, vi } from 'vitest';
import { isShortcut, turnOf } from '../../src/ui/shell/key-press.ts';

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

/** Stands for a focused control of this kind. */
const control = (kind) => Object.assign(new Element(), { closest: (selector) => selector.includes(kind) });

test.each([
  ['a page key in a slider', 'PageDown', 'range', false, 1],
  ['a page key in a number field', 'PageUp', 'text', true, -1],
  ['an arrow in a slider reached by keyboard', 'ArrowRight', 'range', false, 0],
  ['an arrow in a slider that was dragged', 'ArrowRight', 'range', true, 1],
  ['an arrow in a list that was clicked', 'ArrowLeft', 'select', true, -1],
  ['an arrow in text', 'ArrowLeft', 'text', true, 0],
  ['the up arrow in a slider that was dragged', 'ArrowUp', 'range', true, 0],
  ['a page key in a dialog', 'PageDown', 'dialog', false, 0],
])('a lesson and %s', (_, key, kind, clicked, turn) => {
  const target = control(kind);
  expect(turnOf({ key, target }, clicked ? target : null)).toBe(turn);
});
