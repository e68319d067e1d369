import type { ReactNode } from 'react';
import { criteria } from '../../../experiment/criteria.ts';
import type { CsvCell } from '../../../formats/csv.ts';
import { plural } from '../../../experiment/errors.ts';
import type { Criterion } from '../../../experiment/types.ts';
import type { TableCell } from '../../../study/reproduce.ts';
import { Card } from '../../components/Card.tsx';
import { Formula } from '../../components/Formula.tsx';
import { Badge } from '../../components/Labels.tsx';
import { withControlNames } from '../../control-names.ts';
import { formatDuration, formatNumber, formatPercent } from '../../format.ts';
import { CsvButton } from '../CsvButton.tsx';

export interface ShownCell extends Omit<TableCell, 'failure'> {
  failure?: string;
  /** It is among those to run. */
  chosen: boolean;
  running: boolean;
}

const csvColumns: Record<string, (cell: ShownCell) => CsvCell> = {
  assets: ({ assets }) => assets,
  steps: ({ steps }) => steps,
  price: ({ solved }) => solved?.price,
  publishedPrice: ({ published }) => published?.price,
  exactPrice: ({ exact }) => exact.price,
  opportunity: ({ solved }) => solved?.opportunity,
  publishedOpportunity: ({ published }) => published?.opportunity,
  exactOpportunity: ({ exact }) => exact.opportunity,
  seconds: ({ solved }) => solved?.trainingSeconds,
  publishedSeconds: ({ published }) => published?.seconds,
  engine: ({ solved }) => solved?.engine,
};

function csvOf(cells: ShownCell[]): CsvCell[][] {
  return [
    Object.keys(csvColumns),
    ...cells.map((cell) => Object.values(csvColumns).map((pick) => pick(cell))),
  ];
}

const fixed = (value: number | null | undefined, decimals: number): string =>
  Number.isFinite(value) ? value!.toFixed(decimals) : formatNumber(value);

function Price({ price, exact }: { price?: number; exact: number | null }): ReactNode {
  return (
    <>
      {fixed(price, 3)}
      <span className="miss">
        {price !== undefined && exact !== null && formatPercent(price / exact - 1)}
      </span>
    </>
  );
}

function Time({ solved, failure, running, estimatedSeconds }: ShownCell): ReactNode {
  if (solved) return formatDuration(solved.trainingSeconds);
  if (running) return <Badge>Running</Badge>;
  if (failure) return <Badge tone="danger">Failed</Badge>;
  return <span className="soft">about {formatDuration(estimatedSeconds)}</span>;
}

function Line({ cell }: { cell: ShownCell }): ReactNode {
  const { assets, steps, exact, solved, published, criterion, chosen } = cell;
  return (
    <tr data-chosen={chosen || undefined}>
      <th scope="row">{assets}</th>
      <th scope="row">{steps}</th>
      <td data-ours>
        <Price price={solved?.price} exact={exact.price} />
      </td>
      <td>
        <Price price={published?.price} exact={exact.price} />
      </td>
      <td>{fixed(exact.price, 3)}</td>
      {criteria[criterion].hasOpportunity && (
        <>
          <td data-ours>{fixed(solved?.opportunity, 5)}</td>
          <td>{fixed(published?.opportunity, 5)}</td>
          <td>{fixed(exact.opportunity, 5)}</td>
        </>
      )}
      <td data-ours>
        <Time {...cell} />
      </td>
      <td>{published && formatDuration(published.seconds)}</td>
    </tr>
  );
}

function Head({ withOpportunity }: { withOpportunity: boolean }): ReactNode {
  const sources = ['Ours', 'Published', 'Exact'];
  const groups = [
    { name: 'Price, and its error', sources },
    ...(withOpportunity ? [{ name: 'Opportunity', symbol: 'L_0', sources }] : []),
    { name: 'Time to learn', sources: sources.slice(0, 2) },
  ];
  return (
    <thead>
      <tr>
        <th scope="col" rowSpan={2}>
          Assets
        </th>
        <th scope="col" rowSpan={2}>
          Steps
        </th>
        {groups.map(({ name, symbol, sources }) => (
          <th key={name} scope="colgroup" colSpan={sources.length}>
            {name} {symbol && <Formula tex={symbol} />}
          </th>
        ))}
      </tr>
      <tr>
        {groups.flatMap(({ name, sources }) =>
          sources.map((source) => (
            <th key={name + source} scope="col" data-ours={source === 'Ours' || undefined}>
              {source}
            </th>
          )),
        )}
      </tr>
    </thead>
  );
}

function remarksOf({ assets, steps, failure, solved, published }: ShownCell): string[] {
  const remarks = [failure, ...(solved?.warnings ?? []), published?.note].filter(Boolean);
  return remarks.map((remark) => `${plural(assets, 'asset')}, ${steps} steps: ${remark}`);
}

export function ResultTable({ criterion, cells }: { criterion: Criterion; cells: ShownCell[] }): ReactNode {
  const id = `table-${criterion}`;
  return (
    <Card
      id={id}
      title={criteria[criterion].label}
      actions={<CsvButton name={id} rows={() => csvOf(cells)} />}
    >
      <table className="table compact paper-table">
        <Head withOpportunity={criteria[criterion].hasOpportunity} />
        <tbody>
          {cells.map((cell) => (
            <Line key={cell.index} cell={cell} />
          ))}
        </tbody>
      </table>
      {cells.flatMap(remarksOf).map((remark) => (
        <p key={remark} className="caption">
          {withControlNames(remark)}
        </p>
      ))}
    </Card>
  );
}
