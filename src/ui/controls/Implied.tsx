/** What the assets really do, once A has mixed the factors. */
import type { ReactNode } from 'react';
import { isMixed } from '../../experiment/limits.ts';
import type { Experiment } from '../../experiment/types.ts';
import { formatCorrelation, formatVolatility, type Returns } from '../../market/implied.ts';
import type { ExactReference } from '../../study/reference.ts';
import { Button } from '../components/Button.tsx';
import { StaleBadge } from '../components/Labels.tsx';
import { assetName } from '../names.ts';
import { openDialog } from '../shell/dialog-state.ts';
import { useReferences } from '../state/references.ts';
import { isOutdated, useLab } from '../state/store.ts';

const FACTORS = 'κ, θ, σ and ρ belong to the factors, which A mixes into the assets.';

/** The latest figures. In a drag they lag a moment, which is calmer than having them come and go. */
function useLatest(): ExactReference | undefined {
  return useReferences((state) => state.exact?.value);
}

function volatilityRange({ volatility }: Returns): string {
  const ends = [Math.min(...volatility), Math.max(...volatility)].map(formatVolatility);
  return [...new Set(ends)].join(' to ');
}

/** For the panel of parameters. */
export function ImpliedSummary(): ReactNode {
  const mixed = useLab(({ experiment }) => isMixed(experiment.model));
  const implied = useLatest()?.implied;
  if (!mixed) return null;
  return (
    <div className="implied-summary">
      <p>{FACTORS}</p>
      <p>The assets’ volatility today: {implied ? volatilityRange(implied) : '…'}</p>
      <Button kind="quiet" icon="table" onClick={() => openDialog('assets', 'implied')}>
        Volatilities and correlations
      </Button>
    </div>
  );
}

function ReturnsTable({
  when,
  returns: { volatility, correlation },
  experiment,
}: {
  when: string;
  returns: Returns;
  experiment: Experiment;
}): ReactNode {
  const names = correlation.map((_, asset) => assetName(experiment, asset));
  return (
    <div className="table-editor implied-table" role="group" aria-label={when} tabIndex={0}>
      <table>
        <caption>{when}</caption>
        <thead>
          <tr>
            <td />
            {['Volatility', ...names].map((heading, at) => (
              <th key={at} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {correlation.map((row, i) => (
            <tr key={i}>
              <th scope="row">{names[i]}</th>
              <td>
                <b>{formatVolatility(volatility[i])}</b>
              </td>
              {row.map((entry, j) => (
                <td key={j}>{formatCorrelation(entry)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function ImpliedTables(): ReactNode {
  const latest = useLatest();
  const outdated = useLab((state) => isOutdated(state, latest?.experiment));
  if (!latest) return <p className="soft">The assets’ volatilities and correlations are not computed yet.</p>;
  const { experiment, implied } = latest;
  const [shown, assets] = [implied.correlation.length, experiment.model.assets];
  return (
    <>
      <div className="row">
        <h3>The volatilities and correlations that the assets really have</h3>
        {outdated && <StaleBadge />}
      </div>
      <p className="soft">
        {FACTORS} {shown < assets && `These are the first ${shown} of ${assets} assets.`}
      </p>
      <div className="implied-tables">
        <ReturnsTable when="Today" returns={implied} experiment={experiment} />
        <ReturnsTable when="In the long run" returns={implied.longRun} experiment={experiment} />
      </div>
    </>
  );
}
