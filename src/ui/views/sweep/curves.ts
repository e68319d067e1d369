/** The charts of a sweep over one parameter. */
import { criteria } from '../../../experiment/criteria.ts';
import type { Criterion } from '../../../experiment/types.ts';
import type { Axis, ChartSpec, Meaning, Series } from '../../chart/spec.ts';
import { meaningOf } from '../common.ts';
import { STEPS } from './plan.ts';
import { differenceOf, isKnown, type Reading, type Scene } from './scene.ts';

type Measure = (reading: Reading) => number | null;

const isConvergence = ({ plan }: Scene): boolean => plan.job.axes[0].field === STEPS;

const meaningIn = ({ plan }: Scene, criterion: Criterion): Meaning =>
  meaningOf(criterion, plan.experiment.solver.method);

/** The swept steps, less those whose labels would crowd on a log axis. */
function stepTicks(values: number[]): number[] {
  const sorted = values.toSorted((one, other) => one - other);
  const least = (sorted.at(-1)! / sorted[0]) ** 0.1;
  return sorted.reduce<number[]>(
    (kept, steps) => (steps >= least * (kept.at(-1) ?? 0) ? [...kept, steps] : kept),
    [],
  );
}

/** Whether the second criterion's points hide the first's. */
function overlap([first, second]: Series[]): boolean {
  if (!second || second.y.length < 2 || first.y.length !== second.y.length) return false;
  const [one, other] = [first, second].map(({ y }) => y as number[]);
  const span = Math.max(...one) - Math.min(...one);
  return one.every((value, at) => Math.abs(value - other[at]) <= 0.01 * span);
}

/** It spans the whole sweep from the start, so that the points come into a still frame. */
function frame(scene: Scene): Axis {
  const [low, high] = [Math.min(...scene.plan.values[0]), Math.max(...scene.plan.values[0])];
  if (isConvergence(scene)) {
    const ticks = stepTicks(scene.plan.values[0]);
    return { ...scene.axis(0), symbol: 'N', log: true, range: [low / 1.15, high * 1.15], ticks };
  }
  const margin = 0.04 * (high - low);
  return { ...scene.axis(0), range: margin ? [low - margin, high + margin] : undefined };
}

function solverSeries(scene: Scene, criterion: Criterion, measure: Measure, withErrors: boolean): Series {
  const x = scene.plan.values[0].filter((value) => isKnown(measure(scene.at(criterion, value))));
  const readings = x.map((value) => scene.at(criterion, value));
  const errors = readings.map(({ standardError }) => standardError && 2 * standardError);
  return {
    name: criteria[criterion].label,
    meaning: meaningIn(scene, criterion),
    mark: 'line+points',
    x,
    y: readings.map(measure),
    error: withErrors && errors.some(isKnown) ? errors : undefined,
  };
}

function referenceSeries(scene: Scene, criterion: Criterion): Series[] {
  const x = scene.referenceValues();
  const y = x.map((value) => scene.at(criterion, value).exact);
  const name = `${scene.quantity.reference}, ${criteria[criterion].label.toLowerCase()}`;
  return y.some(isKnown) ? [{ name, meaning: meaningIn(scene, criterion), reference: true, x, y }] : [];
}

function valueSpec(scene: Scene): ChartSpec {
  const { quantity } = scene;
  const references = scene.criteria.flatMap((criterion) => referenceSeries(scene, criterion));
  const ofRisk = quantity.value === 'risk';
  // Points alone where they should lie on a curve that is already there.
  const mark = references.length > 0 && !ofRisk ? 'points' : 'line+points';
  const solver = scene.criteria.map((criterion): Series => ({
    ...solverSeries(scene, criterion, ({ solved }) => solved, false),
    mark,
  }));
  const guide = ofRisk
    ? 'Dashed is the risk that continuous trading would leave. The gap above it is the cost of trading in steps.'
    : 'The solver’s points should land on the dashed exact curves, which it never sees.';
  return {
    id: 'sweep',
    title: scene.title,
    lookFor:
      (references.length > 0 ? guide : 'Look for the trend, and for points that break it.') +
      (overlap(solver) ? ' The two criteria overlap here.' : ''),
    x: frame(scene),
    y: ofRisk ? { ...quantity.axis, include: [0], floor: 0 } : quantity.axis,
    series: [...references, ...solver],
  };
}

function differenceSpec(scene: Scene): ChartSpec {
  const { reference, axis } = scene.quantity;
  const series = scene.criteria.map((criterion) => solverSeries(scene, criterion, differenceOf, true));
  const bars = series.some(({ error }) => error) ? ' The bars span two standard errors each way.' : '';
  const guide = isConvergence(scene)
    ? 'An error that shrinks as $N$ grows comes from the time step; the rest is sampling and training.'
    : 'The points share their seed, so noise often moves neighbours together.';
  return {
    id: 'sweep-error',
    title: `Solver less ${reference.toLowerCase()}`,
    lookFor:
      scene.quantity.value === 'risk'
        ? 'What trading in steps, and the solver’s own error, add to the risk that no hedge removes.'
        : guide + bars,
    x: frame(scene),
    y: { label: 'Difference', unit: axis.unit },
    series,
    rules: [{ axis: 'y', at: 0 }],
  };
}

function excessVariance({ solved, exact }: Reading): number | null {
  return solved !== null && exact !== null && solved > exact ? solved ** 2 - exact ** 2 : null;
}

function rateSpec(scene: Scene): ChartSpec {
  const series = scene.criteria.map((criterion) => solverSeries(scene, criterion, excessVariance, false));
  const first = series.find(({ y }) => y.length > 0);
  if (first) {
    const [x] = scene.plan.values;
    const y = x.map((steps) => (first.y[0]! * first.x[0]!) / steps);
    series.push({ name: 'Falling as 1/N', meaning: 'reference', reference: true, x, y });
  }
  return {
    id: 'sweep-error',
    title: 'Variance added by the time step',
    lookFor:
      'The error’s variance less the unhedgeable part. For a call or a put it should fall as $1/N$, along the dashed line.',
    x: frame(scene),
    y: { label: 'Excess variance', unit: 'currency²', log: true },
    series,
  };
}

export function curveSpecs(scene: Scene): ChartSpec[] {
  const rate = isConvergence(scene) && scene.quantity.value === 'risk';
  return [valueSpec(scene), rate ? rateSpec(scene) : differenceSpec(scene)];
}
