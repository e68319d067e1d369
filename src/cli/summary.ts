/** A run's result, for people. It leads with the hedge. */
import { criterionOf } from '../experiment/criteria.ts';
import { paysCosts } from '../experiment/trading-parameters.ts';
import { removableText } from '../study/removable.ts';
import type { RunResult } from '../study/types.ts';
import { ABSENT, columns, duration, estimate, figure, headline, relativeError, shareList } from './format.ts';

const sourceOf = ({ reference }: RunResult): string =>
  reference.source === 'exact' ? 'exact' : 'Monte Carlo';

function* hedgeRows(result: RunResult): Generator<string[]> {
  const { experiment, reference, swaps, hedgingError: error } = result;
  const { names } = experiment.model;
  yield ['shares', shareList(result.shares, names)];
  if (reference.shares) {
    const isOptimum = criterionOf(experiment).setting && !reference.frictionless;
    const how = isOptimum
      ? ''
      : `, in continuous trading${reference.frictionless ? ' of the assets, at no cost' : ''}`;
    yield ['', `${shareList(reference.shares, names)}  (${sourceOf(result)}${how})`];
  }
  if (swaps) yield ['variance swaps', shareList(swaps, names)];
  const costs = paysCosts(experiment) ? ', with the costs' : '';
  yield [
    'hedging error',
    `mean ${figure(error.mean, 3)}, variance ${figure(error.variance, 4)}, on ${error.paths} paths${costs}`,
  ];
  if (error.removable !== undefined)
    yield [
      'room to improve',
      `a second, independent fit removes ${removableText(error.removable)} of that variance`,
    ];
}

function priceRow(result: RunResult): string[] {
  const { experiment, reference } = result;
  const { label, setting } = criterionOf(experiment);
  const known = `${sourceOf(result)} ${estimate(reference.price, reference.standardError)}`;
  const off = relativeError(result.price, reference.price);
  const beside = reference.frictionless
    ? `the fair price is ${known}`
    : `${known}${off === ABSENT ? '' : `, error ${off}`}`;
  return [
    setting ? label.toLowerCase() : 'price',
    `${estimate(result.price, result.standardError)}  (${beside})`,
  ];
}

export function summary(result: RunResult): string {
  const { experiment, reference, opportunity } = result;
  const { method, steps } = experiment.solver;
  const rows = [
    ...hedgeRows(result),
    priceRow(result),
    ...(opportunity === undefined
      ? []
      : [['L₀', `${figure(opportunity)}  (exact ${figure(reference.opportunity)})`]]),
    ['training', `${duration(result.trainingSeconds)} on ${result.engine}, ${method} method, N = ${steps}`],
    ['fingerprint', result.fingerprint],
    ...(result.doubts.length ? [['in doubt', 'this result may be inaccurate: see the warnings']] : []),
  ];
  return `${headline(experiment)}\n\n${columns(rows, 'left')}`;
}
