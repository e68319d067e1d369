/** The table of compared runs: their results, and the settings in which they differ. */
import { getParameter, parameters } from '../../../experiment/parameters.ts';
import type { Parameter } from '../../../experiment/parameters.ts';
import { hasCholeskyMarket } from '../../../experiment/version.ts';
import { relevantParameters } from '../../../experiment/relevance.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { RunResult } from '../../../study/types.ts';
import { formatDuration, formatNumber, formatPercent } from '../../format.ts';
import { priceName } from '../../names.ts';
import { describeValue } from '../../parameter-text.ts';

export interface Cell {
  text: string;
  /** With all its digits, for a spreadsheet. */
  value?: number | string;
}

export interface Row {
  label: string;
  /** In TeX. */
  symbol?: string;
  cells: Cell[];
}

const blank: Cell = { text: '–' };

/** A formula and its constants count even where they are absent. */
function bearsOn(parameter: Parameter, experiment: Experiment): boolean {
  return (
    ['formula', 'constants'].includes(parameter.kind) || relevantParameters(experiment).includes(parameter)
  );
}

function settingRow(parameter: Parameter, results: RunResult[]): Row[] {
  const values = results.map(({ experiment }) =>
    bearsOn(parameter, experiment) ? (getParameter(experiment, parameter.path) ?? null) : undefined,
  );
  const spelt = values.map((value) => JSON.stringify(value));
  // A setting that only one method or claim uses is no difference between them.
  const variants = [...new Set(spelt.filter((text) => text !== undefined))];
  if (variants.length < 2) return [];
  const texts = values.map((value) => (value == null ? undefined : describeValue(parameter, value)));
  const cells = texts.map((text, at): Cell => {
    if (text === undefined) return values[at] === null ? { text: 'None' } : blank;
    // Long lists and matrices can differ beyond what is shown of them.
    const ambiguous = texts.some((other, where) => other === text && spelt[where] !== spelt[at]);
    const value = values[at];
    return {
      text: ambiguous ? `${text} (no. ${variants.indexOf(spelt[at]) + 1})` : text,
      value: typeof value === 'object' || typeof value === 'boolean' ? spelt[at] : value,
    };
  });
  return [{ label: parameter.label, symbol: parameter.symbol, cells }];
}

/** Equal settings make two markets where a correlation has the meaning of version 1 in only one run. */
function versionRow(results: RunResult[]): Row[] {
  const experiments = results.map(({ experiment }) => experiment);
  if (!experiments.some(hasCholeskyMarket) || experiments.every(({ version }) => version === 1)) return [];
  const cells = experiments.map(({ version }) => ({ text: `${version}`, value: version }));
  return [{ label: 'Version of the experiment', cells }];
}

export function differingSettings(results: RunResult[]): Row[] {
  return [...versionRow(results), ...parameters.flatMap((parameter) => settingRow(parameter, results))];
}

export function resultRows(results: RunResult[], asset: number): Row[] {
  const row = (
    label: string,
    pick: (result: RunResult) => number | null | undefined,
    format: (value: number) => string,
    symbol?: string,
  ): Row => ({
    label,
    symbol,
    cells: results.map(pick).map((value) => (value == null ? blank : { text: format(value), value })),
  });
  const digits = (count: number) => (value: number) => formatNumber(value, count);
  const error = ({ price, reference }: RunResult): number | null =>
    reference.frictionless ? null : price / reference.price - 1;
  const rows = [
    ...[...new Set(results.map(({ experiment }) => priceName(experiment)))].map((name) =>
      row(
        name,
        ({ experiment, price }) => (priceName(experiment) === name ? price : null),
        digits(6),
        name === 'Price' ? 'X_0' : undefined,
      ),
    ),
    row('Standard error', ({ standardError }) => standardError, digits(2)),
    row('Against exact', (one) => (one.reference.source === 'exact' ? error(one) : null), formatPercent),
    row(
      'Against Monte Carlo',
      (one) => (one.reference.source === 'exact' ? null : error(one)),
      formatPercent,
    ),
    row('Shares', ({ shares }) => shares[asset], digits(4), '\\xi_0'),
    row('Variance swaps', ({ swaps }) => swaps?.[asset], digits(4)),
    row('Opportunity', ({ opportunity }) => opportunity, digits(5), 'L_0'),
    row('Hedging error', ({ hedgingError }) => Math.sqrt(hedgingError.variance), digits(4)),
    row('Time to learn', ({ trainingSeconds }) => trainingSeconds, formatDuration),
    { label: 'Ran on', cells: results.map(({ engine }) => ({ text: engine, value: engine })) },
  ];
  return rows.filter(({ cells }) => cells.some((cell) => cell !== blank));
}
