/** A back-test as rows, for the command and the page alike. */
import type { CsvCell } from '../formats/csv.ts';
import { countDays } from './flags.ts';
import type { Backtest, BacktestWindow, Summary } from './types.ts';

const COLUMNS = [
  'start',
  'end',
  'price',
  'payoff',
  'costs',
  'gains',
  'error',
  'deltaError',
  'unhedgedError',
  'accumulated',
] as const;

/** A window without its days. */
export type WindowFigures = Pick<BacktestWindow, (typeof COLUMNS)[number] | 'flags'>;

export function windowRows({ windows }: { windows: WindowFigures[] }): CsvCell[][] {
  return [
    [...COLUMNS, 'flaggedDays'],
    ...windows.map((window) => [...COLUMNS.map((name) => window[name]), countDays(window.flags)]),
  ];
}

export type Line = keyof Backtest['summary'] | 'promised';

export const LINE_NAMES: Record<Line, string> = {
  learned: 'Learned hedge',
  promised: 'As the model promised',
  delta: 'Black–Scholes delta',
  unhedged: 'No hedge',
};

/** Those that the back-test has, in the order in which they are shown. */
export function linesOf({ summary, promised }: Pick<Backtest, 'summary' | 'promised'>): [Line, Summary][] {
  const all = { ...summary, promised };
  return (Object.keys(LINE_NAMES) as Line[]).flatMap((line): [Line, Summary][] =>
    all[line] ? [[line, all[line]]] : [],
  );
}

export const ESTIMATES = ['mean', 'deviation', 'rootMeanSquare'] as const;

export function summaryRows(result: Pick<Backtest, 'summary' | 'promised'>): CsvCell[][] {
  return [
    ['hedge', ...ESTIMATES.flatMap((name) => [name, `${name}StandardError`]), 'worst', 'costs'],
    ...linesOf(result).map(([line, summary]) => [
      LINE_NAMES[line],
      ...ESTIMATES.flatMap((name) => [summary[name]?.value, summary[name]?.standardError]),
      summary.worst,
      summary.costs,
    ]),
  ];
}
