import { useEffect, useMemo, useRef, type ReactNode } from 'react';
import { flagSentence } from '../../../backtest/flags.ts';
import { useMarked } from '../../chart/marked.ts';
import { Button } from '../../components/Button.tsx';
import { Select } from '../../components/Choice.tsx';
import { StepControl } from '../../components/StepControl.tsx';
import { useCued } from '../../components/useCues.ts';
import { formatNumber } from '../../format.ts';
import { haveSameCharts } from '../../overview/specs.ts';
import { useReferencePaths } from '../../overview/useReferencePaths.ts';
import { isStale, useLab } from '../../state/store.ts';
import { aboutOf } from '../backtest/specs.ts';
import { closeWindow, isOutcomeOf, openWindow, useBacktest } from '../backtest/store.ts';
import { whyNoRun } from '../common.ts';
import '../views.css';
import { Replay } from './Replay.tsx';
import './scenario.css';

function Sample(): ReactNode {
  const stale = useLab(isStale);
  const empty = useLab(whyNoRun);
  const paths = useLab((state) => state.run.paths);
  const experiment = useLab((state) => (isStale(state) ? state.run.experiment! : state.experiment));
  const { references, of, stale: staleExact } = useReferencePaths('exact');
  const exact = of && haveSameCharts(of, experiment) ? references : undefined;
  const [chosen, setChosen] = useCued(
    'scenario',
    useMarked((state) => state.pinned ?? 0),
  );
  const count = paths?.price.length || 1;
  const path = Math.min(chosen, count - 1);
  return (
    <Replay {...{ experiment, paths, path, exact, stale, staleExact, empty }}>
      <StepControl id="scenario">
        <Select
          label="Scenario"
          value={path}
          options={Array.from({ length: count }, (_, value) => ({ value, label: `${value + 1}` }))}
          onChange={setChosen}
        />
      </StepControl>
    </Replay>
  );
}

function HistoricalWindow(): ReactNode {
  const { index, dates, paths, exact: hedge } = useBacktest((state) => state.opened!);
  const exact = useMemo(() => ({ hedge }), [hedge]);
  const outcome = useBacktest((state) => state.outcome!);
  const stale = useLab(({ experiment }) => !isOutcomeOf({ ...outcome, experiment }, outcome));
  const { history, report } = outcome;
  const { experiment, windows } = report;
  const { start, end, price, flags } = windows[index];
  const about = useMemo(() => aboutOf(history), [history]);
  const back = useRef<HTMLButtonElement>(null);
  // Whatever opened the window has gone with its view.
  useEffect(() => back.current?.focus(), []);
  const note = `The claim was sold for ${formatNumber(price, 4)}, with the prices rescaled to begin at the experiment’s. ${flags.length ? flagSentence(flags) : ''}`;
  // A button at the end of the row stays enabled, so that it keeps the focus.
  const neighbour = (to: number): { onClick(): void; 'aria-disabled': boolean } => ({
    onClick: () => windows[to] && openWindow(to),
    'aria-disabled': !windows[to],
  });
  return (
    <Replay {...{ experiment, paths, exact, dates, note, about, stale }} path={0}>
      <div className="row window-bar">
        <Button ref={back} icon="left" onClick={() => useLab.setState({ view: 'backtest' })}>
          Back to the back-test
        </Button>
        <Button kind="quiet" icon="left" iconOnly {...neighbour(index - 1)}>
          Earlier window
        </Button>
        <strong role="status">
          {history.isSimulated ? 'Simulated window' : 'Window'} {index + 1} of {windows.length}: {start} to{' '}
          {end}
        </strong>
        <Button kind="quiet" icon="right" iconOnly {...neighbour(index + 1)}>
          Later window
        </Button>
        <Button kind="quiet" onClick={closeWindow}>
          Show the model’s scenarios
        </Button>
      </div>
    </Replay>
  );
}

export default function Scenario(): ReactNode {
  return useBacktest((state) => state.opened !== undefined) ? <HistoricalWindow /> : <Sample />;
}
