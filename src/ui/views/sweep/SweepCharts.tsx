import { useMemo, type CSSProperties, type ReactNode } from 'react';
import type { SweepPoint } from '../../../study/sweep.ts';
import { Chart } from '../../chart/Chart.tsx';
import type { ChartSpec } from '../../chart/spec.ts';
import { assetWithin } from '../../names.ts';
import { useLab } from '../../state/store.ts';
import { curveSpecs } from './curves.ts';
import { mapSpecs } from './maps.ts';
import type { Plan } from './plan.ts';
import type { Quantity } from './quantities.ts';
import { Scene } from './scene.ts';

function specsOf(scene: Scene, pending: boolean): ChartSpec[] {
  const { plan, quantity } = scene;
  const specs = plan.values.length === 1 ? curveSpecs(scene) : mapSpecs(scene);
  const places = plan.values[0].flatMap((x) => plan.values[1]?.map((y) => [x, y]) ?? [[x]]);
  const referenced = places.some((place) =>
    scene.criteria.some((one) => scene.at(one, ...place).exact !== null),
  );
  const missing = `There is no reference for the ${quantity.label.toLowerCase()} of this claim in this market.`;
  const waiting = 'The solver’s points come here.';
  const empty = referenced ? waiting : pending ? 'Computing the references…' : missing;
  const isError = ({ id }: ChartSpec): boolean => id.includes('error');
  return specs
    .filter((spec) => quantity.exact || !isError(spec))
    .map((spec) => ({ ...spec, empty: isError(spec) ? empty : waiting }));
}

interface Props {
  plan: Plan;
  quantity: Quantity;
  points: SweepPoint[];
  references: SweepPoint[];
  /** More references are to come. */
  pending: boolean;
  stale: boolean;
}

export function SweepCharts({ plan, quantity, points, references, pending, stale }: Props): ReactNode {
  const asset = useLab((state) => assetWithin(plan.experiment, state.asset));
  const specs = useMemo(
    () => specsOf(new Scene(plan, quantity, asset, points, references), pending),
    [plan, quantity, asset, points, references, pending],
  );
  return (
    <div className="chart-grid" style={{ '--columns': Math.min(specs.length, 2) } as CSSProperties}>
      {specs.map((spec) => (
        <Chart key={spec.id} spec={spec} stale={stale} />
      ))}
    </div>
  );
}
