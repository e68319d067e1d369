import { useRef, type ReactNode } from 'react';
import { FilePicker } from '../components/FilePicker.tsx';
import { Menu } from '../components/Menu.tsx';
import { openFiles, saveExperiment, saveRun } from '../state/files.ts';
import { notifyFailure } from '../state/notices.ts';
import { currentRun, useLab } from '../state/store.ts';

const notSaved = notifyFailure('The file was not saved.', 'file');

export function FileMenu(): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const finished = useLab((state) => currentRun(state) !== undefined);
  const valid = useLab((state) => state.problems.length === 0);
  return (
    <>
      <Menu
        label="File"
        icon="folder"
        items={[
          { label: 'Open an experiment, a run or market data…', onSelect: () => picker.current!.click() },
          { label: 'Save run', disabled: !finished, onSelect: () => saveRun().catch(notSaved) },
          { label: 'Save experiment', disabled: !valid, onSelect: () => saveExperiment().catch(notSaved) },
        ]}
      />
      <FilePicker ref={picker} name="open" onFiles={openFiles} />
    </>
  );
}
