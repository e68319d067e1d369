import type { ReactNode } from 'react';
import { CHOLESKY_NOTICE, EXPERIMENT_VERSION, hasCholeskyMarket } from '../../experiment/version.ts';
import { Button } from '../components/Button.tsx';
import { Note } from '../components/Labels.tsx';
import { setExperiment } from '../state/settings.ts';
import { useLab, type LabState } from '../state/store.ts';

function showsCholeskyMarket({ experiment, problems, view, sweep }: LabState): boolean {
  if (experiment.version !== 1 || problems.length > 0) return false;
  const swept = view === 'sweep' && sweep?.axes.some(({ field }) => field === 'model.correlation');
  return swept || hasCholeskyMarket(experiment);
}

function takeNewMeaning(): void {
  void setExperiment({ ...useLab.getState().input, version: EXPERIMENT_VERSION });
}

export function CholeskyNotice(): ReactNode {
  if (!useLab(showsCholeskyMarket)) return null;
  return (
    <Note
      tone="warning"
      actions={<Button onClick={takeNewMeaning}>{`Use version ${EXPERIMENT_VERSION}`}</Button>}
    >
      {CHOLESKY_NOTICE}
    </Note>
  );
}
