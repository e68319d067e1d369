import type { ReactNode } from 'react';
import type { Experiment } from '../../../experiment/types.ts';
import type { CsvCell } from '../../../formats/csv.ts';
import type { HedgeComparison } from '../../../study/analysis/types.ts';
import { Card } from '../../components/Card.tsx';
import { fixedFormatter } from '../../format.ts';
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

interface Props extends Analysed<HedgeComparison> {
  /** The headings of those to show, if not all. */
  columns?: string[];
  /** Stands in for a row that is still to come. */
  awaited?: string;
}

function Table({ comparison, ...props }: Props & { comparison: HedgeComparison }): ReactNode {
  const { experiment, awaited } = props;
  const all = columnsOf(experiment, comparison);
  const asked = all.filter(({ heading }) => props.columns?.includes(heading));
  const columns = asked.length > 0 ? asked : all;
  const format = fixedFormatter(comparison.strategies[0].deviation);
  // A slide keeps the notes that bear on its figures.
  const isQualified =
    comparison.strategies.some(({ risk }) => !risk) ||
    (props.columns?.includes('Unhedgeable') &&
      comparison.unhedgeable.some(({ source }) => source === 'solver'));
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
          {awaited && (
            <tr>
              <td className="soft" colSpan={columns.length + 1}>
                {awaited}
              </td>
            </tr>
          )}
        </tbody>
      </table>
      <p className="caption">
        On the same {comparison.paths.toLocaleString('en')} fresh paths. {captionOf(experiment, comparison)}
      </p>
      {comparison.notes.length > 0 && (
        <p className="caption" data-caveat={isQualified || undefined}>
          {comparison.notes.join(' ')}
        </p>
      )}
    </>
  );
}

export function ErrorTable(props: Props): ReactNode {
  const { value, experiment, stale, empty } = props;
  return (
    <Card
      id="hedging-table"
      title="Does the hedge work?"
      stale={stale}
      actions={<CsvButton name="hedging-table" rows={value && (() => csvOf(experiment, value))} />}
    >
      {value ? <Table {...props} comparison={value} /> : <p className="placeholder">{empty}</p>}
    </Card>
  );
}
