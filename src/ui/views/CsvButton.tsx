import type { ReactNode } from 'react';
import { toCsv, type CsvCell } from '../../formats/csv.ts';
import { Button } from '../components/Button.tsx';
import { download } from '../download.ts';

interface Props {
  /** Of the file. */
  name: string;
  rows: (() => CsvCell[][]) | undefined;
}

/** Saves a table, with all its digits. */
export function CsvButton({ name, rows }: Props): ReactNode {
  function save(): void {
    const text = toCsv(rows!());
    const byteOrderMark = /[^\p{ASCII}]/u.test(text) ? '\ufeff' : '';
    download(`hedgelab-${name}.csv`, new Blob([byteOrderMark, text], { type: 'text/csv' }));
  }
  return (
    <Button kind="quiet" icon="download" data-small disabled={!rows} onClick={save}>
      Table as CSV
    </Button>
  );
}
