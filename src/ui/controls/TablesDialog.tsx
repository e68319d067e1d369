import { useRef, useState, type ReactNode } from 'react';
import { limits } from '../../experiment/limits.ts';
import { findParameter } from '../../experiment/parameters.ts';
import type { TableKind } from '../../worker/files.worker.ts';
import { filesLane } from '../../worker/lanes.ts';
import { Button } from '../components/Button.tsx';
import { Segmented } from '../components/Choice.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { FilePicker } from '../components/FilePicker.tsx';
import { Note, type Tone } from '../components/Labels.tsx';
import type { DialogProps } from '../shell/dialog-state.ts';
import { useDroppedFiles } from '../shell/drop.ts';
import { Problems } from '../shell/Notices.tsx';
import { messageOf } from '../state/notices.ts';
import { setExperiment } from '../state/settings.ts';
import { useLab } from '../state/store.ts';
import { AssetGrid } from './AssetGrid.tsx';
import { ImpliedTables } from './Implied.tsx';
import { MatrixGrid } from './MatrixGrid.tsx';

const kinds: { value: TableKind; label: string; example: string }[] = [
  {
    value: 'assets',
    label: 'Assets',
    example: 'name\ts0\tv0\trho\nBank\t90\t0.04\t-0.5\nMiner\t110\t0.09\t-0.3',
  },
  { value: 'model.correlation', label: 'Correlation', example: '1\t0.3\n0.3\t1' },
  { value: 'model.A', label: 'Mixing matrix A', example: '1\t0\n0.6\t0.8' },
];

function TableImport({ kind, example }: { kind: TableKind; example: string }): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const [text, setText] = useState('');
  const [outcome, setOutcome] = useState<{ tone: Tone; text: string }>();

  async function load(from: File | string): Promise<void> {
    setOutcome({ tone: 'info', text: 'Reading…' });
    try {
      const { experiment, warnings } = await filesLane.call('table', {
        input: useLab.getState().input,
        kind,
        from,
      });
      await setExperiment(experiment);
      setOutcome({
        tone: warnings.length ? 'warning' : 'good',
        text: ['The table was read.', ...warnings].join('\n'),
      });
    } catch (error) {
      setOutcome({ tone: 'danger', text: `${messageOf(error)}\nNothing was changed.` });
    }
  }

  useDroppedFiles(([file]) => load(file));

  return (
    <>
      <label className="stack">
        <h3>Paste cells from a spreadsheet</h3>
        <span className="soft">Or what Python, R or MATLAB print, or a table in Markdown or LaTeX.</span>
        <textarea
          className="paste"
          placeholder={example}
          spellCheck={false}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      </label>
      <div className="row">
        <Button kind="primary" disabled={!text.trim()} onClick={() => load(text)}>
          Use these cells
        </Button>
        <Button icon="folder" onClick={() => picker.current!.click()}>
          Load a file…
        </Button>
        <FilePicker ref={picker} name="table" onFile={load} />
      </div>
      {outcome && <Note tone={outcome.tone}>{outcome.text}</Note>}
    </>
  );
}

function TableEditor({ kind }: { kind: TableKind }): ReactNode {
  // While something else is invalid, the input knows the number of assets and the experiment may not.
  const assets = useLab(({ input, experiment, problems }) =>
    problems.some(({ field }) => field === 'model.assets')
      ? experiment.model.assets
      : (input.model?.assets ?? 1),
  );
  return (
    <>
      <p className="soft">
        {findParameter(kind)?.meaning ??
          'Each asset’s own parameters. A pasted table also sets the number of assets.'}
      </p>
      {kind === 'assets' ? (
        <AssetGrid assets={assets} />
      ) : (
        <MatrixGrid path={kind} assets={Math.min(assets, limits.mixedAssets)} />
      )}
      <Problems />
      <TableImport key={kind} kind={kind} example={kinds.find(({ value }) => value === kind)!.example} />
    </>
  );
}

const implied = { value: 'implied', label: 'Implied' } as const;

export default function TablesDialog({ part, onClose }: DialogProps): ReactNode {
  const hidden = useLab((state) => state.hidden);
  const offered = [...kinds.filter(({ value }) => !hidden.includes(value)), implied];
  const [kind, setKind] = useState(offered.find(({ value }) => value === part)?.value ?? 'assets');
  return (
    <Dialog title="Assets and matrices" onClose={onClose}>
      <Segmented label="Table" value={kind} options={offered} onChange={setKind} />
      {kind === 'implied' ? <ImpliedTables /> : <TableEditor kind={kind} />}
    </Dialog>
  );
}
