import { useMemo, useState, type ReactNode } from 'react';
import { analysisLane } from '../../../worker/view-lanes.ts';
import { Chart } from '../../chart/Chart.tsx';
import { useMarked } from '../../chart/marked.ts';
import { Segmented } from '../../components/Choice.tsx';
import { Note } from '../../components/Labels.tsx';
import { assetWithin } from '../../names.ts';
import { useLab } from '../../state/store.ts';
import { useTask } from '../../useTask.ts';
import { forWorker } from '../useAnalysis.ts';
import '../views.css';
import { useEntries, type Entry } from './entries.ts';
import { RunsTable } from './RunsTable.tsx';
import { compareSpecs, type EntryTrack } from './specs.ts';

const scenarios = [0, 1, 2, 3].map((value) => ({ value, label: `${value + 1}` }));

async function tracksOf(
  entries: Entry[],
  scenario: number,
  asset: number,
  signal: AbortSignal,
): Promise<EntryTrack[]> {
  const tracks: EntryTrack[] = [];
  for (const entry of entries.filter(({ run }) => asset < run.result.shares.length)) {
    const track = await analysisLane.call('track', { run: forWorker(entry.run), scenario, asset }, signal);
    if (track) tracks.push({ ...track, entry });
  }
  return tracks;
}

export default function Compare(): ReactNode {
  const entries = useEntries();
  const asset = useLab((state) => assetWithin(state.experiment, state.asset));
  const [scenario, setScenario] = useState(() => useMarked.getState().pinned ?? 0);
  const { value: tracks, error } = useTask(
    useMemo(
      () => (signal: AbortSignal) => tracksOf(entries, scenario, asset, signal),
      [entries, scenario, asset],
    ),
  );
  const specs = useMemo(() => {
    const empty =
      error?.message ?? (entries.length > 0 ? 'Drawing the scenario…' : 'Finished runs come here.');
    const about = {
      others: entries.map(({ name, run }) => ({ label: name, experiment: run.result.experiment })),
    };
    return compareSpecs(entries, (!error && tracks) || []).map((spec) => ({ ...spec, empty, about }));
  }, [entries, tracks, error]);

  return (
    <>
      {entries.length < 2 && (
        <Note>Press Pin to keep a finished run, then change a setting. The next run appears beside it.</Note>
      )}
      <div className="chart-grid">
        {specs.map((spec) => (
          <Chart key={spec.id} spec={spec} />
        ))}
      </div>
      {entries.length > 0 && <RunsTable entries={entries} asset={asset} />}
      <div className="row view-foot">
        <span>Scenario</span>
        <Segmented label="Scenario" value={scenario} options={scenarios} onChange={setScenario} />
        <p>Pinned runs stay in this browser. The shaded rows are the settings in which the runs differ.</p>
      </div>
    </>
  );
}
