/** A back-test's figures in plain words. */
import type { Estimate } from '../../../backtest/types.ts';
import { criterionOf } from '../../../experiment/criteria.ts';
import { plural } from '../../../experiment/errors.ts';
import type { Report } from '../../../worker/backtest.worker.ts';
import { fixedFormatter, formatNumber } from '../../format.ts';

export const formatterOf = ({ summary }: Report): ((value?: number | null) => string) =>
  fixedFormatter(summary.learned.rootMeanSquare.value);

/** Whether it is over two standard errors from zero. */
const isClear = ({ value, standardError }: Estimate): boolean =>
  standardError !== null && Math.abs(value) > 2 * standardError;

function againstPromise({ summary, promised, windows }: Report): string {
  const [real, model] = [summary.learned.rootMeanSquare, promised.rootMeanSquare];
  if (real.standardError === null) return 'There are too few windows to judge the model’s promise.';
  // What so few windows would scatter by if the model were true. Their own scatter would let a crash excuse itself.
  const standardError = (model.standardError ?? 0) * Math.sqrt(1 + promised.paths / windows.length);
  const ratio = real.value / model.value;
  if (!Number.isFinite(ratio)) return 'The model promised no error at all.';
  const told = `The errors are ${formatNumber(ratio, 2)} times what the model promised`;
  return isClear({ value: real.value - model.value, standardError })
    ? `${told}.`
    : `${told}, which chance could explain.`;
}

function againstDelta(report: Report): string {
  const { advantage } = report;
  if (typeof advantage?.standardError !== 'number') return '';
  const format = formatterOf(report);
  const gap = `${format(Math.abs(advantage.value))} ± ${format(advantage.standardError)} in RMS`;
  if (!isClear(advantage))
    return `The learned hedge and the delta cannot be told apart: they differ by ${gap}.`;
  return advantage.value > 0
    ? `The learned hedge beat the delta by ${gap}.`
    : `The delta beat the learned hedge by ${gap}.`;
}

export function verdictOn(report: Report): string {
  const caveat =
    criterionOf(report.experiment).setting &&
    'This hedge minimises another risk than the RMS, which counts a gain as an error too.';
  return [againstPromise(report), againstDelta(report), caveat].filter(Boolean).join(' ');
}

export function trainingNote({ trainedOn: { low, high }, flaggedDays, check, engine }: Report): string {
  const percent = (volatility: number): string => `${Number((100 * volatility).toPrecision(3))}%`;
  return [
    `Trained once, on the ${engine === 'cpu' ? 'CPU' : 'GPU'}, for volatilities from ${percent(Math.max(...low))} to ${percent(Math.min(...high))}, without a look at the history.`,
    flaggedDays ? '' : 'The market never left what training saw.',
    check
      ? `On ${plural(check.days, 'day')} checked, the shares are ${formatNumber(check.sharesRms, 2)} from the exact ones (RMS).`
      : '',
  ].join(' ');
}
