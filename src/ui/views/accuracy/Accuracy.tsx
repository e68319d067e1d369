import { useMemo, useState, type CSSProperties, type ReactNode } from 'react';
import { learnsOpportunity } from '../../../experiment/criteria.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { PathErrors, ReferenceSource } from '../../../study/analysis/types.ts';
import { Chart } from '../../chart/Chart.tsx';
import { Segmented } from '../../components/Choice.tsx';
import { Note } from '../../components/Labels.tsx';
import { isSlide, useLab } from '../../state/store.ts';
import { useAnalysis } from '../useAnalysis.ts';
import '../views.css';
import { Bound } from './Bound.tsx';
import { errorsAgainst, hasPde, isDirect, isErrorChart } from './errors.ts';
import { Profile } from './Profile.tsx';
import { errorSpec, type ErrorKind } from './specs.ts';

const sources = [
  { value: 'exact', label: 'Exact' },
  { value: 'pde', label: 'PDE' },
] as const;

const cashUnits = [
  { value: 'cash', label: 'In currency' },
  { value: 'cashOverSpot', label: 'Over spot' },
] as const;

/** A built-in payoff on one asset has a reference along the paths. Of other claims it is known only once measured. */
const hasUsualReference = (experiment: Experiment): boolean =>
  hasPde(experiment) && experiment.claim.payoff !== 'formula';

function kindsOf(experiment: Experiment, cash: ErrorKind, errors?: PathErrors): ErrorKind[] {
  if (isDirect(experiment)) return errors?.shares ? ['shares'] : [];
  const kinds: ErrorKind[] =
    hasUsualReference(experiment) || errors?.shares
      ? ['price', 'shares', experiment.model.assets === 1 ? cash : 'cash']
      : [];
  return learnsOpportunity(experiment) ? [...kinds, 'opportunity'] : kinds;
}

export default function Accuracy(): ReactNode {
  const [source, setSource] = useState<ReferenceSource>('exact');
  const [cash, setCash] = useState<(typeof cashUnits)[number]['value']>('cash');
  const unseen = useLab((state) => isSlide(state) && !state.highlighted.some(isErrorChart));
  const { value, experiment, stale, pending, empty } = useAnalysis(
    useMemo(() => (unseen ? undefined : errorsAgainst(source)), [unseen, source]),
  );
  const specs = useMemo(() => {
    const why = value ? value.notes[0] || 'This error overflows in this market.' : empty;
    return kindsOf(experiment, cash, value).map((kind) => ({
      ...errorSpec(kind, experiment, value),
      empty: why,
    }));
  }, [experiment, cash, value, empty]);

  const columns = specs.length + (isDirect(experiment) ? 1 : 2);
  const measured = value && `Mean squared errors (MSE) on ${value.paths.toLocaleString('en')} fresh paths.`;
  return (
    <>
      {!hasUsualReference(experiment) && value && !value.shares && (
        <Note>
          {value.notes[0]} {!isDirect(experiment) && 'The headline compares today’s figures.'}
        </Note>
      )}
      {value?.price && value.notes.length > 0 && <Note tone="warning">{value.notes.join('\n')}</Note>}
      <div className="chart-grid accuracy" style={{ '--columns': Math.min(columns, 3) } as CSSProperties}>
        {specs.map((spec) => (
          <Chart key={spec.id} spec={spec} stale={stale} />
        ))}
        <Profile />
        {!isDirect(experiment) && <Bound />}
      </div>
      {(specs.length > 0 || source !== 'exact') && (
        <div className="row view-foot">
          {hasPde(experiment) && (
            <>
              <span>Against</span>
              <Segmented label="Reference" value={source} options={sources} onChange={setSource} />
              <span>Cash</span>
              <Segmented label="Unit of cash" value={cash} options={cashUnits} onChange={setCash} />
            </>
          )}
          <p role="status">{pending ? 'Measuring…' : measured}</p>
        </div>
      )}
    </>
  );
}
