import type { ReactNode } from 'react';
import { ESTIMATES, LINE_NAMES, linesOf, summaryRows } from '../../../backtest/tables.ts';
import type { Estimate } from '../../../backtest/types.ts';
import { plural } from '../../../experiment/errors.ts';
import { paysCosts } from '../../../experiment/trading-parameters.ts';
import type { Report } from '../../../worker/backtest.worker.ts';
import { Key } from '../Key.tsx';
import { colourOfLine } from './specs.ts';
import { Headings, type Shown, TableCard } from './TableCard.tsx';
import { formatterOf, verdictOn } from './words.ts';

const HEADINGS: Record<(typeof ESTIMATES)[number], string> = {
  mean: 'Mean',
  deviation: 'Deviation',
  rootMeanSquare: 'RMS',
};

function Table({ report }: { report: Report }): ReactNode {
  const { experiment, windows, promised } = report;
  const format = formatterOf(report);
  const hasCosts = paysCosts(experiment);
  const withError = (estimate: Estimate | null): ReactNode => (
    <>
      {format(estimate?.value)}
      {typeof estimate?.standardError === 'number' && (
        <span className="soft"> ± {format(estimate.standardError)}</span>
      )}
    </>
  );
  return (
    <>
      <table className="table compact backtest-table">
        <Headings of={['Error', ...Object.values(HEADINGS), 'Worst', ...(hasCosts ? ['Costs'] : [])]} />
        <tbody>
          {linesOf(report).map(([line, summary]) => (
            <tr key={line} data-line={line}>
              <th scope="row">
                <Key meaning={colourOfLine(line, experiment)} />
                {LINE_NAMES[line]}
              </th>
              {ESTIMATES.map((name) => (
                <td key={name}>{withError(summary[name])}</td>
              ))}
              {/* The worst of thousands of paths is no match for that of a few windows. */}
              <td>{format(line === 'promised' ? null : summary.worst)}</td>
              {hasCosts && <td>{format(summary.costs)}</td>}
            </tr>
          ))}
        </tbody>
      </table>
      <p className="backtest-verdict">{verdictOn(report)}</p>
      <p className="caption">
        Over {plural(windows.length, 'window')}, and the promise over {promised.paths.toLocaleString('en')}{' '}
        paths of the model; ± is one standard error. All start from the same price.
      </p>
    </>
  );
}

export function Figures(shown: Shown): ReactNode {
  return (
    <TableCard
      id="backtest-table"
      title="How did the hedge do?"
      csvOf={summaryRows}
      Table={Table}
      {...shown}
    />
  );
}
