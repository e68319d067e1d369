import { useMemo, type ReactNode } from 'react';
import { quadraticCriteria } from '../../../experiment/criteria.ts';
import { plural } from '../../../experiment/errors.ts';
import { paperAssets, paperSteps } from '../../../experiment/presets.ts';
import type { Method } from '../../../experiment/types.ts';
import type { TableCell } from '../../../study/reproduce.ts';
import { analysisLane } from '../../../worker/view-lanes.ts';
import { Button } from '../../components/Button.tsx';
import { Segmented } from '../../components/Choice.tsx';
import { Note } from '../../components/Labels.tsx';
import { formatDuration } from '../../format.ts';
import { useTask } from '../../useTask.ts';
import { JobBar } from '../JobBar.tsx';
import '../views.css';
import { ResultTable, type ShownCell } from './ResultTable.tsx';
import { cancelTables, choose, forgetCells, runTables, useTables } from './store.ts';
import { Ticks } from './Ticks.tsx';

const methods = [
  { value: 'fast', label: 'Fast method' },
  { value: 'paper', label: 'Paper’s method' },
] as const;

const listed = new Map<Method, TableCell[]>();

/** All cells with their published and exact figures. A call takes the first event alone, so nothing is trained. */
async function listCells(method: Method, signal: AbortSignal): Promise<TableCell[]> {
  if (!listed.has(method)) {
    const start = await analysisLane.call('reproduce', { plan: { solver: { method } } }, signal);
    if (start.type === 'start') listed.set(method, start.cells);
  }
  return listed.get(method)!;
}

function statusOf(chosen: ShownCell[], running: boolean): string {
  if (chosen.length === 0) return 'No cell is chosen';
  const open = chosen.filter(({ solved }) => !solved);
  const done = `${chosen.length - open.length} of ${plural(chosen.length, 'cell')} done`;
  const seconds = open.reduce((sum, { estimatedSeconds }) => sum + estimatedSeconds, 0);
  return running || open.length === 0 ? done : `${done}, about ${formatDuration(seconds)} to go`;
}

export default function Paper(): ReactNode {
  const { choice, solved, failures, progress, failure } = useTables();
  const { method, assets, steps } = choice;
  const listing = useTask(useMemo(() => (signal: AbortSignal) => listCells(method, signal), [method]));
  const cells = ((!listing.outdated && listing.value) || []).map((cell): ShownCell => ({
    ...cell,
    solved: solved.get(cell.key),
    failure: failures.get(cell.key),
    chosen: assets.includes(cell.assets) && steps.includes(cell.steps),
    running: progress?.key === cell.key,
  }));
  const chosen = cells.filter((cell) => cell.chosen);
  const done = chosen.filter((cell) => cell.solved);
  const problem = failure ?? listing.error?.message;
  return (
    <>
      <section className="card toolbar" aria-label="Cells to run">
        <fieldset className="row wide-gaps" disabled={progress !== undefined}>
          <Segmented
            label="Method of the tables"
            value={method}
            options={methods}
            onChange={(method) => choose({ method })}
          />
          <Ticks
            label="Assets"
            options={paperAssets}
            ticked={assets}
            onChange={(assets) => choose({ assets })}
          />
          <Ticks label="Steps" options={paperSteps} ticked={steps} onChange={(steps) => choose({ steps })} />
        </fieldset>
        <JobBar
          action={done.length > 0 && done.length < chosen.length ? 'Run the rest' : 'Run the cells'}
          status={cells.length > 0 ? statusOf(chosen, progress !== undefined) : 'Computing the exact values…'}
          progress={progress}
          onRun={done.length < chosen.length ? runTables : undefined}
          onCancel={cancelTables}
        >
          <Button
            kind="quiet"
            disabled={done.length === 0 || progress !== undefined}
            onClick={() => forgetCells(done)}
          >
            Clear the chosen cells
          </Button>
        </JobBar>
      </section>
      {problem && <Note tone="danger">{problem}</Note>}
      {cells.length > 0 &&
        quadraticCriteria.map((criterion) => (
          <ResultTable
            key={criterion}
            criterion={criterion}
            cells={cells.filter((cell) => cell.criterion === criterion)}
          />
        ))}
      <p className="caption view-note">
        The at-the-money basket call of Gnoatto, Lavagnini and Picarelli, “Deep Quadratic Hedging”, whatever
        the controls say. Errors are against the exact price. The published times are from the authors’
        machine. Finished cells stay in this browser.
      </p>
    </>
  );
}
