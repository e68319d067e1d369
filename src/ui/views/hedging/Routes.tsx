import type { ReactNode } from 'react';
import type { TrainedRun } from '../../../study/types.ts';
import { Card } from '../../components/Card.tsx';
import { assetWithin } from '../../names.ts';
import { isStale, useLab } from '../../state/store.ts';
import { resultRows } from '../compare/rows.ts';

/** Without costs, the direct method and the BSDE seek the same mean-variance hedge. */
export function Routes({ twin }: { twin?: TrainedRun }): ReactNode {
  const run = useLab((state) => state.run.trained);
  const stale = useLab(isStale);
  const asset = useLab((state) => assetWithin(state.experiment, state.asset));
  return (
    <Card id="routes" title="Two routes to one hedge" stale={stale}>
      {run && twin ? (
        <table className="table compact">
          <thead>
            <tr>
              <th scope="col">Method</th>
              <th scope="col">Direct</th>
              <th scope="col">BSDE</th>
            </tr>
          </thead>
          <tbody>
            {resultRows([run.result, twin.result], asset).map(({ label, cells }) => (
              <tr key={label}>
                <th scope="row">{label}</th>
                {cells.map(({ text }, at) => (
                  <td key={at}>{text}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      ) : (
        <p className="placeholder">The BSDE’s answer comes here, beside the direct method’s.</p>
      )}
    </Card>
  );
}
