import { useState, type CSSProperties, type ReactNode } from 'react';
import type { ReferenceSource } from '../../study/analysis/types.ts';
import { Chart } from '../chart/Chart.tsx';
import type { ChartSpec } from '../chart/spec.ts';
import { Segmented } from '../components/Choice.tsx';
import { useDetails, useIsShown } from '../state/details.ts';
import { useLab } from '../state/store.ts';
import { useOverview } from './useOverview.ts';

const sources = [
  { value: 'exact', label: 'Exact' },
  { value: 'pde', label: 'PDE' },
] as const;

/** What is held, what that is worth, and then how it was learned. Any other chart follows the shares. */
const ORDER = ['swaps', 'price', 'wealth', 'cash', 'paid', 'estimate', 'loss', 'opportunity', 'cost'];

const rank = ({ id }: ChartSpec): number => (id === 'shares' ? -2 : ORDER.indexOf(id));

export default function Overview(): ReactNode {
  const hasRates = useLab(({ experiment: { model } }) => [model.rate, model.rbar].flat().some(Boolean));
  const detailed = useDetails((state) => state.shown);
  const isShown = useIsShown();
  const [source, setSource] = useState<ReferenceSource>('exact');
  const { hedge, learning, hasChoice, notes } = useOverview(detailed ? source : 'exact');

  const shown = [...hedge, ...learning].filter(({ id }) => isShown(id)).sort((a, b) => rank(a) - rank(b));
  const offersChoice = detailed && hasChoice;
  const remarks = [...(hasRates ? ['All amounts are discounted.'] : []), ...notes];
  return (
    <>
      <div
        className="chart-grid overview"
        style={{ '--columns': shown.length === 4 ? 2 : 3 } as CSSProperties}
      >
        {shown.map((spec) => (
          <Chart key={spec.id} spec={spec} />
        ))}
      </div>
      {(offersChoice || remarks.length > 0) && (
        <div className="row view-foot">
          {offersChoice && (
            <>
              <span>Dashed paths</span>
              <Segmented
                label="Source of the dashed paths"
                value={source}
                options={sources}
                onChange={setSource}
              />
            </>
          )}
          <p>{remarks.join(' ')}</p>
        </div>
      )}
    </>
  );
}
