import type { ReactNode } from 'react';
import type { CsvCell } from '../../../formats/csv.ts';
import type { HedgeComparison } from '../../../study/analysis/types.ts';
import { Card } from '../../components/Card.tsx';
import { formatNumber } from '../../format.ts';
import { CsvButton } from '../CsvButton.tsx';
import { Key } from '../Key.tsx';
import type { Analysed } from '../useAnalysis.ts';
import { distributionsOf, strategies } from './specs.ts';

function headingsOf({ strategies: [{ quantiles }] }: HedgeComparison): string[] {
  const levels = quantiles.map(({ level }) => (level === 0.5 ? 'Median' : `${Math.round(100 * level)}%`));
  return ['Strategy', 'Capital', 'RMS', 'Unhedgeable', 'Mean', 'Deviation', ...levels];
}

function figuresOf(comparison: HedgeComparison): (number | undefined)[][] {
  return distributionsOf(comparison).map(({ strategy, price, mean, deviation, meanSquare, quantiles }) => {
    const floor = comparison.unhedgeable.find(({ criterion }) => criterion === strategy);
    const sizes = [Math.sqrt(meanSquare), floor && Math.sqrt(floor.meanSquare)];
    return [price, ...sizes, mean, deviation, ...quantiles.map(({ value }) => value)];
  });
}

function csvOf(comparison: HedgeComparison): CsvCell[][] {
  const names = distributionsOf(comparison).map(({ strategy }) => strategies[strategy].name);
  return [headingsOf(comparison), ...figuresOf(comparison).map((row, at) => [names[at], ...row])];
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

function Table({ comparison }: { comparison: HedgeComparison }): ReactNode {
  const figures = figuresOf(comparison);
  const format = formatter(comparison);
  return (
    <>
      <table className="table compact hedging-table">
        <thead>
          <tr>
            {headingsOf(comparison).map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {distributionsOf(comparison).map(({ strategy }, row) => (
            <tr key={strategy}>
              <th scope="row">
                <Key meaning={strategies[strategy].meaning} />
                {strategies[strategy].name}
              </th>
              {figures[row].map((value, column) => (
                <td key={column}>{format(value)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p className="caption">
        On the same {comparison.paths.toLocaleString('en')} fresh paths. RMS is the root mean square;
        Unhedgeable is the RMS that even continuous trading leaves. {comparison.notes.join(' ')}
      </p>
    </>
  );
}

export function ErrorTable({ value, stale, empty }: Analysed<HedgeComparison>): ReactNode {
  return (
    <Card
      id="hedging-table"
      title="Does the hedge work?"
      stale={stale}
      actions={<CsvButton name="hedging-table" rows={value && (() => csvOf(value))} />}
    >
      {value ? <Table comparison={value} /> : <p className="placeholder">{empty}</p>}
    </Card>
  );
}
