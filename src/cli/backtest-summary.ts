/** A back-test, for people. It leads with the real errors beside the promised ones. */
import type { History } from '../backtest/history.ts';
import { ESTIMATES, LINE_NAMES, linesOf } from '../backtest/tables.ts';
import type { Backtest, Estimate } from '../backtest/types.ts';
import { plural } from '../experiment/errors.ts';
import { paysCosts } from '../experiment/trading-parameters.ts';
import { ABSENT, columns, duration, figure, headline } from './format.ts';

const NAMES_SHOWN = 8;

function rough(estimate: Estimate | null): string {
  if (!estimate) return ABSENT;
  const { value, standardError } = estimate;
  return figure(value, 3) + (standardError ? ` ± ${figure(standardError, 2)}` : '');
}

function errorTable(result: Backtest): string {
  const costs = paysCosts(result.experiment);
  const rows = linesOf(result).map(([line, summary]) => [
    LINE_NAMES[line],
    ...ESTIMATES.map((name) => rough(summary[name])),
    // The worst of thousands of paths is no match for the worst of a few windows.
    line === 'promised' ? ABSENT : figure(summary.worst, 3),
    ...(costs ? [figure(summary.costs, 3)] : []),
  ]);
  return columns(
    [['the seller’s loss', 'mean', 'deviation', 'rms', 'worst', ...(costs ? ['costs'] : [])], ...rows],
    'left',
  );
}

export function backtestSummary(result: Backtest, { names, varianceNote, isSimulated }: History): string {
  const { experiment, windows, advantage, check } = result;
  const last = windows.at(-1)!;
  const worst = windows.reduce((most, window) => (window.error > most.error ? window : most));
  const shown = names.slice(0, NAMES_SHOWN).join(', ') + (names.length > NAMES_SHOWN ? ', …' : '');
  const span = `${plural(windows.length, 'window')} of ${plural(last.shares.length, 'trading day')}`;
  const rows = [
    [
      'accumulated',
      `the seller ${last.accumulated < 0 ? 'lost' : 'made'} ${figure(Math.abs(last.accumulated), 4)}`,
    ],
    ['worst window', `${worst.start} to ${worst.end}`],
    [
      'surprises',
      `${result.surprises} of ${windows.length} outside the promised 5% to 95%, where a tenth are expected`,
    ],
    ...(advantage ? [['against delta', `its rms less the learned hedge’s is ${rough(advantage)}`]] : []),
    ['flagged', `${plural(result.flaggedDays, 'day')} outside what training saw`],
    ...(check
      ? [['shares', `${figure(check.sharesRms, 2)} rms from the exact ones, on ${plural(check.days, 'day')}`]]
      : []),
    ['variance', varianceNote],
    ['training', `${duration(result.trainingSeconds)} on ${result.engine}`],
    ['fingerprint', result.fingerprint],
    ...(result.doubts.length ? [['in doubt', 'this result may be inaccurate: see the warnings']] : []),
  ];
  return [
    `${headline(experiment)}\nalong ${isSimulated ? 'a simulated history' : shown}: ${span}, ${windows[0].start} to ${last.end}`,
    errorTable(result),
    columns(rows, 'left'),
  ].join('\n\n');
}
