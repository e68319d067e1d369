import { useMemo, type CSSProperties, type ReactNode } from 'react';
import type { SweepPoint } from '../../../study/sweep.ts';
import { Chart } from '../../chart/Chart.tsx';
import { asStale, olderSettings, type ChartSpec } from '../../chart/spec.ts';
import { assetWithin } from '../../names.ts';
import { useLab } from '../../state/store.ts';
import { curveSpecs } from './curves.ts';
import { mapSpecs } from './maps.ts';
import { partsOf, type Plan } from './plan.ts';
import type { Quantity } from './quantities.ts';
import { Scene } from './scene.ts';
import type { SweepRun } from './store.ts';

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
  /** A sweep along the same axes, to show while this one has no points. */
  older?: SweepRun;
  quantity: Quantity;
  points: SweepPoint[];
  references: SweepPoint[];
  /** More references are to come. */
  pending: boolean;
  stale: boolean;
}

/** The older points, pale, under the exact curves of the present settings. A map cannot show both. */
function overlaid(present: ChartSpec, older: ChartSpec): ChartSpec {
  const exact = present.id === 'sweep' ? present.series.filter(({ reference }) => reference) : [];
  const pale = asStale(older);
  if (exact.length === 0) return pale;
  return { ...pale, series: [...exact, ...pale.series.filter(({ reference }) => !reference)] };
}

export function SweepCharts({ plan, older, quantity, points, references, pending, stale }: Props): ReactNode {
  const asset = useLab((state) => assetWithin(plan.experiment, state.asset));
  const specs = useMemo(() => {
    const present = specsOf(new Scene(plan, quantity, asset, points, references), pending);
    const before =
      older &&
      specsOf(
        new Scene(older.plan, quantity, assetWithin(older.plan.experiment, asset), older.points, []),
        false,
      );
    const { axes, criteria } = plan.job;
    const about = {
      varied: [
        ...axes.map(({ field }) => partsOf(field).path),
        ...(criteria.length > 1 ? ['criterion'] : []),
      ],
      others: olderSettings(older?.plan.experiment),
    };
    return present.map((spec, at) => ({ ...(before ? overlaid(spec, before[at]) : spec), about }));
  }, [plan, older, quantity, asset, points, references, pending]);
  return (
    <div className="chart-grid" style={{ '--columns': Math.min(specs.length, 2) } as CSSProperties}>
      {specs.map((spec) => (
        <Chart key={spec.id} spec={spec} stale={stale} />
      ))}
    </div>
  );
}
