/** The charts of a sweep over two parameters. */
import { criteria } from '../../../experiment/criteria.ts';
import type { Criterion } from '../../../experiment/types.ts';
import type { Axis, ChartSpec, HeatMap, Series } from '../../chart/spec.ts';
import { differenceOf, isKnown, type Reading, type Scene } from './scene.ts';

type Measure = (reading: Reading) => number | null;

/** A map for each criterion, on one colour scale; undefined for one that has no value yet. */
function mapsOf(scene: Scene, value: Axis, measure: Measure, signed: boolean): (HeatMap | undefined)[] {
  const [x, y] = scene.plan.values;
  const grids = scene.criteria.map((criterion) =>
    y.map((row) => x.map((column) => measure(scene.at(criterion, column, row)))),
  );
  const known = grids.flat(2).filter(isKnown);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const size = Math.max(-low, high);
  const range: Axis['range'] = signed ? [-size, size] : [low, high];
  return grids.map((z) =>
    z.flat().some(isKnown) ? { value: { ...value, range }, x, y, z, signed } : undefined,
  );
}

function solvedCells(scene: Scene, criterion: Criterion): Series {
  const [columns, rows] = scene.plan.values;
  const cells = columns
    .flatMap((column) => rows.map((row) => [column, row]))
    .filter((cell) => isKnown(scene.at(criterion, ...cell).solved));
  const [x, y] = [0, 1].map((at) => cells.map((cell) => cell[at]));
  return { name: 'Solver', meaning: 'error', mark: 'points', x, y };
}

export function mapSpecs(scene: Scene): ChartSpec[] {
  const [shown, { axis, reference }] = [scene.criteria, scene.quantity];
  // Four maps leave no room for a unit up the side.
  const frame = { x: scene.axis(0), y: { label: scene.axis(1).label } };
  const against = reference.toLowerCase();
  const values = mapsOf(scene, axis, ({ solved, exact }) => solved ?? exact, false);
  const differences = mapsOf(scene, { label: 'Difference', unit: axis.unit }, differenceOf, true);
  return [
    ...shown.map((criterion, at) => ({
      id: `sweep-${criterion}`,
      title: `${scene.title}, ${criteria[criterion].label.toLowerCase()}`,
      lookFor: `A cell with a dot shows the solver’s value. Until then it shows the ${against} one, if there is one.`,
      ...frame,
      heatMap: values[at],
      series: [solvedCells(scene, criterion)],
    })),
    ...shown.map((criterion, at) => ({
      id: `sweep-error-${criterion}`,
      title: `Solver less ${against}, ${criteria[criterion].label.toLowerCase()}`,
      lookFor: 'Look for where the colour is deepest, and read its size off the scale.',
      ...frame,
      heatMap: differences[at],
      series: [],
    })),
  ];
}
