import type { ReactNode } from 'react';
import { Button } from '../components/Button.tsx';
import { useDetails } from '../state/details.ts';
import { currentRun, FIRST_VIEW, useLab } from '../state/store.ts';
import { viewNamed } from '../views/index.ts';

function DetailsButton(): ReactNode {
  const shown = useDetails((state) => state.shown);
  const hasDetails = useLab(
    ({ view, experiment }) => viewNamed(view).id === FIRST_VIEW && experiment.solver.method !== 'direct',
  );
  if (!hasDetails) return null;
  return (
    <Button kind="quiet" aria-pressed={shown} onClick={() => useDetails.setState({ shown: !shown })}>
      Solver’s details
    </Button>
  );
}

/** The small print under every view. Outside programs read its outputs. */
export function RunFacts(): ReactNode {
  const engine = useLab((state) => state.run.engine);
  const reason = useLab((state) => state.run.reason);
  const fingerprint = useLab((state) => currentRun(state)?.result.fingerprint);
  return (
    <div className="run-engine">
      <label>
        Engine <output name="engine">{engine}</output>
      </label>
      <label title="A hash of the trained numbers">
        Fingerprint <output name="fingerprint">{fingerprint}</output>
      </label>
      <p>{reason}</p>
      <DetailsButton />
    </div>
  );
}
