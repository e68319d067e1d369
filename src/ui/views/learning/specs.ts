import { criterionOf } from '../../../experiment/criteria.ts';
import { plural } from '../../../experiment/errors.ts';
import { formulaOf, partsOf } from '../../../experiment/formula/index.ts';
import { valueForAsset } from '../../../experiment/parameters.ts';
import { paysCosts } from '../../../experiment/trading-parameters.ts';
import type { Experiment } from '../../../experiment/types.ts';
import {
  type Cloud,
  type ExactSurface,
  type Frame,
  type Range,
  type Surface,
  VISITED,
} from '../../../study/learning/types.ts';
import type { ChartSpec } from '../../chart/spec.ts';
import { formatNumber } from '../../format.ts';
import { assetName } from '../../names.ts';

const list = new Intl.ListFormat('en-GB');

/** Why even the best hedge misses the payoff. */
function obstacles(experiment: Experiment): string {
  const { model, solver, trading } = experiment;
  const hasOwnRisk = (asset: number): boolean =>
    valueForAsset(model.sigma, asset) > 0 && Math.abs(valueForAsset(model.rho, asset)) < 1;
  const isIncomplete =
    !trading.varianceSwap && Array.from({ length: model.assets }).some((_, asset) => hasOwnRisk(asset));
  return list.format([
    ...(isIncomplete ? ['part of the variance’s risk cannot be traded'] : []),
    `the hedge is set on only ${plural(solver.steps, 'date')}`,
    ...(paysCosts(experiment) ? ['each trade costs money'] : []),
  ]);
}

function cloudSentence(experiment: Experiment): string {
  const { selfFinancing, setting } = criterionOf(experiment);
  return [
    'Each dot is a path that training never sees.',
    experiment.solver.method === 'direct'
      ? 'This method starts from a rough delta hedge, so the cloud starts near the diagonal.'
      : 'As the hedge improves, the cloud collapses onto the diagonal.',
    `Some spread stays, because ${obstacles(experiment)}.`,
    !selfFinancing && 'Local risk pays in what is missing as it goes.',
    setting && 'The capital is the risk, which lifts the cloud, and the aim is a low risk, not a thin cloud.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** From the payoffs alone, which training does not change. */
function axesOf({ payoff, unhedged }: Cloud): { x: Range; y: Range } {
  const [low, high] = [Math.min(...payoff), Math.max(...payoff)];
  const margin = unhedged > 1e-6 * Math.abs(high) ? unhedged : Math.abs(high) / 10 || 1;
  return { x: [low - margin / 4, high + margin / 4], y: [low - margin, high + margin] };
}

function cloudOn(
  { payoff, wealth }: Cloud,
  { x, y: [low, high] }: { x: Range; y: Range },
): Pick<ChartSpec, 'series' | 'texts'> {
  const outside = wealth.filter((value) => value === null || value < low || value > high).length;
  const text = `${plural(outside, 'path')} off the chart`;
  return {
    series: [
      {
        name: 'Path',
        legend: plural(payoff.length, 'path'),
        meaning: 'wealth',
        mark: 'cloud',
        x: payoff,
        y: wealth,
      },
      { name: 'Perfect hedge', meaning: 'reference', reference: true, x, y: x },
    ],
    // In the legend, a count that comes and goes would move the axes.
    texts: outside ? [{ x: x[1], y: low + 0.05 * (high - low), text, anchor: 'right' }] : [],
  };
}

export function cloudSpec(experiment: Experiment, frame?: Frame): ChartSpec {
  const axes = frame && axesOf(frame.cloud);
  const capital = criterionOf(experiment).setting ? 'Capital' : 'Price';
  return {
    id: 'learning-cloud',
    title: 'Wealth against payoff',
    lookFor: cloudSentence(experiment),
    x: { label: 'Payoff', symbol: 'H', unit: 'currency', range: axes?.x },
    y: {
      label: `${capital} + gains${paysCosts(experiment) ? ' − costs' : ''}`,
      unit: 'currency',
      range: axes?.y,
    },
    ...(axes ? cloudOn(frame.cloud, axes) : { series: [] }),
  };
}

/** The cloud's thickness in figures. */
export function readingsOf({ cloud }: Frame): [name: string, value: string][] {
  return [
    ['Error’s deviation', formatNumber(cloud.error, 3)],
    ['Unhedged', formatNumber(cloud.unhedged, 3)],
  ];
}

/** On the backdrop's axes and colour scale, so that two surfaces can be compared by eye. */
function surfaceOn(
  experiment: Experiment,
  backdrop?: Surface,
  surface?: ExactSurface | null,
): Pick<ChartSpec, 'x' | 'y' | 'series' | 'heatMap'> {
  const { model } = experiment;
  const hasRate = [model.rate, model.rbar].flat().some(Boolean);
  const x = { label: 'Time', symbol: 't', unit: 'years' };
  const y = { label: hasRate ? 'Discounted spot' : 'Spot', symbol: 'S_t' };
  if (!backdrop || !surface) return { x, y, series: [] };
  const { time, spot, range, visited } = backdrop;
  const [start, end] = [time[0], time.at(-1) || experiment.claim.maturity];
  // A single date's holding lasts to maturity.
  const [dates, shares] =
    time.length > 1
      ? [time, surface.shares]
      : [
          [start, end],
          [surface.shares[0], surface.shares[0]],
        ];
  const name = `${100 * VISITED}% of the paths`;
  return {
    x: { ...x, range: [start, end] },
    y: { ...y, range: [spot[0], spot.at(-1)!] },
    series: (['lower', 'upper'] as const).map((edge) => ({
      name: `${name}, ${edge} edge`,
      legend: false,
      meaning: 'shares',
      x: time,
      y: visited[edge],
    })),
    heatMap: {
      value: { label: 'Shares', symbol: 'ξ_t', range },
      x: dates,
      y: spot,
      z: spot.map((_, at) => shares.map((row) => row[at])),
    },
  };
}

/** `isAlone` where no exact surface is known. */
export function learnedSpec(experiment: Experiment, frame: Frame | undefined, isAlone: boolean): ChartSpec {
  const { model, solver } = experiment;
  const hasBand = solver.method === 'direct' && paysCosts(experiment);
  const ofAsset = frame && model.assets > 1 ? ` of ${assetName(experiment, frame.surface.asset)}` : '';
  return {
    id: 'learning-surface',
    title: `Learned shares${ofAsset}`,
    lookFor: [
      solver.steps === 1 && 'On the only date, only today’s spot counts.',
      hasBand && 'This is the middle of the no-trade band.',
      solver.steps > 1 &&
        `The solver learns where the paths go: ${100 * VISITED}% of them lie between the lines.`,
      model.assets > 1 && 'The other prices stay at today’s.',
      partsOf(formulaOf(experiment)).some((part) => 'of' in part) && 'Earlier fixings are at today’s prices.',
      isAlone && 'No exact hedge is known here to set beside it.',
    ]
      .filter(Boolean)
      .join(' '),
    ...surfaceOn(experiment, frame?.surface, frame?.surface),
  };
}

export function exactSpec(
  experiment: Experiment,
  backdrop?: Surface,
  exact?: ExactSurface | null,
): ChartSpec {
  const aim = criterionOf(experiment).setting ? 'The optimum' : 'For continuous trading';
  return {
    id: 'learning-exact',
    title: 'Exact shares',
    lookFor: `${aim}, unseen by the solver. Both hold the variance at its mean.`,
    ...surfaceOn(experiment, backdrop, exact),
  };
}
