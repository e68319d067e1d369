import { useMemo, type ReactNode } from 'react';
import { InputError } from '../../experiment/errors.ts';
import { CHOLESKY_NOTICE } from '../../experiment/version.ts';
import { assumptionWarnings } from '../../experiment/warnings.ts';
import { verdict } from '../../study/verdict.ts';
import { Button } from '../components/Button.tsx';
import { Note } from '../components/Labels.tsx';
import { useSlideCues } from '../components/useCues.ts';
import { CholeskyNotice } from '../controls/CholeskyNotice.tsx';
import { describeProblem } from '../controls/edits.ts';
import { formatDuration } from '../format.ts';
import { dismiss } from '../state/notices.ts';
import { useReferences } from '../state/references.ts';
import { currentRun, isOutdated, isStale, useLab } from '../state/store.ts';

export function Problems(): ReactNode {
  const input = useLab((state) => state.input);
  const problems = useLab((state) => state.problems);
  if (problems.length === 0) return null;
  const { message } = new InputError(problems.map((problem) => describeProblem(input, problem)));
  return <Note tone="danger">{message}</Note>;
}

function Verdict(): ReactNode {
  const sent = useLab((state) => state.sent);
  const run = useLab(currentRun);
  if (!sent || !run) return null;
  const { kind, message } = verdict(sent, run.result);
  return <Note tone={kind === 'different' ? 'danger' : 'good'}>{message}</Note>;
}

function Outcome(): ReactNode {
  const longRun = useLab((state) => state.longRun);
  const failure = useLab((state) => (isStale(state) ? undefined : state.run.failure));
  if (failure) return <Note tone="danger">{failure} Your settings are as they were.</Note>;
  if (longRun === undefined) return null;
  return <Note>This run is estimated to take about {formatDuration(longRun)}. Press Train to start it.</Note>;
}

function Warnings(): ReactNode {
  const experiment = useLab((state) => (state.problems.length > 0 ? undefined : state.experiment));
  const ofRun = useLab((state) => (isStale(state) ? undefined : state.run.warnings));
  const all = useReferences((state) => state.all);
  const ofReferences = useLab((state) =>
    isOutdated(state, all?.experiment) ? undefined : all?.value?.warnings,
  );
  const assumed = useMemo(() => experiment && assumptionWarnings(experiment), [experiment]);
  const doubts = useLab(currentRun)?.result.doubts;
  const strays = useReferences(({ exact }) => experiment && exact?.value?.implied.warnings);
  // A slide leaves to its lesson the notes that its own experiment raises.
  const { assumed: taught = [] } = useSlideCues();
  const warnings = new Set([doubts, assumed, strays, ofRun, ofReferences].flatMap((list) => list ?? []));
  // It has a note of its own, with a button.
  warnings.delete(CHOLESKY_NOTICE);
  for (const warning of taught) warnings.delete(warning);
  return [...warnings].map((warning) => (
    <Note key={warning} tone="warning">
      {doubts?.includes(warning) && <b>In doubt. </b>}
      {warning}
    </Note>
  ));
}

function Events(): ReactNode {
  return useLab((state) => state.notices).map(({ id, tone, text, action }) => (
    <Note
      key={id}
      tone={tone}
      verbatim={id === 'file' && tone === 'danger'}
      actions={
        <>
          {action && <Button onClick={action.run}>{action.label}</Button>}
          <Button kind="quiet" icon="close" iconOnly onClick={() => dismiss(id)}>
            Dismiss
          </Button>
        </>
      }
    >
      {text}
    </Note>
  ));
}

export function Notices(): ReactNode {
  return (
    <div className="notices">
      <Events />
      <Problems />
      <Outcome />
      <Verdict />
      <CholeskyNotice />
      <Warnings />
    </div>
  );
}
