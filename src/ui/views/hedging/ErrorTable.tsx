import type { ReactNode } from 'react';
import type { Experiment } from '../../../experiment/types.ts';
import type { CsvCell } from '../../../formats/csv.ts';
import type { HedgeComparison } from '../../../study/analysis/types.ts';
import { Card } from '../../components/Card.tsx';
import { formatNumber } from '../../format.ts';
import { CsvButton } from '../CsvButton.tsx';
import { Key } from '../Key.tsx';
import type { Analysed } from '../useAnalysis.ts';
import { captionOf, columnsOf } from './columns.ts';
import { distributionsOf } from './specs.ts';

function csvOf(experiment: Experiment, comparison: HedgeComparison): CsvCell[][] {
  const columns = columnsOf(experiment, comparison);
  return [
    ['Strategy', ...columns.map(({ heading }) => heading)],
    ...distributionsOf(experiment, comparison).map((hedge) => [
      hedge.name,
      ...columns.map(({ of }) => of(hedge)),
    ]),
  ];
}

/** All to the same decimal place, which gives the first hedge's deviation three digits. */
function formatter({ strategies: [{ deviation }] }: HedgeComparison): (value?: number) => string {
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(deviation)));
  return (value) =>
    value === undefined || decimals > 6
      ? formatNumber(value, 3)
      : value
          .toFixed(decimals)
          .replace(/^-(?=[0.]+$)/, '')
          .replace('-', '−');
}

function Table({
  experiment,
  comparison,
}: {
  experiment: Experiment;
  comparison: HedgeComparison;
}): ReactNode {
  const columns = columnsOf(experiment, comparison);
  const format = formatter(comparison);
  return (
    <>
      <table className="table compact hedging-table">
        <thead>
          <tr>
            <th scope="col">Strategy</th>
            {columns.map(({ heading }) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {distributionsOf(experiment, comparison).map((hedge) => (
            <tr key={hedge.name}>
              <th scope="row">
                <Key meaning={hedge.meaning} />
                {hedge.name}
              </th>
              {columns.map(({ heading, of }) => (
                <td key={heading}>{format(of(hedge))}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p className="caption">
        On the same {comparison.paths.toLocaleString('en')} fresh paths. {captionOf(experiment, comparison)}{' '}
        {comparison.notes.join(' ')}
      </p>
    </>
  );
}

export function ErrorTable({ value, experiment, stale, empty }: Analysed<HedgeComparison>): ReactNode {
  return (
    <Card
      id="hedging-table"
      title="Does the hedge work?"
      stale={stale}
      actions={<CsvButton name="hedging-table" rows={value && (() => csvOf(experiment, value))} />}
    >
      {value ? <Table experiment={experiment} comparison={value} /> : <p className="placeholder">{empty}</p>}
    </Card>
  );
}
