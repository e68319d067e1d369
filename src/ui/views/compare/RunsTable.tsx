import type { ReactNode } from 'react';
import type { CsvCell } from '../../../formats/csv.ts';
import { Button } from '../../components/Button.tsx';
import { Card } from '../../components/Card.tsx';
import { Formula } from '../../components/Formula.tsx';
import { Note } from '../../components/Labels.tsx';
import { openRun } from '../../state/files.ts';
import { unpin } from '../../state/pins.ts';
import { CsvButton } from '../CsvButton.tsx';
import { Key } from '../Key.tsx';
import type { Entry } from './entries.ts';
import { differingSettings, resultRows, type Row } from './rows.ts';

function Heading({ name, description, meaning, run, pin }: Entry): ReactNode {
  return (
    <th scope="col">
      <div className="row">
        <span>
          <Key meaning={meaning} />
          {name}
        </span>
        {pin && (
          <span className="run-tools">
            <Button kind="quiet" icon="folder" iconOnly onClick={() => void openRun(run, 'A pinned run.')}>
              {`Open ${name}`}
            </Button>
            <Button kind="quiet" icon="close" iconOnly onClick={() => unpin(pin)}>
              {`Unpin ${name}`}
            </Button>
          </span>
        )}
      </div>
      <p className="caption">{description}</p>
    </th>
  );
}

function Rows({ rows, kind }: { rows: Row[]; kind: 'settings' | 'results' }): ReactNode {
  return (
    <tbody data-rows={kind}>
      {rows.map(({ label, symbol, cells }) => (
        <tr key={label}>
          <th scope="row">
            {label} {symbol && <Formula tex={symbol} />}
          </th>
          {cells.map(({ text }, at) => (
            <td key={at}>{text}</td>
          ))}
        </tr>
      ))}
    </tbody>
  );
}

export function RunsTable({ entries, asset }: { entries: Entry[]; asset: number }): ReactNode {
  const results = entries.map(({ run }) => run.result);
  const [settings, figures] = [differingSettings(results), resultRows(results, asset)];
  // The present run's are said above the view.
  const warnings = entries.flatMap(({ name, run, pin }) =>
    pin ? run.result.warnings.map((text) => `${name}: ${text}`) : [],
  );
  const csv = (): CsvCell[][] => [
    ['Run', ...entries.map(({ name }) => name)],
    ...[...settings, ...figures].map(({ label, cells }) => [label, ...cells.map(({ value }) => value)]),
  ];
  return (
    <Card id="compare-table" title="What differs" actions={<CsvButton name="comparison" rows={csv} />}>
      <table className="table compact runs-table">
        <thead>
          <tr>
            <th scope="col">Run</th>
            {entries.map((entry) => (
              <Heading key={entry.name} {...entry} />
            ))}
          </tr>
        </thead>
        <Rows kind="settings" rows={settings} />
        <Rows kind="results" rows={figures} />
      </table>
      {entries.length > 1 && settings.length === 0 && <p className="caption">The settings are the same.</p>}
      {warnings.length > 0 && <Note tone="warning">{warnings.join('\n')}</Note>}
    </Card>
  );
}
