/** A file may be dropped anywhere on the page. */
import { useEffect, useEffectEvent } from 'react';
import { openFiles } from '../state/files.ts';
import { useDialog } from './dialog-state.ts';

type Receiver = (files: File[]) => unknown;

const openOnPage: Receiver = (files) => {
  useDialog.setState({ name: undefined });
  return openFiles(files);
};

let receiver = openOnPage;

/** For as long as the component is shown, dropped files are its own. */
export function useDroppedFiles(receive: Receiver): void {
  const onFiles = useEffectEvent(receive);
  useEffect(() => {
    receiver = (files) => onFiles(files);
    return () => void (receiver = openOnPage);
  }, []);
}

/** Dragged text and links are left to the browser. */
const bringsFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

/** While a drag is over the page, `dragover` repeats more often than this. Browsers differ on how its end is told. */
const DRAG_SILENCE_MS = 600;

export function followDrops(): void {
  const mark = (over: boolean): boolean => document.body.toggleAttribute('data-dropping', over);
  let silence: ReturnType<typeof setTimeout> | undefined;
  addEventListener('dragover', (event) => {
    if (!bringsFiles(event)) return;
    event.preventDefault();
    mark(receiver === openOnPage);
    clearTimeout(silence);
    silence = setTimeout(() => mark(false), DRAG_SILENCE_MS);
  });
  addEventListener('drop', (event) => {
    mark(false);
    if (!bringsFiles(event)) return;
    event.preventDefault();
    const files = [...event.dataTransfer!.files];
    if (files.length > 0) receiver(files);
  });
}
