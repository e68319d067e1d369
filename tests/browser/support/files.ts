import type { Page } from '@playwright/test';

export const asFile = (name: string, content: Buffer | string) => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
});

export const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

/** Drags files over the middle of the page and lets go. Fails if the browser would have opened them itself. */
export async function dropFiles(page: Page, ...files: ReturnType<typeof asFile>[]) {
  await page.evaluate(
    (given) => {
      const dataTransfer = new DataTransfer();
      for (const { name, bytes } of given) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      const target = document.elementFromPoint(innerWidth / 2, innerHeight / 2)!;
      for (const type of ['dragover', 'drop']) {
        if (target.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true })))
          throw new Error(`The page left ${type} to the browser.`);
      }
    },
    files.map(({ name, buffer }) => ({ name, bytes: [...buffer] })),
  );
}
