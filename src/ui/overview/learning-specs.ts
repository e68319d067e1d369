/** The overview's charts of the training itself. */
import { criterionOf } from '../../experiment/criteria.ts';
import type { Experiment } from '../../experiment/types.ts';
import type { Axis, ChartSpec, Series } from '../chart/spec.ts';
import { priceName } from '../names.ts';
import type { RunState } from '../state/store.ts';

type Curves = RunState['curves'];

// Both span the whole run from the start, so that curves grow across a still frame.
const iterationAxis = ({ solver }: Experiment): Axis => ({
  label: 'Iteration',
  range: [0, solver.iterations],
});

export function lossSpec(experiment: Experiment, { price, riccati }: Curves): ChartSpec {
  const isDirect = experiment.solver.method === 'direct';
  const stages = [
    { name: 'Opportunity', meaning: 'opportunity', curve: riccati, right: true },
    { name: isDirect ? 'Solver' : 'Price', meaning: 'price', curve: price },
  ] as const;
  return {
    id: 'loss',
    title: 'Loss',
    lookFor: isDirect
      ? 'The variance of the final loss in each batch. It levels off at the risk that no hedge removes.'
      : 'Each equation’s squared miss at maturity, on a log scale. It should fall, then level off.',
    x: iterationAxis(experiment),
    y: { label: 'Loss', unit: 'currency²', log: true },
    rightY: riccati && { label: 'Opportunity’s loss', log: true },
    series: stages.flatMap(({ curve, ...series }) =>
      curve ? [{ ...series, x: curve.iteration, y: curve.loss }] : [],
    ),
  };
}

export function estimateSpec(
  experiment: Experiment,
  { price }: Curves,
  stale: boolean,
  target?: { name: string; price: number; stale: boolean },
): ChartSpec {
  const series: Series[] = [];
  if (price) series.push({ name: 'Solver', meaning: 'price', x: price.iteration, y: price.estimate, stale });
  if (price && target) {
    const x = [0, experiment.solver.iterations];
    series.push({
      name: target.name,
      meaning: 'reference',
      reference: true,
      stale: target.stale,
      x,
      y: [target.price, target.price],
    });
  }
  const isRisk = criterionOf(experiment).setting !== undefined;
  const figure = isRisk ? 'The risk of the training paths' : 'The solver’s price $X_0$';
  const isAlone = !target && experiment.solver.method === 'direct';
  return {
    id: 'estimate',
    title: isRisk ? priceName(experiment) : 'Price estimate',
    lookFor: `${figure} should ${isAlone ? 'level off. The headline measures it on fresh paths' : 'settle on the dashed reference, which it never sees'}.`,
    x: iterationAxis(experiment),
    y: { ...(isRisk ? { label: 'Risk' } : { label: 'Price', symbol: 'X_0' }), unit: 'currency' },
    series,
  };
}
