import type { ReactNode } from 'react';
import { criteria } from '../../../experiment/criteria.ts';
import { plural } from '../../../experiment/errors.ts';
import type { SweepPoint } from '../../../study/sweep.ts';
import { Note } from '../../components/Labels.tsx';
import { withControlNames } from '../../control-names.ts';

const MOST_LISTED = 30;

/** The points that were refused, failed or came with a warning, folded under a count. */
export function Remarks({ points }: { points: SweepPoint[] }): ReactNode {
  const failed = points.filter(({ failure }) => failure);
  const doubted = points.filter(({ solved }) => solved?.doubts.length);
  const warned = points.filter(({ solved }) => solved?.warnings.length && !solved.doubts.length);
  const remarked = [...failed, ...doubted, ...warned];
  if (remarked.length === 0) return null;
  const counts = [
    failed.length > 0 && `${plural(failed.length, 'point')} left out`,
    doubted.length > 0 && `${plural(doubted.length, 'point')} in doubt`,
    warned.length > 0 && `${plural(warned.length, 'point')} with a warning`,
  ];
  return (
    <Note tone="warning">
      <details className="remarks">
        <summary>{counts.filter(Boolean).join(', ')}</summary>
        <ul>
          {remarked.slice(0, MOST_LISTED).map(({ index, values, criterion, failure, solved }) => (
            <li key={index}>
              <b>
                {criteria[criterion].label} at {values.join(', ')}.
              </b>{' '}
              {withControlNames(failure?.message ?? solved!.warnings.join(' '))}
            </li>
          ))}
          {remarked.length > MOST_LISTED && <li>And {remarked.length - MOST_LISTED} more.</li>}
        </ul>
      </details>
    </Note>
  );
}
