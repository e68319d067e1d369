import type { ReactNode } from 'react';
import type { CsvCell } from '../../../formats/csv.ts';
import type { Report } from '../../../worker/backtest.worker.ts';
import { Card } from '../../components/Card.tsx';
import { CsvButton } from '../CsvButton.tsx';

export interface Shown {
  report?: Report;
  stale: boolean;
  /** Why there is no report. */
  empty: string;
}

interface Props extends Shown {
  id: string;
  title: string;
  csvOf: (report: Report) => CsvCell[][];
  Table: (props: { report: Report }) => ReactNode;
}

export function TableCard({ id, title, csvOf, Table, report, stale, empty }: Props): ReactNode {
  return (
    <Card {...{ id, title, stale }} actions={<CsvButton name={id} rows={report && (() => csvOf(report))} />}>
      {report ? <Table report={report} /> : <p className="placeholder">{empty}</p>}
    </Card>
  );
}

export function Headings({ of }: { of: string[] }): ReactNode {
  const cells = of.map((heading) => (
    <th key={heading} scope="col">
      {heading}
    </th>
  ));
  return (
    <thead>
      <tr>{cells}</tr>
    </thead>
  );
}
