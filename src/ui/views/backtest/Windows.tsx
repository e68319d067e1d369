import type { ReactNode } from 'react';
import { countDays } from '../../../backtest/flags.ts';
import { windowRows } from '../../../backtest/tables.ts';
import { plural } from '../../../experiment/errors.ts';
import type { Report } from '../../../worker/backtest.worker.ts';
import { Button } from '../../components/Button.tsx';
import { Badge } from '../../components/Labels.tsx';
import { spanOf } from './specs.ts';
import { openWindow } from './store.ts';
import { Headings, type Shown, TableCard } from './TableCard.tsx';
import { formatterOf } from './words.ts';

const SHOWN = 5;
const COLUMNS = {
  price: 'Price',
  payoff: 'Payoff',
  error: 'Error',
  deltaError: 'Delta’s',
  unhedgedError: 'Unhedged',
} as const;

function Table({ report }: { report: Report }): ReactNode {
  const { windows, summary } = report;
  const format = formatterOf(report);
  const columns = (Object.keys(COLUMNS) as (keyof typeof COLUMNS)[]).filter(
    (name) => name !== 'deltaError' || summary.delta,
  );
  const worst = [...windows.entries()].sort(([, one], [, other]) => other.error - one.error).slice(0, SHOWN);
  return (
    <>
      <table className="table compact backtest-windows">
        <Headings of={['Window', ...columns.map((name) => COLUMNS[name])]} />
        <tbody>
          {worst.map(([index, window]) => (
            <tr key={index}>
              <th scope="row">
                <Button kind="quiet" data-small title="Open it day by day" onClick={() => openWindow(index)}>
                  {spanOf(window)}
                </Button>
                {window.flags.length > 0 && (
                  <Badge tone="warning">{plural(countDays(window.flags), 'day')} flagged</Badge>
                )}
              </th>
              {columns.map((name) => (
                <td key={name}>{format(window[name])}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p className="caption">Each opens day by day. The CSV has all {plural(windows.length, 'window')}.</p>
    </>
  );
}

export function Windows(shown: Shown): ReactNode {
  return (
    <TableCard id="backtest-windows" title="The worst windows" csvOf={windowRows} Table={Table} {...shown} />
  );
}
