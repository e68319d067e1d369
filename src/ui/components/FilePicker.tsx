import type { ReactNode, Ref } from 'react';

/** With `onFiles`, several can be chosen at once. */
type Receiver = { onFile: (file: File) => void } | { onFiles: (files: File[]) => void };

/** An unseen file input, for a button to click. */
export function FilePicker({
  ref,
  name,
  ...receiver
}: { ref: Ref<HTMLInputElement>; name: string } & Receiver): ReactNode {
  return (
    <input
      ref={ref}
      type="file"
      name={name}
      multiple={'onFiles' in receiver}
      hidden
      onChange={({ target }) => {
        const files = [...(target.files ?? [])];
        // So that the same file, once mended, can be chosen again.
        target.value = '';
        if (files.length === 0) return;
        if ('onFiles' in receiver) receiver.onFiles(files);
        else receiver.onFile(files[0]);
      }}
    />
  );
}
